// A search for rare text is mostly reading, which need not wait for the format to be detected. The addon's threads do it;
// native/io/read-ahead.h says what that saves.
import { CRI_MARKERS, DOCKER_MARKERS } from '../../../../shared/format/parse/wrapper/split-markers.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { requiredLiterals, type Traits } from '../../../../shared/query/required-literals.ts';
import { addon } from '../../io/bytes/addon.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';
import { startReadAheadThreads } from '../../io/bytes/file-bytes.ts';
import type { Pool } from '../pool/pool.ts';
import type { Filter } from './filter.ts';
import { encodeLiterals } from './literal-set.ts';

const CRI_PREFIX = /^\S+ std(?:out|err) [FP] /;

/**
 * A guess from how the file begins. Nothing is known of fields yet. If the format calls for other literals, the threads
 * start again with those.
 */
function likelyTraits(head: string): Traits {
  const decodeMarkers = head.startsWith('{"log":') ? DOCKER_MARKERS : CRI_PREFIX.test(head) ? CRI_MARKERS : [];
  const escapesText = /^(?:\{"|\w+=)/.test(head.replace(CRI_PREFIX, ''));
  return { escapesText, decodeMarkers, verbatimParts: () => 'nothing' };
}

/** Starts a read-ahead search of a large file, in place of the pool's workers. False where the query has no rare text. */
export function startReadAhead(path: string, query: string, pool: Pool): boolean {
  try {
    const parsed = parseQuery(query);
    startReadAheadThreads(path, pool.workerCount, (head) => {
      const literals = parsed && requiredLiterals(parsed, likelyTraits(head));
      return literals && encodeLiterals(literals, UTF8);
    });
  } catch {
    // The error is reported later, when the query is parsed and the file opened for the scan itself.
    return false;
  }
  const isRunning = (): boolean => addon()?.isReadingAhead() === true;
  pool.isReadAhead = (task) => (task as { filter?: Filter }).filter?.query === query && isRunning();
  return isRunning();
}
