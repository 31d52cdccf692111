import type { Codec } from '../../text/codec.ts';
import { parseLayout } from '../../time/layout.ts';
import type { Stamp } from '../../time/stamp.ts';
import { compileStampReader } from '../../time/stamp-reader.ts';
import type { Format } from '../format.ts';
import { KeyedSyntax } from '../keyed/keyed-syntax.ts';
import { PatternSyntax } from '../pattern/pattern-syntax.ts';
import { layoutsOf } from '../reading.ts';
import type { Syntax, SyntaxTools } from '../syntax.ts';
import { WrappedLines } from '../wrapper/wrapped-lines.ts';
import { CmTraceRecords } from './cmtrace-records.ts';
import { JsonObjects } from './json-objects.ts';
import { LineRules } from './line-rules.ts';
import { SplitStampSyntax } from './split-stamp.ts';
import type { Structure } from './structure.ts';
import { TableRows } from './table-rows.ts';
import { W3cRows } from './w3c-rows.ts';
import { XmlEvents } from './xml-events.ts';

function toolsFor(format: Format, stamp: Stamp, codec: Codec): SyntaxTools {
  const layouts = layoutsOf(format).map(parseLayout);
  return { codec, layouts, stamp, readStamp: compileStampReader(layouts, stamp, codec) };
}

export function compileSyntax(format: Format, stamp: Stamp, codec: Codec): Syntax {
  const tools = toolsFor(format, stamp, codec);
  if (format.syntax === 'pattern') return new PatternSyntax(format, tools);
  const isSplit = (format.keys.date ?? format.keys.zone) !== undefined;
  return isSplit ? new SplitStampSyntax(format, tools) : new KeyedSyntax(format, tools);
}

function compileUnwrapped(format: Format, stamp: Stamp, codec: Codec): Structure {
  if (format.syntax === 'pattern' || format.records === undefined) {
    const secondLine = format.syntax === 'pattern' && format.secondLine && { ...format, pattern: [format.secondLine] };
    const second = secondLine ? compileSyntax(secondLine, stamp, codec) : null;
    return new LineRules(format, compileSyntax(format, stamp, codec), second, codec);
  }
  const { records } = format;
  switch (records.kind) {
    case 'objects':
      return new JsonObjects(records.indent, compileSyntax(format, stamp, codec), codec);
    case 'table':
      return new TableRows(format, records, toolsFor(format, stamp, codec));
    case 'w3c':
      return new W3cRows(format, toolsFor(format, stamp, codec));
    case 'cmtrace':
      return new CmTraceRecords(toolsFor(format, stamp, codec));
    case 'xml':
      return new XmlEvents(format, records, toolsFor(format, stamp, codec));
  }
}

/** Null for formats in which each line can be parsed on its own. Those need only a `Syntax`, which is faster. */
export function compileStructure(format: Format, stamp: Stamp, codec: Codec): Structure | null {
  if (format.wrapper) {
    return new WrappedLines(format, format.wrapper, (inner) => compileUnwrapped(inner, stamp, codec), stamp, codec);
  }
  const spansLines = format.syntax === 'pattern' ? format.secondLine !== undefined : format.records !== undefined;
  return spansLines || (format.multiline?.mode ?? 'start') !== 'start' ? compileUnwrapped(format, stamp, codec) : null;
}
