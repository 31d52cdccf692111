import { expect, test } from 'vitest';
import { enteredPath, splitPatterns } from '../../../../../renderer/features/sources/open/typed-paths.ts';

test('patterns are parted outside braces only', () => {
  expect(splitPatterns(' *.{log,txt}, web/**  a,b')).toEqual(['*.{log,txt}', 'web/**', 'a', 'b']);
});

test.each([
  ['/var/log/', '/srv/app.log', '/srv/app.log'],
  ['/var/log/', '~/app.log', '~/app.log'],
  ['/var/log/', " '/srv/my app.log' ", '/srv/my app.log'],
  ['/var/log/', 'file:///srv/my%20app.log', '/srv/my app.log'],
  ['/var/log/', 'file:///srv/100%.log', '/srv/100%.log'],
  ['C:\\logs\\', '"D:\\app.log"', 'D:\\app.log'],
  ['C:\\logs\\', 'file:///D:/app.log', 'D:/app.log'],
  ['', '"/srv/app.log"', '/srv/app.log'],
  ['/var/log/', 'nginx/access.log', '/var/log/nginx/access.log'],
  ['/var/log', '/', '/var/log/'],
  ['/srv/my', ' ', '/srv/my '],
])('after %j, entering %j means %j', (before, entered, expected) => {
  expect(enteredPath(before, before + entered)).toBe(expected);
});
