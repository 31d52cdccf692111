import type { SourceSet } from './source-set.ts';

/** All that the user should know about the sources. What holds for many of them is said once. */
export function warningsOf({ sources, inputs, notes }: SourceSet): string[] {
  const namesByWarning = new Map<string, string[]>();
  for (const { name, detection } of sources) {
    for (const warning of detection.warnings)
      namesByWarning.set(warning, [...(namesByWarning.get(warning) ?? []), name]);
  }
  const ofSources = [...namesByWarning].map(([warning, [name, ...others]]) =>
    sources.length === 1 ? warning : `${name}${others.length > 0 ? ` and ${others.length} more` : ''}: ${warning}`,
  );
  return [...notes.all, ...inputs.flatMap((input) => input.warnings), ...ofSources];
}
