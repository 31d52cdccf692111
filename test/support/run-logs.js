// Logs of made-up builds, boots and deployments. Each seed gives other timings, ids and addresses, and the same steps.

function dice(seed) {
  let state = seed * 7919 + 13;
  const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;
  const hex = (length) => Array.from({ length }, () => below(16).toString(16)).join('');
  return { below, hex };
}

function timed(seed, lines) {
  const start = Date.UTC(2026, 2, seed, 8 + (seed % 10));
  return lines.map((line, at) => `${new Date(start + at * 1000).toISOString()} ${line}\n`).join('');
}

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();

const LIBRARIES = 'core http json yaml xml csv codec lang math net pool text time mail cache'.split(' ');

/** A CI job. `stopAfter` modules it dies. */
export function buildLog(seed, options = {}) {
  const { modules = 60, jdk = '17.0.9', json = '2.11.0', cache = 'hit for', retries = 1, stopAfter } = options;
  const { profile = 'staging', workers = 8, linkSeconds = 4, image = '5f3a9c1d77e0', exit = 0 } = options;
  const { mode = 'full' } = options;
  const { below, hex } = dice(seed);
  const start = [
    `INFO Starting build ${800 + seed * 97} on runner-${below(90)} pid ${below(30_000)}`,
    `INFO Checked out ${hex(40)} into /tmp/build-${hex(6)}/src`,
    `INFO Job queued on Mar ${seed} ${10 + below(9)}:${10 + below(40)}:00 for ${below(50)} s`,
    `INFO Runner name: 'Shared Pool ${1 + below(900)}'`,
    `INFO Request ID: ${hex(4)}:${'QRSTVWXZ'.slice(seed % 5)}`,
    `INFO Created pod/api-${'bcdfghjklmnpqrstvwxz'.slice(seed % 9, 9 + (seed % 9))}-k4jtw`,
    `INFO APP_MODE=${mode}`,
    ...['one', 'two'].map((part) => `INFO Part ${part} is ready [${String(below(2) ? 100 : 50).padStart(3)}%]`),
    `INFO Base image is ${image}`,
    `INFO Using JDK ${jdk}`,
    `INFO Active profile is ${profile}`,
    `INFO Building with ${workers} workers`,
    ...LIBRARIES.map(
      (name) =>
        `INFO Downloaded ${name}-${name === 'json' ? json : '1.4.2'}.jar (${(below(900) / 10).toFixed(1)} kB/s)`,
    ),
    ...times(retries, (n) => `INFO Waiting for the registry, try ${n + 1}`),
  ];
  const steps = times(stopAfter ?? modules, (n) => [
    `INFO Compiled module m${n} in ${below(900)} ms`,
    ...(n % 10 === 0 ? [`INFO Cache ${cache} layer ${hex(12)}`] : []),
  ]);
  const end = [
    `INFO Linked in ${linkSeconds + below(3)}.${below(10)}s using ${300 + below(400)} MB`,
    `INFO Ran ${810 + seed} tests in ${1 + below(4)}m${below(60)}s`,
    `INFO Script finished with exit code ${exit}`,
    'INFO Published the artifact',
  ];
  const death = ['ERROR Class file has an unsupported version', 'ERROR Build aborted'];
  return timed(seed, [...start, ...steps, ...(stopAfter === undefined ? end : death)]);
}

const UNITS = 'udev journal network resolver cron sshd nginx postgres redis docker chrony rsyslog dbus audit'.split(
  ' ',
);

/** A boot in syslog's format, whose units start in a random order. */
export function bootLog(seed, { kernel = '6.1.0-18-amd64', without, extra = [], port = 5432 } = {}) {
  const { below, hex } = dice(seed);
  const units = UNITS.filter((unit) => unit !== without).map((unit) => ({ unit, order: below(1000) }));
  const lines = [
    `kernel: Linux version ${kernel}`,
    `kernel: Detected ${2400 + below(9)}.${below(999)} MHz processor`,
    `kernel: Memory: ${8_000_000 + below(9000)}K available`,
    `systemd[1]: Boot ID is ${hex(32)}`,
    ...units.sort((a, b) => a.order - b.order).map(({ unit }) => `systemd[1]: Started the ${unit} service`),
    `dhclient[${300 + below(900)}]: bound to 10.0.${below(9)}.${below(250)} renewal in ${200 + below(3000)} seconds`,
    `app[${300 + below(9000)}]: connecting to db.example.org:${port} from port ${33_000 + below(20_000)}`,
    ...extra,
    `systemd[1]: Startup finished in ${1 + below(9)}.${below(999)}s`,
  ];
  return lines.map((line, at) => `Mar ${10 + seed} 06:00:${String(at).padStart(2, '0')} web1 ${line}\n`).join('');
}

const letters = (number) => number.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);

/** A service's JSON log of `seconds`, with random traffic. */
export function serviceLog(
  seed,
  seconds,
  { version = '4.17.3', slowdown = 1, failing = 0, timeouts = 1, beats = true } = {},
) {
  const { below, hex } = dice(seed);
  const common = { version, pod: `api-${hex(9)}-${hex(5)}`, pid: below(30_000) };
  const start = Date.UTC(2026, 2, seed);
  const entries = times(seconds, (second) => {
    const status = below(100) < failing ? 502 : [200, 200, 200, 404][below(4)];
    return [
      second === 0 && { msg: 'listening for requests' },
      { msg: 'request served', status, took_ms: (20 + below(40)) * slowdown, request_id: hex(16), items: below(9) },
      below(4) === 0 && { msg: `login of user x${letters(1000 + below(400))}x accepted` },
      below(100) < timeouts && { level: 'warn', msg: 'upstream was slow' },
      beats && second % 10 === 0 && { msg: `heartbeat ${second / 10}` },
      second % 1500 === 700 && { msg: 'rotated the keys' },
    ]
      .filter(Boolean)
      .map((entry) => ({ time: new Date(start + second * 1000).toISOString(), level: 'info', ...entry, ...common }));
  });
  return entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
}
