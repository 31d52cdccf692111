// A search for rare text is mostly reading, which need not wait for the format to be detected. The addon's threads do it;
// native/io/read-ahead.h says what that saves.
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { requiredLiterals, type Traits } from '../../../../shared/query/required-literals.ts';
import { addon } from '../../io/bytes/addon.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import type { Pool } from '../pool/pool.ts';
import type { Filter } from './filter.ts';
import { fileTextsOf } from './literal-texts.ts';

/** Nothing is known of fields yet. If the format calls for other literals, the threads start again with those. */
const PLAIN_TEXT: Traits = { escapesText: false, decodeMarkers: [], verbatimParts: () => 'nothing' };

function startThreads(path: string, query: string, threads: number): void {
  const parsed = parseQuery(query);
  const literals = parsed && requiredLiterals(parsed, PLAIN_TEXT);
  if (!literals) return;
  const texts = fileTextsOf(literals, UTF8);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const size = fstatSync(fd).size - thresholds.unmappedTailBytes;
    addon()?.startReadAhead(fd, size, threads, thresholds.readAheadChunkBytes, ...texts);
  } finally {
    closeSync(fd);
  }
}

/** Starts a read-ahead search of a large file, in place of the pool's workers. False where the query has no rare text. */
export function startReadAhead(path: string, query: string, pool: Pool): boolean {
  try {
    startThreads(path, query, pool.workerCount);
  } catch {
    // Whoever reads the query and opens the file will report the fault.
    return false;
  }
  const isRunning = (): boolean => addon()?.isReadingAhead() === true;
  pool.hasHelp = (task) => (task as { filter?: Filter }).filter?.query === query && isRunning();
  return isRunning();
}
