/*
 * An entry of the timestamp cache: a timestamp that JavaScript has parsed. One that differs from it only in minutes,
 * seconds and fraction can be read by arithmetic.
 */
#ifndef KERF_TIMESTAMP_CACHE_H
#define KERF_TIMESTAMP_CACHE_H

#include "../simd/intrinsics.h"
#include "program.h"

enum { MAX_TIMESTAMP_BYTES = 48 };

/* The places of the digits that may differ: two of seconds, nine of a fraction, one spare, and two of minutes. */
enum { SECONDS_PLACE = 0, FRACTION_PLACE = 2, FRACTION_PLACES = 9, MINUTES_PLACE = 12, PLACES = 16, NO_DIGIT = 128 };

typedef struct {
  size_t length; /* 0 for none */
  uint8_t expected[MAX_TIMESTAMP_BYTES], mask[MAX_TIMESTAMP_BYTES];
  int next_byte;        /* the byte after it, or -1 at the end */
  const uint8_t *after; /* the bytes that may come after that one, unless a level word does */
  double base;          /* the time at which all those digits are 0 */
  /* For each place: where its digit is, counted from `digits_at`, and the highest that it goes. */
  size_t digits_at;
  uint8_t digit_at[PLACES], limits[PLACES];
  bool fits_vector;
} CachedTimestamp;

/* What JavaScript found in a line. Indexes are into the bytes; -1 is none. */
typedef struct {
  double level, base, start, end, bound, minutes_at, seconds_at, fraction_at, max_tens_digit, after_table;
} ParsedLine;

/* False if the line has no timestamp that can be cached. */
bool make_cached_timestamp(CachedTimestamp *cached, const ParsedLine *parsed, const Program *program,
                           const uint8_t *bytes, size_t readable);

#ifdef KERF_X64
TARGET_AVX2 static inline bool has_same_fixed_bytes_avx2(const CachedTimestamp *cached, const uint8_t *text) {
  const __m256i differences = _mm256_xor_si256(_mm256_loadu_si256((const __m256i *)text),
                                               _mm256_loadu_si256((const __m256i *)cached->expected));
  return _mm256_testz_si256(differences, _mm256_loadu_si256((const __m256i *)cached->mask));
}

TARGET_AVX2 static inline int64_t micros_in_avx2(const CachedTimestamp *cached, const uint8_t *text) {
  const __m128i halves = _mm_and_si128(_mm_loadu_si128((const __m128i *)text), _mm_set1_epi8(15));
  const __m128i digits = _mm_shuffle_epi8(halves, _mm_loadu_si128((const __m128i *)cached->digit_at));
  if (_mm_movemask_epi8(_mm_cmpgt_epi8(digits, _mm_loadu_si128((const __m128i *)cached->limits)))) return -1;
  const __m128i pairs = _mm_maddubs_epi16(digits, _mm_set1_epi16(10 | 1 << 8));
  const uint64_t fours = (uint64_t)_mm_cvtsi128_si64(_mm_madd_epi16(pairs, _mm_set1_epi32(100 | 1 << 16)));
  return (int64_t)_mm_extract_epi16(pairs, MINUTES_PLACE / 2) * 60000000 + (uint32_t)fours * 10000 +
         (uint32_t)(fours >> 32);
}
#endif

/* Thirty-two bytes of `text` must be readable. */
static ALWAYS_INLINE bool has_same_fixed_bytes(const CachedTimestamp *cached, const uint8_t *text,
                                               const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2 && cached->length <= 32) return has_same_fixed_bytes_avx2(cached, text);
#endif
  (void)has_avx2;
  uint64_t differs = 0;
  for (size_t i = 0; i < cached->length; i += 8)
    differs |= (load_u64(text + i) & load_u64(cached->mask + i)) ^ load_u64(cached->expected + i);
  return differs == 0;
}

/*
 * The microseconds since `base` in a timestamp that matches the cached one; -1 if its digits are out of range. Sixteen
 * bytes after it must be readable.
 */
static ALWAYS_INLINE int64_t micros_in(const CachedTimestamp *cached, const uint8_t *timestamp, const bool has_avx2) {
  static const int32_t WEIGHTS[PLACES] = {10000000, 1000000, 100000, 10000, 1000, 100,       10,
                                          1,        0,       0,      0,     0,    600000000, 60000000};
  const uint8_t *const text = timestamp + cached->digits_at;
#ifdef KERF_X64
  if (has_avx2 && cached->fits_vector) return micros_in_avx2(cached, text);
#endif
  (void)has_avx2;
  int64_t micros = 0;
  for (size_t place = 0; place < MINUTES_PLACE + 2; place++) {
    if (cached->digit_at[place] == NO_DIGIT) continue;
    const int digit = text[cached->digit_at[place]] & 15;
    if (digit > cached->limits[place]) return -1;
    micros += (int64_t)digit * WEIGHTS[place];
  }
  return micros;
}

#endif
