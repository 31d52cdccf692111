/*
 * Lines mostly repeat those before them, and comparing is far quicker than running a program.
 *
 * A precedent is a piece of a line that matched, as far as the program looked at it, with the stamp's last digits left
 * open. Wherever those bytes stand again, the program would do the same. A line is cut into pieces at the SKIPs whose
 * text keeps changing, such as an address or a path. Each of those begins a stage, which has its own precedents.
 */
#ifndef KERF_PRECEDENTS_H
#define KERF_PRECEDENTS_H

#include "stamps.h"

enum { PRECEDENTS = 8, PRECEDENT_BYTES = 64, STAGES = 4, WATCHED_STEPS = 128 };

typedef struct Stage Stage;

/* Its offsets count from its first byte. */
typedef struct {
  uint8_t expected[PRECEDENT_BYTES], mask[PRECEDENT_BYTES];
  int32_t reach;
  const StampShape *shape; /* NULL unless the stamp lies in it */
  int32_t stamp_at;
  int32_t level_at, level_length; /* the length is 0 unless the level lies in it */
  /* The stage whose SKIP begins at `next_at`. Without one the line has matched `pattern`. */
  const Stage *next;
  int32_t next_at, pattern;
  uint8_t kind; /* of that line, or 0 if an earlier piece has a say */
} Precedent;

struct Stage {
  const Step *skip; /* NULL for the first, which begins with the line */
  size_t count;
  /* Eight bytes of each precedent, from where they mostly differ. */
  size_t key_at;
  uint64_t keys[PRECEDENTS], key_masks[PRECEDENTS];
  Precedent precedents[PRECEDENTS];
};

/* All zeros is none. */
typedef struct {
  Stage stages[STAGES];
  size_t later_stages;
  uint64_t texts_seen[WATCHED_STEPS]; /* for each SKIP, a bit for the hash of each of its texts */
} Precedents;

/* Where a run of the program came to a stage's SKIP, where that ended, and how far the piece before it was looked at.
 */
typedef struct {
  Stage *stage;
  int32_t from, to, reach;
} Cut;

/* What a run that matched has done with a line, which has PRECEDENT_BYTES after its end. */
typedef struct {
  const uint8_t *bytes;
  int32_t start, end, reach;
  const Cut *cuts;
  size_t cut_count;
  const StampShape *shape;
  int32_t stamp_at, level_at, level_length, pattern;
  uint8_t kind;
} Course;

void set_precedents(Precedents *precedents, const Course *course);

/* The stages stay. */
void drop_precedents(Precedents *precedents);

/* The stage that this SKIP begins, or NULL. It gets one once it has passed over enough different texts. */
Stage *stage_at(Precedents *precedents, const Program *program, const Step *skip, const uint8_t *text, int32_t length);

#ifdef KERF_X64
TARGET_AVX2 static inline bool begins_like_avx2(const Precedent *known, const uint8_t *line) {
  const __m256i *text = (const __m256i *)line, *mask = (const __m256i *)known->mask,
                *expected = (const __m256i *)known->expected;
  __m256i first = _mm256_and_si256(_mm256_xor_si256(_mm256_loadu_si256(text), _mm256_loadu_si256(expected)),
                                   _mm256_loadu_si256(mask));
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
TARGET_AVX2 static inline unsigned fitting_keys_avx2(const Stage *stage, uint64_t key) {
  unsigned fitting = 0;
  for (int i = 0; i < PRECEDENTS; i += 4) {
    const __m256i masked = _mm256_and_si256(_mm256_set1_epi64x((long long)key),
                                            _mm256_loadu_si256((const __m256i *)(stage->key_masks + i)));
    const __m256i equal = _mm256_cmpeq_epi64(masked, _mm256_loadu_si256((const __m256i *)(stage->keys + i)));
    fitting |= (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(equal)) << i;
  }
  return fitting;
}
#endif

/* Tries every key: which one fits changes from line to line, and a branch on it would often be guessed wrong. */
static ALWAYS_INLINE unsigned fitting_keys(const Stage *stage, uint64_t key, const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2) return fitting_keys_avx2(stage, key);
#endif
  (void)has_avx2;
  unsigned fitting = 0;
  for (size_t i = 0; i < stage->count; i++) fitting |= (unsigned)((key & stage->key_masks[i]) == stage->keys[i]) << i;
  return fitting;
}

static ALWAYS_INLINE const Precedent *precedent_for(const Stage *stage, const uint8_t *line, const bool has_avx2) {
  /* With nothing to choose, the processor can go on to the next piece before this one is compared. */
  if (stage->count == 1) return begins_like(stage->precedents, line, has_avx2) ? stage->precedents : NULL;
  unsigned fitting = fitting_keys(stage, eight_at(line + stage->key_at), has_avx2) & ((1u << stage->count) - 1);
  for (; fitting; fitting &= fitting - 1)
    if (begins_like(&stage->precedents[lowest_bit(fitting)], line, has_avx2))
      return &stage->precedents[lowest_bit(fitting)];
  return NULL;
}

#endif
