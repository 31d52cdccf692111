// `kerf setup`, and npm's install script: makes what a tarball cannot bring, the addon and the bytecode for this Node.
import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { compileAddon } from './compile-addon.mjs';
import { IS_CHECKOUT, ROOT, isDenied, say } from './project.mjs';
import { saveBytecode } from './warm-up.mjs';

function fit() {
  try {
    accessSync(join(ROOT, 'dist/node'), constants.W_OK);
    say('Building the C addon…');
    const isCompiled = compileAddon(ROOT);
    saveBytecode(join(ROOT, 'dist/node/kerf.cjs'));
    if (isCompiled) say('The fast path is built.');
    return isCompiled;
  } catch (error) {
    say(
      isDenied(error) ? `Cannot write to ${ROOT}. Run \`kerf setup\` as the user who installed Kerf.` : error.message,
    );
    return false;
  }
}

if (!process.argv.includes('--after-install')) process.exitCode = fit() ? 0 : 1;
// Kerf works without either, so an install never fails here. In a checkout the build that follows makes both.
else if (!IS_CHECKOUT) fit();
