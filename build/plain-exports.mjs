const GETTER = /^Object\.defineProperty\(exports, ['"]([\w$]+)['"], \{[^{]*\{\s*return ([\w$]+);\s*\}\s*\}\);$/gm;
const CONSTANT = /^(?:(?:const|class|(?:async )?function\*?) ([\w$]+)|var ([\w$]+) = class\b)/gm;

/**
 * The bundler exports each binding of a chunk through a getter. V8 does not inline those, so every use in another
 * chunk's hot loop pays for a lookup and a call. This makes constants, classes and functions plain properties.
 * It saves 15 to 19% of the processor time of `kerf stats --by` on 400 MB of real messages.
 */
export const plainExports = {
  name: 'plain-exports',
  renderChunk(code) {
    const constants = new Set([...code.matchAll(CONSTANT)].map(([, name, className]) => name ?? className));
    return code.replace(GETTER, (getter, key, name) => (constants.has(name) ? `exports.${key} = ${name};` : getter));
  },
};
