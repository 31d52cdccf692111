/*
 * What a program has been taught. The addon knows no format, calendar or zone: it reads a stamp only by its likeness to
 * one that JavaScript has read, and a level only by having been told that very text.
 */
#ifndef KERF_LEARNT_H
#define KERF_LEARNT_H

#include "program.h"
#include "vectors.h"

enum { MOST_STAMP_BYTES = 48, STAMP_SHAPES = 4, LEVEL_SLOTS = 256, MOST_DIGITS = 11 };

/* Stamps that differ from a known one only in their seconds and fraction. */
typedef struct {
  size_t length; /* 0 for none */
  uint8_t expected[MOST_STAMP_BYTES], mask[MOST_STAMP_BYTES];
  int follower;         /* the byte after it, or -1 at the end */
  const uint8_t *after; /* the bytes that may come after that one, unless a level word does */
  size_t digit_count;
  uint8_t digit_at[MOST_DIGITS];
  /* The same for a vector, counted from the first digit, if all lie within sixteen bytes; 128 stands for no digit. */
  bool has_gather;
  uint8_t gather[16];
  uint8_t limits[16]; /* the highest that each digit goes */
  double base;        /* the time at which all those digits are 0 */
} StampShape;

typedef struct {
  uint64_t text[2];
  int32_t tag; /* the pattern and the text's length; 0 for none */
  uint8_t level;
} KnownLevel;

enum { PRECEDENTS = 8, PRECEDENT_BYTES = 64 };

/* A line's beginning, as far as the program looked at it. Another with the same but for the seconds ends alike. */
typedef struct {
  uint8_t expected[PRECEDENT_BYTES], mask[PRECEDENT_BYTES];
  int32_t reach, stamp_at;
  const StampShape *shape;
  uint8_t kind;
} Precedent;

/* All zeros is nothing learnt. */
typedef struct {
  StampShape shapes[STAMP_SHAPES];
  size_t next_shape;
  KnownLevel levels[LEVEL_SLOTS];
  /* The level for want of which the last run stopped, if it did. */
  KnownLevel asked;
  /* Void when a stamp is learnt, which may take the place of their shapes. */
  Precedent precedents[PRECEDENTS];
  size_t precedent_count;
  /* Eight bytes of each, from where the first has its level, which is where they mostly differ. */
  size_t key_at;
  uint64_t keys[PRECEDENTS], key_masks[PRECEDENTS];
  /* Rises when a precedent serves and falls when none does. Below zero they are no longer tried. */
  int credit;
} Learnt;

/* What JavaScript found in the line at which a run stopped. Indexes are into the bytes; -1 is none. */
typedef struct {
  double level, base, start, end, bound, seconds_at, fraction_at, after_table, most_tens;
} Lesson;

void learn(Learnt *learnt, const Lesson *lesson, const Program *program, const uint8_t *bytes, size_t length);

/* Where in a line the program found what, and how far it looked. */
typedef struct {
  int32_t stamp_at, level_at, reach;
} Places;

/* PRECEDENT_BYTES of the line can be read. */
void set_precedent(Learnt *learnt, const uint8_t *line, Places places, const StampShape *shape, uint8_t kind);

static inline KnownLevel *slot_for(Learnt *learnt, const KnownLevel *level) {
  uint64_t hash = (level->text[0] + 31 * level->text[1] + (uint64_t)level->tag) * 0x9E3779B97F4A7C15u;
  return &learnt->levels[(hash >> 56) % LEVEL_SLOTS];
}

/* The level that a pattern's text stands for, or -1 with the question noted. Sixteen bytes can be read. */
static inline int level_of(Learnt *learnt, int32_t pattern, const uint8_t *text, int32_t length) {
  static const uint8_t ONES_THEN_ZEROS[32] = {255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255};
  if (length > 16) return -1;
  const uint8_t *mask = ONES_THEN_ZEROS + 16 - length;
  const KnownLevel wanted = {
      {eight_at(text) & eight_at(mask), eight_at(text + 8) & eight_at(mask + 8)}, (pattern & 0xffff) << 8 | (length + 1), 0};
  const KnownLevel *known = slot_for(learnt, &wanted);
  if (known->tag == wanted.tag && known->text[0] == wanted.text[0] && known->text[1] == wanted.text[1]) return known->level;
  learnt->asked = wanted;
  return -1;
}

static inline bool looks_like(const StampShape *shape, const uint8_t *text) {
  const size_t last = shape->length - 8;
  uint64_t differs = (eight_at(text + last) & eight_at(shape->mask + last)) ^ eight_at(shape->expected + last);
  for (size_t i = 0; i < last; i += 8) differs |= (eight_at(text + i) & eight_at(shape->mask + i)) ^ eight_at(shape->expected + i);
  return differs == 0;
}

