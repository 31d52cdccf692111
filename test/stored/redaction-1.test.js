// The file in redaction-1 is version 1 of the user's redaction rules. It is never changed.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine } from '../support/command.js';

test('redaction.yaml', () => {
  const kerf = commandLine();
  cpSync(join(import.meta.dirname, 'redaction-1'), kerf.path('home'), { recursive: true });
  kerf.file('a.log', 'patient_id=70412 seen by EMP-123456\n');
  const { stdout } = kerf.run(['slice', 'a.log', '--redact'], { env: { KERF_HOME: kerf.path('home') } });
  expect(stdout).toMatch(/^patient_id=secret-\w{10} seen by EMP-secret-\w{10}\n$/);
});
