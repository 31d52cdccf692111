/*
 * Finds a member of a line's JSON object by its dotted name. Where it finds one, the JSON cursor of shared/format finds
 * the same. It gives up at malformed JSON, and at an escape in a key.
 */
#ifndef KERF_JSON_MEMBER_H
#define KERF_JSON_MEMBER_H

#include <stdbool.h>

#include "../simd/intrinsics.h"

/* Less than that cursor follows. */
#define MAX_DEPTH 12

/* A line, after whose end 64 bytes can be read. */
typedef struct {
  const uint8_t *bytes;
  int32_t end;
} Record;

#ifdef KERF_X64
/* A bit for each quote and backslash in 32 bytes. */
TARGET_AVX2 static inline uint32_t marks_at(const uint8_t *bytes) {
  const __m256i text = _mm256_loadu_si256((const __m256i *)bytes);
  return (uint32_t)_mm256_movemask_epi8(
      _mm256_or_si256(_mm256_cmpeq_epi8(text, _mm256_set1_epi8('"')), _mm256_cmpeq_epi8(text, _mm256_set1_epi8('\\'))));
}

TARGET_AVX2 static inline int32_t next_mark_avx2(Record record, int32_t at) {
  for (; at < record.end; at += 32) {
    const uint32_t mask = marks_at(record.bytes + at);
    if (mask) return at + (int32_t)lowest_bit(mask);
  }
  return at;
}
#endif

/* The next quote or backslash; the end or beyond if there is none. */
static ALWAYS_INLINE int32_t next_mark(Record record, int32_t at, const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2) return next_mark_avx2(record, at);
#endif
  (void)has_avx2;
  while (at < record.end && record.bytes[at] != '"' && record.bytes[at] != '\\') at++;
  return at;
}

static ALWAYS_INLINE int32_t closing_quote(Record record, int32_t at, const bool has_avx2) {
  while ((at = next_mark(record, at, has_avx2)) < record.end && record.bytes[at] == '\\') at += 2;
  return at;
}

static inline int32_t after_spaces(Record record, int32_t at) {
  while (at < record.end && record.bytes[at] <= ' ') at++;
  return at;
}

static inline bool is_at(Record record, int32_t at, uint8_t byte) {
  return at < record.end && record.bytes[at] == byte;
}

static ALWAYS_INLINE int32_t after_brackets(Record record, int32_t at, const bool has_avx2) {
  for (int32_t depth = 0; at < record.end; at++) {
    const uint8_t byte = record.bytes[at];
    if (byte == '"')
      at = closing_quote(record, at + 1, has_avx2);
    else if (byte == '[' || byte == '{')
      depth++;
    else if ((byte == ']' || byte == '}') && --depth == 0)
      return at + 1;
  }
  return at;
}

static inline int32_t after_word(Record record, int32_t at) {
  while (at < record.end && record.bytes[at] > ' ' && record.bytes[at] != ',' && record.bytes[at] != '}') at++;
  return at;
}

/* Whether a key of this length could be the name, or its part before a dot. */
static inline bool may_lead(const uint8_t *name, int32_t length, int32_t key_length) {
  return key_length == length || (key_length < length && name[key_length] == '.');
}

static inline bool begins_with(const uint8_t *name, const uint8_t *key, int32_t length) {
  for (int32_t i = 0; i < length; i++)
    if (name[i] != key[i]) return false;
  return true;
}

#ifdef KERF_X64
/* The quotes and backslashes in turn. Taking them from one mask spares each the wait for a load that depends on the
 * last. */
typedef struct {
  int32_t base;
  uint64_t mask;
} Marks;

TARGET_AVX2 static inline int32_t take_mark(Record record, Marks *marks) {
  while (marks->mask == 0) {
    if ((marks->base += 64) >= record.end) return record.end;
    marks->mask = marks_at(record.bytes + marks->base) | (uint64_t)marks_at(record.bytes + marks->base + 32) << 32;
  }
  const int32_t at = marks->base + (int32_t)lowest_bit(marks->mask);
  marks->mask &= marks->mask - 1;
  return at;
}

