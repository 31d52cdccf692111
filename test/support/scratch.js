import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';

/** A folder that lasts for the current test, and holds the configuration folder meanwhile. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'kerf-test-'));
  vi.stubEnv('KERF_HOME', join(folder, '.kerf'));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true, force: true });
  });
  const path = (name) => join(folder, name);
  function file(name, content) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  }
  return { folder, path, file };
}

export const lines = (...rows) => `${rows.join('\n')}\n`;
