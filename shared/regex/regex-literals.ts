import { RegExpParser, type AST } from '@eslint-community/regexpp';

/** Texts of which a match holds at least one. */
type AnyOf = string[];

const MAX_CHOICES = 16;

const shortest = (texts: AnyOf): number => Math.min(...texts.map((text) => text.length));

function ofAlternatives(alternatives: AST.Alternative[]): AnyOf | null {
  const each = alternatives.map(({ elements }) => ofSequence(elements));
  if (!each.every((texts) => texts !== null)) return null;
  const texts = [...new Set(each.flat())];
  return texts.length <= MAX_CHOICES ? texts : null;
}

function ofElement(element: AST.Element): AnyOf | null {
  if (element.type === 'Character') return [String.fromCodePoint(element.value)];
  if (element.type === 'Quantifier') return element.min > 0 ? ofElement(element.element) : null;
  const isGroup = element.type === 'CapturingGroup' || (element.type === 'Group' && !element.modifiers);
  return isGroup ? ofAlternatives(element.alternatives) : null;
}

function ofSequence(elements: AST.Element[]): AnyOf | null {
  const candidates: AnyOf[] = [];
  let run = '';
  for (const element of elements) {
    run = element.type === 'Character' ? run + String.fromCodePoint(element.value) : '';
    const texts = run === '' ? ofElement(element) : [run];
    if (texts) candidates.push(texts);
  }
  return candidates.sort((a, b) => shortest(b) - shortest(a) || a.length - b.length)[0] ?? null;
}

/** Texts of which every match of the expression holds at least one; null if there are none such. */
export function regexLiterals({ source, unicode }: RegExp): AnyOf | null {
  return ofAlternatives(new RegExpParser().parsePattern(source, 0, source.length, { unicode }).alternatives);
}
