import { visibleText } from './report.ts';

/** Markup that is safe to write as it is. Only `markup` makes it. */
class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type { Markup };

type Content = Markup | string | number | null | false | readonly Content[];

function write(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === null || content === false) return '';
  if (typeof content === 'object') return content.map(write).join('');
  return visibleText(String(content)).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** A template in which every value is escaped, unless it came from another such template. */
export const markup = (pieces: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(pieces.reduce((text, piece, index) => text + write(values[index - 1]!) + piece));
