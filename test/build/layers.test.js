import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findLayerErrors } from '../../build/layers.mjs';
import { ROOT } from '../../build/project.mjs';
import { scratchFolder } from '../support/scratch-folder.js';

test.each([
  ['shared/a.ts', "import 'node:fs';", 'shared may not import Node'],
  ['shared/a.ts', "import { join } from 'path';", 'shared may not import Node'],
  ['shared/a.ts', "export * from '../renderer/ui/b.ts';", 'shared may not import renderer/ui'],
  ['renderer/app/a.tsx', "import type { B } from '../../electron/engine/api/b.ts';", 'may not import electron/engine'],
  ['renderer/app/a.ts', "import { ipcRenderer } from 'electron/renderer';", 'renderer/app may not import Electron'],
  ['renderer/model/a.ts', "import '../features/table/b.ts';", 'renderer/model may not import renderer/features'],
  ['electron/engine/core/pool/a.ts', "import('../../analysis/b.ts');", 'core may not import electron/engine/analysis'],
  ['electron/native/io/a.c', '#include "../matcher/b.h"', 'io may not import electron/native/matcher'],
  ['electron/cli/a.ts', "import '../engine/query/b.ts';", 'cli may not import electron/engine/query'],
  ['electron/engine/a.ts', '', 'lies in no layer'],
  ['electron/engine/api/a.ts', "const load = () => import('../../cli/b.ts');", 'api may not import electron/cli'],
  ['electron/engine/api/a.ts', "type App = import('electron').App;", 'api may not import Electron'],
  ['electron/cli/a.ts', "const binary = require('electron');", 'cli may not import Electron'],
  ['electron/cli/a.ts', "import '../main/b.ts';", 'cli may not import electron/main'],
  ['electron/web/a.ts', "import '../../renderer/b.ts';", 'web may not import renderer'],
  ['electron/main/a.ts', "import '../../test/b.js';", 'main may not import test/b.js'],
  ['electron/other/a.ts', '', 'lies in no layer'],
  ['shared/a.ts', 'import {', 'cannot be parsed'],
])('%s with `%s` is an error', (path, text, error) => {
  expect(findLayerErrors(scratchFolder({ [path]: text }))).toEqual([expect.stringContaining(error)]);
});

test('imports that run the right way, and words that only look like imports, are none', () => {
  const folder = scratchFolder({
    'shared/a.ts': "import './b.ts'; import 'zod'; // import 'node:fs'\nconst text = \"import 'electron'\";",
    'renderer/app/a.tsx': "import 'react'; import '../../shared/a.ts'; import '../ui/a.ts'; import './a.css';",
    'renderer/vite.config.js': "import 'node:path';",
    'electron/cli/a.ts': "import 'node:fs'; import '../engine/api/a.ts'; import('../web/a.ts');",
    'electron/main/a.ts': "import 'electron'; import '../engine/api/a.ts';",
  });
  expect(findLayerErrors(folder)).toEqual([]);
});

test.each([
  ['two siblings', { 'x/a.ts': '../y/b.ts', 'y/c.ts': '../x/d.ts' }, 'shared/x → shared/y → shared/x'],
  [
    'three siblings',
    { 'x/a.ts': '../y/a.ts', 'y/b.ts': '../z/a.ts', 'z/b.ts': '../x/b.ts' },
    'shared/x → shared/y → shared/z → shared/x',
  ],
  ['cousins', { 'x/p/a.ts': '../../y/q/a.ts', 'y/r/a.ts': '../../x/s/a.ts' }, 'shared/x → shared/y → shared/x'],
  ['deep folders', { 'x/y/p/a.ts': '../q/a.ts', 'x/y/q/b.ts': '../p/b.ts' }, 'x/y/p → shared/x/y/q → shared/x/y/p'],
  ['a folder and its subfolder', { 'x/a.ts': './y/b.ts', 'x/y/c.ts': '../d.ts' }, 'x/* → shared/x/y → shared/x/*'],
])('a cycle between %s is an error', (_, targets, cycle) => {
  const files = Object.entries(targets).map(([path, target]) => [`shared/${path}`, `import type {} from '${target}';`]);
  const errors = findLayerErrors(scratchFolder(Object.fromEntries(files)));
  expect(errors).toHaveLength(files.length);
  expect(errors).toContainEqual(expect.stringContaining(cycle));
});

test('two ways down to one folder are no cycle', () => {
  const folder = scratchFolder({
    'shared/a.ts': "import './x/a.ts'; import './y/a.ts';",
    'shared/x/a.ts': "import '../z/a.ts'; import './b.ts';",
    'shared/y/a.ts': "import '../z/a.ts'; import '../x/a.ts';",
  });
  expect(findLayerErrors(folder)).toEqual([]);
});

test('the command fails, naming the file and line', () => {
  const folder = scratchFolder({ 'shared/a.ts': "\nimport 'electron';" });
  const result = spawnSync(process.execPath, [join(ROOT, 'build/check-layers.mjs'), folder], { encoding: 'utf8' });
  expect([result.status, result.stderr]).toEqual([1, "shared/a.ts:2: shared may not import Electron ('electron')\n"]);
});
