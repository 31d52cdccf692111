// Tests a glob's regular expression without backtracking: each part is tried at once at all the positions where the
// parts before it can end. The time is the expression's length times the text's, however many wildcards there are.
import { RegExpParser, type AST } from '@eslint-community/regexpp';

/** The positions where a part can end, given those where it may start. Neither list holds a position twice. */
type Step = (text: string, starts: number[]) => number[];

function choiceOf({ alternatives }: { alternatives: AST.Alternative[] }): Step {
  const options = alternatives.map(({ elements }) => elements.map(stepOf));
  return (text, starts) => {
    const ends = options.map((steps) =>
      steps.reduce((positions, step) => (positions.length > 0 ? step(text, positions) : positions), starts),
    );
    return ends.length === 1 ? ends[0]! : [...new Set(ends.flat())];
  };
}

function repeatOf({ element, min, max }: AST.Quantifier): Step {
  const step = stepOf(element);
  return (text, starts) => {
    let positions = starts;
    for (let round = 0; round < min; round++) positions = step(text, positions);
    const reached = new Set(positions);
    for (let round = min; round < max && positions.length > 0; round++) {
      positions = step(text, positions).filter((at) => !reached.has(at));
      for (const at of positions) reached.add(at);
    }
    return [...reached];
  };
}

function stepOf(node: AST.Element): Step {
  if (node.type === 'Group' || node.type === 'CapturingGroup') return choiceOf(node);
  if (node.type === 'Quantifier') return repeatOf(node);
  // A character or an assertion: at one position it has one outcome. A glob's lookaheads see a few characters only.
  const part = new RegExp(node.raw, 'y');
  return (text, starts) => {
    const ends: number[] = [];
    for (const at of starts) {
      part.lastIndex = at;
      if (part.test(text)) ends.push(part.lastIndex);
    }
    return ends;
  };
}

/** For an expression without flags that is anchored at its start. */
export function linearMatcher({ source }: RegExp): (text: string) => boolean {
  const whole = choiceOf(new RegExpParser().parsePattern(source));
  return (text) => whole(text, [0]).length > 0;
}
