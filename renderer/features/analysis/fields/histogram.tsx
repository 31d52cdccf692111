import { CompositeItem } from '@floating-ui/react';
import { useState } from 'react';
import type { Distribution } from '../../../../shared/api/stats-model.ts';
import { ButtonGroup } from '../../../ui/controls/button-group.tsx';
import { countedEntries } from '../../../ui/text/write-number.ts';
import { binTerm } from './field-terms.ts';
import { writeFigure } from './write-figure.ts';

const FIGURES = ['min', 'mean', 'max', 'p50', 'p95', 'p99'] as const;

export function Histogram({
  name,
  distribution,
  onTerm,
}: {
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
          return (
            <div key={figure} title={`${isRough ? 'About ' : ''}${distribution[figure]}${unit ? ` ${unit}` : ''}`}>
              <dt>{figure}</dt>
              <dd>{(isRough ? '≈' : '') + withUnit(distribution[figure])}</dd>
            </div>
          );
        })}
      </dl>
    </div>
  );
}
