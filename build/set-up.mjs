import { installPackages } from './install-packages.mjs';
import { PARTS, buildParts } from './parts.mjs';
import { ROOT, isDenied, say } from './project.mjs';

/** Takes a fresh clone, or one whose sources have changed, to a current dist/. A failure ends the process. */
export async function setUp(parts = PARTS) {
  try {
    installPackages();
    await buildParts(parts);
  } catch (error) {
    const wayOut = `Kerf has to be built, but cannot write to ${ROOT}. Run this as that folder's owner, or in a copy of it.`;
    say(isDenied(error) ? wayOut : error.message);
    process.exit(1);
  }
}
