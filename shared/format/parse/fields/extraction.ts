import type { FieldValue } from '../../../entry/entry.ts';
import { KerfError } from '../../../errors.ts';
import { UserExpression, type Guard } from '../../../regex/user-expression.ts';
import { valueOfText } from '../core/field-values.ts';
import { groupNamesIn } from '../../../regex/bounded-expression.ts';

/** These come from the format and are already indexed, so extraction may not replace them. */
const RESERVED = ['time', 'level', 'message'];

function checkedNames({ source }: UserExpression): string[] {
  const names = groupNamesIn(source);
  if (names.length === 0)
    throw new KerfError('usage', `${source} names no field. Put a named group in it, as in took (?<ms>\\d+).`);
  const reserved = names.find((name) => RESERVED.includes(name));
  if (reserved) throw new KerfError('usage', `Every entry has a ${reserved} already. Give that group another name.`);
  return names;
}

/** Makes fields of the named groups of a user's expressions. */
export class Extraction {
  readonly expressions: readonly UserExpression[];
  readonly names: ReadonlySet<string>;

  constructor(expressions: readonly string[], guard: Guard = (match) => match()) {
    this.expressions = expressions.map((written) => new UserExpression(written, guard));
    this.names = new Set(this.expressions.flatMap(checkedNames));
  }

  /** What is extracted replaces a field of the same name, and a later expression wins over an earlier one. */
  addFields(message: string, wholeText: () => string, fields: Map<string, FieldValue>): void {
    for (const expression of this.expressions) {
      const groups = expression.find(message, wholeText)?.groups;
      for (const name in groups) if (groups[name] !== undefined) fields.set(name, valueOfText(groups[name]));
    }
  }
}
