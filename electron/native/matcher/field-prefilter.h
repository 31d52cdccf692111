/* The field prefilter: keeps the lines whose fields may meet a query's conditions. */
#ifndef KERF_FIELD_PREFILTER_H
#define KERF_FIELD_PREFILTER_H

#include "../simd/kernels.h"
#include "match-lines.h"
#include "predicate-cache.h"

/* One condition: the matcher that finds the field, and the cached results for its values. */
typedef struct {
  Matcher *matcher;
  CachedPredicate *predicate_cache;
  double *pass_rate; /* of the lines last tested */
} Condition;

enum { MAX_CONDITIONS = 16 };

typedef struct {
  Search search; /* every passing entry holds one of these, if there are any */
  Condition conditions[MAX_CONDITIONS];
  size_t condition_count;
  /* Each holds `capacity` lines. Afterwards `lines` lists those kept, and `undecided` marks the ones to be parsed. */
  int32_t *lines, *spans;
  uint8_t *undecided, *results;
  size_t capacity;
} Prefilter;

typedef struct {
  size_t selected, kept, undecided;
} PrefilterCounts;

/*
 * The last line is always tested, as its entry may go on beyond the block. False if there are more lines than
 * `capacity`, or the callback says to stop.
 */
bool run_prefilter(const Prefilter *prefilter, const Lines *lines, const Callback *callback, PrefilterCounts *outcome);

#endif
