import { readFileSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import { filesUnder } from './freshness.mjs';
import { importsOf } from './imports.mjs';

/** Gives each of a folder's layers the ones listed before it, and `common`. */
const stack = (folder, names, common) =>
  Object.fromEntries(
    names.map((name, index) => [
      `${folder}/${name}`,
      [...common, ...names.slice(0, index).map((lower) => `${folder}/${lower}`)],
    ]),
  );

const ENGINE = ['io', 'core', 'sources', 'query', 'analysis', 'output', 'features', 'api'];
const WINDOW = ['ui', 'platform', 'model', 'features', 'app'];
const HOST = ['shared', 'electron/engine/api', 'Node'];

/**
 * What each layer may import besides itself and ordinary packages. The command line starts the servers, and the shell
 * hands out the window's files by the web server's rules.
 */
const LAYERS = {
  shared: [],
  ...stack('renderer', WINDOW, ['shared']),
  'renderer/main.tsx': ['shared', ...WINDOW.map((name) => `renderer/${name}`)],
  ...stack('electron/native', ['simd', 'decode', 'io', 'matcher', 'binding'], []),
  ...stack('electron/engine', ENGINE, ['shared', 'Node']),
  'electron/boot': ['Node'],
  'electron/web': HOST,
  'electron/mcp': HOST,
  'electron/cli': [...HOST, 'electron/web', 'electron/mcp'],
  'electron/main': [...HOST, 'electron/web', 'Electron'],
};

const layerOf = (path) => Object.keys(LAYERS).find((layer) => `${path}/`.startsWith(`${layer}/`));

const describe = ({ importer, line, specifier }, problem) => `${importer}:${line}: ${problem} ('${specifier}')`;

/** The manifest, which holds the version, may be imported from anywhere. */
function isAllowed({ importer, target }) {
  const layer = layerOf(importer);
  return target === 'package.json' || [layer, ...LAYERS[layer]].includes(layerOf(target) ?? target);
}

/**
 * The two siblings that an import joins, or null within one folder. A folder's own files count as one sibling of its
 * subfolders, so they may import those or be imported by them, but not both.
 */
function edgeOf({ importer, target }) {
  const [from, to] = [importer, target].map((path) => posix.dirname(path).split('/'));
  const depth = [...from, null].findIndex((name, index) => name !== to[index]);
  const siblingOf = (folders) => [...from.slice(0, depth), folders[depth] ?? '*'].join('/');
  return siblingOf(from) === siblingOf(to) ? null : { from: siblingOf(from), to: siblingOf(to) };
}

/** The shortest chain of edges between two folders, or null. */
function chainBetween(graph, start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [folder, chain] of chains) {
    if (folder === end) return chain;
    for (const next of graph.get(folder) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return null;
}

/** Names one import for each pair of folders that lies on a cycle. */
function findCycles(imports) {
  const graph = new Map();
  const edges = [];
  for (const example of imports) {
    const edge = example.target.includes('/') ? edgeOf(example) : null;
    if (!edge || graph.get(edge.from)?.has(edge.to)) continue;
    graph.set(edge.from, (graph.get(edge.from) ?? new Set()).add(edge.to));
    edges.push({ ...edge, example });
  }
  return edges.flatMap(({ from, to, example }) => {
    const wayBack = chainBetween(graph, to, from);
    return wayBack ? [describe(example, `import cycle ${[from, ...wayBack].join(' → ')}`)] : [];
  });
}

const sourceFiles = (root) =>
  ['shared', 'renderer', 'electron']
    .flatMap((folder) => filesUnder(join(root, folder)))
    .map((file) => relative(root, file).replaceAll(sep, '/'))
    .filter((path) => /\.([cm]?[jt]sx?|c|h)$/.test(path) && !/\.config\.\w+$/.test(path));

/** One line for each import under `root` that runs the wrong way or closes a cycle between folders. */
export function findLayerErrors(root) {
  const errors = [];
  const allowed = [];
  for (const path of sourceFiles(root)) {
    if (!layerOf(path)) {
      errors.push(`${path}: lies in no layer`);
      continue;
    }
    try {
      for (const found of importsOf(path, readFileSync(join(root, path), 'utf8'))) {
        if (isAllowed(found)) allowed.push(found);
        else errors.push(describe(found, `${layerOf(path)} may not import ${layerOf(found.target) ?? found.target}`));
      }
    } catch (error) {
      errors.push(`${path}: cannot be parsed: ${error.message}`);
    }
  }
  return [...errors, ...findCycles(allowed)];
}
