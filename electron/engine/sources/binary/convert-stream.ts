import type { BinaryLogFormat } from '../../io/bytes/binary-log-signature.ts';
import type { ByteReader, Chunks } from '../../io/compression/byte-reader.ts';
import { Damage } from '../../io/compression/damage.ts';
import type { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import { BinaryFile } from './binary-file.ts';
import { openReader } from './open-reader.ts';

/** The text of a binary log that is compressed or in an archive. Its reader needs random access, so it is spooled first. */
export async function* convertStream(
  input: ByteReader,
  format: BinaryLogFormat,
  label: string,
  quota: SpoolQuota,
): Chunks {
  const copy = new Spool(label, quota);
  try {
    let outerDamage: Damage | undefined;
    try {
      for await (const bytes of input.chunks()) copy.append(bytes);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      outerDamage = error;
    }
    const reader = await openReader(format, new BinaryFile(copy.file));
    while (!reader.isAtEnd) yield reader.read();
    const damage = outerDamage ?? reader.damage;
    if (damage) throw damage;
  } finally {
    copy.close();
  }
}
