import { WILDCARD, piecesOf } from '../../../../shared/patterns/placeholders.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';

/** A pattern with its placeholders set back, so that the wording reads first. */
export function PatternText({ pattern }: { pattern: string }) {
  if (pattern === '') return <span className="pattern-text muted">(no message)</span>;
  return (
    <span className="pattern-text">
      {piecesOf(pattern).map((piece, place) =>
        place % 2 === 0 ? (
          showHidden(piece)
        ) : (
          // oxlint-disable-next-line react/no-array-index-key -- pieces repeat, and never move
          <span key={place} className="pattern-hole">
            {piece === WILDCARD ? '*' : '#'}
          </span>
        ),
      )}
    </span>
  );
}
