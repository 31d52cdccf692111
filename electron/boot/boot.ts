// What Node runs first, for the command and for each worker. It loads the real entry and its chunks with the bytecode
// that the build saved beside them, which saves about a quarter of a short command such as a jump to a time. V8 rejects
// bytecode of another version, and the chunk is then compiled as usual.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import vm from 'node:vm';

/** Set by the build. */
declare const ENTRY_CHUNK: string;

type Chunk = { exports: unknown };
type ChunkCode = (exports: unknown, load: (id: string) => unknown, chunk: Chunk, path: string, folder: string) => void;

const chunks = new Map<string, Chunk>();

function savedBytecode(path: string): Buffer | undefined {
  try {
    return readFileSync(`${path}.bytecode`);
  } catch {
    return undefined;
  }
}

/** These take milliseconds to load, and most runs import them without using them. The last is a chunk. */
const SELDOM_USED = /^node:(?:child_process|fs\/promises|worker_threads)$|^\.\/regexpp-/;

function onFirstUse(id: string): object {
  const exports = (): Record<PropertyKey, unknown> => loadNow(id) as Record<PropertyKey, unknown>;
  return new Proxy(
    {},
    {
      get: (_, name) => exports()[name],
      ownKeys: () => Object.keys(exports()),
      getOwnPropertyDescriptor: (_, name) => ({ value: exports()[name], enumerable: true, configurable: true }),
    },
  );
}

const load = (id: string): unknown => (SELDOM_USED.test(id) ? onFirstUse(id) : loadNow(id));

function loadNow(id: string): unknown {
  if (!id.startsWith('./')) return require(id);
  let chunk = chunks.get(id);
  if (!chunk) {
    const path = join(import.meta.dirname, id);
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
    const code = new vm.Script(source, {
      filename: path,
      cachedData: savedBytecode(path),
    }).runInThisContext() as ChunkCode;
    chunks.set(id, (chunk = { exports: {} }));
    code.call(chunk.exports, chunk.exports, load, chunk, path, import.meta.dirname);
  }
  return chunk.exports;
}

load(ENTRY_CHUNK);
