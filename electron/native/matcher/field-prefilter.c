#include "field-prefilter.h"

#define HITS 512

static void mark_hits(const Lines *lines, const Kernels *kernels, Literal *literal, uint8_t *marks) {
  const int64_t from = (int64_t)lines->breaks[0] + 1, to = lines->breaks[lines->count];
  if (from < 0 || to < from || (size_t)to > lines->length) return;
  int32_t hits[HITS];
  size_t line = 0;
  for (size_t at = (size_t)from, count = HITS; count == HITS; at = (size_t)hits[HITS - 1] + 1) {
    count = kernels->find(lines->bytes, at, (size_t)to, literal, hits, HITS);
    for (size_t i = 0; i < count; i++) {
      /* How many lines lie between two hits is seldom guessed right, so the next eight are counted without a branch. */
      for (size_t passed = 8; passed == 8 && line + 8 <= lines->count; line += passed) {
        passed = 0;
        for (size_t next = 1; next <= 8; next++) passed += lines->breaks[line + next] < hits[i];
      }
      while (line + 1 < lines->count && lines->breaks[line + 1] < hits[i]) line++;
      if (line < lines->count) marks[line] = 1;
    }
    if (count < HITS) break;
  }
}

static uint8_t highest_in(const Lines *lines, const Kernels *kernels) {
  const int64_t from = (int64_t)lines->breaks[0] + 1, to = lines->breaks[lines->count];
  if (from < 0 || to < from || (size_t)to > lines->length) return ALL_ASCII;
  return kernels->highest(lines->bytes, (size_t)from, (size_t)to);
}

/* Lists the lines in which a literal begins, and the last; without literals, all. */
static size_t select_lines(const Lines *lines, const Search *search, uint8_t *marks, int32_t *selected) {
  if (lines->count == 0) return 0;
  memset(marks, search->count == 0, lines->count);
  uint8_t highest = 0; /* until a literal needs it */
  for (size_t i = 0; i < search->count; i++) {
    Literal *const literal = &search->literals[i];
    if (literal->highest > ALL_ASCII && highest == 0) highest = highest_in(lines, search->kernels);
    if (literal->highest == ALL_ASCII || literal->highest <= highest) mark_hits(lines, search->kernels, literal, marks);
  }
  marks[lines->count - 1] = 1;
  size_t count = 0;
  for (size_t line = 0; line < lines->count; count += marks[line++]) selected[count] = (int32_t)line;
  return count;
}

/* Returns how many of the `count` lines are left, or -1. */
static ptrdiff_t apply_condition(const Prefilter *prefilter, size_t condition_index, const Lines *lines, size_t count,
                                 const Callback *callback) {
  const Condition *condition = &prefilter->conditions[condition_index];
  const Selection selected = {prefilter->lines, count, prefilter->spans};
  if (!match_values(condition->matcher, lines, selected, prefilter->search.kernels->has_avx2, callback,
                    condition_index))
    return -1;
  const bool has_misses = look_up_results(condition->predicate_cache, lines, selected, prefilter->results) > 0;
  if (has_misses && callback->call(callback, TEST_VALUES, condition_index, count) < 0) return -1;
  const size_t kept =
      keep_passing(condition->predicate_cache, lines, selected, prefilter->results, prefilter->undecided);
  *condition->pass_rate = (double)kept / (double)count;
  return (ptrdiff_t)kept;
}

/* The most selective condition goes first, and leaves the others least to do. */
static size_t most_selective(const Prefilter *prefilter, unsigned left) {
  size_t best = lowest_bit(left);
  for (size_t i = best + 1; i < prefilter->condition_count; i++)
    if (left >> i & 1 && *prefilter->conditions[i].pass_rate < *prefilter->conditions[best].pass_rate) best = i;
  return best;
}

bool run_prefilter(const Prefilter *prefilter, const Lines *lines, const Callback *callback, PrefilterCounts *outcome) {
  if (lines->count > prefilter->capacity) return false;
  const size_t selected = select_lines(lines, &prefilter->search, prefilter->results, prefilter->lines);
  memset(prefilter->undecided, 0, selected);
  ptrdiff_t kept = (ptrdiff_t)selected;
  for (unsigned left = (1u << prefilter->condition_count) - 1; left != 0 && kept > 0;) {
    const size_t condition_index = most_selective(prefilter, left);
    kept = apply_condition(prefilter, condition_index, lines, (size_t)kept, callback);
    left &= ~(1u << condition_index);
  }
  *outcome = (PrefilterCounts){selected, (size_t)kept, 0};
  for (ptrdiff_t i = 0; i < kept; i++) outcome->undecided += prefilter->undecided[i];
  return kept >= 0;
}
