import type { Codec } from '../../text/codec.ts';
import { parseLayout } from '../../time/layout.ts';
import type { Timestamp } from '../../time/timestamp.ts';
import { compileTimestampReader } from '../../time/timestamp-reader.ts';
import type { Format } from '../definition/format.ts';
import { CefSyntax } from './syntax/cef-syntax.ts';
import { KeyedSyntax } from './syntax/keyed-syntax.ts';
import { MixedSyntax } from './syntax/mixed-syntax.ts';
import { PatternSyntax } from './syntax/pattern-syntax.ts';
import { layoutsOf } from '../definition/parse-settings.ts';
import type { Syntax, SyntaxTools } from './core/syntax.ts';
import { WrappedLines } from './wrapper/wrapped-lines.ts';
import { PayloadRecords } from './wrapper/payload-records.ts';
import { OtlpRecords } from './records/otlp-records.ts';
import { CmTraceRecords } from './records/cmtrace-records.ts';
import { JsonObjects } from './records/json-objects.ts';
import { LineRules } from './records/line-rules.ts';
import { SplitTimestampSyntax } from './syntax/split-timestamp.ts';
import type { Structure } from './core/structure.ts';
import { DatabaseRows } from './records/database-rows.ts';
import { TableRows } from './records/table-rows.ts';
import { TextRecords } from './text-records/text-records.ts';
import { W3cRows } from './records/w3c-rows.ts';
import { XmlEvents } from './records/xml-events.ts';
import { PrefixedLines } from './wrapper/prefixed-lines.ts';

function toolsFor(format: Format, timestamp: Timestamp, codec: Codec): SyntaxTools {
  const layouts = layoutsOf(format).map(parseLayout);
  return { codec, layouts, timestamp, readTimestamp: compileTimestampReader(layouts, timestamp, codec) };
}

export function compileSyntax(format: Format, timestamp: Timestamp, codec: Codec): Syntax {
  if (format.alternates) return new MixedSyntax(format, timestamp, (one) => compileSyntax(one, timestamp, codec));
  const tools = toolsFor(format, timestamp, codec);
  if (format.syntax === 'pattern') return new PatternSyntax(format, tools);
  if (format.syntax === 'cef') return new CefSyntax(format, tools);
  const isSplit = (format.keys.date ?? format.keys.zone) !== undefined;
  return isSplit ? new SplitTimestampSyntax(format, tools) : new KeyedSyntax(format, tools);
}

function compileUnwrapped(format: Format, timestamp: Timestamp, codec: Codec): Structure {
  if (format.innerPrefix) {
    const inner = compileUnwrapped({ ...format, innerPrefix: undefined }, timestamp, codec);
    return new PrefixedLines(format.innerPrefix, inner, codec);
  }
  if (format.payload) {
    const compile = (layer: Format, own: Timestamp): Structure => compileLayer(layer, own, codec);
    return new PayloadRecords(format, format.payload, compile, timestamp, codec);
  }
  if (format.syntax === 'pattern' || format.records === undefined) {
    const secondLine = format.syntax === 'pattern' && format.secondLine && { ...format, pattern: [format.secondLine] };
    const second = secondLine ? compileSyntax(secondLine, timestamp, codec) : null;
    return new LineRules(format, compileSyntax(format, timestamp, codec), second, codec);
  }
  const { records } = format;
  switch (records.kind) {
    case 'objects':
      return new JsonObjects(records.indent, compileSyntax(format, timestamp, codec), codec);
    case 'table':
      return new TableRows(format, records, toolsFor(format, timestamp, codec));
    case 'w3c':
      return new W3cRows(format, toolsFor(format, timestamp, codec));
    case 'text':
      return new TextRecords(format, records, toolsFor(format, timestamp, codec));
    case 'cmtrace':
      return new CmTraceRecords(toolsFor(format, timestamp, codec));
    case 'otlp':
      return new OtlpRecords(compileSyntax(format, timestamp, codec), codec);
    case 'rows':
      return new DatabaseRows(toolsFor(format, timestamp, codec));
    case 'xml':
      return new XmlEvents(format, records, toolsFor(format, timestamp, codec));
  }
}

/** Null for formats in which each line can be parsed on its own. Those need only a `Syntax`, which is faster. */
export function compileStructure(format: Format, timestamp: Timestamp, codec: Codec): Structure | null {
  if (format.wrapper) {
    return new WrappedLines(
      format,
      format.wrapper,
      (inner) => compileUnwrapped(inner, timestamp, codec),
      timestamp,
      codec,
    );
  }
  const spansLines = format.syntax === 'pattern' ? format.secondLine !== undefined : format.records !== undefined;
  return spansLines || format.payload || format.innerPrefix || (format.multiline?.mode ?? 'start') !== 'start'
    ? compileUnwrapped(format, timestamp, codec)
    : null;
}

/** A structure for any format, also for one that `compileStructure` leaves to a `Syntax`. */
export const compileLayer = (format: Format, timestamp: Timestamp, codec: Codec): Structure =>
  compileStructure(format, timestamp, codec) ?? compileUnwrapped(format, timestamp, codec);