#ifdef KERF_X64
TARGET_AVX2 static inline int32_t micros_in_avx2(const StampShape *shape, const uint8_t *stamp) {
  const __m128i text = _mm_and_si128(_mm_loadu_si128((const __m128i *)(stamp + shape->digit_at[0])), _mm_set1_epi8(15));
  const __m128i digits = _mm_shuffle_epi8(text, _mm_loadu_si128((const __m128i *)shape->gather));
  const __m128i limits = _mm_loadu_si128((const __m128i *)shape->limits);
  const __m128i pairs = _mm_maddubs_epi16(digits, _mm_set1_epi16(10 | 1 << 8));
  const uint64_t fours = (uint64_t)_mm_cvtsi128_si64(_mm_madd_epi16(pairs, _mm_set1_epi32(100 | 1 << 16)));
  return _mm_movemask_epi8(_mm_cmpgt_epi8(digits, limits)) ? -1 : (int32_t)((uint32_t)fours * 10000 + (uint32_t)(fours >> 32));
}
#endif

/* The microseconds since the base in a stamp of this shape, with sixteen bytes after it; -1 if its digits spell none. */
static ALWAYS_INLINE int32_t micros_in(const StampShape *shape, const uint8_t *stamp, const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2 && shape->has_gather) return micros_in_avx2(shape, stamp);
#endif
  (void)has_avx2;
  static const int32_t WEIGHTS[MOST_DIGITS] = {10000000, 1000000, 100000, 10000, 1000, 100, 10, 1};
  int32_t micros = 0, room = 0;
  for (size_t i = 0; i < shape->digit_count; i++) {
    int32_t digit = stamp[shape->digit_at[i]] & 15;
    micros += digit * WEIGHTS[i];
    room |= shape->limits[i] - digit;
  }
  return room < 0 ? -1 : micros;
}

#ifdef KERF_X64
TARGET_AVX2 static inline bool begins_like_avx2(const Precedent *known, const uint8_t *line) {
  const __m256i *text = (const __m256i *)line, *mask = (const __m256i *)known->mask, *expected = (const __m256i *)known->expected;
  __m256i first = _mm256_and_si256(_mm256_xor_si256(_mm256_loadu_si256(text), _mm256_loadu_si256(expected)), _mm256_loadu_si256(mask));
  __m256i second = _mm256_xor_si256(_mm256_loadu_si256(text + 1), _mm256_loadu_si256(expected + 1));
  __m256i differs = _mm256_or_si256(first, _mm256_and_si256(second, _mm256_loadu_si256(mask + 1)));
  return _mm256_movemask_epi8(_mm256_cmpeq_epi8(differs, _mm256_setzero_si256())) == -1;
}
#endif

static ALWAYS_INLINE bool begins_like(const Precedent *known, const uint8_t *line, const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2) return begins_like_avx2(known, line);
#endif
  (void)has_avx2;
  uint64_t differs = 0;
  for (size_t at = 0; at < PRECEDENT_BYTES; at += 8)
    differs |= (eight_at(line + at) ^ eight_at(known->expected + at)) & eight_at(known->mask + at);
  return differs == 0;
}

#ifdef KERF_X64
TARGET_AVX2 static inline unsigned fitting_keys_avx2(const Learnt *learnt, uint64_t key) {
  unsigned fitting = 0;
  for (int i = 0; i < PRECEDENTS; i += 4) {
    const __m256i masked = _mm256_and_si256(_mm256_set1_epi64x((long long)key), _mm256_loadu_si256((const __m256i *)(learnt->key_masks + i)));
    const __m256i equal = _mm256_cmpeq_epi64(masked, _mm256_loadu_si256((const __m256i *)(learnt->keys + i)));
    fitting |= (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(equal)) << i;
  }
  return fitting;
}
#endif

/* Tries every key: which one fits changes from line to line, and a branch on it would often be guessed wrong. */
static ALWAYS_INLINE unsigned fitting_keys(const Learnt *learnt, uint64_t key, const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2) return fitting_keys_avx2(learnt, key);
#endif
  (void)has_avx2;
  unsigned fitting = 0;
  for (size_t i = 0; i < learnt->precedent_count; i++) fitting |= (unsigned)((key & learnt->key_masks[i]) == learnt->keys[i]) << i;
  return fitting;
}

static ALWAYS_INLINE const Precedent *precedent_for(const Learnt *learnt, const uint8_t *line, const bool has_avx2) {
  unsigned fitting = fitting_keys(learnt, eight_at(line + learnt->key_at), has_avx2) & ((1u << learnt->precedent_count) - 1);
  for (; fitting; fitting &= fitting - 1)
    if (begins_like(&learnt->precedents[lowest_bit(fitting)], line, has_avx2)) return &learnt->precedents[lowest_bit(fitting)];
  return NULL;
}

#endif
