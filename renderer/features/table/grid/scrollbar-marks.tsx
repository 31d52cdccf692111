import { useCallback, useEffect, useMemo, type MouseEvent } from 'react';
import type { Position, ScrollMark, ViewState } from '../../../../shared/api/model.ts';
import { subviewPerPane } from '../../../model/tab/subview.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { useStore } from '../../../ui/state/store.ts';
import { Region, type TabProps } from '../../layout/region.tsx';
import { goToMarkedMatch } from './go-to-mark.ts';
import { useMarks, type MarkLoader } from './use-marks.ts';

/** Drawn on each table's scrollbar, and given the table's own pane. */
export const scrollbarMarks = new Region();

const TITLES = { bookmark: 'Bookmark', match: 'Match', error: 'Error' };
const MIN_MARK_PIXELS = 3;
/** Marks that cover more of the scrollbar than this tell little, and are drawn faintly. */
const DENSE_SHARE = 0.4;

interface LaneProps extends TabProps {
  kind: keyof typeof TITLES;
  marks: readonly (ScrollMark | null)[];
  onChoose(index: number): void;
}

/** One path for all marks of a kind, so that scrolling has few elements to lay out. */
function Lane({ tab, kind, marks, onChoose }: LaneProps) {
  const height = useStore(tab.viewport, (state) => state.height);
  const { path, isDense } = useMemo(() => {
    const shown = marks.filter((mark) => mark !== null);
    const boxes = shown.map(([from, until]) => {
      const top = Math.min(Math.floor(from * height), height - MIN_MARK_PIXELS);
      return `M0 ${top}h4v${Math.max(MIN_MARK_PIXELS, Math.floor(until * height) - top)}h-4z`;
    });
    return { path: boxes.join(''), isDense: shown.reduce((sum, [from, until]) => sum + until - from, 0) > DENSE_SHARE };
  }, [marks, height]);
  if (path === '') return null;

  function choose({ clientY, currentTarget }: MouseEvent<SVGElement>): void {
    const share = (clientY - currentTarget.ownerSVGElement!.getBoundingClientRect().top) / height;
    const distances = marks.map((mark) => (mark ? Math.max(mark[0] - share, share - mark[1]) : Infinity));
    onChoose(distances.indexOf(Math.min(...distances)));
  }
  return (
    <svg className="scrollbar-marks" data-kind={kind} data-dense={isDense || undefined} height={height} aria-hidden>
      <path d={path} onPointerDown={(event) => event.stopPropagation()} onClick={choose}>
        <title>{TITLES[kind]}</title>
      </path>
    </svg>
  );
}

/** Marks the entries of another view of the log. */
export function ViewMarks({ tab, kind, scan }: TabProps & { kind: 'match' | 'error'; scan: ViewState }) {
  const matches = scan.id;
  const load = useCallback<MarkLoader>(
    (scale, signal) => engine.call('markMatches', { ...scale, matches }, { signal }),
    [matches],
  );
  const marks = useMarks(tab, load, scan);
  return <Lane {...{ tab, kind, marks }} onChoose={(index) => void goToMarkedMatch(tab, matches, marks[index]!)} />;
}

interface PositionProps extends TabProps {
  /** Memoised. */
  positions: Position[];
  onChoose(index: number): void;
}

export function BookmarkLane({ tab, positions, onChoose }: PositionProps) {
  const load = useCallback<MarkLoader>(
    (scale, signal) => engine.call('markPositions', { ...scale, positions }, { signal }),
    [positions],
  );
  return <Lane tab={tab} kind="bookmark" marks={useMarks(tab, load)} onChoose={onChoose} />;
}

const errorsOf = subviewPerPane();

/** The index and the pane's own scan go first. Without a filter, the index then knows every block's errors. */
function useCanMarkErrors(tab: Tab): boolean {
  const hasErrors = useStore(tab.log, ({ indexed, levels }) => indexed === 1 && Boolean(levels.error || levels.fatal));
  return useStore(tab.view, ({ scan, grouping }) => scan?.scanned === 1 && !grouping) && hasErrors;
}

export function ErrorMarks({ tab }: TabProps) {
  const canMark = useCanMarkErrors(tab);
  const view = useStore(tab.view, ({ scan }) => scan?.id);
  const { scan } = useStore(errorsOf(tab));
  useEffect(() => void (canMark && errorsOf(tab).search('level>=error')), [tab, view, canMark]);
  return scan && <ViewMarks tab={tab} kind="error" scan={scan} />;
}
