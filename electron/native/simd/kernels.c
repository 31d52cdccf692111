#include "kernels.h"

#include <string.h>

#include "escape-sequence.h"
#include "intrinsics.h"

static inline uint8_t fold_of(uint8_t byte, bool ignore_case) {
  return ignore_case && (uint8_t)((byte | 32) - 'a') < 26 ? 32 : 0;
}

/* How much of the literal stands at `text`. */
static inline size_t length_at(const uint8_t *text, const Literal *literal) {
  size_t i = literal->length >= 8 && (load_u64(text) | literal->head_folds) == literal->head ? 8 : 0;
  for (; i < literal->length; i++) {
    uint8_t fold = fold_of(literal->bytes[i], literal->ignore_case);
    if ((text[i] | fold) != (literal->bytes[i] | fold)) break;
  }
  return i;
}

static inline bool is_excepted(const uint8_t *bytes, size_t hit, const Literal *literal) {
  const size_t length = literal->exception_length;
  if (length == 0 || hit <= length || bytes[hit - length - 1] == literal->exception[0]) return false;
  for (size_t i = 0; i < length; i++)
    if (bytes[hit - length + i] != literal->exception[i]) return false;
  return true;
}

static inline bool stands_interrupted(const uint8_t *bytes, size_t hit, size_t to, const Literal *literal) {
  for (size_t i = 0, at = hit; i < literal->length; i++, at++) {
    while (i > 0 && at < to && bytes[at] == ESCAPE) at = end_of_sequence(bytes, at, to);
    if (at == to) return at > hit + i;
    const uint8_t fold = fold_of(literal->bytes[i], literal->ignore_case);
    if ((bytes[at] | fold) != (literal->bytes[i] | fold)) return false;
  }
  return !is_excepted(bytes, hit, literal);
}

static inline Probe probe_at(const Literal *literal, size_t index) {
  uint8_t fold = fold_of(literal->bytes[index], literal->ignore_case);
  return (Probe){index, (uint8_t)(literal->bytes[index] | fold), fold};
}

/* Higher for bytes that are rarer in logs. */
static size_t rarity(uint8_t byte) {
  static const char COMMON[] = " 0e12\"ta:r3o5s4n-i.678c9ld/,mpu=hfgb_";
  const char *found = byte ? strchr(COMMON, byte | fold_of(byte, true)) : NULL;
  return found ? (size_t)(found - COMMON) : sizeof COMMON;
}

/* The literal's rarest byte, leaving out the one at `taken`. Neighbours occur together, so distance counts too. */
static Probe rarest_probe(const Literal *literal, size_t taken) {
  size_t best = 0, best_score = 0;
  for (size_t i = 0; i < literal->length; i++) {
    bool is_neighbour = taken < literal->length && (i + 1 == taken || i == taken + 1);
    size_t score = i == taken ? 0 : 1 + rarity(literal->bytes[i]) + (is_neighbour ? 0 : 8);
    if (score > best_score) best = i, best_score = score;
  }
  return probe_at(literal, best);
}

/* Written without a branch, so that the compiler vectorises it for each instruction set. */
static ALWAYS_INLINE uint8_t highest_of(const uint8_t *bytes, size_t from, size_t to) {
  uint8_t highest = ALL_ASCII, escapes = 0;
  for (size_t at = from; at < to; at++) {
    highest = bytes[at] > highest ? bytes[at] : highest;
    escapes |= bytes[at] == ESCAPE ? 0xff : 0;
  }
  return escapes && highest == ALL_ASCII ? 0x80 : highest;
}

static uint8_t highest_scalar(const uint8_t *bytes, size_t from, size_t to) { return highest_of(bytes, from, to); }

Literal literal_of(const uint8_t *bytes, size_t length, bool ignore_case) {
  Literal literal = {.bytes = bytes, .length = length, .ignore_case = ignore_case};
  literal.highest = highest_scalar(bytes, 0, length);
  literal.first = rarest_probe(&literal, SIZE_MAX);
  literal.second = rarest_probe(&literal, literal.first.index);
  for (size_t i = 0; i < 8 && length >= 8; i++) {
    const Probe probe = probe_at(&literal, i);
    ((uint8_t *)&literal.head)[i] = probe.value, ((uint8_t *)&literal.head_folds)[i] = probe.fold;
  }
  return literal;
}

/* Probes that are rare elsewhere may both fit a word that this log is full of. The byte at which it differs then
 * serves. */
#define MISSES_PER_PROBE 8

static inline void note_miss(Literal *literal, size_t index) {
  if (++literal->misses % MISSES_PER_PROBE != 0) return;
  if (literal->misses % (4 * MISSES_PER_PROBE) == 0) literal->first = literal->second;
  literal->second = probe_at(literal, index);
}

