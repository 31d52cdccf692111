/*
 * A backtracking matcher that runs a program over one line. It is all inline, so that each caller gets a copy
 * specialised for its instruction set.
 */
#ifndef KERF_MATCH_H
#define KERF_MATCH_H

#include "../simd/intrinsics.h"
#include "json-member.h"
#include "logfmt-pair.h"
#include "parse-cache.h"
#include "program.h"
#include "table-cells.h"

/* So many bytes after a line's end can be read, which spares every step a check. */
#define PADDING_BYTES 64

#define WORD_ROOT 1
#define WORD_AMBIGUOUS 0x10
/* Far below the limits of the JavaScript matcher, so that it alone decides when a line is too costly to match. */
#define MAX_STEPS 500
#define MAX_RUN_BYTES 100000 /* that matcher may give back every byte of a run, and counts each */
#define MAX_CHOICES 48

/* UNKNOWN leaves the line to JavaScript. So does TIMESTAMP_MISS, after which caching the result may help. */
typedef enum { NO_MATCH, MATCHED, UNKNOWN, TIMESTAMP_MISS } Outcome;

/* Each holds a start in its low half and an end in its high half. They are copied often, and so fit two registers. */
typedef struct {
  uint64_t time, value;
} Spans;

#define NO_SPAN UINT64_MAX
#define START_OF(span) ((int32_t)(uint32_t)(span))
#define END_OF(span) ((int32_t)(uint32_t)((span) >> 32))

typedef struct {
  const Program *program;
  ParseCache *cache;
  const uint8_t *bytes;
  int32_t start, end;
  int steps, run_bytes;
  /* What a match leaves. */
  const Step *matched;
  Spans spans;
  double time; /* of the timestamp last read */
} Match;

/* A backtracking point: a step to try, or with `run` set the next length of that run. */
typedef struct {
  const Step *next, *run;
  int32_t at, limit;
  Spans spans;
} Choice;

static inline void begin_match(Match *match, int32_t start, int32_t end) {
  match->start = start, match->end = end, match->steps = MAX_STEPS, match->run_bytes = MAX_RUN_BYTES;
}

#ifdef KERF_X64
/* Stops at any byte beyond ASCII, and may run past `limit`. */
TARGET_AVX2 static inline int32_t end_of_ascii_run(const uint8_t *bytes, const uint8_t *table, int32_t at,
                                                   int32_t limit) {
  const __m256i halves = _mm256_loadu_si256((const __m256i *)(table + 256)), low = _mm256_set1_epi8(15);
  const __m256i bits = _mm256_set_epi64x(0, (long long)0x8040201008040201, 0, (long long)0x8040201008040201);
  for (; at < limit; at += 32) {
    __m256i text = _mm256_loadu_si256((const __m256i *)(bytes + at));
    __m256i bit = _mm256_shuffle_epi8(bits, _mm256_and_si256(_mm256_srli_epi16(text, 4), low));
    __m256i absent =
        _mm256_cmpeq_epi8(_mm256_and_si256(_mm256_shuffle_epi8(halves, text), bit), _mm256_setzero_si256());
    uint32_t stops = (uint32_t)_mm256_movemask_epi8(absent);
    if (stops) return at + (int32_t)lowest_bit(stops);
  }
  return at;
}
#endif

static ALWAYS_INLINE int32_t end_of_run(const uint8_t *bytes, const uint8_t *table, int32_t at, int32_t limit,
                                        const bool has_avx2) {
#ifdef KERF_X64
  if (has_avx2 && (at = end_of_ascii_run(bytes, table, at, limit)) >= limit) return limit;
#endif
  (void)has_avx2;
  while (at < limit && table[bytes[at]]) at++;
  return at;
}

/* Short runs are common, and branches on their bytes are predicted where a vector's result must be waited for. */
static ALWAYS_INLINE int32_t end_of_any_run(const uint8_t *bytes, const uint8_t *table, int32_t at, int32_t limit,
                                            const bool has_avx2) {
  for (int i = 0; has_avx2 && i < 2; i++)
    if (!table[bytes[at + i]]) return at + i < limit ? at + i : limit;
  return end_of_run(bytes, table, at, limit, has_avx2);
}

