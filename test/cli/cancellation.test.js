// Work is cancelled from within too, as when a file is closed under its reader. That must not be reported as the user's cancellation.
import { expect, onTestFinished, test, vi } from 'vitest';
import { statusOf } from '../../electron/cli/terminal/exit-status.ts';
import { userStop } from '../../electron/cli/terminal/stop-signal.ts';
import { RuleWatch } from '../../electron/engine/features/alerts/watch-rule.ts';
import { SourceSet } from '../../electron/engine/sources/source-set/source-set.ts';
import { TASKS } from '../../electron/engine/api/tasks.ts';
import { Pool } from '../../electron/engine/core/pool/pool.ts';
import { View } from '../../electron/engine/query/view/view.ts';
import { cancelledError } from '../../shared/errors.ts';
import { connectEngine, eventually } from '../support/engine.js';
import { scratch } from '../support/scratch.js';

const ENTRY = '2026-03-01T10:00:00Z ERROR one\n';

function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

function cancel() {
  throw cancelledError();
}

test('a command ends as interrupted only after a signal', () => {
  const write = spyOn(process.stderr, 'write').mockReturnValue(true);
  expect(statusOf(cancelledError())).toBe(1);
  expect(write.mock.calls).toEqual([[expect.stringContaining('closed or replaced')]]);
  userStop.aborted = true;
  onTestFinished(() => void (userStop.aborted = false));
  expect(statusOf(cancelledError())).toBe(130);
  expect(write).toHaveBeenCalledOnce();
});

test('a rule reports it and goes on', async () => {
  const setup = { pool: new Pool(TASKS, 0, true), overridesFor: () => ({}), watches: true };
  const paths = [scratch().file('a.log', ENTRY)];
  const sourceSet = await SourceSet.open({ paths }, setup, new AbortController().signal);
  const refresh = spyOn(sourceSet, 'refresh').mockImplementationOnce(cancel);
  const onError = vi.fn();
  const watch = new RuleWatch(sourceSet, { query: '', when: { count: 1, within: 1 }, cooldown: 0, onError });
  onTestFinished(() => (watch.stop(), sourceSet.close()));
  await eventually(() => expect(refresh.mock.calls.length).toBeGreaterThan(1));
  expect(onError.mock.calls).toEqual([[expect.stringContaining('Some entries were not checked')]]);
});

test("a window's call is repeated or fails, and is cancelled only by the window", async () => {
  const engine = connectEngine();
  const view = await engine.openView(await engine.openLog(scratch().file('a.log', ENTRY)));
  await engine.scanned(view);
  const count = () => engine.call('countEntries', { view, from: [] });
  const spy = spyOn(View.prototype, 'count').mockImplementationOnce(cancel);
  expect(await count()).toBe(1);
  spy.mockImplementation(cancel);
  await expect(count()).rejects.toMatchObject({ kind: 'failure' });
  await engine.call('closeView', { view });
  await expect(count()).rejects.toMatchObject({ kind: 'cancelled' });
});
