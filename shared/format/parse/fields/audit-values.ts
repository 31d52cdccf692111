// The Linux audit system writes text that a user controls in quotes if it is plain, and otherwise in hexadecimal.
import type { FieldValue } from '../../../entry/entry.ts';
import { addField } from '../core/field-values.ts';

// Every JavaScript host has this, though the language's own types do not.
declare const TextDecoder: new () => { decode(bytes: Uint8Array): string };

const TEXT_KEY = /^(?:proctitle|cmd|comm|exe|name|cwd|path|dir|file|watch|acct|key|data|ocomm|vm)$/;
const ARGUMENT_KEY = /^a\d+$/;
const HEX_PAIR = /(?<=^|[ '])(\w+)=((?:[\dA-F]{2})+)(?=$|[ '\x1d])/g;
/** In any other record, `a0` to `a3` are a system call's arguments, which are numbers. */
const COMMAND_ARGUMENTS = /^argc=/;

export const mayBeEncodedByAudit = (key: string): boolean => TEXT_KEY.test(key) || ARGUMENT_KEY.test(key);

/** NULs separate the words of a command line, and 0x01 the keys of a rule. */
function decodeHex(hex: string): string {
  const bytes = Uint8Array.from(hex.match(/../g)!, (digits) => parseInt(digits, 16));
  return new TextDecoder()
    .decode(bytes)
    .replace(/\0+$/, '')
    .replace(/[\0\x01]/g, ' ');
}

/** Adds only the encoded values. The other pairs are fields as in any message. */
export function addEncodedAuditValues(pairs: string, fields: Map<string, FieldValue>): void {
  const hasArguments = COMMAND_ARGUMENTS.test(pairs);
  for (const [, key, hex] of pairs.matchAll(HEX_PAIR)) {
    if (TEXT_KEY.test(key!) || (hasArguments && ARGUMENT_KEY.test(key!))) addField(fields, key!, decodeHex(hex!));
  }
}
