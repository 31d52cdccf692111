import { KerfError } from '../../../../shared/errors.ts';
import { problemOfExpression, problemOfName, type RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import { takeStoreWarnings } from '../../io/system/stored-file.ts';
import { loadRedactionRules } from '../../output/redaction/redaction-rules.ts';

export interface RedactionOptions {
  redactName?: string[];
  redactRegex?: string[];
}

function check(option: string, values: string[], problemOf: (value: string) => string | null): void {
  const problem = values.map(problemOf).find(Boolean);
  if (problem) throw new KerfError('usage', `${option} ${problem}.`);
}

/** What went wrong with the stored files that redaction has read. */
export const takeRedactionWarnings = (): Warning[] =>
  takeStoreWarnings().map((message) => createWarning('stored-file', message));

/** The rules of the options and of the stored file. Call it before anything is written. */
export function redactionRulesOf({ redactName = [], redactRegex = [] }: RedactionOptions): Promise<RedactionRules> {
  check('--redact-name', redactName, problemOfName);
  check('--redact-regex', redactRegex, problemOfExpression);
  return loadRedactionRules({ names: redactName, expressions: redactRegex });
}
