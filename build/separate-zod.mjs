import { readFileSync } from 'node:fs';

const SUFFIX = '?mcp';
const MCP = /[\\/](?:@modelcontextprotocol|zod-to-json-schema|electron[\\/]mcp)[\\/]/;
const ZOD = /[\\/]node_modules[\\/]zod[\\/]/;

/**
 * Gives the MCP server its own copy of zod. The SDK uses all of the library, and a shared copy would double the part
 * that the window's engine loads as it starts.
 */
export const separateZod = {
  name: 'separate-zod',
  resolveId: {
    filter: { id: /^(?:zod(?:\/|$)|\..*\.js$)/ },
    async handler(specifier, importer = '') {
      if (!MCP.test(importer) && !importer.endsWith(SUFFIX)) return null;
      const resolved = await this.resolve(specifier, importer.replace(SUFFIX, ''));
      return resolved && ZOD.test(resolved.id) ? { ...resolved, id: resolved.id + SUFFIX } : resolved;
    },
  },
  load: {
    filter: { id: /\?mcp$/ },
    handler: (id) => ({ code: readFileSync(id.slice(0, -SUFFIX.length), 'utf8'), moduleType: 'js' }),
  },
};