static inline bool is_ascii(const uint8_t *bytes, int32_t from, int32_t to) {
  uint8_t all = 0;
  for (int32_t at = from; at < to; at++) all |= bytes[at];
  return all < 128;
}

/* How many of the eight bytes at `text` are letters, counted from the first. */
static inline int32_t leading_letters(const uint8_t *text) {
  const uint64_t ones = 0x0101010101010101u, word = load_u64(text), folded = (word | 32 * ones) & 127 * ones;
  const uint64_t others = (word | ~(folded + (128 - 'a') * ones) | (folded + (127 - 'z') * ones)) & 128 * ones;
  return others ? (int32_t)lowest_bit(others) / 8 : 8;
}

static NEVER_INLINE int32_t end_of_word_in_trie(const Program *program, const uint8_t *bytes, int32_t at, int32_t end) {
  const uint16_t *words = program->words;
  size_t state = WORD_ROOT;
  for (; at < end && state != 0 && (uint8_t)((bytes[at] | 32) - 'a') < 26; at++) {
    state = words[state * WORD_ROW + (bytes[at] & 31)];
    if (state >= program->word_states) state = 0;
  }
  return words[state * WORD_ROW] == 0 || words[state * WORD_ROW] >= WORD_AMBIGUOUS ? -1 : at;
}

/*
 * The end of the word at `at` if it surely names a level, else -1. Walking the trie takes a mispredicted branch
 * whenever the level changes, so short level words are cached.
 */
static ALWAYS_INLINE int32_t end_of_word(Match *match, int32_t at, int32_t end) {
  const int32_t length = leading_letters(match->bytes + at);
  if (length == 0 || length == 8 || length > end - at)
    return end_of_word_in_trie(match->program, match->bytes, at, end);
  const uint64_t word = load_u64(match->bytes + at) << (64 - 8 * length);
  uint64_t *const cached = &match->cache->words[word * 0x9E3779B97F4A7C15u >> 56];
  if (*cached == word) return at + length;
  if (end_of_word_in_trie(match->program, match->bytes, at, end) < 0) return -1;
  *cached = word;
  return at + length;
}

static ALWAYS_INLINE bool matches_cached_timestamp(Match *match, const CachedTimestamp *cached, int32_t at, int32_t end,
                                                   const bool has_avx2) {
  const uint8_t *text = match->bytes + at;
  const size_t length = cached->length, capacity = (size_t)(end - at);
  if (length - 1 >= capacity || !has_same_fixed_bytes(cached, text, has_avx2)) return false;
  if (capacity == length) return cached->next_byte < 0;
  if (text[length] != cached->next_byte) return false;
  return capacity == length + 1 || cached->after[text[length + 1]] ||
         end_of_word(match, at + (int32_t)length + 1, end) >= 0;
}

/* Sets the match's time and returns the timestamp's end; -1 on a cache miss. */
static ALWAYS_INLINE int32_t read_timestamp(Match *match, int32_t at, int32_t end, const bool has_avx2) {
  const CachedTimestamp *cached = match->cache->timestamps;
  while (!matches_cached_timestamp(match, cached, at, end, has_avx2))
    if (++cached == match->cache->timestamps + TIMESTAMP_SLOTS) return -1;
  const int64_t micros = micros_in(cached, match->bytes + at, has_avx2);
  if (micros < 0) return -1;
  match->time = cached->base + (double)micros;
  return at + (int32_t)cached->length;
}

static inline Spans with_saved(Spans spans, Slot slot, int32_t at) {
  if (slot == TIME_START)
    spans.time = NO_SPAN << 32 | (uint32_t)at;
  else if (slot == TIME_END)
    spans.time = (uint64_t)at << 32 | (uint32_t)spans.time;
  else if (slot == VALUE_START)
    spans.value = NO_SPAN << 32 | (uint32_t)at;
  else
    spans.value = (uint64_t)at << 32 | (uint32_t)spans.value;
  return spans;
}

