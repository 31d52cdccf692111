import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { writeNotices } from './notices.mjs';
import { optionalPeers } from './optional-peers.mjs';
import { plainExports } from './plain-exports.mjs';
import { separateZod } from './separate-zod.mjs';
import { startUpChunks } from './start-up-chunks.mjs';
import { saveBytecode } from './warm-up.mjs';

/** Each is started through electron/boot. */
const BOOTED = {
  kerf: 'electron/cli/kerf.ts',
  'engine-worker': 'electron/engine/api/engine-worker.ts',
  'pool-worker': 'electron/engine/api/pool-worker.ts',
  'remote-worker': 'electron/engine/api/remote-worker.ts',
  'sql-worker': 'electron/engine/api/sql-worker.ts',
};

const LIBRARY = 'electron/engine/api/library/open-log.ts';

/** It holds only types and imports nothing, so it is a declaration file as it stands. */
const LIBRARY_TYPES = 'electron/engine/api/log/types.ts';

/** DuckDB's binary is an optional dependency. ws asks for the last two inside a `try`, and does without them. */
const EXTERNAL = ['electron', '@duckdb/node-bindings', 'bufferutil', 'utf-8-validate'];

/** The library reads it from the folder of its own code. */
const SQLITE = 'node-sqlite3-wasm.wasm';

/** Bundles into dist/node. Node starts CommonJS sooner than modules, and each `import()` stays a chunk of its own. */
export async function bundleNode(root) {
  const dir = join(root, 'dist/node');
  const written = [];
  async function bundle(input, output, define) {
    const result = await build({
      cwd: root,
      input,
      platform: 'node',
      external: EXTERNAL,
      plugins: [optionalPeers, separateZod, plainExports],
      transform: { define },
      output: { dir, format: 'cjs', strict: true, entryFileNames: '[name].cjs', dynamicImportInCjs: false, ...output },
    });
    written.push(...result.output);
  }

  rmSync(dir, { recursive: true, force: true });
  const entries = Object.entries(BOOTED).map(([name, path]) => [`${name}-entry`, path]);
  await bundle(
    { ...Object.fromEntries(entries), main: 'electron/main/main.ts', library: LIBRARY },
    {
      chunkFileNames: '[name]-[hash].cjs',
      codeSplitting: { groups: [{ name: 'regexpp', test: /[\\/]regexpp[\\/]/, priority: 1 }, ...startUpChunks(root)] },
      comments: { annotation: false, jsdoc: false },
      // Short ASCII is the quickest to load. Functions and classes keep their names, for the sake of stack traces.
      minify: {
        compress: false,
        mangle: { toplevel: true, keepNames: true },
        codegen: { removeWhitespace: true, asciiOnly: true },
      },
    },
  );
  for (const name of Object.keys(BOOTED)) {
    const postBanner = name === 'kerf' ? '#!/usr/bin/env node' : '';
    await bundle(
      { [name]: 'electron/boot/boot.ts' },
      { postBanner },
      { ENTRY_CHUNK: JSON.stringify(`./${name}-entry.cjs`) },
    );
  }
  // A sandboxed preload can require nothing but 'electron'.
  await bundle({ preload: 'electron/main/preload.ts' }, { codeSplitting: false });
  copyFileSync(join(root, 'node_modules/node-sqlite3-wasm/dist', SQLITE), join(dir, SQLITE));
  copyFileSync(join(root, LIBRARY_TYPES), join(dir, 'library.d.cts'));
  writeNotices(dir, written, root);
  chmodSync(join(dir, 'kerf.cjs'), 0o755);
  saveBytecode(join(dir, 'kerf.cjs'));
}
