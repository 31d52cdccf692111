// Drafts a regular expression that extracts a piece of selected text, and similar text in other entries.

/** Expressions for the selected value, the most specific first. */
const VALUE_EXPRESSIONS = [
  String.raw`-?\d+(?:\.\d+)?`,
  String.raw`\d{1,3}(?:\.\d{1,3}){3}`,
  String.raw`[\w.+-]+@[\w.-]+`,
  String.raw`[\w-]+`,
  String.raw`[^\s"'(),;\[\]]+`,
  String.raw`\S+`,
];
const CLOSERS: Record<string, string> = { '"': '"', "'": "'", '(': ')', '[': ']', '<': '>' };
const MAX_LEAD_WORDS = 6;

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** An expression for the text in which words with digits, and the width of whitespace, may vary. */
const generalised = (text: string): string =>
  text.replace(/\w*\d\w*|\s+|[^]/g, (part) => {
    if (/^\d+$/.test(part)) return String.raw`\d+`;
    if (/\d/.test(part)) return String.raw`\w+`;
    return /^\s/.test(part) ? (part === ' ' ? ' ' : String.raw`\s+`) : escaped(part);
  });

function valueExpressionsFor(before: string, selected: string, after: string): string[] {
  const closer = CLOSERS[before.at(-1) ?? ''];
  const enclosed = closer && after.startsWith(closer) ? [`[^${escaped(closer)}\\n]*`] : [];
  const fitting = VALUE_EXPRESSIONS.filter((expression) => new RegExp(`^(?:${expression})$`).test(selected));
  const isNumber = fitting[0] === VALUE_EXPRESSIONS[0];
  return [...(isNumber ? [fitting[0]!] : []), ...enclosed, ...fitting, after === '' ? '.+' : '.+?'];
}

/** A name from the word before the selection, or from the unit after it. */
export function draftName(line: string, start: number, end: number): string {
  const before = /([A-Za-z][A-Za-z_]+)[^\w]{0,4}$/.exec(line.slice(Math.max(0, start - 60), start))?.[1];
  const unit = /^-?\d+(?:\.\d+)?$/.test(line.slice(start, end))
    ? /^ ?([A-Za-z]{2,12})\b/.exec(line.slice(end))?.[1]
    : undefined;
  const isFiller = before === undefined || /^(?:in|to|of|at|on|by|for|from|is|was|the|after|with)$/i.test(before);
  const name = ((isFiller ? unit : before) ?? 'value').toLowerCase();
  return ['time', 'level', 'message'].includes(name) ? `${name}_value` : name;
}

/**
 * The simplest expression that finds exactly `line.slice(start, end)` in the line: an expression for the selection,
 * after as few of the preceding words as are needed to locate it.
 */
export function draftExpression(line: string, start: number, end: number, name: string): string {
  const before = line.slice(0, start);
  const selected = line.slice(start, end);
  const after = line.slice(end);
  const words = [...before.matchAll(/[A-Za-z]\w*|\d\w*/g)].slice(-MAX_LEAD_WORDS).reverse();
  const leads = words.map(({ index }) => `\\b${generalised(before.slice(index))}`);
  const unit = /^[A-Za-z]+/.exec(after)?.[0];
  const next = generalised(/^\s*(?:\w+|\S)/.exec(after)?.[0] ?? '') || '$';
  const trails = unit ? [unit] : ['', next];
  // Digits alone, as in a timestamp, would be found all over a line.
  const distinctive = leads.filter((_, count) => words.slice(0, count + 1).some(([word]) => !/\d/.test(word)));
  const whole = `^${generalised(before)}`;
  const finds = (source: string): boolean => {
    const span = new RegExp(source, 'd').exec(line)?.indices?.groups?.[name];
    return span?.[0] === start && span[1] === end;
  };
  for (const lead of [...distinctive, ...(before.length < 200 ? [whole] : [])])
    for (const expression of valueExpressionsFor(before, selected, after))
      for (const trail of lead === '^' ? [next] : trails) {
        const source = `${lead}(?<${name}>${expression})${trail}`;
        if (finds(source)) return source;
      }
  return `^.{${start}}(?<${name}>.{${end - start}})`;
}
