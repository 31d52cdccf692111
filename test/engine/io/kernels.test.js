import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { SCRIPT_KERNELS } from '../../../electron/engine/io/bytes/kernels.ts';

// Few distinct bytes make hits frequent. @ and ` differ by the case bit without being letters, as do 0xC1 and 0xE1.
const bytesOf = (constraints) =>
  fc.array(fc.constantFrom(...Buffer.from('aAb\n@`\0'), 0xc1, 0xe1), constraints).map((list) => Uint8Array.from(list));
const byteRange = fc.record({
  bytes: bytesOf({ maxLength: 400, size: 'max' }),
  from: fc.nat(70),
  short: fc.nat(70),
  capacity: fc.constantFrom(1, 3, 64, 65, 500),
});
const lower = (byte) => (byte >= 65 && byte <= 90 ? byte + 32 : byte);

function compare({ bytes, from, short, capacity }, search, isHit) {
  const [start, end] = [Math.min(from, bytes.length), Math.max(Math.min(from, bytes.length), bytes.length - short)];
  const hits = new Int32Array(capacity);
  const expected = [...bytes.keys()].filter((at) => at >= start && isHit(at, end));
  expect([...hits.subarray(0, search(start, end, hits))]).toEqual(expected.slice(0, capacity));
}

const native = addon();
const sets = [['TypeScript', () => SCRIPT_KERNELS]];
for (let index = 0; native?.chooseKernels(index); index++)
  sets.push([native.chooseKernels(index), () => (native.chooseKernels(index), native)]);
afterAll(() => native?.chooseKernels(0));

describe.each(sets)('the %s kernels', (_name, choose) => {
  test('find the line breaks that a plain loop finds', () => {
    const property = fc.property(byteRange, (input) =>
      compare(
        input,
        (from, to, hits) => choose().lineBreaks(input.bytes, from, to, hits),
        (at, end) => at < end && input.bytes[at] === 10,
      ),
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('find the literals that a plain loop finds', () => {
    const property = fc.property(
      byteRange,
      bytesOf({ minLength: 1, maxLength: 4 }),
      fc.boolean(),
      (input, literal, caseBlind) => {
        const fold = caseBlind ? lower : (byte) => byte;
        const isHit = (at, end) =>
          at + literal.length <= end && literal.every((byte, i) => fold(input.bytes[at + i]) === fold(byte));
        compare(input, (from, to, hits) => choose().find(input.bytes, from, to, hits, literal, caseBlind), isHit);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });

  test('find a literal longer than a vector, at the very end', () => {
    const literal = Uint8Array.from({ length: 150 }, (_, i) => 33 + (i % 90));
    const bytes = Uint8Array.from([...new Uint8Array(333), ...literal]);
    const hits = new Int32Array(4);
    expect([choose().find(bytes, 0, bytes.length, hits, literal, true), hits[0]]).toEqual([1, 333]);
    expect(choose().find(bytes, 0, bytes.length - 1, hits, literal, true)).toBe(0);
  });
});

test.skipIf(!native)('the addon refuses a range outside its arrays', () => {
  const [bytes, hits] = [new Uint8Array(8), new Int32Array(8)];
  expect(() => native.lineBreaks(bytes, 0, 9, hits)).toThrow(RangeError);
  expect(() => native.lineBreaks(bytes, -1, 8, hits)).toThrow(RangeError);
  expect(() => native.lineBreaks(bytes, 0, 8, bytes)).toThrow(RangeError);
  expect(() => native.find(bytes, 0, 8, hits, new Uint8Array(0), false)).toThrow(RangeError);
  expect(() => native.copyFromFile(0, 100, 0, 5, bytes, 4)).toThrow(RangeError);
});
