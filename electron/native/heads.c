#include "heads.h"

#include <math.h>

#include "match.h"

#define MOST_LINE_BYTES (1 << 20)

/* False for a line that only JavaScript reads: one that is huge, lacks the slack, or may begin with a NUL or a
 * byte-order mark. */
static inline bool bounds_of(const Lines *lines, size_t line, int32_t *start, int32_t *end) {
  const int64_t from = (int64_t)lines->breaks[line] + 1, to = lines->breaks[line + 1];
  if (from < 0 || (uint64_t)(to - from) > MOST_LINE_BYTES || (size_t)to + SLACK_BYTES > lines->length) return false;
  *start = (int32_t)from, *end = (int32_t)to - (to > from && lines->bytes[to - 1] == '\r');
  return *end == *start || (lines->bytes[from] != 0 && lines->bytes[from] != 0xef);
}

/* The kind of a line that has matched, with its time left in the match; -1 if either has yet to be learnt. */
static ALWAYS_INLINE int kind_of_match(Match *match, Learnt *learnt, const bool has_avx2) {
  const int32_t time_start = START_OF(match->spans.time), time_end = END_OF(match->spans.time);
  if (time_start < 0 || time_end < time_start)
    match->time = NAN;
  else if (!match->matched->least && read_stamp(match, time_start, time_end, has_avx2) < 0)
    return -1;
  const int32_t start = START_OF(match->spans.value), length = END_OF(match->spans.value) - start;
  const bool has_level = start >= 0 && length > 0;
  const int level =
      level_of(learnt, match->matched->variant, match->bytes + (has_level ? start : 0), has_level ? length : 0);
  return level < 0 ? -1 : level + 1;
}

static ALWAYS_INLINE size_t read_heads_with(const Program *program, Learnt *learnt, const Lines lines, size_t first,
                                            Heads heads, const bool has_avx2) {
  Match match = {.program = program, .learnt = learnt, .bytes = lines.bytes};
  Choice choices[MOST_CHOICES];
  size_t line = first;
  for (int32_t start, end; line < lines.count && bounds_of(&lines, line, &start, &end); line++) {
    learnt->asked.tag = 0;
    begin_match(&match, start, end);
    const Outcome outcome = run(&match, program->steps, start, choices, has_avx2);
    const int kind = outcome == MATCHED ? kind_of_match(&match, learnt, has_avx2) : outcome == NO_MATCH ? 0 : -1;
    if (kind < 0) break;
    heads.times[line] = kind > 0 ? match.time : NAN, heads.kinds[line] = (uint8_t)kind;
  }
  return line;
}

static inline void prefetch_line(const Lines *lines, size_t line) {
  const size_t start = (size_t)lines->breaks[line];
  for (size_t at = start; at < start + 192 && at < lines->length; at += 64) PREFETCH(lines->bytes + at);
}

static ALWAYS_INLINE size_t find_values_with(const Program *program, Learnt *learnt, const Lines lines, size_t first,
                                             Chosen chosen, const bool has_avx2) {
  Match match = {.program = program, .learnt = learnt, .bytes = lines.bytes};
  Choice choices[MOST_CHOICES];
  for (size_t i = first; i < chosen.count; i++) {
    int32_t start, end, *const span = chosen.spans + 2 * i;
    span[0] = span[1] = -1;
    if (i + 2 < chosen.count && (size_t)chosen.lines[i + 2] < lines.count)
      prefetch_line(&lines, (size_t)chosen.lines[i + 2]);
    if ((size_t)chosen.lines[i] >= lines.count || !bounds_of(&lines, (size_t)chosen.lines[i], &start, &end)) continue;
    begin_match(&match, start, end);
    const Outcome outcome = run(&match, program->steps, start, choices, has_avx2);
    if (outcome == NEW_STAMP) return i;
    const uint64_t value = match.spans.value;
    if (outcome == MATCHED && START_OF(value) >= 0 && END_OF(value) > START_OF(value))
      span[0] = START_OF(value), span[1] = END_OF(value);
  }
  return chosen.count;
}

#ifdef KERF_X64
TARGET_AVX2 INLINE_ALL static size_t read_heads_avx2(const Program *program, Learnt *learnt, Lines lines, size_t first,
                                                     Heads heads) {
  return read_heads_with(program, learnt, lines, first, heads, true);
}

TARGET_AVX2 INLINE_ALL static size_t find_values_avx2(const Program *program, Learnt *learnt, Lines lines, size_t first,
                                                      Chosen chosen) {
  return find_values_with(program, learnt, lines, first, chosen, true);
}
#endif

/* Returns the first line from `first` on that it cannot tell, or their count. */
static size_t read_heads(const Program *program, Learnt *learnt, const Lines *lines, size_t first, Heads heads,
                         bool has_avx2) {
  learnt->asked.tag = 0;
#ifdef KERF_X64
  if (has_avx2) return read_heads_avx2(program, learnt, *lines, first, heads);
#endif
  (void)has_avx2;
  return read_heads_with(program, learnt, *lines, first, heads, false);
}

/* Returns the first of the chosen from `first` on that has a new kind of stamp, or their count. */
static size_t find_values(const Program *program, Learnt *learnt, const Lines *lines, size_t first, Chosen chosen,
                          bool has_avx2) {
  learnt->asked.tag = 0;
#ifdef KERF_X64
  if (has_avx2) return find_values_avx2(program, learnt, *lines, first, chosen);
#endif
  (void)has_avx2;
  return find_values_with(program, learnt, *lines, first, chosen, false);
}

/* A question costs about three lines in JavaScript, so a log whose stamps are far apart is better read there. */
static bool may_ask_again(size_t questions, size_t lines) { return questions < 40 + lines / 4; }

size_t tell_heads(Pupil *pupil, const Lines *lines, Heads heads, bool has_avx2, const Asker *asker) {
  size_t line = 0;
  for (size_t questions = 0; line < lines->count; questions++, line++) {
    line = read_heads(pupil->program, &pupil->learnt, lines, line, heads, has_avx2);
    if (line == lines->count || !may_ask_again(questions, line) || asker->ask(asker, READ_LINE, 0, line) < 0) break;
  }
  return line;
}

bool tell_values(Pupil *pupil, const Lines *lines, Chosen chosen, bool has_avx2, const Asker *asker, size_t which) {
  size_t done = 0;
  for (size_t questions = 0; done < chosen.count; questions++, done++) {
    done = find_values(pupil->program, &pupil->learnt, lines, done, chosen, has_avx2);
    if (done == chosen.count || !may_ask_again(questions, done)) break;
    if (asker->ask(asker, READ_LINE, which, (size_t)chosen.lines[done]) < 0) return false;
  }
  for (size_t i = 2 * done; i < 2 * chosen.count; i++) chosen.spans[i] = -1;
  return true;
}
