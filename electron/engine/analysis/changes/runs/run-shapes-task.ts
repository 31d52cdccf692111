import type { LevelCode } from '../../../../../shared/entry/level.ts';
import { readShape } from '../../../../../shared/patterns/message-shapes.ts';
import { PatternSet } from '../../../../../shared/patterns/pattern-set.ts';
import { ShapeCache } from '../../../../../shared/patterns/shape-cache.ts';
import type { WalkedEntry } from '../../../core/blocks/entry-walk.ts';
import { parserFor } from '../../../core/blocks/parser-cache.ts';
import { forEachBlock, type CancelFlag } from '../../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../../core/pool/task.ts';
import type { Filter } from '../../../core/scan/filter.ts';
import { scannerFor } from '../../../core/scan/scanner.ts';
import { LruCache } from '../../../io/system/lru-cache.ts';
import { MessageFinder } from '../../patterns/message-finder.ts';
import { samplingKey } from '../../patterns/sampling-key.ts';
import { keyOf, noOccurrences, type Occurrences } from './occurrences.ts';

export interface RunShapesWork extends Work<RunShapesResult> {
  kind: 'runShapes';
  filter: Filter;
  part: number;
  /** Patterns that stand in for the shapes that they cover, each followed by a line break. */
  known: string;
  /** By `keyOf`, where the sample is full: the sampling key below which an entry can still join it. */
  thresholds: ReadonlyMap<string, number>;
}

export interface RunShapesResult {
  entries: number;
  /** By `keyOf`. */
  found: Map<string, Occurrences>;
  /** Grows with the result's memory, so that tasks get shorter where messages are diverse. */
  length: number;
}

/** A shape takes about as much memory as this many sampled entries. */
const SHAPE_LENGTH = 8;

const knownSets = new LruCache<string, { patterns: string[]; set: PatternSet }>(1);

function compileKnown(known: string): { patterns: string[]; set: PatternSet } {
  const patterns = known.split('\n').slice(0, -1);
  return { patterns, set: new PatternSet(patterns) };
}

/** Counts the passing entries by shape and level, and samples the positions of each. */
export function run(task: Task<RunShapesWork>, cancelled: CancelFlag | null): RunShapesResult {
  const { spec, part } = task;
  const parser = parserFor(spec);
  const scanner = scannerFor(spec, task.filter);
  const messages = new MessageFinder(parser);
  const { patterns, set } = knownSets.get(task.known, () => compileKnown(task.known));
  const result: RunShapesResult = { entries: 0, found: new Map(), length: 0 };

  const shapeStates = new ShapeCache((shape) => {
    const covering = set.matching(shape).map((number) => patterns[number]!);
    return (covering.length > 0 ? covering : [shape]).map((text) => ({ text, byLevel: [] as Occurrences[] }));
  });

  function occurrencesOf(text: string, level: LevelCode, { offset, endOffset }: WalkedEntry): Occurrences {
    const key = keyOf(text, level);
    let occurrences = result.found.get(key);
    if (!occurrences) {
      occurrences = noOccurrences(task.thresholds.get(key));
      occurrences.example = { key: 0, part, offset, end: endOffset };
      result.found.set(key, occurrences);
      result.length += SHAPE_LENGTH;
    }
    return occurrences;
  }

  function visit(entry: WalkedEntry): void {
    const { time, level, offset } = entry;
    const key = samplingKey(part, offset);
    result.entries++;
    for (const { text, byLevel } of shapeStates.get(readShape(parser, entry, messages.find(entry)))) {
      const occurrences = (byLevel[level] ??= occurrencesOf(text, level, entry));
      occurrences.count++;
      if (time < occurrences.first) occurrences.first = time;
      if (time > occurrences.last) occurrences.last = time;
      if (key > occurrences.threshold) continue;
      occurrences.sample.push({ key, part, offset, end: entry.endOffset });
      result.length++;
    }
  }

  forEachBlock(task, cancelled, scanner.needsTimeout, (_index, from, until) => scanner.scan(spec, from, until, visit));
  return result;
}
