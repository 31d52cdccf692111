// The parse overrides that the user has set for each source in the window. The command line ignores them, so that
// scripts behave the same on every machine.
import * as z from 'zod/mini';
import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { Extraction } from '../../../../shared/format/parse/fields/extraction.ts';
import { DAY } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { formatNamed } from '../../core/formats/known-formats.ts';
import { StoredFile } from '../../io/system/stored-file.ts';

const MAX_SOURCES = 1000;
const MAX_SHIFT = 100 * 365 * DAY;

const OVERRIDES = z.object({
  format: z.optional(z.string()),
  timeFormat: z.optional(z.string()),
  encoding: z.optional(z.string()),
  zone: z.optional(z.string()),
  year: z.optional(z.int().check(z.gte(1900), z.lte(2200))),
  dayOrder: z.optional(z.enum(['day-first', 'month-first'])),
  shift: z.optional(z.int().check(z.gte(-MAX_SHIFT), z.lte(MAX_SHIFT))),
  extract: z.optional(z.array(z.string())),
  salvage: z.optional(z.boolean()),
});

/** The last changed comes first. */
const file = new StoredFile(
  'sources.json',
  1,
  z.object({ sources: z.prefault(z.array(z.object({ path: z.string(), wishes: OVERRIDES })), []) }),
);

export function checkOverrides(overrides: ParseOverrides): ParseOverrides {
  const { data, error } = OVERRIDES.safeParse(JSON.parse(JSON.stringify(overrides)));
  if (error) throw new KerfError('usage', `That ${String(error.issues[0]?.path[0])} is out of range. Choose another.`);
  if (data.zone !== undefined) zoneNamed(data.zone);
  if (data.format !== undefined) formatNamed(data.format);
  if (data.extract !== undefined) void new Extraction(data.extract);
  return data;
}

/** A format that has since been removed is detected again; the other overrides still apply. */
function usable(overrides: ParseOverrides): ParseOverrides {
  try {
    return checkOverrides(overrides);
  } catch {
    return { ...overrides, format: undefined };
  }
}

/** Returns a look-up by a set's key. */
export function rememberedOverrides(): (key: string) => ParseOverrides | undefined {
  const stored = new Map(file.read().sources.map(({ path, wishes: overrides }) => [path, overrides]));
  return (key) => (stored.has(key) ? usable(stored.get(key)!) : undefined);
}

/** Salvage is not stored: it applies to one damaged file, not to whatever has that path later. */
export function rememberOverrides(key: string, { salvage: _salvage, ...overrides }: ParseOverrides): void {
  const own = Object.keys(overrides).length > 0 ? [{ path: key, wishes: overrides }] : [];
  file.tryChange(({ sources }) => ({
    sources: [...own, ...sources.filter(({ path }) => path !== key)].slice(0, MAX_SOURCES),
  }));
}
