import { Extraction } from '../../../../shared/format/parse/fields/extraction.ts';
import { Parser } from '../../../../shared/format/parse/parser.ts';
import type { ParseSettings } from '../../../../shared/format/definition/parse-settings.ts';
import { codecNamed } from '../../io/bytes/codecs.ts';
import { RecentCache } from '../../io/system/recent-cache.ts';
import { withSharedTimeout } from './regex-timeout.ts';
import type { SourceSpec } from './source-spec.ts';

const parsers = new RecentCache<number, Parser>(256);
const ids = new RecentCache<string, number>(4096);
let lastId = 0;

/** Sources that are read alike get one id, and so share a parser. */
export const idOfSettings = (reading: ParseSettings): number => ids.get(JSON.stringify(reading), () => ++lastId);

/** This thread's parser for a source. */
export const parserFor = ({ settings: reading, settingsId: readingId }: SourceSpec): Parser =>
  parsers.get(readingId, () => {
    const extraction = reading.extract?.length ? new Extraction(reading.extract, withSharedTimeout) : null;
    return new Parser(reading.format, reading.clock, codecNamed(reading.encoding), extraction);
  });
