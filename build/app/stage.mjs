// The folder that electron-builder is given as its project. It holds only what is shipped, so nothing else can be.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../project.mjs';

const MANIFEST_FIELDS = ['name', 'productName', 'desktopName', 'version', 'description', 'license', 'author', 'main'];

/** What the deb puts outside the app's folder: where each file goes, and the shell that it completes. */
const COMPLETIONS = {
  '/usr/share/bash-completion/completions/kerf': 'bash',
  '/usr/share/zsh/vendor-completions/_kerf': 'zsh',
  '/usr/share/fish/vendor_completions.d/kerf.fish': 'fish',
};

/** DuckDB's binary for this machine and what loads it. The configuration ships them as resources. */
function stageDuckDb(folder) {
  const packages = ['@duckdb/node-bindings', `@duckdb/node-bindings-${process.platform}-${process.arch}`];
  for (const name of packages) {
    if (!existsSync(join(ROOT, 'node_modules', name))) {
      throw new Error(`The desktop app is never packaged without ${name}. Run \`npm install --include=optional\`.`);
    }
    cpSync(join(ROOT, 'node_modules', name), join(folder, 'modules', name), { recursive: true });
  }
}

export function stageApp(folder) {
  if (!existsSync(join(ROOT, 'dist/native/kerf.node'))) {
    throw new Error('The desktop app is never packaged without the C addon. Run `npm run build` to see what it needs.');
  }
  // The bytecode is this Node's, which Electron would turn down.
  const filter = (path) => !path.endsWith('.bytecode');
  for (const path of [
    'dist/node',
    'dist/native',
    'dist/renderer',
    'build/app',
    'docs',
    'README.md',
    'CONTRIBUTING.md',
    'LICENSE',
  ]) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true, filter });
  }
  stageDuckDb(folder);
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const shipped = Object.fromEntries(MANIFEST_FIELDS.map((field) => [field, manifest[field]]));
  // A deb must name a home page, and the manual that it installs can stand for one.
  shipped.homepage = manifest.homepage ?? 'file:///opt/Kerf/resources/manual/README.md';
  writeFileSync(join(folder, 'package.json'), JSON.stringify(shipped, null, 2));
}

/** Writes the deb's command and completions, and returns them as fpm takes them: FROM=TO. */
export function stageSystemFiles(folder) {
  mkdirSync(join(folder, 'system'));
  function stage(name, target, content, mode) {
    writeFileSync(join(folder, 'system', name), content, { mode });
    return `${join(folder, 'system', name)}=${target}`;
  }
  const scriptFor = (shell) =>
    execFileSync(process.execPath, [join(folder, 'dist/node/kerf.cjs'), 'completions', shell]);
  return [
    stage('kerf', '/usr/bin/kerf', '#!/bin/sh\nexec /opt/Kerf/resources/bin/kerf "$@"\n', 0o755),
    ...Object.entries(COMPLETIONS).map(([target, shell]) => stage(shell, target, scriptFor(shell), 0o644)),
  ];
}
