import { KerfError } from '../../../../shared/errors.ts';
import type { SendRequest } from '../../../../shared/api/syslog-model.ts';
import { followEntries } from '../../query/follow/follow-entries.ts';
import { followGroups } from '../../query/groups/select-groups.ts';
import type { Batches } from '../../query/select/batch.ts';
import { selectEntries } from '../../query/select/select-entries.ts';
import type { View } from '../../query/view/view.ts';
import { outgoingReader } from './entry-ids.ts';
import { forwardBatches, type Forwarding } from './forward-batches.ts';

/** A view's parts leave out its hidden sources, but what arrives later comes from all of them. */
async function* followView(view: View, signal: AbortSignal): Batches {
  const { sourceSet } = view.log;
  const { filter, grouping } = view;
  if (grouping) {
    if (sourceSet.rotationSets.all.some(({ id }) => view.hides(id)))
      throw new KerfError('usage', 'Requests are followed across all sources. Show the hidden ones, or ungroup.');
    return yield* followGroups(sourceSet, {
      parts: sourceSet.sources.map((source) => ({ source })),
      filter,
      grouping,
      signal,
    });
  }
  for await (const batch of followEntries(sourceSet, { parts: view.parts(), filter, signal })) {
    const slot = sourceSet.slots.all.find(
      ({ source }) => source.spec.extent.byteSource.id === batch.spec.extent.byteSource.id,
    );
    if (!slot || !view.hides(slot.set.id)) yield batch;
  }
}

/** Sends the entries of a view. It keeps that view's filter even if the user changes the filter meanwhile. */
export async function sendView(
  view: View,
  { run, follow, redact, host }: SendRequest,
  setup: Omit<Forwarding, 'read'>,
  signal: AbortSignal,
): Promise<void> {
  await view.log.whenDecompressed(signal, () => {});
  const read = await outgoingReader(setup.sender, { redact }, host);
  const batches = follow
    ? followView(view, signal)
    : selectEntries({ parts: view.parts(run), filter: view.filter, signal });
  await forwardBatches(batches, { ...setup, read });
}
