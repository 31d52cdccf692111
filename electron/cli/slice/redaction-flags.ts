import { KerfError } from '../../../shared/errors.ts';
import { problemOfExpression, problemOfName, type RedactionRules } from '../../../shared/redact/user-rules.ts';
import { loadRedactionRules } from '../../engine/output/redaction/redaction-rules.ts';

export interface RedactionFlags {
  redactName?: string[];
  redactRegex?: string[];
}

function check(option: string, values: string[], problemOf: (value: string) => string | null): void {
  const problem = values.map(problemOf).find(Boolean);
  if (problem) throw new KerfError('usage', `${option} ${problem}.`);
}

/** The rules of the flags and of the stored file. Call it before anything is written. */
export function redactionRulesOf({ redactName = [], redactRegex = [] }: RedactionFlags): Promise<RedactionRules> {
  check('--redact-name', redactName, problemOfName);
  check('--redact-regex', redactRegex, problemOfExpression);
  return loadRedactionRules({ names: redactName, expressions: redactRegex });
}
