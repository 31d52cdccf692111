import { BroadcastChannel, receiveMessageOnPort } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { withTimeout } from '../../../electron/engine/core/blocks/regex-timeout.ts';
import { UserExpression } from '../../../shared/regex/user-expression.ts';
import { compileValueTest } from '../../../shared/query/value-test.ts';

const STOPPED = /took over 5 seconds/;
const matches = (regex, text) => withTimeout(() => compileValueTest({ kind: 'matches', field: 'a', regex })(text));

/** Stands for another thread. The clock is stopped, so that a refusal ends only when the test says so. */
function otherThread() {
  vi.useFakeTimers({ toFake: ['Date'] });
  const channel = new BroadcastChannel('runaway expressions');
  onTestFinished(() => {
    channel.close();
    vi.useRealTimers();
  });
  return channel;
}

test('the tasks queued behind a runaway expression do not run it again', () => {
  const other = otherThread();
  expect(() => matches(/(a+)+$/, `${'a'.repeat(64)}!`)).toThrow(STOPPED);
  expect(receiveMessageOnPort(other).message.source).toBe('(a+)+$');
  // It would match this at once, had it been run.
  expect(() => matches(/(a+)+$/, 'a')).toThrow(STOPPED);
  expect(matches(/a+$/, 'a')).toBe(true);
  vi.advanceTimersByTime(2000);
  expect(matches(/(a+)+$/, 'a')).toBe(true);
});

test('nor does a thread that is notified of it', () => {
  const other = otherThread();
  const expression = new UserExpression('(?<x>(b+)+)$', (match) => match());
  const find = () => withTimeout(() => expression.find('b', () => 'b'));
  expect(find().groups.x).toBe('b');
  other.postMessage({ source: expression.regex.source, refusedUntil: Date.now() + 1 });
  expect(find).toThrow(STOPPED);
});
