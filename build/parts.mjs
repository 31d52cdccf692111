import { compileAddon } from './compile-addon.mjs';
import { freshnessOf } from './freshness.mjs';
import { ROOT, say } from './project.mjs';

const BUNDLER_INPUTS = ['shared', 'build/notices.mjs', 'package.json', 'package-lock.json', 'tsconfig.base.json'];

/** The bundlers are loaded only when needed: they are slow to load, and absent until the install has run. */
export const PARTS = [
  // First, since building the engine runs it, and an addon from older sources would make it fail.
  {
    name: 'addon',
    title: 'the C addon',
    inputs: ['electron/native', 'build/compile-addon.mjs'],
    output: 'dist/native/kerf.node',
    make: compileAddon,
  },
  {
    name: 'node',
    title: 'the engine and the command line',
    inputs: ['electron', 'build/bundle-node.mjs', 'build/plain-exports.mjs', ...BUNDLER_INPUTS],
    output: 'dist/node/kerf.cjs',
    make: async (root) => (await import('./bundle-node.mjs')).bundleNode(root),
  },
  {
    name: 'window',
    title: 'the window',
    inputs: ['renderer', 'build/bundle-window.mjs', ...BUNDLER_INPUTS],
    output: 'dist/renderer/index.html',
    make: async (root) => (await import('./bundle-window.mjs')).bundleWindow(root),
  },
];

/** Builds those of `parts` that are stale. */
export async function buildParts(parts = PARTS, root = ROOT) {
  for (const part of parts) {
    const freshness = freshnessOf(root, part);
    if (freshness.fresh) continue;
    say(`Building ${part.title}…`);
    freshness.forget();
    await part.make(root);
    freshness.record();
  }
}
