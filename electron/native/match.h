/* Runs a program over one line. It is all inline, so that each caller gets a loop without the choices it has made. */
#ifndef KERF_MATCH_H
#define KERF_MATCH_H

#include "learnt.h"
#include "members.h"
#include "program.h"
#include "vectors.h"

/* So many bytes after a line's end can be read, which spares every step a check. */
#define SLACK_BYTES 64

#define WORD_ROOT 1
#define WORD_DOUBTFUL 0x10
/* Far below the limits of the JavaScript matcher, which therefore has the last word on a troublesome line. */
#define MOST_STEPS 500
#define MOST_RUN_BYTES 100000 /* that matcher may give back every byte of a run, and counts each */
#define MOST_CHOICES 48

/* NEW_STAMP is the kind of UNKNOWN that a lesson may cure. */
typedef enum { NO_MATCH, MATCHED, UNKNOWN, NEW_STAMP } Outcome;

/* Each holds a start in its low half and an end in its high half. They are copied often, and so fit two registers. */
typedef struct {
  uint64_t time, value;
} Spans;

#define NO_SPAN UINT64_MAX
#define START_OF(span) ((int32_t)(uint32_t)(span))
#define END_OF(span) ((int32_t)(uint32_t)((span) >> 32))

typedef struct {
  const Program *program;
  Learnt *learnt;
  const uint8_t *bytes;
  int32_t start, end;
  int steps, run_bytes;
  int32_t word_start, word_end; /* the level word last looked for */
  /* What a match leaves. */
  const Step *matched;
  Spans spans;
  double time; /* of the stamp last read */
} Match;

/* A way on that is left to try: a step, or with `run` set the next length of that run. */
typedef struct {
  const Step *next, *run;
  int32_t at, limit;
  Spans spans;
} Choice;

static inline void begin_match(Match *match, int32_t start, int32_t end) {
  match->start = start, match->end = end, match->steps = MOST_STEPS, match->run_bytes = MOST_RUN_BYTES;
  match->word_start = -1;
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
  for (int i = 0; has_avx2 && i < 4; i++)
    if (!table[bytes[at + i]]) return at + i < limit ? at + i : limit;
  return end_of_run(bytes, table, at, limit, has_avx2);
}

static inline bool is_ascii(const uint8_t *bytes, int32_t from, int32_t to) {
  uint8_t all = 0;
  for (int32_t at = from; at < to; at++) all |= bytes[at];
  return all < 128;
}

/* The end of the word at `at` if it surely names a level, else -1. */
static inline int32_t end_of_word(Match *match, int32_t at, int32_t end) {
  if (at == match->word_start && end == match->end) return match->word_end;
  const uint16_t *words = match->program->words;
  size_t state = WORD_ROOT;
  match->word_start = end == match->end ? at : -1;
  for (; at < end && state != 0 && (uint8_t)((match->bytes[at] | 32) - 'a') < 26; at++) {
    state = words[state * WORD_ROW + (match->bytes[at] & 31)];
    if (state >= match->program->word_states) state = 0;
  }
  return match->word_end = words[state * WORD_ROW] == 0 || words[state * WORD_ROW] >= WORD_DOUBTFUL ? -1 : at;
}

static inline bool has_shape(Match *match, const StampShape *shape, int32_t at, int32_t end) {
  const uint8_t *text = match->bytes + at;
  size_t length = shape->length, room = (size_t)(end - at);
  if (length == 0 || room < length || (room == length ? -1 : text[length]) != shape->follower) return false;
  if (!looks_like(shape, text)) return false;
  return room <= length + 1 || shape->after[text[length + 1]] || end_of_word(match, at + (int32_t)length + 1, end) >= 0;
}

