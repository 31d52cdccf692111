import { ContentChangedError } from '../bytes/content-check.ts';
import type { Gathering } from '../gather/gathering.ts';

const MAX_ATTEMPTS = 5;

/** Runs the reads that come before a follow's first entry, and begins them again if a file is rotated under them. */
export async function prepareFollow<T>(gathering: Gathering, prepare: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await prepare();
    } catch (error) {
      if (!(error instanceof ContentChangedError) || attempt === MAX_ATTEMPTS) throw error;
    }
    await gathering.look();
  }
}
