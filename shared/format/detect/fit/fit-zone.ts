import type { Codec } from '../../../text/codec.ts';
import { WORD_ZONES } from '../../../time/zone-abbreviations.ts';
import { zoneNamed } from '../../../time/zone.ts';
import type { PatternFormat } from '../../definition/format.ts';
import { Parser } from '../../parse/parser.ts';
import { WALL_CLOCK } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';

/** Where lines name a region such as Europe/Berlin, or EAT, in the field `zone`, the commonest becomes the format's zone. */
export function fitZone(format: PatternFormat, lines: readonly SampleLine[], codec: Codec): PatternFormat {
  if (format.time?.zone !== undefined || !format.pattern.some((source) => source.includes('(?<zone>'))) return format;
  const readZone = new Parser(format, WALL_CLOCK, codec).fieldReader('zone');
  const counts = new Map<string, number>();
  for (const { bytes } of lines) {
    const name = readZone({ bytes, start: 0, lineEnd: bytes.length, end: bytes.length, offset: 0, coloured: false });
    if (typeof name === 'string' && (name.includes('/') || WORD_ZONES.has(name)))
      counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const commonest = [...counts].toSorted((a, b) => b[1] - a[1])[0]?.[0];
  if (commonest === undefined) return format;
  try {
    return { ...format, time: { ...format.time, zone: WORD_ZONES.get(commonest) ?? zoneNamed(commonest).name } };
  } catch {
    // The field means something else.
    return format;
  }
}
