import { Document, isCollection, isSeq, parseDocument, visit } from 'yaml';
import type { Codec } from '../../text/codec.ts';
import { toIso } from '../../time/micros.ts';
import { parseSample } from './check-samples.ts';
import type { Format, Sample } from '../definition/format.ts';
import { FORMAT_FILE_VERSION } from './format-schema.ts';

/** Folded lines and double quotes would both make a pattern hard to edit. */
const STYLE = { lineWidth: 0, singleQuote: true };
const FLOW_PATHS = ['keys.time', 'keys.level', 'keys.message', 'time.format', 'level', 'types', 'multiline'];
const ANY_LINE = '^(?<message>.*)$';

const oneOrList = (texts: string | string[] = []): string | string[] | undefined =>
  typeof texts === 'string' || texts.length > 1 ? texts : texts[0];

function bodyOf(format: Format): object {
  const { level, multiline } = format;
  const layouts = oneOrList(format.time?.format);
  const time = layouts || format.time?.zone ? { format: layouts, zone: format.time?.zone } : undefined;
  if (format.syntax === 'pattern') {
    const { secondLine, types, absent, indent } = format;
    return {
      pattern: oneOrList(format.pattern) ?? ANY_LINE,
      secondLine,
      time,
      level,
      types,
      absent,
      indent,
      multiline,
    };
  }
  // A format file cannot describe tables or XML, so start from a pattern that matches any line.
  if (format.syntax === 'cells' || format.syntax === 'xml') return { pattern: ANY_LINE };
  const keys = Object.fromEntries(Object.entries(format.keys).map(([role, names]) => [role, oneOrList(names)]));
  return { syntax: format.syntax, keys, rename: format.rename, template: format.template, time, level, multiline };
}

/** A format file, without samples, that reads lines as `format` does. */
export function writeFormatFile(format: Format, name: string): string {
  const document = new Document({ version: FORMAT_FILE_VERSION, name, ...bodyOf(format) });
  for (const path of FLOW_PATHS) {
    const node = document.getIn(path.split('.'));
    if (isCollection(node)) node.flow = true;
  }
  // Bare text would stop being YAML with the first ": " or " #" that is typed into it.
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'string' && /[^\w.-]/.test(node.value)) node.type = 'QUOTE_SINGLE';
    },
  });
  return document.toString(STYLE);
}

/** What the format reads in a text, as a sample; null if it does not match. */
export function sampleOf(format: Format, text: string, codec: Codec): Sample | null {
  const entry = parseSample(format, text, codec);
  if (!entry) return null;
  const { time, level, message, fields } = entry;
  const own = { time: time === null ? null : toIso(time), level, message };
  const others = [...fields].filter(([name]) => !(name in own));
  return { text, expect: { ...own, ...Object.fromEntries(others) } };
}

/** The file's text with one more sample. Its comments stay. */
export function withSample(text: string, sample: Sample): string {
  const document = parseDocument(text);
  const samples = document.get('samples');
  if (isSeq(samples)) samples.add(document.createNode(sample));
  else document.set('samples', document.createNode([sample]));
  return document.toString(STYLE);
}
