import { Document, isCollection } from 'yaml';
import { RULES_FILE_VERSION, writeDuration, type Condition } from './rule.ts';
import type { WrittenRule } from './rules-schema.ts';

export function writeCondition(when: Condition): WrittenRule['when'] {
  if (when.kind === 'count') return { count: when.count, within: writeDuration(when.within) };
  return when.kind === 'absent' ? { absent: writeDuration(when.absent) } : undefined;
}

/** Names that repeat are numbered, since each rule needs its own. */
export function writeRulesFile(rules: readonly WrittenRule[]): string {
  const names = new Set<string>();
  const named = rules.map((rule) => {
    let { name } = rule;
    for (let number = 2; names.has(name); number++) name = `${rule.name} (${number})`;
    names.add(name);
    return { ...rule, name };
  });
  const document = new Document({ version: RULES_FILE_VERSION, rules: named }, { aliasDuplicateObjects: false });
  document.commentBefore =
    ' Run with: kerf watch THIS-FILE\n notify also takes webhook, mail, syslog, snmp, riemann, graphite and command.';
  for (const index of named.keys()) {
    const when = document.getIn(['rules', index, 'when']);
    if (isCollection(when)) when.flow = true;
  }
  return document.toString({ lineWidth: 0, singleQuote: true });
}
