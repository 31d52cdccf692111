import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clusterShapes } from '../../../shared/patterns/cluster-shapes.ts';
import { shapeOf } from '../../../shared/patterns/message-shapes.ts';
import { PatternSet } from '../../../shared/patterns/pattern-set.ts';
import { fixedWordsOf } from '../../../shared/patterns/placeholders.ts';
import { runs } from '../../support/soak.js';

const patternsOf = (...messages) => [...new Set(clusterShapes([...new Set(messages.map(shapeOf))]))].sort();
const withEach = (words, write) => words.split(' ').map(write);

describe('a shape', () => {
  test.each([
    ['took 12 ms for u17.', 'took <#> for <#>.'],
    ['from 10.0.0.1:8080, 10.0.0.2:8080 done', 'from <#> done'],
    ['read 2048 bytes (2 KB) in <1 ms', 'read <#> in <#>'],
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

  const piece = fc.constantFrom(
    ...'go up user ana bo cy di 7 = ( ) " , x.y.z …'.split(' '),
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
      const shapes = [...new Set(messages.map(shapeOf))];
      const owners = clusterShapes(shapes);
      const patterns = [...new Set(owners)];
      const set = new PatternSet(patterns);
      expect(shapes.map((shape) => set.matching(shape).map((at) => patterns[at]))).toEqual(owners.map((own) => [own]));
      expect(clusterShapes(shapes.toReversed())).toEqual(owners.toReversed());
      for (const text of messages)
        for (const word of fixedWordsOf(owners[shapes.indexOf(shapeOf(text))])) expect(text).toContain(word);
    };
    fc.assert(fc.property(fc.array(message, { minLength: 100, maxLength: 300 }), check), {
      seed: 5,
      numRuns: runs(40),
    });
  });
});
