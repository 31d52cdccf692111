import { expect, test } from 'vitest';
import { commandLine } from '../support/command.js';
import { buildLog } from '../support/run-logs.js';

test('kerf changes --against prints a table, or the entries that are new', () => {
  const { file, out, run } = commandLine();
  const bad = buildLog(3, { jdk: '21.0.1', stopAfter: 60 });
  file('bad.log', bad);
  file('good.log', buildLog(1));
  file('other.log', buildLog(2));
  const against = ['changes', 'bad.log', '--against', 'good.log', '--against', 'other.log'];
  const table = out(...against);
  expect(table).toMatch(/^new +1 +0 +error +Class file has an unsupported version$/m);
  expect(table).toMatch(/^changed +1 +2 +info +Using JDK <#> {2}\(17\.0\.9 → 21\.0\.1\)$/m);
  expect(table).toMatch(/^missing +0 +2 +info +Published the artifact$/m);
  expect(out(...against, '--only-new')).toBe(bad.match(/.*(?:JDK|ERROR).*\n/g).join(''));
  expect(out(...against, '--only-new', '-q', 'aborted OR Compiled')).toBe(bad.match(/.*aborted\n/)[0]);
  expect(run(['changes', 'bad.log', '--only-new'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--against'),
  });
});
