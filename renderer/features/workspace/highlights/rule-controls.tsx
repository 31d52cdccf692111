import { useId } from 'react';
import { HIGHLIGHT_COLOURS, type HighlightColour } from '../../../../shared/api/workspace-model.ts';

export function ColourChoice(props: { label: string; colour: HighlightColour; choose(colour: HighlightColour): void }) {
  const name = useId();
  return (
    <div className="colour-choice" role="radiogroup" aria-label={props.label}>
      {HIGHLIGHT_COLOURS.map((colour) => (
        <input
          key={colour}
          type="radio"
          name={name}
          aria-label={colour}
          title={colour}
          data-highlight={colour}
          checked={colour === props.colour}
          onChange={() => props.choose(colour)}
        />
      ))}
    </div>
  );
}

export function TargetChoice(props: { label: string; words: boolean; choose(words: boolean): void }) {
  return (
    <select
      className="select"
      aria-label={props.label}
      value={props.words ? 'words' : 'row'}
      onChange={({ target }) => props.choose(target.value === 'words')}
    >
      <option value="row">Row</option>
      <option value="words">Words</option>
    </select>
  );
}
