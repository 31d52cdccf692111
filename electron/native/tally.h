/* Sums up the heads of a block's lines. */
#ifndef KERF_TALLY_H
#define KERF_TALLY_H

#include "heads.h"

enum { KINDS = 16 };

/* Without a time among the lines, `earliest` is +∞, `latest` −∞, and `first` and `last` are NaN. */
typedef struct {
  double stamped, earliest, latest, first, last, steps_back;
  double by_kind[KINDS];
} Tally;

/* Also lists the lines that did not match and are not indented, for which `strays` has room. Returns how many. */
size_t tally_heads(const Lines *lines, Heads heads, Tally *tally, int32_t *strays);

#endif