/* Sets the match's time and returns the stamp's end; -1 if no such stamp has been learnt. */
static ALWAYS_INLINE int32_t read_stamp(Match *match, int32_t at, int32_t end, const bool has_avx2) {
  for (size_t age = 1; age <= STAMP_SHAPES; age++) {
    const StampShape *shape = &match->learnt->shapes[(match->learnt->next_shape - age) % STAMP_SHAPES];
    if (!has_shape(match, shape, at, end)) continue;
    const int64_t micros = micros_in(shape, match->bytes + at, has_avx2);
    if (micros < 0) return -1;
    match->time = shape->base + (double)micros;
    return at + (int32_t)shape->length;
  }
  return -1;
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

static ALWAYS_INLINE bool pass_text(Match *match, const Step *step, int32_t *at) {
  const int32_t after = *at + step->text_length;
  if ((eight_at(match->bytes + *at) & step->text_mask) != step->text || after > match->end) return false;
  *at = after;
  return true;
}

static NEVER_INLINE Outcome run_aside(Match *match, const Step *step, int32_t at);

static inline Outcome look_ahead(Match *match, const Step *step, int32_t at) {
  if (step->operation != SET || step->text_length > 0 || step[1].operation != MATCH) return run_aside(match, step, at);
  return at < match->end && step->table[match->bytes[at]] ? MATCHED : NO_MATCH;
}

/* Counting and giving back are by character, so beyond ASCII only a plain greedy run is told here. */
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
        if (at - from < step->least || !pass_text(match, step++, &at)) break;
        continue;
      }
      case BYTE:
        if (!pass_text(match, step++, &at)) break;
        continue;
      case SET:
        if (at == end || !step->table[bytes[at]]) break;
        if (bytes[at++] >= 128) return UNKNOWN;
        if (!pass_text(match, step++, &at)) break;
        continue;
      case RUN: {
        if (end - at < step->least) break;
        const bool is_lazy = step->variant == LAZY;
        const int32_t from = at, least = at + step->least, most = step->most < end - at ? at + step->most : end;
        at = end_of_any_run(bytes, step->table, at, is_lazy ? least : most, has_avx2);
        if ((match->run_bytes -= at - from) < 0) return UNKNOWN;
        if (step->table[255] && !is_ascii(bytes, from, step->most == INT32_MAX && at > least ? least : at))
          return UNKNOWN;
        if (at < least) break;
        if (is_lazy || (step->variant == GREEDY && at > least)) {
          if (top == choices + MOST_CHOICES) return UNKNOWN;
          *top++ = (Choice){step + 1, step, at, is_lazy ? most : least, spans};
        }
        step++;
        continue;
      }
      case SPLIT: {
        const uint8_t ways = at < end ? step->table[bytes[at]] : FIRST_WAY | SECOND_WAY;
        if (ways == 0) break;
        if (ways == (FIRST_WAY | SECOND_WAY)) {
          if (top == choices + MOST_CHOICES) return UNKNOWN;
          *top++ = (Choice){step->target, NULL, at, 0, spans};
        }
        if (ways & FIRST_WAY)
          step++;
        else
          step = step->target;
        continue;
      }
      case JUMP:
        if (--match->steps < 0) return UNKNOWN;
        step = step->target;
        continue;
      case SAVE:
        spans = with_saved(spans, (Slot)step++->variant, at);
        continue;
      case STAMP: {
        if (at == end || !step->table[bytes[at]]) break;
        const int32_t from = at;
        if ((at = read_stamp(match, at, end, has_avx2)) < 0) return NEW_STAMP;
        spans.time = (uint64_t)at << 32 | (uint32_t)from;
        if (!pass_text(match, step++, &at)) break;
        continue;
      }
      case WORD:
        if ((at = end_of_word(match, at, end)) < 0) break;
        step++;
        continue;
      case LOOK: {
        const Outcome ahead = look_ahead(match, step + 1, at);
        if (ahead >= UNKNOWN) return ahead;
        if ((ahead == MATCHED) == (step->variant != 0)) break;
        step = step->target;
        continue;
      }
      case BOUNDARY: {
        const bool before = at > match->start && step->table[bytes[at - 1]], after = at < end && step->table[bytes[at]];
        if ((before != after) == (step->variant != 0)) break;
        step++;
        continue;
      }
      case START:
      case END:
        if (at != (step->operation == START ? match->start : end)) break;
        step++;
        continue;
      case MEMBER: {
        const Member member = find_member((Record){bytes, end}, match->start, step->table, step->least, has_avx2);
        if (member.start < 0) return UNKNOWN;
        const uint64_t span = (uint64_t)member.end << 32 | (uint32_t)member.start;
        if (step++->variant == TIME_START)
          spans.time = span;
        else
          spans.value = span;
        continue;
      }
      default:
        match->matched = step, match->spans = spans;
        return MATCHED;
    }

    /* Take up the latest choice that has a way left. A run moves on to where what follows it may begin. */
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
          may_follow = at == end || again->onward[bytes[at]];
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

static NEVER_INLINE Outcome run_aside(Match *match, const Step *step, int32_t at) {
  Choice choices[MOST_CHOICES];
  return (match->steps -= 16) < 0 ? UNKNOWN : run(match, step, at, choices, false);
}

#endif
