// A systemd journal of 1 GB, which Kerf converts to text as it opens it.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { ROOT } from '../../build/project.mjs';
import { FOLDER } from './logs.mjs';
import { kerf, megabytes, peakMegabytes, race, under, within } from './measure.mjs';

const BATCH = 1000;

// The writer imports TypeScript, which Node 20 cannot load.
const bundle = await build({ input: join(ROOT, 'test/support/journal-writer.js'), platform: 'node', write: false });
const { JournalWriter } = await import(`data:text/javascript,${encodeURIComponent(bundle.output[0].code)}`);

/** With the fields that journald adds. The message and the source's timestamp differ in every entry. */
function entryOf(n) {
  const service = `shop-${n % 40}`;
  return [
    `MESSAGE=order ${n} accepted for customer ${(n * 7919) % 100_003} in ${n % 900} ms`,
    `_SOURCE_REALTIME_TIMESTAMP=${1772359200e6 + n * 1e6}`,
    `PRIORITY=${n % 100 ? 6 : 3}`,
    `SYSLOG_IDENTIFIER=${service}`,
    `_PID=${1000 + (n % 40)}`,
    `_COMM=${service}`,
    `_EXE=/usr/bin/${service}`,
    `_CMDLINE=/usr/bin/${service} --config /etc/shop.yaml`,
    `_SYSTEMD_UNIT=${service}.service`,
    `_SYSTEMD_CGROUP=/system.slice/${service}.service`,
    '_SYSTEMD_SLICE=system.slice',
    'SYSLOG_FACILITY=3',
    '_TRANSPORT=syslog',
    '_UID=998',
    '_GID=998',
    '_CAP_EFFECTIVE=0',
    `_MACHINE_ID=${'4d'.repeat(16)}`,
    '_HOSTNAME=web1',
  ];
}

function journalOf(size) {
  const path = join(FOLDER, `${size}.journal`);
  if (!existsSync(path)) {
    mkdirSync(FOLDER, { recursive: true });
    const writer = new JournalWriter(`${path}.part`, { isCompact: true });
    for (let n = 0; writer.size < size * 1e6; n += BATCH)
      writer.append(Array.from({ length: BATCH }, (_, index) => entryOf(n + index)));
    writer.close();
    renameSync(`${path}.part`, path);
  }
  return path;
}

export function journalFigures() {
  const [large, small] = [journalOf(1000), journalOf(1)];
  const head = (path) => kerf('slice', path, '--head', '50');
  const times = race([head(large), head(small)], (ours, theirs) => assert.equal(ours, theirs));
  return [
    within('First 50 entries of a 1 GB journal', times[0], 'of 1 MB', times[1], 1.5),
    under('Peak memory converting and indexing it', peakMegabytes(kerf('info', large)), 300, megabytes),
  ];
}
