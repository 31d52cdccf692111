import { bytesOfParts, type Part, type Selection } from '../engine/query/select/select-entries.ts';
import { checkQuery, chooseEntries } from './choose-entries.ts';
import { reportWarnings, withSources } from './open-sources.ts';
import type { FilterFlags, SourceFlags } from './options.ts';
import { progressBar } from './terminal/progress.ts';
import { clearProgress } from './terminal/terminal.ts';

/** Runs a counting command's work on the entries that its flags choose, which has a part for each source. */
export function withSelection(
  paths: string[],
  flags: FilterFlags & SourceFlags,
  work: (selection: Selection) => Promise<void>,
): Promise<void> {
  checkQuery(flags.query);
  return withSources(paths, flags, {}, async (sourceSet) => {
    const running = new AbortController();
    const { signal } = running;
    reportWarnings(sourceSet);
    try {
      await work({ ...(await chooseEntries(sourceSet.sources, flags, signal)), signal });
    } finally {
      running.abort();
      clearProgress();
    }
  });
}

/** A progress bar that is told the share of the work on some parts that is done. */
export function shareBar(action: string, parts: readonly Part[]): (done: number) => void {
  const bytes = bytesOfParts(parts);
  const show = progressBar(action, bytes);
  return (done) => show(done * bytes);
}
