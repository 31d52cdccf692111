import { useMemo, useState } from 'react';
import { isAddress } from '../../../../shared/source/source-address.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { useAsync } from '../../../ui/state/use-async.ts';

/** Null lists nothing. A local folder's items stay until the next ones come, but a remote listing may take long. */
export function useListing(folder: string | null) {
  const [retried, setRetried] = useState<{ folder: string | null } | null>(null);
  // A retry is a new object, and so a new request for the same folder.
  const request = useMemo(() => (retried?.folder === folder ? retried : { folder }), [folder, retried]);
  const load = useMemo(
    () => (signal: AbortSignal) => engine.call('listFolder', { path: request.folder || undefined }, { signal }),
    [request],
  );
  const listing = useAsync(folder === null ? null : load);
  const isLoading = !listing.fresh && (isAddress(folder ?? '') || isAddress(listing.value?.path ?? ''));
  const shown = isLoading ? { value: null, error: null, fresh: false } : listing;
  return { ...shown, isLoading, retry: () => setRetried({ folder }) };
}
