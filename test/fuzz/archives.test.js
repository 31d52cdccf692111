import { execSync, spawnSync } from 'node:child_process';
import { utimesSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { longLog, readPath } from '../support/read-path.js';
import { scratch } from '../support/scratch.js';
import { pick, seeded, unlessRefused } from './mutate.js';
import { runs } from '../support/soak.js';

const FILES = { 'a.log': longLog(12), [`${'long'.repeat(30)}.log`]: longLog(5, Date.UTC(2026, 3, 1)) };
const WHOLE = Object.values(FILES).join('');

/** With checksums over the content, damage to it must not pass in silence. */
const COMMANDS = [
  ['tar --format=gnu -b1 -cf - *.log', false],
  ['tar --format=pax -b1 -cf - *.log', false],
  ['zip -q -X out *.log && cat out.zip', true],
  ['zip -q -X -0 -fz out *.log && cat out.zip', true],
  ['cat *.log | gzip', true],
  ['cat *.log | zstd -q', true],
  ['cat *.log | xz -0', true],
  ['cat *.log | bzip2 -1', true],
  ['cat *.log | lz4 -c', true],
  ['cat *.log | lz4 -c -BX --no-frame-crc', true],
];

test.for(COMMANDS)(
  'damaged output of %s gives its text, a warning or a refusal',
  async ([command, isChecked], { skip }) => {
    if (spawnSync(/zip -q|tar|gzip|zstd|xz|bzip2|lz4/.exec(command)[0].split(' ')[0], ['--help']).error) skip();
    const box = scratch();
    for (const [name, text] of Object.entries(FILES)) utimesSync(box.file(name, text), 1e9, 1e9);
    const whole = execSync(command, { cwd: box.folder });
    vi.stubEnv('KERF_SPOOL_LIMIT', '10MB');
    expect((await readPath(box.file('whole', whole))).text).toBe(WHOLE);

    const below = seeded();
    let noticed = 0;
    for (let round = 0; round < runs(60, 18); round++) {
      const bytes = Buffer.from(whole);
      // The first bytes say what the file is; without them it is read as text.
      const at = 10 + below(bytes.length - 14);
      bytes.fill(pick([0, 0xff, 0x37, below(256)], below), at, at + pick([1, 1, 4], below));
      const damaged = below(5) === 0 ? bytes.subarray(0, at) : bytes;
      const read = await unlessRefused(damaged.toString('hex'), () => readPath(box.file(`damaged-${round}`, damaged)));
      if (!read || read.warnings.length > 0) noticed++;
      else if (isChecked) expect(read.text, `at ${at} of ${damaged.toString('hex')}`).toBe(WHOLE);
    }
    expect(noticed).toBeGreaterThan(runs(60, 18) / 6);
  },
);
