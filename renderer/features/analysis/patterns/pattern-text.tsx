import { WILDCARD, piecesOf } from '../../../../shared/patterns/placeholders.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';

/** Draws a pattern with its placeholders dimmed, so that the constant text stands out. */
export function PatternText({ pattern }: { pattern: string }) {
  if (pattern === '') return <span className="pattern-text muted">(no message)</span>;
  return (
    <span className="pattern-text">
      {piecesOf(pattern).map((piece, index) =>
        index % 2 === 0 ? (
          showHidden(piece)
        ) : (
          // oxlint-disable-next-line react/no-array-index-key -- pieces repeat, and never move
          <span key={index} className="pattern-placeholder">
            {piece === WILDCARD ? '*' : '#'}
          </span>
        ),
      )}
    </span>
  );
}
