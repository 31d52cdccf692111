#include "tally.h"

#include <math.h>

#define KINDS 16

static bool is_indented(const Lines *lines, size_t line) {
  const size_t start = (size_t)((int64_t)lines->breaks[line] + 1);
  return start < lines->length && (lines->bytes[start] == ' ' || lines->bytes[start] == '\t');
}

size_t tally_heads(const Lines *lines, Heads heads, double base, Summary *summary, int32_t *strays) {
  uint32_t by_kind[KINDS] = {0};
  size_t stray_count = 0, unstamped = 0, steps_back = 0;
  double earliest = INFINITY, latest = -INFINITY, first = NAN, last = NAN;
  for (size_t line = 0; line < lines->count; line++) {
    const double time = heads.times[line];
    by_kind[heads.kinds[line] % KINDS]++;
    /* The extremes can only be at the ends of a rising run of times. */
    if (time >= last) {
      last = time;
    } else if (isnan(time)) {
      unstamped++;
      if (heads.kinds[line] == 0 && !is_indented(lines, line)) strays[stray_count++] = (int32_t)line;
    } else {
      if (isnan(last))
        first = time;
      else
        steps_back++;
      if (time < earliest) earliest = time;
      if (last > latest) latest = last;
      last = time;
    }
  }
  size_t first_entry = 0;
  while (first_entry < lines->count && heads.kinds[first_entry] == 0) first_entry++;
  *summary = (Summary){
      .first_offset = first_entry < lines->count ? base + lines->breaks[first_entry] + 1 : (double)NAN,
      .entries = (double)(lines->count - by_kind[0]),
      .lines = (double)lines->count,
      .stamped = (double)(lines->count - unstamped),
      .earliest = earliest,
      .latest = last > latest ? last : latest,
      .first = first,
      .last = last,
      .steps_back = (double)steps_back,
  };
  for (size_t level = 0; level < LEVEL_CODES; level++) summary->by_level[level] = by_kind[1 + level];
  return stray_count;
}
