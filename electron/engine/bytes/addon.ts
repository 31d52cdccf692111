import { builtFile } from '../installation.ts';
import { SCRIPT_KERNELS, type Kernels } from './kernels.ts';

export const MAPPING_DONE = 0;
export const MAPPING_FAULT = 2;

/** A program in the addon, which frees it when this is collected. */
export type ProgramHandle = { readonly brand: unique symbol };

/** Line `n` runs from `breaks[n] + 1` up to `breaks[n + 1]`. */
type Lines = [bytes: Uint8Array, breaks: Int32Array, count: number];
type Heads = [times: Float64Array, kinds: Uint8Array];
/** Laid end to end. */
type Texts = [texts: Uint8Array, lengths: Int32Array];
/** The file's bytes from `offset`, which lie within `size`. */
type Stretch = [fd: number, size: number, offset: number, length: number];

/** Whole blocks, and where to put each. */
export type BlockRun = [...Stretch, blockBytes: number, bytes: Uint8Array, breaks: Int32Array];
export type SieveParts = [
  ...Texts,
  lines: Int32Array,
  spans: Int32Array,
  doubts: Uint8Array,
  verdicts: Uint8Array,
  programs: ProgramHandle[],
];

/** `Question` in native/asker.h. */
export const READ_LINE = 0;
/** The answer that ends a run before the block that is asked about. */
export const STOP = -1;

/** Called by the addon. In a run of blocks, `base` is the offset in the source of the bytes' first. */
export type Answer = (question: number, which: number, number: number, base: number) => number | void;

/** The functions of electron/native, whose headers say more. */
export interface Addon extends Kernels {
  loadProgram(code: Int32Array, tables: Uint8Array, words: Uint16Array): ProgramHandle;
  /** Tells the program what the parser found in the line that it last asked about. */
  teach(program: ProgramHandle, bytes: Uint8Array, lesson: Float64Array): void;
  forget(program: ProgramHandle): void;
  /** Tells the lines' times and levels, and returns for how many of the first. */
  readHeads(...args: [...Lines, program: ProgramHandle, ...Heads, answer: Answer]): number;
  /** Leaves in `spans` where each chosen line's value starts and ends, or -1 twice. */
  findValues(...args: [...Lines, program: ProgramHandle, chosen: Int32Array, spans: Int32Array, answer: Answer]): void;
  /** `totals` is left with how many lines were chosen, kept, and kept in doubt. */
  sift(...args: [...Lines, ...SieveParts, answer: Answer, totals: Int32Array]): void;
  /** Returns how many of the first blocks it has done. */
  countInBlocks(...args: [...BlockRun, ...SieveParts, answer: Answer, counts: Float64Array]): number;
  /** Any result but the two above means: read it instead. */
  copyFromFile(...args: [...Stretch, into: Uint8Array, at: number]): number;
  /** How many of the bytes surely come before the first hit, in any case, of the texts. */
  findInFile(...args: [...Stretch, ...Texts]): number;
  /** Starts threads that search ahead of this thread's `findInFile`, unless hits are many. */
  sendScouts(...args: [fd: number, size: number, threads: number, chunkBytes: number, ...Texts]): void;
  /** False once they have given up, or were recalled because another search was made. */
  hasScouts(): boolean;
  /** Must be called before another file is read. */
  releaseMapping(): void;
  suitsMapping(fd: number): boolean;
  /** Past the hole of a sparse file that `offset` lies in, where the system can tell; else `offset`. */
  startOfData(fd: number, offset: number): number;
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
