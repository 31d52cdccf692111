/* The predicate cache: whether a field's value meets a condition. JavaScript tests each distinct text once. */
#ifndef KERF_PREDICATE_CACHE_H
#define KERF_PREDICATE_CACHE_H

#include "match-lines.h"

/* JavaScript replaces CACHE_MISS with one of the first three plus JUST_TESTED. */
typedef enum { FAILS, PASSES, UNDECIDED, CACHE_MISS, JUST_TESTED } PredicateResult;

enum { MAX_CACHED_VALUE_BYTES = 30, PREDICATE_SLOTS = 8192 };

typedef struct {
  uint8_t text[MAX_CACHED_VALUE_BYTES];
  uint8_t tag; /* the text's length, and whether a quote is before it; 0 for none */
  uint8_t result;
} CachedPredicate;

/* Looks up the result for each selected line's value, and returns how many are CACHE_MISS. */
size_t look_up_results(const CachedPredicate *table, const Lines *lines, Selection selected, uint8_t *results);

/*
 * Caches the new results and drops the lines that fail. An undecided line stays undecided. Returns how many are left.
 */
size_t keep_passing(CachedPredicate *table, const Lines *lines, Selection selected, const uint8_t *results,
                    uint8_t *undecided);

#endif
