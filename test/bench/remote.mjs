// Logs over ssh, through a loopback link with 50 ms of delay. The hosts are this machine, so they share its cores.
import assert from 'node:assert/strict';
import { hasSshd, startSshd } from '../support/sshd.js';
import { NEEDLE, logOf } from './logs.mjs';
import { faster, kerf, megabytes, race, run, seconds, under, warm, within } from './measure.mjs';

/** KERF_BENCH_SCALE=0.01 tries it quickly. */
const SCALE = Number(process.env.KERF_BENCH_SCALE ?? 1);
const DELAY_MILLISECONDS = 50;
const HOST_COUNT = 20;
const COPIED_BYTES = 200e6 * SCALE;

const lineCount = (text) => text.split('\n').length - 1;

function figures({ link, config }) {
  const ssh = (command) => ['ssh', '-F', config, 'web1', command];
  const huge = logOf('app', 20_000 * SCALE);
  const jump = ['--since', huge.middle, '--assume-sorted', '--head', '50'];
  // Copying all of it would take most of an hour, so its start is timed.
  const copying = run(['sh', '-c', '"$@" >/dev/null', 'sh', ...ssh(`head -c ${COPIED_BYTES} '${huge.path}'`)]).seconds;
  const copyingAll = (huge.bytes / COPIED_BYTES) * (copying - run(ssh('true')).seconds);

  function small(work, args) {
    const expected = run(kerf('slice', huge.path, ...args)).stdout;
    link.bytes = 0;
    const [time] = race(
      [kerf('slice', `ssh://web1${huge.path}`, ...args)],
      (ours) => assert.equal(ours, expected),
      [3],
    );
    return [
      { ...faster(work, time, 'copying it, extrapolated', copyingAll), target: `under ${seconds(3)}`, isMet: time < 3 },
      under('Fetched for that', link.bytes / 3e6, 6, megabytes),
    ];
  }
  const rows = [
    ...small('First rows of a 20 GB log over ssh', ['--head', '50']),
    ...small('Jump to a time in it', jump),
  ];

  const large = warm(logOf('app', 2000 * SCALE));
  const search = race(
    [
      kerf('slice', `ssh://web1${large.path}`, '-q', `"${NEEDLE}"`, '--count'),
      ssh(`grep -i '${NEEDLE}' '${large.path}'`),
    ],
    (ours, theirs) => assert.deepEqual([Number(ours), lineCount(theirs)], [large.needles, large.needles]),
    [3, 3],
  );
  const hosts = race(
    [`web{1..${HOST_COUNT}}`, 'web1'].map((names) => kerf('slice', `ssh://${names}${huge.path}`, ...jump)),
    (many, one) => assert.equal(many.split('\n', 1)[0], one.split('\n', 1)[0]),
    [3, 3],
  );
  return [
    ...rows,
    within('Rare text in 2 GB over ssh', search[0], 'ssh and grep -i', search[1], 1.5),
    within(`Jump in ${HOST_COUNT} hosts`, hosts[0], 'one host', hosts[1], 3),
  ];
}

export async function remoteFigures() {
  assert.ok(hasSshd, 'The benchmark needs sshd. On Debian: sudo apt install openssh-server');
  const sshd = await startSshd({ delay: DELAY_MILLISECONDS });
  process.env.KERF_SSH_COMMAND = sshd.command;
  try {
    return figures(sshd);
  } finally {
    await sshd.stop();
  }
}