/* With MAX_DEPTH, still no more than the cursor follows. */
#define MAX_SKIPPED_DEPTH 3

/*
 * Skips pairs that have no space, escape or array, and whose keys are not how the name begins. An object is skipped
 * whole or not at all.
 */
TARGET_AVX2 static inline int32_t skip_compact_pairs(Record record, int32_t at, const uint8_t *name, int32_t length) {
  const uint8_t *const bytes = record.bytes;
  Marks marks = {at - 64, 0};
  int32_t skipped = at, depth = 0;
  while (at < record.end && bytes[at] == '"') {
    take_mark(record, &marks);
    const int32_t key_end = take_mark(record, &marks), key_length = key_end - at - 1;
    if (key_end + 2 >= record.end || load_u16(bytes + key_end) != ('"' | ':' << 8)) break;
    if (depth == 0 && may_lead(name, length, key_length) && begins_with(name, bytes + at + 1, key_length)) break;
    int32_t next = key_end + 2;
    if (bytes[next] == '"') {
      take_mark(record, &marks);
      next = take_mark(record, &marks);
      if (next >= record.end || bytes[next++] != '"') break;
    } else if (bytes[next] == '{' && depth < MAX_SKIPPED_DEPTH) {
      depth++;
      at = next + 1;
      continue;
    } else {
      while (next < record.end && (uint8_t)(bytes[next] - '-') <= '9' - '-') next++;
    }
    while (depth > 0 && next < record.end && bytes[next] == '}') depth--, next++;
    if (next >= record.end || bytes[next] != ',') break;
    at = next + 1;
    if (depth == 0) skipped = at;
  }
  return skipped;
}
#endif

/* Without its quotes. */
typedef struct {
  int32_t start, end;
} Member;

/* The first string or bare value of that name in the object at `at`; its start is -1 if none is found for certain. */
static ALWAYS_INLINE Member find_member(Record record, int32_t at, const uint8_t *name, int32_t length,
                                        const bool has_avx2) {
  const Member not_found = {-1, -1};
  /* The objects open within the outermost: all of them, and those that the name does not lead into. */
  int32_t depth = 0, off_path = 0;
  if (!is_at(record, at++, '{')) return not_found;
  for (;;) {
#ifdef KERF_X64
    if (has_avx2) at = skip_compact_pairs(record, at, name, length);
#endif
    if (!is_at(record, at = after_spaces(record, at), '"')) break;
    const int32_t key = at + 1, key_length = next_mark(record, key, has_avx2) - key;
    if (!is_at(record, key + key_length, '"') || !is_at(record, at = after_spaces(record, key + key_length + 1), ':'))
      break;
    if ((at = after_spaces(record, at + 1)) >= record.end) break;
    const bool leads =
        off_path == 0 && may_lead(name, length, key_length) && begins_with(name, record.bytes + key, key_length);
    const bool is_wanted = leads && key_length == length;
    const uint8_t first = record.bytes[at];
    if (first == '"') {
      const Member text = {at + 1, closing_quote(record, at + 1, has_avx2)};
      if (is_wanted) return text.end < record.end ? text : not_found;
      at = text.end + 1;
    } else if (first != '{' && first != '[') {
      const Member word = {at, after_word(record, at)};
      if (is_wanted) return word;
      at = word.end;
    } else if (is_wanted) {
      break;
    } else if (first == '{' && is_at(record, after_spaces(record, at + 1), '"')) {
      if (++depth > MAX_DEPTH) break;
      if (leads)
        name += key_length + 1, length -= key_length + 1;
      else
        off_path++;
      at++;
      continue;
    } else {
      at = after_brackets(record, at, has_avx2);
    }
    for (; is_at(record, at = after_spaces(record, at), '}') && off_path > 0; at++) off_path--, depth--;
    if (!is_at(record, at++, ',')) break;
  }
  return not_found;
}

#endif
