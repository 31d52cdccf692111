// `npm run layers [-- FOLDER]`: fails when an import runs the wrong way, or folders import each other in a cycle.
import { findLayerErrors } from './layers.mjs';
import { ROOT, say } from './project.mjs';

const errors = findLayerErrors(process.argv[2] ?? ROOT);
for (const error of errors) say(error);
process.exitCode = errors.length > 0 ? 1 : 0;
