import { HIGHLIGHT_COLOURS, type Highlight, type HighlightColour } from '../../../../shared/api/workspace-model.ts';
import { quoted } from '../../../../shared/query/write-query.ts';
import { workspace } from '../../../platform/stores/workspace.ts';

/** The colour that the fewest rules have. */
export function nextColour(rules: readonly Highlight[]): HighlightColour {
  const uses = (colour: HighlightColour): number => rules.filter((rule) => rule.colour === colour).length;
  return HIGHLIGHT_COLOURS.toSorted((a, b) => uses(a) - uses(b))[0]!;
}

/** Colours `text` wherever it occurs, in every log. Returns whether the rule was stored; a failure has been reported. */
export function highlightWords(text: string): Promise<boolean> {
  const { highlights } = workspace.state;
  const query = quoted(text);
  const colour = highlights.find((rule) => rule.query === query)?.colour ?? nextColour(highlights);
  return workspace.change({ kind: 'putHighlight', highlight: { query, colour, words: true } });
}
