// Lists what a source file imports, for the check of the layers.
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { parseSync } from 'rolldown/utils';

/** Every literal that names a module: in imports and exports, of types too, and in `import()` and `require()`. */
function* specifiersIn(node) {
  if (node === null || typeof node !== 'object') return;
  const named = node.type === 'CallExpression' && node.callee.name === 'require' ? node.arguments[0] : node.source;
  if (typeof named?.value === 'string') yield named;
  for (const child of Object.values(node)) yield* specifiersIn(child);
}

function specifiersOf(path, text) {
  if (/\.[ch]$/.test(path)) {
    const includes = [...text.matchAll(/^#include "(.+)"/gm)];
    return includes.map(({ 1: name, index }) => ({ value: name.startsWith('.') ? name : `./${name}`, start: index }));
  }
  const { program, errors } = parseSync(path, text);
  if (errors.length > 0) throw new SyntaxError(errors[0].message);
  return [...specifiersIn(program)];
}

/** A path from the project's root, `Node` or `Electron`; null for an ordinary package. */
function targetOf(specifier, importer) {
  if (/^electron($|\/)/.test(specifier)) return 'Electron';
  if (specifier.startsWith('node:') || isBuiltin(specifier)) return 'Node';
  return /^[./]/.test(specifier) ? posix.join(posix.dirname(importer), specifier) : null;
}

/** The imports of a TypeScript or C file, without ordinary packages. Throws if the text cannot be parsed. */
export function importsOf(path, text) {
  return specifiersOf(path, text)
    .map(({ value, start }) => ({
      importer: path,
      line: text.slice(0, start).split('\n').length,
      specifier: value,
      target: targetOf(value, path),
    }))
    .filter(({ target }) => target !== null);
}
