import { describe, expect, test } from 'vitest';
import { commandLine } from '../support/command.js';
import { incidentLog, outage } from '../support/incident-log.js';

const LOGINS = ['login of user ana took 5 ms', 'disk 1 full', 'login of user bo took 70 ms']
  .map((message, second) => `2026-03-01T10:00:0${second}Z INFO ${message}\n`)
  .join('');

function withLog(text) {
  const kerf = commandLine();
  kerf.file('a.log', text);
  return kerf;
}

describe('kerf patterns', () => {
  test('lists the largest first, under the query and range', () => {
    const { out } = withLog(LOGINS);
    const list = (...args) => JSON.parse(out('patterns', 'a.log', '--json', ...args));
    expect(list()).toEqual([
      { pattern: 'login of user <*> took <#>', count: 2, example: 'login of user ana took 5 ms', level: 'info' },
      { pattern: 'disk <#> full', count: 1, example: 'disk 1 full', level: 'info' },
    ]);
    expect(list('-q', 'disk')).toHaveLength(1);
    expect(list('--since', '2026-03-01T10:00:02Z')[0].pattern).toBe('login of user bo took <#>');
    expect(out('patterns', 'a.log', '--top', '1')).toBe('2  █··············█  info    login of user <*> took <#>\n');
  });

  test('an empty log has none', () => expect(withLog('').out('patterns', 'a.log', '--json')).toBe('[]\n'));
});

describe('kerf slice', () => {
  test('--patterns adds the field, and a term shows or hides a pattern', () => {
    const { entries, run } = withLog(LOGINS);
    const login = 'login of user <*> took <#>';
    expect(entries('a.log', '--patterns').map(({ fields }) => fields.pattern)).toEqual([login, 'disk <#> full', login]);
    expect(entries('a.log', '-q', `pattern="${login}"`)).toHaveLength(2);
    expect(entries('a.log', '-q', `pattern!="${login}"`).map(({ message }) => message)).toEqual(['disk 1 full']);
    expect(run(['slice', 'a.log', '--patterns'])).toMatchObject({
      stdout: LOGINS,
      stderr: expect.stringMatching(/jsonl/),
    });
  });

  test('--redact masks what a pattern spells out', () => {
    const { out } = withLog('2026-03-01T10:00:00Z INFO mail to ana@example.com user=ana password=opensesame\n');
    expect(out('slice', 'a.log', '--patterns', '--redact', '-o', 'jsonl')).not.toMatch(/ana|opensesame/);
  });

  test('a log’s own field named pattern can still be asked for', () => {
    const { entries } = withLog('{"time":"2026-03-01T10:00:00Z","msg":"matched","pattern":"/api/*"}\n');
    expect(entries('a.log', '-q', 'pattern=/api/*')).toHaveLength(1);
  });
});

describe('the field pattern', () => {
  const LOGIN = 'login of user <*> took <#>';

  test.each([
    ['pattern:LOGIN', [0, 2]],
    ['pattern:"user <*>" 70', [2]],
    ['pattern:ana', []],
    ['-pattern:nothing', [0, 1, 2]],
    ['pattern~/^disk <#>/ OR message:bo', [1, 2]],
    ['pattern!~/FULL$/i level>=info', [0, 2]],
    ['pattern:* -/t[o]+k \\d\\d/ -is:unmatched source in (a.log, "b c")', [0, 1]],
  ])('can be asked for as %s', (query, kept) => {
    const { stdout, stderr } = withLog(LOGINS).run(['slice', 'a.log', '--patterns', `--query=${query}`]);
    expect([stdout, stderr]).toEqual([kept.map((line) => `${LOGINS.split('\n')[line]}\n`).join(''), '']);
  });

  test('is counted by kerf stats as kerf patterns counts it', () => {
    const { out } = withLog(LOGINS);
    const count = (...args) => JSON.parse(out('stats', 'a.log', '--by', 'pattern', '--json', ...args));
    expect(count()).toEqual([
      { value: LOGIN, count: 2 },
      { value: 'disk <#> full', count: 1 },
    ]);
    expect(count('--patterns', '-q', 'pattern:login', '--extract', 'took (?<ms>\\d+)', '--of', 'ms')).toMatchObject([
      { value: LOGIN, count: 2, sum: 75 },
    ]);
  });

  test('yields to a log’s own field of that name, unless --patterns is given', () => {
    const { out } = withLog('{"time":"2026-03-01T10:00:00Z","msg":"matched 7","pattern":"/api/*"}\n');
    const values = (...args) => JSON.parse(out('stats', 'a.log', '--by', 'pattern', '--json', ...args));
    expect(values()).toEqual([{ value: '/api/*', count: 1 }]);
    expect(values('--patterns')).toEqual([{ value: 'matched <#>', count: 1 }]);
  });
});

describe('kerf changes', () => {
  const RANGE = ['--since', '2026-03-01T11:00Z', '--until', '2026-03-01T11:10Z'];

  test('ranks the new error first, with a term that selects it', () => {
    const { out } = withLog(incidentLog(outage));
    const { inside, changes } = JSON.parse(out('changes', 'a.log', ...RANGE, '--json'));
    expect(inside.seconds).toBe(600);
    expect(changes.map(({ kind }) => kind)).toEqual(['new', 'rare', 'stopped']);
    expect(changes[1].first).toBe('2026-03-01T11:00:00.000Z');
    expect(out('slice', 'a.log', ...RANGE, '-q', changes[0].term, '--count')).toBe(`${changes[0].inside}\n`);
    expect(out('changes', 'a.log', ...RANGE).split('\n')[2]).toMatch(/^new .* error {2}order <#> failed gateway=acme/);
  });

  test('asks for a range, and for a log with times', () => {
    const { run } = withLog('no times here\n');
    expect(run(['changes', 'a.log'])).toMatchObject({ status: 2, stderr: expect.stringMatching(/which range/) });
    expect(run(['changes', 'a.log', ...RANGE])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no ranges/),
    });
  });
});
