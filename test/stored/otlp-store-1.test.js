import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { commandLine } from '../support/command.js';

test('version 1 of stored OTLP records opens whole', () => {
  const entries = commandLine().entries(fileURLToPath(new URL('otlp-store-1', import.meta.url)));
  const received = '2026-03-01T10:00:01.000Z';
  expect(entries.map(({ time, level, message, fields }) => [time, level, message, fields])).toEqual([
    [
      '2026-03-01T10:00:00.250125Z',
      'error',
      'größer\n\tat A.b(A.java:1)',
      { sender: '192.0.2.7', received, order: 7, zip: '1010', paid: false, 'service.name': 'cart' },
    ],
    [received, null, 'bell\\x07', { sender: '::1', received, receipt: 'untimed,escaped' }],
  ]);
});
