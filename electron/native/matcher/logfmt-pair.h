/*
 * Finds a pair of a logfmt line by its key. Where it finds one, the logfmt cursor of shared/format finds the same. It
 * gives up on a line whose pairs may be separated by commas.
 */
#ifndef KERF_LOGFMT_PAIR_H
#define KERF_LOGFMT_PAIR_H

#include "json-member.h"

#ifdef KERF_X64
TARGET_AVX2 static inline int32_t next_stop_avx2(Record record, int32_t at, uint8_t one, uint8_t other) {
  for (; at < record.end; at += 32) {
    const __m256i text = _mm256_loadu_si256((const __m256i *)(record.bytes + at));
    const __m256i blank = _mm256_cmpeq_epi8(_mm256_min_epu8(text, _mm256_set1_epi8(' ')), text);
    const __m256i named = _mm256_or_si256(_mm256_cmpeq_epi8(text, _mm256_set1_epi8((char)one)),
                                          _mm256_cmpeq_epi8(text, _mm256_set1_epi8((char)other)));
    const uint32_t mask = (uint32_t)_mm256_movemask_epi8(_mm256_or_si256(blank, named));
    if (mask) return at + (int32_t)lowest_bit(mask) < record.end ? at + (int32_t)lowest_bit(mask) : record.end;
  }
  return record.end;
}
#endif

/* The next space, control character or one of the two bytes; else the end. */
static ALWAYS_INLINE int32_t next_stop(Record record, int32_t at, uint8_t one, uint8_t other, const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2) return next_stop_avx2(record, at, one, other);
#endif
  (void)has_avx2;
  while (at < record.end && record.bytes[at] > ' ' && record.bytes[at] != one && record.bytes[at] != other) at++;
  return at;
}

/* Past a syslog priority such as `<189>`, if the line begins with one. */
static inline int32_t after_priority(Record record, int32_t start) {
  if (!is_at(record, start, '<')) return start;
  int32_t at = start + 1;
  while (at < record.end && (uint8_t)(record.bytes[at] - '0') <= 9) at++;
  return at > start + 1 && is_at(record, at, '>') ? at + 1 : start;
}

static ALWAYS_INLINE bool begins_with_pair(Record record, int32_t start, const bool has_avx2) {
  const int32_t key = after_priority(record, start), key_end = next_stop(record, key, '=', '"', has_avx2);
  return key_end > key && is_at(record, key_end, '=');
}

/* The first value with that key in the line at `start`; its start is -1 if none is found for certain. */
static ALWAYS_INLINE Member find_pair(Record record, int32_t start, const uint8_t *name, int32_t length,
                                      const bool has_avx2) {
  const int32_t first = after_priority(record, start);
  for (int32_t at = first; at < record.end; at++) {
    const int32_t key = at;
    at = next_stop(record, at, '=', '"', has_avx2);
    if (at == key || !is_at(record, at, '=')) {
      if (key == first) break;
      continue;
    }
    const bool is_wanted = at - key == length && begins_with(name, record.bytes + key, length);
    const bool is_quoted = is_at(record, ++at, '"');
    const int32_t value = at + is_quoted;
    at = is_quoted ? closing_quote(record, value, has_avx2)
                   : next_stop(record, value, key == first ? ',' : ' ', ' ', has_avx2);
    if ((is_quoted && at >= record.end) || (key == first && is_at(record, at + is_quoted, ','))) break;
    if (is_wanted) return (Member){value, at};
  }
  return (Member){-1, -1};
}

#endif
