import { CompositeItem } from '@floating-ui/react';
import { useState } from 'react';
import type { Distribution } from '../../../../shared/api/stats-model.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { ButtonGroup } from '../../../ui/controls/button-group.tsx';
import { countedEntries } from '../../../ui/text/write-number.ts';
import { binTerm } from './field-terms.ts';
import { writeFigure } from '../../../ui/text/write-figure.ts';

const FIGURES = ['min', 'mean', 'max', 'p50', 'p95', 'p99'] as const;
const PERCENTS: Record<string, number | undefined> = { p50: 50, p95: 95, p99: 99 };

export function Histogram({
  tab,
  name,
  distribution,
  onTerm,
}: {
  tab: Tab;
  name: string;
  distribution: Distribution;
  onTerm(term: string): void;
}) {
  const { edges, bins, exact, unit } = distribution;
  const [pointed, setPointed] = useState<number | null>(null);
  const peak = Math.max(...bins);
  const isUneven = edges.length > 3 && edges.at(-1)! - edges.at(-2)! > 1.5 * (edges[1]! - edges[0]!);
  const withUnit = (number: number): string => (unit ? `${writeFigure(number)} ${unit}` : writeFigure(number));
  const describe = (bin: number): string =>
    `${writeFigure(edges[bin]!)} to under ${withUnit(edges[bin + 1]!)}: ${exact ? '' : 'about '}${countedEntries(bins[bin]!)}`;
  function showEntryOf(figure: string): void {
    sortingOf(tab).sortBy({ field: name, descending: figure !== 'min' }, PERCENTS[figure]);
    focusOn('table');
  }
  return (
    <div className="distribution">
      <ButtonGroup
        // With fewer bins, the remembered tab stop might no longer exist.
        key={bins.length}
        loop={false}
        className="histogram"
        role="toolbar"
        aria-label={`Distribution of ${name}`}
        onPointerLeave={() => setPointed(null)}
        onBlur={() => setPointed(null)}
      >
        {bins.map((count, bin) => (
          <CompositeItem
            key={edges[bin]}
            aria-label={describe(bin)}
            onPointerEnter={() => setPointed(bin)}
            onFocus={() => setPointed(bin)}
            onClick={() => onTerm(binTerm(name, edges[bin]!, edges[bin + 1]!, unit))}
            render={(binProps) => (
              <button {...binProps}>{count > 0 && <span style={{ height: `${(100 * count) / peak}%` }} />}</button>
            )}
          />
        ))}
      </ButtonGroup>
      <p className="histogram-axis" aria-hidden>
        {pointed !== null && pointed < bins.length ? (
          <strong className="ellipsis">{describe(pointed)}</strong>
        ) : (
          <>
            <span>{writeFigure(edges[0]!)}</span>
            {isUneven && <span>logarithmic</span>}
            <span>{withUnit(edges.at(-1)!)}</span>
          </>
        )}
      </p>
      <dl>
        {FIGURES.map((figure) => {
          const isRough = !exact && figure.startsWith('p');
          const text = (isRough ? '≈' : '') + withUnit(distribution[figure]);
          const label = `${text}: show the entry with the ${figure} of ${name}`;
          return (
            <div key={figure} title={`${isRough ? 'About ' : ''}${distribution[figure]}${unit ? ` ${unit}` : ''}`}>
              <dt>{figure}</dt>
              <dd>
                {figure === 'mean' ? (
                  text
                ) : (
                  <button aria-label={label} onClick={() => showEntryOf(figure)}>
                    {text}
                  </button>
                )}
              </dd>
            </div>
          );
        })}
      </dl>
    </div>
  );
}
