import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/project.mjs';
import { PAGES, codeIn, nodesOf, textOf } from './pages.js';

const slugOf = (heading) =>
  textOf(heading)
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

const linksOf = ({ tree }) =>
  nodesOf(tree, 'link', 'image')
    .map(({ url }) => url)
    .filter((url) => !/^[a-z]+:/.test(url));

function resolves(url, from) {
  const [file, anchor] = url.split('#');
  const target = file ? posix.join(posix.dirname(from), file) : from;
  if (anchor === undefined) return existsSync(join(ROOT, target));
  const page = PAGES.find(({ path }) => path === target);
  return page !== undefined && nodesOf(page.tree, 'heading').map(slugOf).includes(anchor);
}

test.each(PAGES)('the links of $path resolve', (page) => {
  expect(linksOf(page).filter((url) => !resolves(url, page.path))).toEqual([]);
});

test.each(PAGES)('the code that $path names exists', ({ tree }) => {
  const paths = codeIn(tree).filter((text) => /^(shared|electron|renderer|build|test)\/[\w./-]*$/.test(text));
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

const filesLinkedFrom = (page) => linksOf(page).map((url) => posix.join(posix.dirname(page.path), url));

test.each(['README.md', 'docs/README.md'])('%s lists every page', (index) => {
  const listed = [index, 'README.md', ...filesLinkedFrom(PAGES.find(({ path }) => path === index))];
  expect(PAGES.map(({ path }) => path).filter((path) => !listed.includes(path))).toEqual([]);
});

test('every picture is shown on a page', () => {
  const shown = PAGES.flatMap(filesLinkedFrom);
  expect(readdirSync(join(ROOT, 'docs/images')).filter((name) => !shown.includes(`docs/images/${name}`))).toEqual([]);
});

test.each(PAGES)('the npm scripts that $path names exist', ({ text }) => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const named = text.match(/(?<=npm run )[\w:]+/g) ?? [];
  expect(named.filter((name) => !Object.hasOwn(scripts, name))).toEqual([]);
});