static inline uint64_t span_of(Member member) { return (uint64_t)member.end << 32 | (uint32_t)member.start; }

static ALWAYS_INLINE bool match_text(Match *match, const Step *step, int32_t *at) {
  const int32_t after = *at + step->text_length;
  if ((load_u64(match->bytes + *at) & step->text_mask) != step->text || after > match->end) return false;
  *at = after;
  return true;
}

static NEVER_INLINE Outcome run_nested(Match *match, const Step *step, int32_t at);

/* Repeats count and backtrack by character, so beyond ASCII only a plain greedy run is decided here. */
static ALWAYS_INLINE Outcome run(Match *match, const Step *step, int32_t at, Choice *const choices,
                                 const bool has_avx2) {
  const uint8_t *const bytes = match->bytes;
  const int32_t end = match->end;
  Spans spans = {NO_SPAN, NO_SPAN};
  Choice *top = choices;

  for (;;) {
    switch (step->operation) {
      case SKIP: {
        const int32_t from = at;
        at = end_of_any_run(bytes, step->table, at, end, has_avx2);
        if ((match->run_bytes -= at - from) < 0) return UNKNOWN;
        if (at - from < step->min || !match_text(match, step, &at)) break;
        step = step->next;
        continue;
      }
      case BYTE:
        if (!match_text(match, step, &at)) break;
        step = step->next;
        continue;
      case SET:
        if (at == end || !step->table[bytes[at]]) break;
        if (bytes[at++] >= 128) return UNKNOWN;
        if (!match_text(match, step, &at)) break;
        step = step->next;
        continue;
      case REST:
        if ((match->run_bytes -= end - at) < 0) return UNKNOWN;
        at = end;
        step = step->next;
        continue;
      case OPTIONAL:
        if (at < end && step->table[bytes[at]] && bytes[at++] >= 128) return UNKNOWN;
        step = step->next;
        continue;
      case RUN: {
        if (end - at < step->min) break;
        const bool is_lazy = step->variant == LAZY;
        const int32_t from = at, min = at + step->min, max = step->max < end - at ? at + step->max : end;
        at = end_of_any_run(bytes, step->table, at, is_lazy ? min : max, has_avx2);
        if ((match->run_bytes -= at - from) < 0) return UNKNOWN;
        if (step->table[255] && !is_ascii(bytes, from, step->max == INT32_MAX && at > min ? min : at)) return UNKNOWN;
        if (at < min) break;
        /* The longest run seldom fits if the next step needs one of its bytes, so that attempt is not made. */
        if (step->variant == GREEDY && at > min && at < end && !step->follow_set[bytes[at]] && bytes[--at] >= 128)
          return UNKNOWN;
        if (is_lazy || (step->variant == GREEDY && at > min)) {
          if (top == choices + MAX_CHOICES) return UNKNOWN;
          *top++ = (Choice){step->next, step, at, is_lazy ? max : min, spans};
        }
        step = step->next;
        continue;
      }
      case SPLIT:
        do {
          const size_t shortcut = at < end ? step->shortcuts[bytes[at]] : 0;
          if (shortcut != 0) {
            step = (const Step *)((const char *)step + shortcut);
          } else {
            if (top == choices + MAX_CHOICES) return UNKNOWN;
            *top++ = (Choice){step->target, NULL, at, 0, spans};
            step = step->next;
          }
        } while (step->operation == SPLIT);
        continue;
      case JUMP:
        if (--match->steps < 0) return UNKNOWN;
        step = step->target;
        continue;
      case SAVE:
        spans = with_saved(spans, (Slot)step->variant, at);
        step = step->next;
        continue;
      case TIMESTAMP: {
        if (at == end || !step->table[bytes[at]]) break;
        const int32_t from = at;
        if ((at = read_timestamp(match, at, end, has_avx2)) < 0) return TIMESTAMP_MISS;
        spans.time = (uint64_t)at << 32 | (uint32_t)from;
        if (!match_text(match, step, &at)) break;
        step = step->next;
        continue;
      }
      case WORD:
        if ((at = end_of_word(match, at, end)) < 0) break;
        step = step->next;
        continue;
      case VALUE_WORD: {
        const int32_t from = at;
        if ((at = end_of_word(match, at, end)) < 0) break;
        spans.value = (uint64_t)at << 32 | (uint32_t)from;
        step = step->next;
        continue;
      }
      case LOOK: {
        if (at < end && step->shortcuts[bytes[at]] != 0) {
          step = (const Step *)((const char *)step + step->shortcuts[bytes[at]]);
          continue;
        }
        const Outcome ahead = run_nested(match, step->next, at);
        if (ahead >= UNKNOWN) return ahead;
        if ((ahead == MATCHED) == (step->variant != 0)) break;
        step = step->target;
        continue;
      }
      case BOUNDARY: {
        const bool before = at > match->start && step->table[bytes[at - 1]], after = at < end && step->table[bytes[at]];
        if ((before != after) == (step->variant != 0)) break;
        step = step->next;
        continue;
      }
      case START:
      case END:
        if (at != (step->operation == START ? match->start : end)) break;
        step = step->next;
        continue;
      case MEMBER: {
        const Member member = find_member((Record){bytes, end}, match->start, step->table, step->min, has_avx2);
        if (member.start < 0) return bytes[match->start] == '{' ? UNKNOWN : NO_MATCH;
        const uint64_t span = span_of(member);
        if (step->variant == TIME_START)
          spans.time = span;
        else
          spans.value = span;
        step = step->next;
        continue;
      }
      case PAIR: {
        const Member pair = find_pair((Record){bytes, end}, match->start, step->table, step->min, has_avx2);
        if (pair.start < 0) return begins_with_pair((Record){bytes, end}, match->start, has_avx2) ? UNKNOWN : NO_MATCH;
        const uint64_t span = span_of(pair);
        if (step->variant == TIME_START) {
          /* Pairs alone may continue the entry above, so even a search for a value must check the timestamp. */
          if (read_timestamp(match, pair.start, pair.end, has_avx2) < 0) return TIMESTAMP_MISS;
          spans.time = span;
        } else {
          spans.value = span;
        }
        step = step->next;
        continue;
      }
      case CELLS: {
        const Columns columns = {step->min, step->max, step->variant};
        Member time = {-1, -1}, value = {-1, -1};
        if (!find_cells((Record){bytes, end}, match->start, (uint8_t)step->text, columns, &time, &value, has_avx2))
          break;
        spans = (Spans){span_of(time), span_of(value)};
        step = step->next;
        continue;
      }
      case FAIL:
        break;
      default:
        match->matched = step, match->spans = spans;
        return MATCHED;
    }

    /* Backtrack to the latest choice with an alternative left. A run moves on to where what follows it may begin. */
    for (;; top--) {
      if (top == choices) return NO_MATCH;
      Choice *choice = top - 1;
      const Step *again = choice->run;
      if (--match->steps < 0) return UNKNOWN;
      at = choice->at;
      if (again) {
        bool is_lazy = again->variant == LAZY, may_follow = false;
        while (!may_follow && at != choice->limit && (!is_lazy || again->table[bytes[at]])) {
          if (bytes[is_lazy ? at++ : --at] >= 128 || --match->steps < 0) return UNKNOWN;
          may_follow = at == end || again->follow_set[bytes[at]];
        }
        if (!may_follow) continue;
        choice->at = at;
      } else {
        top--;
      }
      step = choice->next, spans = choice->spans;
      break;
    }
  }
}

static NEVER_INLINE Outcome run_nested(Match *match, const Step *step, int32_t at) {
  Choice choices[MAX_CHOICES];
  return (match->steps -= 16) < 0 ? UNKNOWN : run(match, step, at, choices, false);
}

#endif
