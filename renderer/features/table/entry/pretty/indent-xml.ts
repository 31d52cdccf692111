// Formatting libraries trim and reflow an element's text, which changes values. This only moves whole elements.

const MAX_DEPTH = 64;
const TOKEN =
  /(<!\[CDATA\[[^]*?\]\]>|[^<]+)|<!--[^]*?-->|<\?[^]*?\?>|<(\/?)([A-Za-z_][\w.:-]*)(?:\s(?:"[^"]*"|'[^']*'|[^<>"'])*?)?(\/?)>/y;

interface OpenElement {
  name: string;
  start: number;
  tag: string;
  /** The lines of its child elements and comments. */
  lines: string[];
  /** Whether it has text, or asks for its white space to be kept. It is then copied as it was written. */
  isVerbatim: boolean;
}

/** Indents the element at `start`, if it is complete and well nested. */
export function indentXml(text: string, start: number): { end: number; pretty: string } | null {
  const open: OpenElement[] = [];
  TOKEN.lastIndex = start;
  for (let token = TOKEN.exec(text); token && open.length <= MAX_DEPTH; token = TOKEN.exec(text)) {
    const [tag, content, closing, name, selfClosing] = token;
    const end = TOKEN.lastIndex;
    let lines = [tag];
    if (content !== undefined) {
      if (/[^ \t\r\n]/.test(content) && open.length > 0) open.at(-1)!.isVerbatim = true;
      continue;
    }
    if (name !== undefined && !closing && !selfClosing) {
      open.push({ name, start: token.index, tag, lines: [], isVerbatim: /\sxml:space=["']preserve/.test(tag) });
      continue;
    }
    if (closing) {
      const element = open.pop();
      if (!element || element.name !== name) return null;
      if (element.isVerbatim || element.lines.length === 0) lines = [text.slice(element.start, end)];
      else lines = [element.tag, ...element.lines.map((line) => `  ${line}`), tag];
    }
    const parent = open.at(-1);
    if (!parent) return { end, pretty: lines.join('\n') };
    for (const line of lines) parent.lines.push(line);
  }
  return null;
}
