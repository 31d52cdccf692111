// The parts of a row that show its source. Each has its own subscription, so that a growing log re-renders no row.
import { RotateCw } from 'lucide-react';
import type { Position } from '../../../../shared/api/model.ts';
import { colourOf } from '../../../model/log/log-state.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { useStore } from '../../../ui/state/store.ts';
import './source-cells.css';

export function SourceName({ tab, source }: { tab: Tab; source: number }) {
  const set = useStore(tab.log, ({ sources }) => sources[source]?.set);
  const name = useStore(tab.log, ({ sets }) => sets[set ?? -1]?.name);
  const path = useStore(tab.log, ({ sources }) => sources[source]?.path);
  const isCommand = useStore(tab.log, ({ sets }) => Boolean(sets[set ?? -1]?.stream?.command));
  if (set === undefined) return null;
  return (
    <span className="source-name" data-colour={colourOf(set)} title={path} dir={isCommand ? 'ltr' : 'rtl'}>
      <bdi>{name}</bdi>
    </span>
  );
}

/** A line above the first entry after a rotation. It takes no height. */
export function RotationMark({ tab, row }: { tab: Tab; row: Position }) {
  const name = useStore(tab.log, ({ sources, sets }) => {
    const source = sources[row.source];
    return source?.followsRotation && source.start === row.offset ? sets[source.set]?.name : undefined;
  });
  if (name === undefined) return null;
  return (
    <div className="rotation" role="gridcell">
      <span>
        <RotateCw size={10} /> {name} rotated
      </span>
    </div>
  );
}
