/* Sums up the heads of a block's lines. */
#ifndef KERF_TALLY_H
#define KERF_TALLY_H

#include "heads.h"

enum { LEVEL_CODES = 8 };

/* A row of the index, as electron/engine/blocks/block-summary.ts describes it. */
typedef struct {
  double first_offset, entries, lines, stamped, earliest, latest, first, last, steps_back, unmatched;
  double by_level[LEVEL_CODES];
} Summary;

/*
 * Leaves `unmatched` at 0, and lists the lines that may be: those that did not match and are not indented. Returns how
 * many. `base` is the offset of the lines' first byte.
 */
size_t tally_heads(const Lines *lines, Heads heads, double base, Summary *summary, int32_t *strays);

#endif
