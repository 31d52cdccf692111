import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';

const MAX_ATTEMPTS = 5;

/** Runs the reads that precede following, and retries them if a file is rotated meanwhile. */
export async function prepareFollow<T>(sourceSet: SourceSet, prepare: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await prepare();
    } catch (error) {
      if (!(error instanceof ContentChangedError) || attempt === MAX_ATTEMPTS) throw error;
    }
    await sourceSet.refresh();
  }
}
