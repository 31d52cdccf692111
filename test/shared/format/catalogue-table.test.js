import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMATS_PAGE, withFormatTable } from '../../../build/format-table.mjs';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';

test("the manual's table is current (node build/write-format-table.mjs writes it)", async () => {
  const page = readFileSync(FORMATS_PAGE, 'utf8').replaceAll('\r\n', '\n');
  expect(page).toBe(await withFormatTable(page, BUILT_IN_FORMATS));
  expect(page).toContain('| `spring-boot` | Spring Boot | pid, app,');
});
