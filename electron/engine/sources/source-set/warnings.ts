import { createWarning, type Warning } from '../../../../shared/warning.ts';
import type { Source } from '../../core/source/source.ts';
import type { SourceSet } from './source-set.ts';

/** A warning that applies to several sources is reported once, under the name of the first. */
function detectionWarnings(sources: readonly Source[]): Warning[] {
  const byMessage = new Map<string, { warning: Warning; names: string[] }>();
  for (const { name, detection } of sources) {
    for (const warning of detection.warnings) {
      if (!byMessage.has(warning.message)) byMessage.set(warning.message, { warning, names: [] });
      byMessage.get(warning.message)!.names.push(name);
    }
  }
  return [...byMessage.values()].map(({ warning, names }) => {
    const others = names.length > 1 ? ` and ${names.length - 1} more` : '';
    const prefix = sources.length === 1 ? '' : `${names[0]}${others}: `;
    const prefixed = { ...warning, message: prefix + warning.message, sources: names };
    if (warning.messageWithoutFlag) prefixed.messageWithoutFlag = prefix + warning.messageWithoutFlag;
    return prefixed;
  });
}

/** The current warnings of discovery and rotation, of decompression, and of detection, in that order. */
export function warningsOf({ sources, inputs, warnings, remote }: SourceSet): Warning[] {
  const failures = remote?.failures.map((message) => createWarning('read-failed', message)) ?? [];
  return [...failures, ...warnings.all, ...inputs.flatMap((input) => input.warnings), ...detectionWarnings(sources)];
}
