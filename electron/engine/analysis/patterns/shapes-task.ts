import type { BinSpan } from '../../../../shared/api/pattern-model.ts';
import { codeOfLevel } from '../../../../shared/entry/level.ts';
import { readShape } from '../../../../shared/patterns/message-shapes.ts';
import { PatternSet } from '../../../../shared/patterns/pattern-set.ts';
import { ShapeCache } from '../../../../shared/patterns/shape-cache.ts';
import type { Range } from '../../../../shared/time/micros.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import { forEachBlock, type CancelFlag } from '../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../core/pool/task.ts';
import { LruCache } from '../../io/system/lru-cache.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { scannerFor } from '../../core/scan/scanner.ts';
import { samplingKey } from './sampling-key.ts';
import { MessageFinder } from './message-finder.ts';
import { ShapeSample, type SampledShapes } from './shape-sample.ts';
import {
  BY_BIN,
  BY_LEVEL,
  COUNT,
  EXAMPLE_END,
  EXAMPLE_IS_OUTSIDE,
  EXAMPLE_OFFSET,
  EXAMPLE_PART,
  FIRST_INSIDE,
  INSIDE,
  binAt,
  emptyTally,
  tallyFor,
  type Tally,
} from './tally.ts';

export interface ShapesWork extends Work<ShapesResult> {
  kind: 'shapes';
  filter: Filter;
  /** The index of the source among those being read. */
  part: number;
  span: BinSpan | null;
  /** Entries in this range are also counted separately. */
  focus: Range | null;
  /** Patterns to count, each followed by a line break. Only the shapes that none of them covers are sampled. */
  known: string;
  capacity: number;
  threshold: number;
}

export interface ShapesResult {
  total: Tally;
  known: Map<string, Tally>;
  /** The entries that no known pattern covers, and their shapes. */
  unknown: number;
  sample: SampledShapes;
}

const WARN = codeOfLevel('warn');
/** Warnings and errors are this many times likelier to be sampled, and so are entries inside the focus range. */
const SAMPLING_BOOST = 16;

const knownSets = new LruCache<string, { patterns: string[]; set: PatternSet }>(1);

function compileKnown(known: string): { patterns: string[]; set: PatternSet } {
  const patterns = known.split('\n').slice(0, -1);
  return { patterns, set: new PatternSet(patterns) };
}

/** Entries must come in the order of their offsets. `bin` is NaN for none. */
function countEntry(tally: Tally, entry: WalkedEntry, part: number, bin: number, isInside: boolean): void {
  tally[COUNT]!++;
  tally[BY_LEVEL + entry.level]!++;
  if (bin >= 0) tally[BY_BIN + bin]!++;
  if (isInside) {
    tally[INSIDE]!++;
    if (entry.time < tally[FIRST_INSIDE]!) tally[FIRST_INSIDE] = entry.time;
  }
  const isOutside = isInside ? 0 : 1;
  if (isOutside >= tally[EXAMPLE_IS_OUTSIDE]!) return;
  tally[EXAMPLE_IS_OUTSIDE] = isOutside;
  tally[EXAMPLE_PART] = part;
  tally[EXAMPLE_OFFSET] = entry.offset;
  tally[EXAMPLE_END] = entry.endOffset;
}

/** Tallies the passing entries by the shapes of their messages. */
export function run(task: Task<ShapesWork>, cancelled: CancelFlag | null): ShapesResult {
  const { spec, part, span, focus, capacity } = task;
  const parser = parserFor(spec);
  const scanner = scannerFor(spec, task.filter);
  const { patterns, set } = knownSets.get(task.known, () => compileKnown(task.known));
  const focusFrom = focus ? (focus.from ?? -Infinity) : Infinity;
  const focusUntil = focus?.until ?? Infinity;
  const total = emptyTally();
  const known = new Map<string, Tally>();
  const sample = new ShapeSample(capacity, task.threshold);
  const messages = new MessageFinder(parser);
  let unknown = 0;

  const shapeStates = new ShapeCache((shape) => ({
    shape,
    known: set.matching(shape).map((number) => tallyFor(known, patterns[number]!)),
    sampleKey: Infinity,
    own: null as Tally | null,
  }));

  function visit(entry: WalkedEntry): void {
    const isInside = entry.time >= focusFrom && entry.time < focusUntil;
    const bin = span ? binAt(entry.time, span) : NaN;
    const sampleKey =
      samplingKey(part, entry.offset) / ((isInside ? SAMPLING_BOOST : 1) * (entry.level >= WARN ? SAMPLING_BOOST : 1));
    countEntry(total, entry, part, bin, isInside);
    const isSkipped = sampleKey > sample.threshold && patterns.length === 0;
    const state = isSkipped ? null : shapeStates.get(readShape(parser, entry, messages.find(entry)));
    if (state && state.known.length > 0) {
      for (const tally of state.known) countEntry(tally, entry, part, bin, isInside);
      return;
    }
    unknown++;
    if (!state) return;
    if (sampleKey < state.sampleKey) sample.enter(state.shape, (state.sampleKey = sampleKey));
    if (sample.isComplete)
      countEntry((state.own ??= tallyFor(sample.tallies, state.shape)), entry, part, bin, isInside);
  }

  forEachBlock(task, cancelled, scanner.needsTimeout, (_index, from, until) => scanner.scan(spec, from, until, visit));
  sample.trim();
  return { total, known, unknown, sample };
}
