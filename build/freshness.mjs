import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const TIMESTAMP_VERSION = 1;

/** Every file at or below `path`, but for what node-gyp writes beside the addon's sources. */
export function filesUnder(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  const names = readdirSync(path).filter((name) => name !== 'build');
  return names.sort().flatMap((name) => filesUnder(join(path, name)));
}

/**
 * Whether a part's output was made from its inputs as they are now. Contents are compared, since a checkout or a copy
 * gives times that say nothing.
 */
export function freshnessOf(root, { name, inputs, output }) {
  const hash = createHash('sha256').update(`${process.platform} ${process.arch}`);
  for (const file of inputs.flatMap((input) => filesUnder(join(root, input)))) {
    hash.update(`\0${file.slice(root.length)}\0`).update(readFileSync(file));
  }
  const timestamp = `${TIMESTAMP_VERSION} ${hash.digest('hex')}`;
  const timestampPath = join(root, 'dist/timestamps', name);
  return {
    fresh:
      existsSync(join(root, output)) && existsSync(timestampPath) && readFileSync(timestampPath, 'utf8') === timestamp,
    forget: () => rmSync(timestampPath, { force: true }),
    record() {
      mkdirSync(dirname(timestampPath), { recursive: true });
      writeFileSync(timestampPath, timestamp);
    },
  };
}
