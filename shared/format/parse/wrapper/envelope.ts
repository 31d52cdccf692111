import type { FieldValue } from '../../../entry/entry.ts';
import type { ByteBuilder, Span } from '../core/line-text.ts';
import { addField } from '../core/field-values.ts';
import type { DecodeMarker } from '../core/structure.ts';

/**
 * Parses what a container runtime puts around each line. The members describe the line last given to `open`, and are
 * valid only as long as its bytes are.
 */
export interface Envelope {
  /** Whether the text goes on in the next line. */
  readonly isPartial: boolean;
  /** A hash of the stream or service that wrote the line. */
  readonly origin: number;
  /** Where the runtime's timestamp lies in the line; an empty span for none. */
  readonly timeStart: number;
  readonly timeEnd: number;
  /** The fields whose values occur in every line without their names. */
  readonly fieldNames: readonly string[];
  readonly escapesText: boolean;
  /** Literals that show that a line was split into several records. */
  readonly decodeMarkers: readonly DecodeMarker[];

  /** False for a line that is not wrapped. */
  open(line: Span): boolean;
  /** Adds the text that the program wrote, without its line break. */
  addText(into: ByteBuilder): void;
  addFields(fields: Map<string, FieldValue>): void;
}

/** The origin of a line that is not wrapped. */
export const NO_ORIGIN = -1;

/** `before` is the origin of the name's earlier parts. */
export function originOf(bytes: Uint8Array, start: number, end: number, before = 0): number {
  let hash = before;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 0x01000193) + bytes[at]!) & 0x3fffffff;
  return hash;
}

/** Goes before the name of an envelope's field if the record inside has another value under that name. */
export const SHADOWED = 'envelope.';

export function addEnvelopeField(fields: Map<string, FieldValue>, name: string, value: FieldValue): void {
  addField(fields, fields.has(name) && fields.get(name) !== value ? SHADOWED + name : name, value);
}
