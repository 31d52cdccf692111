/* Whether values meet a condition. JavaScript judges each text once, and the addon remembers what it said. */
#ifndef KERF_VERDICTS_H
#define KERF_VERDICTS_H

#include "heads.h"

/* JavaScript replaces ASKED with one of the first three plus NEW. */
typedef enum { FAILS, PASSES, IN_DOUBT, ASKED, NEW } Verdict;

enum { MOST_JUDGED_BYTES = 30, JUDGED_SLOTS = 8192 };

typedef struct {
  uint8_t text[MOST_JUDGED_BYTES];
  uint8_t tag; /* the text's length, and whether a quote is before it; 0 for none */
  uint8_t verdict;
} Judged;

/* Gives each chosen line's value a verdict, and returns how many are ASKED. */
size_t recall_verdicts(const Judged *table, const Lines *lines, Chosen chosen, uint8_t *verdicts);

/* Remembers the new verdicts and drops the lines that fail. A line's doubt, once raised, stays. Returns how many are
 * left. */
size_t keep_passing(Judged *table, const Lines *lines, Chosen chosen, const uint8_t *verdicts, uint8_t *doubts);

#endif
