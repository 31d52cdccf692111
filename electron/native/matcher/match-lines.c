#include "match-lines.h"

#include <math.h>

#include "match.h"

#define MAX_LINE_BYTES (1 << 20)

/*
 * False for a line that only JavaScript parses: one that is huge, lacks the padding, or may begin with a NUL or a
 * byte-order mark.
 */
static inline bool bounds_of(const Lines *lines, size_t line, int32_t *start, int32_t *end) {
  const int64_t from = (int64_t)lines->breaks[line] + 1, to = lines->breaks[line + 1];
  if (from < 0 || (uint64_t)(to - from) > MAX_LINE_BYTES || (size_t)to + PADDING_BYTES > lines->length) return false;
  *start = (int32_t)from, *end = (int32_t)to - (to > from && lines->bytes[to - 1] == '\r');
  return *end == *start || (lines->bytes[from] != 0 && lines->bytes[from] != 0xef);
}

/* The kind of a line that has matched, with its time left in the match; -1 if its timestamp or level is not cached. */
static ALWAYS_INLINE int kind_of_match(Match *match, ParseCache *cache, const bool has_avx2) {
  const int32_t time_start = START_OF(match->spans.time), time_end = END_OF(match->spans.time);
  if (time_start < 0 || time_end < time_start)
    match->time = NAN;
  else if (!match->matched->min && read_timestamp(match, time_start, time_end, has_avx2) < 0)
    return -1;
  const int32_t start = START_OF(match->spans.value), length = END_OF(match->spans.value) - start;
  const bool has_level = start >= 0 && length > 0;
  const int level =
      level_of(cache, match->matched->variant, match->bytes + (has_level ? start : 0), has_level ? length : 0);
  return level < 0 ? -1 : level + 1;
}

static ALWAYS_INLINE size_t read_headers_with(const Program *program, ParseCache *cache, const Lines lines,
                                              size_t first, Headers headers, const bool has_avx2) {
  Match match = {.program = program, .cache = cache, .bytes = lines.bytes};
  Choice choices[MAX_CHOICES];
  size_t line = first;
  for (int32_t start, end; line < lines.count; line++) {
    if (headers.skipped && headers.skipped[line]) continue;
    if (!bounds_of(&lines, line, &start, &end)) break;
    cache->missed_level.tag = 0;
    begin_match(&match, start, end);
    const Outcome outcome = run(&match, program->steps, start, choices, has_avx2);
    const int kind = outcome == MATCHED ? kind_of_match(&match, cache, has_avx2) : outcome == NO_MATCH ? 0 : -1;
    if (kind < 0) break;
    headers.times[line] = kind > 0 ? match.time : NAN, headers.kinds[line] = (uint8_t)kind;
  }
  return line;
}

static inline void prefetch_line(const Lines *lines, size_t line) {
  const size_t start = (size_t)lines->breaks[line];
  for (size_t at = start; at < start + 192 && at < lines->length; at += 64) PREFETCH(lines->bytes + at);
}

static ALWAYS_INLINE size_t find_values_with(const Program *program, ParseCache *cache, const Lines lines, size_t first,
                                             Selection selected, const bool has_avx2) {
  Match match = {.program = program, .cache = cache, .bytes = lines.bytes};
  Choice choices[MAX_CHOICES];
  for (size_t i = first; i < selected.count; i++) {
    int32_t start, end, *const span = selected.spans + 2 * i;
    span[0] = span[1] = -1;
    if (i + 2 < selected.count && (size_t)selected.lines[i + 2] < lines.count)
      prefetch_line(&lines, (size_t)selected.lines[i + 2]);
    if ((size_t)selected.lines[i] >= lines.count || !bounds_of(&lines, (size_t)selected.lines[i], &start, &end))
      continue;
    begin_match(&match, start, end);
    const Outcome outcome = run(&match, program->steps, start, choices, has_avx2);
    if (outcome == TIMESTAMP_MISS) return i;
    const uint64_t value = match.spans.value;
    if (outcome == MATCHED && START_OF(value) >= 0 && END_OF(value) > START_OF(value))
      span[0] = START_OF(value), span[1] = END_OF(value);
  }
  return selected.count;
}

#ifdef KERF_X64
TARGET_AVX2 INLINE_ALL static size_t read_headers_avx2(const Program *program, ParseCache *cache, Lines lines,
                                                       size_t first, Headers headers) {
  return read_headers_with(program, cache, lines, first, headers, true);
}

TARGET_AVX2 INLINE_ALL static size_t find_values_avx2(const Program *program, ParseCache *cache, Lines lines,
                                                      size_t first, Selection selected) {
  return find_values_with(program, cache, lines, first, selected, true);
}
#endif

/* Returns the first line from `first` on that JavaScript has to parse, or the number of lines. */
static size_t read_headers(const Program *program, ParseCache *cache, const Lines *lines, size_t first, Headers headers,
                           bool has_avx2) {
  cache->missed_level.tag = 0;
#ifdef KERF_X64
  if (has_avx2) return read_headers_avx2(program, cache, *lines, first, headers);
#endif
  (void)has_avx2;
  return read_headers_with(program, cache, *lines, first, headers, false);
}

/* Returns the first of the selected lines from `first` on that misses the timestamp cache, or their number. */
static size_t find_values(const Program *program, ParseCache *cache, const Lines *lines, size_t first,
                          Selection selected, bool has_avx2) {
  cache->missed_level.tag = 0;
#ifdef KERF_X64
  if (has_avx2) return find_values_avx2(program, cache, *lines, first, selected);
#endif
  (void)has_avx2;
  return find_values_with(program, cache, *lines, first, selected, false);
}

/* A callback costs as much as parsing three lines in JavaScript, so a log that often misses the cache is left to it. */
static bool may_call_back(size_t calls, size_t lines) { return calls < 40 + lines / 4; }

size_t match_headers(Matcher *matcher, const Lines *lines, Headers headers, bool has_avx2, const Callback *callback) {
  size_t line = 0;
  for (size_t calls = 0; line < lines->count; calls++, line++) {
    line = read_headers(matcher->program, &matcher->cache, lines, line, headers, has_avx2);
    if (line == lines->count || !may_call_back(calls, line) || callback->call(callback, PARSE_LINE, 0, line) < 0) break;
  }
  return line;
}

bool match_values(Matcher *matcher, const Lines *lines, Selection selected, bool has_avx2, const Callback *callback,
                  size_t condition_index) {
  size_t done = 0;
  for (size_t calls = 0; done < selected.count; calls++, done++) {
    done = find_values(matcher->program, &matcher->cache, lines, done, selected, has_avx2);
    if (done == selected.count || !may_call_back(calls, done)) break;
    if (callback->call(callback, PARSE_LINE, condition_index, (size_t)selected.lines[done]) < 0) return false;
  }
  for (size_t i = 2 * done; i < 2 * selected.count; i++) selected.spans[i] = -1;
  return true;
}
