/*
 * Finds cells of a table's row by their columns. Where it finds one, `Cells` of shared/format finds the same. It gives
 * up at a quote that RFC 4180 does not allow, and at a wanted cell that would need decoding or trimming.
 */
#ifndef KERF_TABLE_CELLS_H
#define KERF_TABLE_CELLS_H

#include "json-member.h"

#ifdef KERF_X64
TARGET_AVX2 static inline int32_t next_quote_or_avx2(Record record, int32_t at, uint8_t byte) {
  for (; at < record.end; at += 32) {
    const __m256i text = _mm256_loadu_si256((const __m256i *)(record.bytes + at));
    const uint32_t mask = (uint32_t)_mm256_movemask_epi8(_mm256_or_si256(
        _mm256_cmpeq_epi8(text, _mm256_set1_epi8('"')), _mm256_cmpeq_epi8(text, _mm256_set1_epi8((char)byte))));
    if (mask) return at + (int32_t)lowest_bit(mask) < record.end ? at + (int32_t)lowest_bit(mask) : record.end;
  }
  return record.end;
}
#endif

static ALWAYS_INLINE int32_t next_quote_or(Record record, int32_t at, uint8_t byte, const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2) return next_quote_or_avx2(record, at, byte);
#endif
  (void)has_avx2;
  while (at < record.end && record.bytes[at] != '"' && record.bytes[at] != byte) at++;
  return at;
}

/* -1 for none. The last column takes any surplus of cells. */
typedef struct {
  int32_t time, value, last;
} Columns;

/* With a time column, the whole row must be well formed, and so leaves no cell open. */
static ALWAYS_INLINE bool find_cells(Record record, int32_t at, uint8_t delimiter, Columns columns, Member *time,
                                     Member *value, const bool has_avx2) {
  for (int32_t column = 0;; column++, at++) {
    Member cell = {at, next_quote_or(record, at, delimiter, has_avx2)};
    bool is_verbatim = cell.end == at || (record.bytes[at] != ' ' && record.bytes[cell.end - 1] != ' ');
    if (is_at(record, at, '"')) {
      do {
        is_verbatim = at == cell.start;
        if ((at = next_quote_or(record, at + 1, '"', has_avx2)) == record.end) return false;
      } while (is_at(record, ++at, '"'));
      cell = (Member){cell.start + 1, at - 1};
    } else {
      at = cell.end;
    }
    if (at < record.end && record.bytes[at] != delimiter) return false;
    if (column == columns.time || column == columns.value) {
      if (!is_verbatim || (column == columns.last && at < record.end)) return false;
      *(column == columns.time ? time : value) = cell;
      if (columns.time < 0) return true;
    }
    if (at == record.end) return column >= columns.time && column >= columns.value;
  }
}

#endif
