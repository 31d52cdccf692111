import { useEffect, useRef, useState } from 'react';
import type { ScrollMark, ViewId, ViewState } from '../../../../shared/api/model.ts';
import { isFullyLoaded } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { useStore } from '../../../ui/state/store.ts';

type Marks = readonly (ScrollMark | null)[];

export type MarkLoader = (scale: { view: ViewId; byEntries: boolean }, signal: AbortSignal) => Promise<Marks>;

const NO_MARKS: Marks = [];
const MIN_PAUSE_MILLISECONDS = 500;
/** The pause after a load, as a multiple of its duration. It bounds what a growing log's marks cost. */
const PAUSE_FACTOR = 20;
/** A view's growth moves its marks, and they are loaded again each time it has grown by this share. */
const MIN_GROWTH = 1 / 256;

/** The last view whose scan has ended. It does not change while the scan of a growing log ends again and again. */
function useLastScanned(scanned: ViewId | undefined): ViewId | undefined {
  const [last, setLast] = useState(scanned);
  if (scanned !== undefined && scanned !== last) setLast(scanned);
  return last;
}

/** Keeps marks up to date as the pane's view and the `marked` view grow. Memoise `load`. */
export function useMarks(tab: Tab, load: MarkLoader, marked?: ViewState): Marks {
  const view = useStore(tab.view, ({ scan }) => scan?.id);
  const size = useStore(tab.view, ({ scan }) => Math.floor(Math.log1p(scan?.matches ?? 0) / MIN_GROWTH));
  // When either scan ends, the marks load without a pause: the scrollbar's scale changes, or they are now complete.
  const scannedView = useLastScanned(useStore(tab.view, ({ scan }) => (scan?.scanned === 1 ? scan.id : undefined)));
  const scannedMarks = useLastScanned(marked?.scanned === 1 ? marked.id : undefined);
  const byEntries = useStore(tab.feed, ({ loaded }) => isFullyLoaded(loaded));
  const [result, setResult] = useState({ view, load, marks: NO_MARKS });
  const reload = useRef<(() => void) | null>(null);

  useEffect(() => {
    if (view === undefined) return;
    const controller = new AbortController();
    const { signal } = controller;
    let [isBusy, isOutdated] = [false, false];
    async function loadUntilCurrent(id: ViewId): Promise<void> {
      isBusy = true;
      while (isOutdated && !signal.aborted) {
        isOutdated = false;
        const started = performance.now();
        // If this fails, reading the rows fails too, and the table reports that.
        const marks = await load({ view: id, byEntries }, signal).catch(() => NO_MARKS);
        if (!signal.aborted) setResult({ view, load, marks });
        const pause = Math.max(MIN_PAUSE_MILLISECONDS, PAUSE_FACTOR * (performance.now() - started));
        await new Promise((resolve) => setTimeout(resolve, pause));
      }
      isBusy = false;
    }
    reload.current = () => {
      isOutdated = true;
      if (!isBusy) void loadUntilCurrent(view);
    };
    return () => controller.abort();
  }, [view, load, byEntries, scannedView, scannedMarks]);
  useEffect(() => reload.current?.(), [view, load, byEntries, scannedView, scannedMarks, size, marked?.matches]);

  return result.view === view && result.load === load ? result.marks : NO_MARKS;
}
