import type { FormatChoice } from '../lines/choose-format.ts';
import type { Format } from '../../definition/format.ts';
import { ByteBuilder } from '../../parse/core/line-text.ts';
import { isTimed } from '../../definition/parse-settings.ts';
import { isUnindented, type SampleLine } from '../../definition/sample-line.ts';
import { CLOCK_TIME, sampleLine, visitSample, type StructureSearch } from './structure-search.ts';
import { PUNCTUATION, collectObject, openingBrace } from '../../parse/records/json-objects.ts';
import { textOf } from '../../parse/core/structure.ts';
import type { Warning } from '../../../warning.ts';

const OPENING = /^(\s*)(?:(?:\[|,|\},)\s*)?\{\s*(?:"|$)/;
/** An object that begins and ends with its line needs no structure. */
const WHOLE_LINE = /^\{.*[^,{[\s]\s*$/;
/** Elasticsearch begins its answer with `took`, and has its statistics before the hits. */
const ARRAY_ON_ONE_LINE =
  /^(?:\{\s*(?:"took"[^[]{1,500})?"(records|events|entries|logs|items|value|hits)"\s*:\s*)?\[\s*\{\s*".*\}\s*,\s*\{\s*"/i;
/** The objects may be those of an array within one outer object, as cloud exports have them. */
const MAX_DEPTHS = 2;

/** Whether a line, or its beginning, holds an array of several objects. */
export const isArrayOnOneLine = (text: string): boolean => ARRAY_ON_ONE_LINE.test(text);

/** Warns of a one-line array that was not split into lines on opening, as in a stream that began after a pause. */
export function arrayWarning(lines: readonly SampleLine[]): Warning | null {
  const top = lines.filter(isUnindented);
  const array = top.length === 1 ? ARRAY_ON_ONE_LINE.exec(top[0]!.text) : null;
  if (!array) return null;
  const message = `A whole JSON array stands on one line, and so is one entry. Give each element a line first: jq -c '.${array[1] ?? ''}[]' FILE`;
  return { code: 'records-on-one-line', message, data: { syntax: 'json' } };
}

function objectsAt(indent: number, { lines, codec }: StructureSearch): SampleLine[] {
  const objects: SampleLine[] = [];
  const object = new ByteBuilder();
  visitSample(lines, (cursor, { offset }) => {
    const brace = openingBrace(cursor, indent);
    if (brace < 0) return;
    collectObject(cursor, brace, indent, object);
    objects.push(sampleLine(offset, textOf(object, codec).replace(/\n\s*/g, ' '), codec));
  });
  return objects;
}

/** Pretty-printed objects and arrays, in whichever dialect of JSON they are. */
export function findObjects(declared: Format, search: StructureSearch): FormatChoice | null {
  const { lines, isForced } = search;
  const openings = lines.filter(({ text }) => OPENING.test(text));
  if (openings.length === 0) return null;
  const top = lines.filter(isUnindented);
  // A tool may print a warning or two before it, but a line with a timestamp makes it a text log.
  const opensArray = (line?: SampleLine): boolean =>
    line !== undefined && /^\[\s*(?:\{|$)/.test(line.text) && line.offset <= openings[0]!.offset;
  const isArray = opensArray(top.slice(0, 3).find((line) => opensArray(line) || CLOCK_TIME.test(line.text)));
  const laidOut = openings.filter(({ text }) => !WHOLE_LINE.test(text));
  // A text log may dump an object now and then, and JSON lines may have a few that are cut off.
  const otherLines = top.filter(({ text }) => !OPENING.test(text) && !PUNCTUATION.test(text));
  const opensWithJson = isArray || openings[0]!.offset <= (top[0]?.offset ?? Infinity);
  const hasFewOtherLines =
    (opensWithJson ? 1 : 3) * otherLines.length <= openings.filter(({ text }) => isArray || text[0]! > ' ').length;
  const isLikely = (isArray || 2 * laidOut.length >= openings.length) && hasFewOtherLines;
  if (!isLikely && !isForced) return null;

  const indents = openings.filter(({ text }) => text[0] !== '[').map(({ text }) => OPENING.exec(text)![1]!.length);
  // After `[ {`, the next object opens unindented with `}, {`.
  const depths =
    /^\[\s*\{\s*$/.test(openings[0]!.text) || indents.length === 0 ? [0] : [...new Set(indents)].sort((a, b) => a - b);
  let untimed: FormatChoice | null = null;
  for (const indent of depths.slice(0, MAX_DEPTHS)) {
    const choice = search.chooseInner(objectsAt(indent, search));
    const inner = choice.format;
    if (inner.syntax !== 'json') continue;
    const title = inner.name === 'json' ? declared.title : `${declared.title}: ${inner.title}`;
    const found: FormatChoice = {
      ...choice,
      format: { ...inner, name: declared.name, title, records: { kind: 'objects', indent } },
    };
    if (isTimed(inner)) return found;
    untimed ??= found;
  }
  return untimed;
}
