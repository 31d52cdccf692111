import type { ExtractionPreview } from '../../../../shared/api/extraction-model.ts';
import type { Field, Mark, Position } from '../../../../shared/api/model.ts';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { Extraction } from '../../../../shared/format/parse/fields/extraction.ts';
import { Parser } from '../../../../shared/format/parse/parser.ts';
import { withoutAnsi } from '../../../../shared/text/ansi.ts';
import { EntryWalk } from '../../core/blocks/entry-walk.ts';
import { codecNamed } from '../../io/bytes/codecs.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { withTimeout } from '../../core/blocks/regex-timeout.ts';
import { checkOverrides, rememberOverrides } from '../workspace/stored-overrides.ts';
import type { Log } from '../../query/log/log.ts';
import { sampleRanges, type SampleRange } from '../../core/source/sample-ranges.ts';

const MAX_EXAMPLES = 6;
const LEAD_LENGTH = 36;
const EXAMPLE_LENGTH = 200;

const walk = new EntryWalk();

interface EntryText {
  message: string;
  raw: string;
}

/** The entry that the user is looking at comes first, however rare its kind. */
async function sampleTexts(log: Log, first: Position | undefined, signal: AbortSignal): Promise<EntryText[]> {
  // These parsers omit the existing extractions, since one of those may be the expression that times out.
  const parsers: Record<number, Parser> = {};
  function textsIn({ source: { spec }, from, until }: SampleRange): EntryText[] {
    const { format, clock, encoding } = spec.settings;
    const parser = (parsers[spec.settingsId] ??= new Parser(format, clock, codecNamed(encoding)));
    const texts: EntryText[] = [];
    walk.open(spec, parser, from, until);
    while (walk.next())
      texts.push({ message: parser.parse(walk.entry).message, raw: withoutAnsi(parser.rawText(walk.entry)) });
    return texts;
  }
  const textsAt = (ranges: SampleRange[]): Promise<EntryText[]> => timeSliced(() => ranges.flatMap(textsIn), signal);
  const source = first && log.sources[first.source];
  const own =
    source && first.offset < source.size
      ? await textsAt([{ source, from: first.offset, until: first.offset + 1 }])
      : [];
  const others = await textsAt([...sampleRanges(log.sources)]);
  return [...own, ...others.filter(({ raw }) => raw !== own[0]?.raw)];
}

function exampleOf(match: RegExpExecArray, fields: Field[]): ExtractionPreview['examples'][number] {
  const spans = Object.values(match.indices!.groups!).filter((span) => span !== undefined);
  const first = Math.min(...spans.map(([start]) => start));
  const lineStart = first === 0 ? 0 : match.input.lastIndexOf('\n', first - 1) + 1;
  const from = Math.max(lineStart, first - LEAD_LENGTH);
  const lead = from > lineStart ? '…' : '';
  const text = lead + match.input.slice(from, from + EXAMPLE_LENGTH).split('\n')[0]!;
  const shift = lead.length - from;
  return { text, fields, marks: spans.map(([start, end]): Mark => [start + shift, end + shift]) };
}

export async function previewExtraction(
  log: Log,
  written: string,
  first: Position | undefined,
  signal: AbortSignal,
): Promise<ExtractionPreview> {
  const extraction = new Extraction([written]);
  const { regex } = extraction.expressions[0]!;
  const located = new RegExp(regex, `${regex.flags}d`);
  const texts = await sampleTexts(log, first, signal);
  const examples = new Map<string, ExtractionPreview['examples'][number]>();
  let matched = 0;
  withTimeout(() => {
    for (const { message, raw } of texts) {
      const fields = new Map<string, FieldValue>();
      extraction.addFields(message, () => raw, fields);
      if (fields.size === 0) continue;
      matched++;
      const key = JSON.stringify([...fields]);
      const match = examples.size < MAX_EXAMPLES && !examples.has(key) && (located.exec(message) ?? located.exec(raw));
      if (match) examples.set(key, exampleOf(match, [...fields]));
    }
  }, 1);
  return { names: [...extraction.names], sampled: texts.length, matched, examples: [...examples.values()] };
}

/** Applies these expressions to every source of a log, and stores them. The indexes stay valid. */
export function changeExtraction(log: Log, expressions: string[]): void {
  const { extract } = checkOverrides({ extract: expressions.length > 0 ? expressions : undefined });
  const { rotationSets: sets, slots } = log.sourceSet;
  for (const set of sets.all) {
    const { extract: _old, ...others } = set.overrides;
    set.overrides = extract ? { ...others, extract } : others;
    for (const { source } of slots.of(set)) source.extract(extract);
  }
  log.fieldsChanged();
  for (const set of sets.all) if (!set.stream) rememberOverrides(set.key, set.overrides);
}
