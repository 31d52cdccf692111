// Preloaded into a command with `--require`. Just after the command has read its first whole block, and so between
// detection and the end of its scan, the file REWRITE_PATH is truncated and given the content of REWRITE_FROM.
const fs = require('node:fs');

const BLOCK_BYTES = 256 * 1024;
const { REWRITE_PATH, REWRITE_FROM } = process.env;
const { readSync } = fs;

fs.readSync = (...args) => {
  const count = readSync(...args);
  if (count >= BLOCK_BYTES && fs.fstatSync(args[0]).ino === fs.statSync(REWRITE_PATH).ino) {
    fs.readSync = readSync;
    fs.writeFileSync(REWRITE_PATH, fs.readFileSync(REWRITE_FROM));
  }
  return count;
};
