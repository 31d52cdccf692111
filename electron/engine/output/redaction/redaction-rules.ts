// `redaction.yaml` in the configuration folder. An error in it stops every redacted export, since going on without the
// user's rules would leak what they are there to mask.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { KerfError } from '../../../../shared/errors.ts';
import {
  NO_RULES,
  problemOfExpression,
  problemOfName,
  type RedactionRules,
} from '../../../../shared/redact/user-rules.ts';
import { section, text, version } from '../../../../shared/yaml/schema-parts.ts';
import { describeFileError, errorCode } from '../../io/system/file-errors.ts';
import { configFolder, requireConfigFolder } from '../../io/system/config-folder.ts';
import { writeAtomically } from '../../io/system/write-atomically.ts';

const TEMPLATE = `version: 1
names:
  # - patient_id
expressions:
  # - 'EMP-\\d{6}'
`;

const WORDING = {
  subject: 'The file',
  oneDocument: 'Keep all names and expressions in one document, without a second ---.',
  quoting: 'Put expressions in single quotes.',
};

const list = z.optional(z.nullable(z.array(text, 'must be a list, with a dash before each item')));
const SCHEMA = section({ version: version(1), names: list, expressions: list });

const rulesPath = (): string => join(configFolder(), 'redaction.yaml');

function storedText(): string | null {
  try {
    return readFileSync(rulesPath(), 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return null;
    throw describeFileError(error, 'read', rulesPath());
  }
}

async function parseRules(yaml: string): Promise<RedactionRules> {
  const { YamlFile } = await import('../../../../shared/yaml/yaml-file.ts');
  const file = new YamlFile(yaml, WORDING);
  const content = file.read(SCHEMA);
  const rules = { names: content?.names ?? [], expressions: content?.expressions ?? [] };
  for (const key of ['names', 'expressions'] as const) {
    for (const [index, item] of rules[key].entries()) {
      const problem = key === 'names' ? problemOfName(item) : problemOfExpression(item);
      if (problem) file.report([key, index], problem);
    }
  }
  if (file.errors.length === 0) return rules;
  throw new KerfError(
    'failure',
    file.errors.map(({ line, message }) => `${rulesPath()}, line ${line}: ${message}`).join('\n'),
  );
}

/** The stored rules, with those given for one run. */
export async function loadRedactionRules(added = NO_RULES): Promise<RedactionRules> {
  const yaml = storedText();
  const { names, expressions } = yaml?.trim() ? await parseRules(yaml) : NO_RULES;
  return { names: [...names, ...added.names], expressions: [...expressions, ...added.expressions] };
}

/** The file as it is, errors included, or a template. */
export const readRulesFile = (): { path: string; text: string } => ({
  path: rulesPath(),
  text: storedText() ?? TEMPLATE,
});

/** A text with an error is refused. An empty one removes all rules. */
export async function saveRulesFile(yaml: string): Promise<void> {
  if (yaml.trim()) await parseRules(yaml);
  requireConfigFolder();
  writeAtomically(rulesPath(), yaml.trim() ? yaml : TEMPLATE);
}
