// The manual's pages, as Markdown trees.
import { readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { parsers } from 'prettier/plugins/markdown';
import { ROOT } from '../../build/project.mjs';

const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];

export const textOf = (node) => node.value ?? (node.children ?? []).map(textOf).join('');
export const nodesOf = (node, ...types) => flatten(node).filter(({ type }) => types.includes(type));
export const codeIn = (node) => nodesOf(node, 'inlineCode').map(textOf);

async function readPage(path) {
  const text = readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n');
  return { path, text, tree: await parsers.markdown.parse(text, {}) };
}

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll(sep, '/')}`);
export const PAGES = await Promise.all(['README.md', 'CONTRIBUTING.md', ...docs].map(readPage));

export const page = (name) => PAGES.find(({ path }) => path === `docs/${name}.md`);

export const blocksIn = (...languages) =>
  PAGES.flatMap(({ path, tree }) =>
    nodesOf(tree, 'code')
      .filter(({ lang }) => languages.includes(lang))
      .map(({ value }) => ({ path, text: value })),
  );

/** The cells of each row, in the page's tables whose first heading is `heading`. */
export function rowsOf(name, heading) {
  const rows = nodesOf(page(name).tree, 'table')
    .filter((table) => textOf(table.children[0].children[0]) === heading)
    .flatMap((table) => table.children.slice(1).map((row) => row.children));
  if (rows.length === 0) throw new Error(`${name}.md has no table headed "${heading}".`);
  return rows;
}
