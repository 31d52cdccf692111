import { constants, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { ByteReader } from '../../../electron/engine/io/compression/byte-reader.ts';
import { CheckpointQueue } from '../../../electron/engine/io/compression/checkpoint-queue.ts';
import { decompress } from '../../../electron/engine/io/compression/decompress.ts';
import { longLog } from '../../support/read-path.js';
import { runs } from '../../support/soak.js';

const LOG = Buffer.from(longLog(6000));

/** With checkpoints, the addon decodes; without, Node's zlib. */
async function outcomeOf(bytes, chunkBytes, checkpoints) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += chunkBytes) pieces.push(bytes.subarray(at, at + chunkBytes));
  const chunks = [];
  let message = null;
  try {
    for await (const chunk of decompress(new ByteReader(pieces.values()), 'gzip', checkpoints)) chunks.push(chunk);
  } catch (error) {
    message = error.message;
  }
  return { text: Buffer.concat(chunks), message };
}

const part = fc.oneof(
  fc.uint8Array({ maxLength: 3000, size: 'max' }),
  fc.nat(LOG.length).map((length) => LOG.subarray(0, length)),
  fc.tuple(fc.nat(70_000), fc.string({ minLength: 1, maxLength: 40 })).map(([size, fill]) => Buffer.alloc(size, fill)),
);
const options = fc.record({
  level: fc.integer({ min: 0, max: 6 }),
  memLevel: fc.integer({ min: 1, max: 9 }),
  strategy: fc.constantFrom(0, 0, constants.Z_HUFFMAN_ONLY, constants.Z_RLE, constants.Z_FIXED),
});
/** Half of the changes fall in the first block's header. */
const change = fc.tuple(fc.oneof(fc.integer({ min: 10, max: 90 }), fc.nat()), fc.nat(7));

test.skipIf(!addon())('the addon gives the text and the error that zlib gives, for any damage', async () => {
  const messages = new Set();
  const property = fc.asyncProperty(
    fc.array(part, { maxLength: 3 }),
    options,
    fc.array(change, { maxLength: 3 }),
    fc.option(fc.nat(), { freq: 2 }),
    fc.integer({ min: 1, max: 20 }),
    async (parts, settings, changes, cut, chunks) => {
      const whole = gzipSync(Buffer.concat(parts), settings);
      for (const [at, bit] of changes) whole[at % whole.length] ^= 1 << bit;
      const bytes = cut !== null && cut % 2 ? whole.subarray(0, cut % whole.length) : whole;
      const chunkBytes = Math.ceil(bytes.length / chunks);
      const expected = await outcomeOf(bytes, chunkBytes);
      const { text, message } = await outcomeOf(bytes, chunkBytes, new CheckpointQueue());
      expect([message, text.length, text.equals(expected.text)]).toEqual([
        expected.message,
        expected.text.length,
        true,
      ]);
      messages.add(message);
    },
  );
  await fc.assert(property, { seed: 20, numRuns: runs(5000, 250), endOnFailure: true });
  expect(messages.size).toBeGreaterThan(7);
});
