import { LINE_FEED } from '../../../../shared/text/codec.ts';
import type { Output } from './output.ts';
import type { EntryReader } from '../../query/select/read-entries.ts';
import type { BatchWriter } from './write-slice.ts';

/**
 * What a grown entry adds to the text already written for it. If more of a half-written line changed how it is masked, the
 * line comes again.
 */
function addedText(text: string, written: string): string {
  if (text.startsWith(written)) return text.slice(written.length);
  const wholeLines = written.split('\n').length - 1;
  return `${written.endsWith('\n') ? '' : '\n'}${text.split('\n').slice(wholeLines).join('\n')}`;
}

/** Raw output for entries whose text has been changed, as by redaction. */
export function textWriter(output: Output, entriesOf: EntryReader): BatchWriter {
  /** The last entry of each source, which alone can grow. */
  const lastTexts = new Map<string, { offset: number; text: string }>();
  return async (batch) => {
    for (const { raw, lineBreak, source, offset, isRevised, wholeText } of entriesOf(batch)) {
      const last = lastTexts.get(source);
      const written = isRevised && last?.offset === offset ? last.text : undefined;
      lastTexts.set(source, { offset, text: raw + lineBreak });
      if (written === undefined && output.length > 0 && output.lastByte !== LINE_FEED) output.addText('\n');
      if (wholeText) {
        for (const piece of wholeText()) {
          output.addText(piece);
          await output.flush();
        }
        output.addText(lineBreak);
      } else {
        output.addText(addedText(raw + lineBreak, written ?? ''));
      }
      if (output.isFull) await output.flush();
    }
  };
}
