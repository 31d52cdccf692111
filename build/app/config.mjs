// electron-builder's configuration. Its relative paths start at the folder of stage.mjs.

/** Never .txt or .json: on Windows an association makes Kerf the default. */
const LOG_TYPES = [
  { ext: 'log', name: 'Kerf.log', description: 'Log', mimeType: 'text/x-log' },
  { ext: 'jsonl', name: 'Kerf.jsonl', description: 'JSON Lines', mimeType: 'application/jsonl' },
];

const commandFor = (system) => [{ from: `build/app/${system}`, to: 'bin' }];

export const appConfig = () => ({
  appId: 'kerf.log-viewer',
  copyright: 'Copyright © the Kerf contributors',
  artifactName: 'kerf-${version}-${os}-${arch}.${ext}',
  icon: 'build/app/icon.png',
  publish: null,
  files: ['dist/**'],
  // Workers and the addon cannot be loaded from the archive, and the command runs outside it.
  asarUnpack: ['dist/**'],
  extraResources: [
    'LICENSE',
    // DuckDB. Node finds it by looking upwards from the bundles, and it cannot be loaded from the archive.
    { from: 'modules', to: 'node_modules' },
    { from: 'README.md', to: 'manual/README.md' },
    { from: 'CONTRIBUTING.md', to: 'manual/CONTRIBUTING.md' },
    { from: 'docs', to: 'manual/docs' },
  ],
  // Every other package is in the bundles, so there is nothing to collect or rebuild.
  beforeBuild: () => false,
  fileAssociations: LOG_TYPES.map((type) => ({ ...type, role: 'Viewer', rank: 'Alternate' })),
  electronFuses: {
    // The `kerf` command needs the first. The smoke test needs the second, which allows nothing that the first doesn't.
    runAsNode: true,
    enableNodeCliInspectArguments: true,
    enableNodeOptionsEnvironmentVariable: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    // Kerf keeps no cookies, and this would make it ask for the keychain.
    enableCookieEncryption: false,
    resetAdHocDarwinSignature: true,
  },
  linux: {
    target: ['AppImage', 'deb'],
    // The name `kerf` is the command's.
    executableName: 'kerf-desktop',
    syncDesktopName: true,
    category: 'Development',
    synopsis: 'Log viewer',
    maintainer: 'the Kerf contributors',
    extraResources: commandFor('linux'),
  },
  // The default is --no-sandbox.
  appImage: { executableArgs: [] },
  deb: { packageName: 'kerf' },
  mac: { target: 'dmg', category: 'public.app-category.developer-tools', extraResources: commandFor('mac') },
  win: { target: 'nsis', extraResources: commandFor('win') },
  // File associations need an install for the whole machine.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
});
