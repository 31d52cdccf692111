import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clusterShapes } from '../../../shared/patterns/cluster-shapes.ts';
import { shapeOf } from '../../../shared/patterns/message-shapes.ts';
import { PatternSet } from '../../../shared/patterns/pattern-set.ts';
import { fixedWordsOf } from '../../../shared/patterns/placeholders.ts';
import { runs } from '../../support/soak.js';

/** The distinct shapes of the messages, and the number of messages that have each. */
function countShapes(messages) {
  const counts = new Map();
  for (const shape of messages.map(shapeOf)) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  return [[...counts.keys()], [...counts.values()]];
}

const patternsOf = (...messages) => [...new Set(clusterShapes(...countShapes(messages)))].sort();
const often = (message) => Array.from({ length: 40 }, () => message);
const withEach = (words, write) => words.split(' ').map(write);

describe('a shape', () => {
  test.each([
    ['took 12 ms for u17.', 'took <#> for <#>.'],
    ['from 10.0.0.1:8080, 10.0.0.2:8080 done', 'from <#> done'],
    ['read 2048 bytes (2 KB) in <1 ms', 'read <#> (<#>) in <#>'],
    ['peer fe80::ab:cd left', 'peer <#> left'],
    ['open /etc/hosts and conf/app.yaml, read/write', 'open <#> and <#>, read/write'],
    ['"GET /find?q=lamp&sort=(new) HTTP/1.1"', '"GET <#>"'],
    ['lookup of db.example.org failed', 'lookup of <#> failed'],
    ['java.io.IOException: in pool.lease.take()', 'java.io.IOException: in pool.lease.take()'],
    ['expires Sun Mar  1 10:00:00 UTC 2026 and may be renewed', 'expires <#> and may be renewed'],
    ['commit deadbeef added', 'commit <#> added'],
    ['  \n  two \t words \nsecond line', 'two words'],
    ['用户123登录 größe=4', '用户<#>登录 größe=<#>'],
    ['a literal <*> is no wildcard', 'a literal <#> is no wildcard'],
    ['', ''],
  ])('of %j is %j', (message, shape) => expect(shapeOf(message)).toBe(shape));

  test('of a long message is cut after the same word whatever its values', () => {
    const rest = ' and more'.repeat(100);
    expect(shapeOf(`id 1${rest}`)).toBe(shapeOf(`id 123456789012${rest} besides`));
    expect(shapeOf(`id 1${rest}`)).toMatch(/more…$/);
  });
});

describe('folding', () => {
  test('joins messages whose value has a second one in brackets only at times', () => {
    expect(patternsOf('disk holds 12 files now', 'disk holds 900 [91%] files now')).toEqual([
      'disk holds <*> files now',
    ]);
    expect(patternsOf('peer 10.0.0.1 () has left', 'peer 10.0.0.2 (db2) has left')).toEqual([
      'peer <#> (<*>) has left',
    ]);
  });

  test('makes a placeholder at a position that several words fill, and not one that two do', () => {
    const write = (name) => `queue ${name} is full`;
    expect(patternsOf(...withEach('mail jobs audit billing', write))).toEqual(['queue <*> is full']);
    expect(patternsOf(...withEach('mail jobs', write))).toHaveLength(2);
  });

  test('makes a placeholder at a position that a value or a name is expected in', () => {
    expect(patternsOf('bound to 10.0.0.1 for good', 'bound to localhost for good')).toEqual(['bound to <*> for good']);
    expect(patternsOf('login of user ana ends', 'login of user bo ends')).toEqual(['login of user <*> ends']);
  });

  test('takes in all that quotes hold, and an empty value', () => {
    const terms = ['oak desk', 'rug', 'a big lamp', ''];
    expect(patternsOf(...terms.map((term) => `no hits for "${term}"`))).toEqual(['no hits for "<*>"']);
    expect(patternsOf('auth denied peer= tty', 'auth denied peer=7 tty')).toEqual(['auth denied peer=<*> tty']);
  });

  test('keeps apart what says what happened', () => {
    expect(patternsOf(...withEach('started stopped failed paused', (verb) => `the job ${verb} now`))).toHaveLength(4);
    expect(patternsOf(...withEach('GET PUT POST DELETE', (verb) => `api call ${verb} /a`))).toHaveLength(4);
    expect(patternsOf(...'ghijklmnopqrstuvwxyz'.split(''))).toHaveLength(20);
  });

  test.each([
    ['10.0.0.1:80 hung up', ['wiki:81 hung up', 'staging:82 hung up', 'localhost hung up'], '<*> hung up'],
    ['evicting /a/b', ['evicting Makefile'], 'evicting <*>'],
    ['copy 1 from n1 to n2', ['copy 2 from vault to attic'], 'copy <#> from <*> to <*>'],
    ['query by 10.0.0.1#53 took 1', ['query by resolver#53 took 2'], 'query by <*> took <#>'],
  ])('lets outliers join %j', (frequent, outliers, pattern) => {
    expect(patternsOf(...often(frequent), ...outliers)).toEqual([pattern]);
  });

  test('takes a frequent word for a message of its own, not an outlier', () => {
    expect(patternsOf(...often('10.0.0.1 hung up'), ...often('server hung up'))).toHaveLength(2);
  });

  test.each([
    ['backup of n1 succeeded', 'backup of n1 failed'],
    ['3 replicas are in sync', 'no replicas are in sync'],
    ['probe of n1 gave 200', 'probe of n1 gave timeout'],
    ['sync n1 healthy=true', 'sync n1 healthy=false'],
    ['the audit says login_ok', 'the audit says login_failed'],
    ['got an event: user_login', 'got an event: user_logout'],
    ['the node runs with mode=normal', 'the node runs with mode=safe'],
  ])('keeps %j apart from a rare %j', (frequent, rare) => {
    expect(patternsOf(...often(frequent), rare)).toHaveLength(2);
  });

  test('keeps a failure out of a position that a few other words fill', () => {
    const messages = withEach('1 cached local failed', (word) => `the lookup was ${word} today`);
    expect(patternsOf(...messages)).toContain('the lookup was failed today');
  });

  test('merges messages that differ in several values at once', () => {
    expect(patternsOf('grant role=app_rw db=billing on "t1"', 'grant role=root db=auth_db on "orders"')).toEqual([
      'grant role=<*> db=<*> on "<*>"',
    ]);
  });

  const piece = fc.constantFrom(
    ...'go up user ana bo cy di 7 = : ( ) " , x.y.z a_b failed …'.split(' '),
    ' ',
    ' ',
    ' ',
    'é',
    '<',
    '.',
  );
  const message = fc.array(piece, { maxLength: 4 }).map((pieces) => `job is ${pieces.join('')}`);

  test('leaves each shape under its own pattern and no other, in any order, with its words in the message', () => {
    const check = (messages) => {
      const [shapes, counts] = countShapes(messages);
      const owners = clusterShapes(shapes, counts);
      const patterns = [...new Set(owners)];
      const set = new PatternSet(patterns);
      expect(shapes.map((shape) => set.matching(shape).map((at) => patterns[at]))).toEqual(owners.map((own) => [own]));
      expect(clusterShapes(shapes.toReversed(), counts.toReversed())).toEqual(owners.toReversed());
      for (const text of messages)
        for (const word of fixedWordsOf(owners[shapes.indexOf(shapeOf(text))])) expect(text).toContain(word);
    };
    fc.assert(fc.property(fc.array(message, { minLength: 100, maxLength: 300 }), check), {
      seed: 5,
      numRuns: runs(40),
    });
  });
});