static size_t line_breaks_scalar(const uint8_t *bytes, size_t from, size_t to, int32_t *hits, size_t capacity) {
  size_t count = 0;
  for (size_t at = from; at < to && count < capacity; at++)
    if (bytes[at] == '\n') hits[count++] = (int32_t)at;
  return count;
}

static size_t find_scalar(const uint8_t *bytes, size_t from, size_t to, Literal *literal, int32_t *hits,
                          size_t capacity) {
  size_t count = 0;
  for (size_t at = from; at + literal->length <= to && count < capacity; at++)
    if (length_at(bytes + at, literal) == literal->length && !is_excepted(bytes, at, literal))
      hits[count++] = (int32_t)at;
  return count;
}

static size_t find_interrupted_scalar(const uint8_t *bytes, size_t from, size_t until, size_t to,
                                      const Literal *literal) {
  size_t at = from;
  while (at < until && !stands_interrupted(bytes, at, to, literal)) at++;
  return at;
}

/*
 * Every instruction set supplies one thing: a mask with a bit for each of 64 bytes that fit a probe. The loops around
 * it are the same, and the scalar kernels finish what is left over.
 */
#define DEFINE_KERNELS(SET, TARGET, HAS_AVX2)                                                                       \
  TARGET static size_t line_breaks_##SET(const uint8_t *bytes, size_t from, size_t to, int32_t *hits,               \
                                         size_t capacity) {                                                         \
    size_t count = 0, at = from;                                                                                    \
    for (; at + 64 <= to && count + 64 <= capacity; at += 64) {                                                     \
      uint64_t mask = mask_##SET(bytes + at, '\n', 0);                                                              \
      /* Most 64 bytes hold at most one break; writing the first without a branch avoids a misprediction a line. */ \
      hits[count] = (int32_t)(at + lowest_bit(mask | 1ULL << 63));                                                  \
      count += mask != 0;                                                                                           \
      while (mask &= mask - 1) hits[count++] = (int32_t)(at + lowest_bit(mask));                                    \
    }                                                                                                               \
    return count + line_breaks_scalar(bytes, at, to, hits + count, capacity - count);                               \
  }                                                                                                                 \
                                                                                                                    \
  TARGET static size_t find_##SET(const uint8_t *bytes, size_t from, size_t to, Literal *literal, int32_t *hits,    \
                                  size_t capacity) {                                                                \
    const size_t reach = 63 + literal->length;                                                                      \
    size_t count = 0, at = from;                                                                                    \
    for (; at + reach <= to; at += 64) {                                                                            \
      const Probe first = literal->first, second = literal->second;                                                 \
      uint64_t mask;                                                                                                \
      while (!(mask = mask_##SET(bytes + at + first.index, first.value, first.fold) &                               \
                      mask_##SET(bytes + at + second.index, second.value, second.fold)) &&                          \
             at + 64 + reach <= to)                                                                                 \
        at += 64;                                                                                                   \
      for (; mask; mask &= mask - 1) {                                                                              \
        const size_t hit = at + lowest_bit(mask), length = length_at(bytes + hit, literal);                         \
        if (length < literal->length)                                                                               \
          note_miss(literal, length);                                                                               \
        else if (is_excepted(bytes, hit, literal))                                                                  \
          continue;                                                                                                 \
        else if (count == capacity)                                                                                 \
          return count;                                                                                             \
        else                                                                                                        \
          hits[count++] = (int32_t)hit;                                                                             \
      }                                                                                                             \
    }                                                                                                               \
    return count + find_scalar(bytes, at, to, literal, hits + count, capacity - count);                             \
  }                                                                                                                 \
                                                                                                                    \
  /* Looks for the literal's first three bytes, or for fewer of them and then an escape sequence. */                \
  TARGET static size_t find_interrupted_##SET(const uint8_t *bytes, size_t from, size_t until, size_t to,           \
                                              const Literal *literal) {                                             \
    const size_t last = literal->length - 1;                                                                        \
    const size_t second_at = last < 1 ? last : 1, third_at = last < 2 ? last : 2;                                   \
    const Probe first = probe_at(literal, 0), second = probe_at(literal, second_at);                                \
    const Probe third = probe_at(literal, third_at);                                                                \
    size_t at = from;                                                                                               \
    for (; at < until && at + 66 <= to; at += 64) {                                                                 \
      const uint8_t *const text = bytes + at;                                                                       \
      const uint64_t rest = mask_##SET(text + third_at, third.value, third.fold) | mask_##SET(text + 2, ESCAPE, 0); \
      uint64_t mask = (mask_##SET(text + second_at, second.value, second.fold) & rest) |                            \
                      mask_##SET(text + 1, ESCAPE, 0);                                                              \
      for (mask &= mask_##SET(text, first.value, first.fold); mask; mask &= mask - 1) {                             \
        const size_t hit = at + lowest_bit(mask);                                                                   \
        if (hit < until && stands_interrupted(bytes, hit, to, literal)) return hit;                                 \
      }                                                                                                             \
    }                                                                                                               \
    return at < until ? find_interrupted_scalar(bytes, at, until, to, literal) : until;                             \
  }                                                                                                                 \
                                                                                                                    \
  TARGET static uint8_t highest_##SET(const uint8_t *bytes, size_t from, size_t to) {                               \
    return highest_of(bytes, from, to);                                                                             \
  }                                                                                                                 \
                                                                                                                    \
  static const Kernels KERNELS_##SET = {                                                                            \
      #SET, HAS_AVX2, line_breaks_##SET, find_##SET, find_interrupted_##SET, highest_##SET};

