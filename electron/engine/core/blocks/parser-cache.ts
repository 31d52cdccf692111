import { Extraction } from '../../../../shared/format/parse/fields/extraction.ts';
import { Parser } from '../../../../shared/format/parse/parser.ts';
import type { ParseSettings } from '../../../../shared/format/definition/parse-settings.ts';
import { codecNamed } from '../../io/bytes/codecs.ts';
import { LruCache } from '../../io/system/lru-cache.ts';
import { withSharedTimeout } from './regex-timeout.ts';
import type { SourceSpec } from './source-spec.ts';

const parsers = new LruCache<number, Parser>(256);
const ids = new LruCache<string, number>(4096);
let lastId = 0;

/** Sources with equal settings get one id, and so share a parser. */
export const idOfSettings = (settings: ParseSettings): number => ids.get(JSON.stringify(settings), () => ++lastId);

/** This thread's parser for a source. */
export const parserFor = ({ settings, settingsId }: Pick<SourceSpec, 'settings' | 'settingsId'>): Parser =>
  parsers.get(settingsId, () => {
    const extraction = settings.extract?.length ? new Extraction(settings.extract, withSharedTimeout) : null;
    return new Parser(settings.format, settings.clock, codecNamed(settings.encoding), extraction);
  });
