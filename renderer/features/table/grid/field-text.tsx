import type { Row } from '../../../../shared/api/model.ts';
import { MarkedText } from '../../../ui/text/marked-text.tsx';
import { marksOf, type ShownField } from './row-fields.ts';

export const wordsOf = (row: Row, name: string) => row.words?.find(([marked]) => marked === name)?.[1];

/** A field's value on one line, with its matches and highlights, and an ellipsis for each part that is left out. */
export function FieldText({ row, field: { name, text, from, until } }: { row: Row; field: ShownField }) {
  return (
    <>
      {from > 0 && '…'}
      <MarkedText
        text={text.replace(/[\n\t]/g, ' ')}
        marks={marksOf(row, name)}
        words={wordsOf(row, name)}
        from={from}
        until={until}
      />
      {until < text.length && '…'}
    </>
  );
}