#ifdef KERF_X64
static inline uint64_t mask_sse2(const uint8_t *bytes, uint8_t value, uint8_t fold) {
  uint64_t mask = 0;
  for (int part = 0; part < 4; part++) {
    __m128i folded = _mm_or_si128(_mm_loadu_si128((const __m128i *)bytes + part), _mm_set1_epi8((char)fold));
    mask |= (uint64_t)(uint16_t)_mm_movemask_epi8(_mm_cmpeq_epi8(folded, _mm_set1_epi8((char)value))) << 16 * part;
  }
  return mask;
}

TARGET_AVX2 static inline uint64_t mask_avx2(const uint8_t *bytes, uint8_t value, uint8_t fold) {
  uint64_t mask = 0;
  for (int part = 0; part < 2; part++) {
    __m256i folded = _mm256_or_si256(_mm256_loadu_si256((const __m256i *)bytes + part), _mm256_set1_epi8((char)fold));
    __m256i equal = _mm256_cmpeq_epi8(folded, _mm256_set1_epi8((char)value));
    mask |= (uint64_t)(uint32_t)_mm256_movemask_epi8(equal) << 32 * part;
  }
  return mask;
}

TARGET_AVX512 static inline uint64_t mask_avx512(const uint8_t *bytes, uint8_t value, uint8_t fold) {
  return _mm512_cmpeq_epi8_mask(_mm512_or_si512(_mm512_loadu_si512(bytes), _mm512_set1_epi8((char)fold)),
                                _mm512_set1_epi8((char)value));
}

DEFINE_KERNELS(sse2, , false)
DEFINE_KERNELS(avx2, TARGET_AVX2, true)
DEFINE_KERNELS(avx512, TARGET_AVX512, true)

static bool has_avx2(void) {
#ifdef _MSC_VER
  int features[4], extended[4];
  __cpuid(features, 1);
  __cpuidex(extended, 7, 0);
  bool system_saves_registers = (features[2] >> 27 & 1) && (_xgetbv(0) & 6) == 6;
  return system_saves_registers && (extended[1] >> 5 & 1);
#else
  return __builtin_cpu_supports("avx2");
#endif
}

/* VBMI marks the processors that no longer lower their clock for it. Left out where it could not be tried. */
static bool has_avx512(void) {
#ifdef __linux__
  return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi");
#else
  return false;
#endif
}
#endif

#ifdef KERF_ARM64
/* NEON has no instruction that gathers a mask: give each lane its bit, then add neighbours until 8 bytes are left. */
static inline uint64_t mask_neon(const uint8_t *bytes, uint8_t value, uint8_t fold) {
  static const uint8_t BITS[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  uint8x16_t parts[4];
  for (int part = 0; part < 4; part++) {
    uint8x16_t folded = vorrq_u8(vld1q_u8(bytes + 16 * part), vdupq_n_u8(fold));
    parts[part] = vandq_u8(vceqq_u8(folded, vdupq_n_u8(value)), vld1q_u8(BITS));
  }
  uint8x16_t sums = vpaddq_u8(vpaddq_u8(parts[0], parts[1]), vpaddq_u8(parts[2], parts[3]));
  return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
}

DEFINE_KERNELS(neon, , false)
#endif

static const Kernels KERNELS_scalar = {
    "scalar", false, line_breaks_scalar, find_scalar, find_interrupted_scalar, highest_scalar};

const Kernels *kernels_at(size_t index) {
  const Kernels *available[4];
  size_t count = 0;
#ifdef KERF_X64
  if (has_avx512()) available[count++] = &KERNELS_avx512;
  if (has_avx2()) available[count++] = &KERNELS_avx2;
  available[count++] = &KERNELS_sse2;
#endif
#ifdef KERF_ARM64
  available[count++] = &KERNELS_neon;
#endif
  available[count++] = &KERNELS_scalar;
  return index < count ? available[index] : NULL;
}
