import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { caseSpellings } from '../../../shared/query/case-variants.ts';
import { compileRowMarker } from '../../../shared/query/marks.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';
import { foldCase } from '../../../shared/text/fold-case.ts';
import { commandLine } from '../../support/command.js';
import { sampled } from '../../support/soak.js';

const lowerAscii = (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

function isHit(text, query) {
  const { spellings, variants } = caseSpellings(query);
  return [...spellings, ...variants].some((literal) => lowerAscii(text).includes(literal));
}

test('each character folds like its other cases, and is hit by the literals of its folding', () => {
  const wrong = [];
  for (let code = 0x80; code <= 0xffff; code++) {
    const character = String.fromCharCode(code);
    const folded = foldCase(character);
    const cases = [character.toUpperCase(), character.toLowerCase(), folded];
    if (cases.some((other) => foldCase(other) !== folded)) wrong.push(character);
    else if (folded !== character && !isHit(character, folded)) wrong.push(character);
  }
  expect(wrong).toEqual([]);
});

test('the literals hit every text that holds the query', () => {
  const letter = fc.constantFrom(...'sSßẞſtﬅfﬁﬃiIİıkKKσςΣαᾳιΐµμǆǅǄ1 ', 'i\u0307');
  fc.assert(
    fc.property(fc.string({ unit: letter, minLength: 1 }), fc.nat(), fc.nat(8), (text, start, more) => {
      const folded = foldCase(text);
      const query = folded.slice(start % folded.length).slice(0, more + 1);
      expect(isHit(text, query)).toBe(true);
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test.each([
  ['ΠΡΟΣ', 'η προσβαση', ['προσ']],
  ['strasse', 'ßß İ 😀 Straße, STRASSE', ['Straße', 'STRASSE']],
  ['message:istanbul', 'İSTANBUL i\u0307stanbul', ['İSTANBUL', 'i\u0307stanbul']],
  ['stras', 'Straße', ['Straß']],
  ['𐐀', 'a𐐨b', ['𐐨']],
])('%s marks the original letters of %s', (query, text, marked) => {
  const [[, marks]] = compileRowMarker([parseQuery(query)])([['message', text]]);
  expect(marks.map((mark) => text.slice(...mark))).toEqual(marked);
});

describe('a search of a large log', () => {
  /** Each word of a row finds the others, and no word of another row. */
  const WORDS = [
    ['ΠΡΟΣ', 'προς', 'προσΒΑΣΗ'],
    ['strasse', 'Straße', 'STRAẞE', 'ſtraſſe'],
    ['isik', 'ısık', 'İSİK', 'ISI\u212a'],
    ['5\u00b5s', '5\u03bcs', '5\u039cS'],
    ['ǆep', 'ǅep', 'ǄEP'],
    ['office', 'oﬃce'],
  ];
  const logOf = (words, line) => words.map((word) => line('none').repeat(3000) + line(word)).join('');
  const asText = (word) => `2026-03-01T10:00:00Z INFO got word=${word}\n`;
  const asJson = (word) => `{"time":"2026-03-01T10:00:00Z","msg":"got","word":"${word}"}\n`;
  const escaped = (word) =>
    word.replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const asEmbeddedJson = (word) => `2026-03-01T10:00:00Z INFO got {"word":"${escaped(word)}"}\n`;

  function found(kerf, query, native, ...options) {
    const { stdout, stderr } = kerf.run(['slice', 'a.log', '-q', query, '-o', 'jsonl', ...options], {
      env: { KERF_NATIVE: native },
    });
    expect(stderr).toBe('');
    return stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line).fields.word);
  }

  test.each([
    ['text', asText, '', '1'],
    ['text without the addon', asText, '', '0'],
    ['a field of JSON', asJson, 'word:', '1'],
    ['an escaped field in a message', asEmbeddedJson, 'word:', '1'],
  ])('finds each spelling in %s', (_name, line, prefix, native) => {
    const kerf = commandLine();
    kerf.file('a.log', logOf(WORDS.flat(), line));
    for (const row of sampled(WORDS)) expect(found(kerf, prefix + row[0], native)).toEqual(row);
    expect(found(kerf, `${prefix}STRAẞE`, native)).toEqual(WORDS[1]);
  });

  test.each([
    ['windows-1252', 'STRASSE', ['Straße', 'strasse']],
    ['windows-1253', 'ΠΡΟΣ', ['προς', 'ΠΡΟΣΒΑΣΗ']],
    ['windows-1254', 'izmir', ['İZMİR', 'ızmır']],
    ['utf-16le', 'ΠΡΟΣ', ['προς', 'ΠΡΟΣΒΑΣΗ']],
  ])('finds each spelling in %s', (encoding, query, words) => {
    const kerf = commandLine();
    kerf.file('a.log', iconv.encode(logOf(words, asText), encoding));
    expect(found(kerf, query, '1', '--encoding', encoding)).toEqual(words);
  });
});
