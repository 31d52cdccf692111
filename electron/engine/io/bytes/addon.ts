import { builtFile } from '../system/installation.ts';
import { SCRIPT_KERNELS, type Kernels } from './kernels.ts';

export const MAPPING_DONE = 0;
export const MAPPING_FAULT = 2;

/** A program in the addon, which frees it when this is collected. */
export type ProgramHandle = { readonly brand: unique symbol };

/** Line `n` runs from `breaks[n] + 1` up to `breaks[n + 1]`. */
type Lines = [bytes: Uint8Array, breaks: Int32Array, count: number];
type Headers = [times: Float64Array, kinds: Uint8Array];
/** Concatenated texts, and two lengths for each literal: its own, and that of a text after which it does not count. */
export type LiteralSet = [texts: Uint8Array, lengths: Int32Array];
/** The file's bytes from `offset`, which lie within `size`. */
type FileRange = [fd: number, size: number, offset: number, length: number];

export type PrefilterArguments = [
  ...LiteralSet,
  lines: Int32Array,
  spans: Int32Array,
  undecided: Uint8Array,
  results: Uint8Array,
  programs: ProgramHandle[],
];

/** `Request` in native/matcher/callback.h. */
export const PARSE_LINE = 0;
/** A callback returns this to end a run before the current block. */
export const STOP = -1;

/** Called by the addon on a cache miss. In a run of blocks, `base` is the offset in the source of `bytes[0]`. */
export type AddonCallback = (request: number, conditionIndex: number, number: number, base: number) => number | void;

/** The size of a block, the buffers to load each into, the prefilter, and where each block's count goes. */
export type BlockCounting = [
  blockBytes: number,
  bytes: Uint8Array,
  breaks: Int32Array,
  ...PrefilterArguments,
  callback: AddonCallback,
  counts: Float64Array,
];

/** The functions of electron/native, whose headers say more. */
export interface Addon extends Kernels {
  loadProgram(code: Int32Array, tables: Uint8Array, words: Uint16Array): ProgramHandle;
  /** Adds to the program's timestamp and level caches what the parser found in the line that last missed them. */
  cacheParsedLine(program: ProgramHandle, bytes: Uint8Array, parsed: Float64Array): void;
  clearParseCache(program: ProgramHandle): void;
  /** Fills in the times and levels of the first lines, and returns how many it has done. */
  matchHeaders(
    ...args: [...Lines, program: ProgramHandle, ...Headers, callback: AddonCallback, skipped?: Uint8Array]
  ): number;
  /** Leaves in `spans` where each selected line's value starts and ends, or -1 twice. */
  findValues(
    ...args: [...Lines, program: ProgramHandle, selected: Int32Array, spans: Int32Array, callback: AddonCallback]
  ): void;
  /** Writes each span of `bytes` as a line without ANSI codes, or an empty line where it cannot. */
  copyLines(bytes: Uint8Array, spans: Int32Array, areEscaped: boolean, into: Uint8Array, breaks: Int32Array): void;
  /** `totals` is left with how many lines were selected, kept, and kept undecided. */
  prefilter(...args: [...Lines, ...PrefilterArguments, callback: AddonCallback, totals: Int32Array]): void;
  /** Returns how many of the first blocks it has counted. */
  countInBlocks(...args: [...FileRange, ...BlockCounting]): number;
  /** Returns `MAPPING_DONE`, `MAPPING_FAULT`, or another code if the file cannot be mapped. */
  copyFromFile(...args: [...FileRange, into: Uint8Array, at: number]): number;
  /** How many of the bytes are known to come before the first hit of the texts, ignoring case and ANSI codes. */
  findInFile(...args: [...FileRange, ...LiteralSet]): number;
  /** Starts threads that search ahead of this thread's `findInFile`, unless hits are dense. */
  startReadAhead(...args: [fd: number, size: number, threads: number, chunkBytes: number, ...LiteralSet]): void;
  /** False once they have stopped, because hits were dense or another search was made. */
  isReadingAhead(): boolean;
  /** Must be called before another file is read. */
  releaseMapping(): void;
  suitsMapping(fd: number): boolean;
  /** Past the hole of a sparse file that `offset` lies in, where the system reports holes; else `offset`. */
  startOfData(fd: number, offset: number): number;
  /** The size of the state that `inflateBlock` needs. */
  inflaterBytes(): number;
  /** Advances `positions`, the input's bit and the output's byte, and returns an `InflateStatus`. */
  inflateBlock(
    state: Uint32Array,
    input: Uint8Array,
    output: Uint8Array,
    historyStart: number,
    outputLimit: number,
    positions: Uint32Array,
  ): number;
  /** Switches this thread to the processor's `index`th fastest instruction set, and names it, if there is one. */
  chooseKernels(index: number): string | undefined;
}

function load(): Addon | null {
  const module = { exports: {} };
  try {
    process.dlopen(module, builtFile('native/kerf.node'));
    return module.exports as Addon;
  } catch {
    return null;
  }
}

let loaded: Addon | null | undefined;

/** Null when it is not built, cannot be loaded, or is turned off by `KERF_NATIVE=0`. */
export function addon(): Addon | null {
  if (process.env.KERF_NATIVE === '0') return null;
  return loaded === undefined ? (loaded = load()) : loaded;
}

export const kernels = (): Kernels => addon() ?? SCRIPT_KERNELS;
