import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const RENDERER = new URL('../../../renderer/', import.meta.url);

// A feature that is left out would still compile, and be missing from the window without a word.
test('the window imports every feature’s register module', () => {
  const present = readdirSync(new URL('features', RENDERER), { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /\/register\.tsx?$/.test(path));
  const imported = readFileSync(new URL('app/features.ts', RENDERER), 'utf8').match(
    /(?<=^import '..\/features\/)[^']+/gm,
  );
  expect(imported.toSorted()).toEqual(present.toSorted());
});
