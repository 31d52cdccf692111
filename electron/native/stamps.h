/* Stamps that differ from one that JavaScript has read only in their last digits, and so can be read by arithmetic. */
#ifndef KERF_STAMPS_H
#define KERF_STAMPS_H

#include "program.h"
#include "vectors.h"

enum { MOST_STAMP_BYTES = 48 };

/* The places of the digits that may differ: two of seconds, nine of a fraction, one spare, and two of minutes. */
enum { SECONDS_PLACE = 0, FRACTION_PLACE = 2, FRACTION_PLACES = 9, MINUTES_PLACE = 12, PLACES = 16, NO_DIGIT = 128 };

typedef struct {
  size_t length; /* 0 for none */
  uint8_t expected[MOST_STAMP_BYTES], mask[MOST_STAMP_BYTES];
  int follower;         /* the byte after it, or -1 at the end */
  const uint8_t *after; /* the bytes that may come after that one, unless a level word does */
  double base;          /* the time at which all those digits are 0 */
  /* For each place: where its digit is, counted from `digits_at`, and the highest that it goes. */
  size_t digits_at;
  uint8_t digit_at[PLACES], limits[PLACES];
  bool fits_vector;
} StampShape;

/* What JavaScript found in a line. Indexes are into the bytes; -1 is none. */
typedef struct {
  double level, base, start, end, bound, minutes_at, seconds_at, fraction_at, most_tens, after_table;
} Lesson;

/* False if the lesson has no stamp that can be used. */
bool shape_of(StampShape *shape, const Lesson *lesson, const Program *program, const uint8_t *bytes, size_t readable);

static inline bool looks_like(const StampShape *shape, const uint8_t *text) {
  const size_t last = shape->length - 8;
  uint64_t differs = (eight_at(text + last) & eight_at(shape->mask + last)) ^ eight_at(shape->expected + last);
  for (size_t i = 0; i < last; i += 8)
    differs |= (eight_at(text + i) & eight_at(shape->mask + i)) ^ eight_at(shape->expected + i);
  return differs == 0;
}

#ifdef KERF_X64
TARGET_AVX2 static inline int64_t micros_in_avx2(const StampShape *shape, const uint8_t *text) {
  const __m128i halves = _mm_and_si128(_mm_loadu_si128((const __m128i *)text), _mm_set1_epi8(15));
  const __m128i digits = _mm_shuffle_epi8(halves, _mm_loadu_si128((const __m128i *)shape->digit_at));
  if (_mm_movemask_epi8(_mm_cmpgt_epi8(digits, _mm_loadu_si128((const __m128i *)shape->limits)))) return -1;
  const __m128i pairs = _mm_maddubs_epi16(digits, _mm_set1_epi16(10 | 1 << 8));
  const uint64_t fours = (uint64_t)_mm_cvtsi128_si64(_mm_madd_epi16(pairs, _mm_set1_epi32(100 | 1 << 16)));
  return (int64_t)_mm_extract_epi16(pairs, MINUTES_PLACE / 2) * 60000000 + (uint32_t)fours * 10000 +
         (uint32_t)(fours >> 32);
}
#endif

/* The microseconds since the base in a stamp of this shape, with sixteen bytes after it; -1 if its digits spell none.
 */
static ALWAYS_INLINE int64_t micros_in(const StampShape *shape, const uint8_t *stamp, const bool has_avx2) {
  static const int32_t WEIGHTS[PLACES] = {10000000, 1000000, 100000, 10000, 1000, 100,       10,
                                          1,        0,       0,      0,     0,    600000000, 60000000};
  const uint8_t *const text = stamp + shape->digits_at;
#ifdef KERF_X64
  if (has_avx2 && shape->fits_vector) return micros_in_avx2(shape, text);
#endif
  (void)has_avx2;
  int64_t micros = 0;
  for (size_t place = 0; place < MINUTES_PLACE + 2; place++) {
    if (shape->digit_at[place] == NO_DIGIT) continue;
    const int digit = text[shape->digit_at[place]] & 15;
    if (digit > shape->limits[place]) return -1;
    micros += (int64_t)digit * WEIGHTS[place];
  }
  return micros;
}

#endif
