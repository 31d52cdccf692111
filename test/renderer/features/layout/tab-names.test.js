import { expect, test } from 'vitest';
import { folderHints, splitName } from '../../../../renderer/features/layout/tab-names.ts';

test('a long name keeps its end, and is never cut inside a character', () => {
  expect(splitName('logfile-16.log')).toEqual(['logfile-16.log', '']);
  expect(splitName('checkout-service-production-2026-03-01.log')).toEqual([
    'checkout-service-production-',
    '2026-03-01.log',
  ]);
  expect(splitName('🇩🇪'.repeat(30))).toEqual(['🇩🇪'.repeat(16), '🇩🇪'.repeat(14)]);
});

test('tabs of one name are told apart by the folders that differ', () => {
  const paths = ['/eu/web/logs/app.log', '/us/web/logs/app.log', '/us/db/logs/app.log', 'C:\\logs\\other.log'];
  const tabs = paths.map((path) => ({ name: path.split(/[/\\]/).at(-1), path }));
  expect(folderHints(tabs)).toEqual(['eu/web', 'us/web', 'db', '']);
});
