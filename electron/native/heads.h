/*
 * Runs a program over many lines, without a call into JavaScript. At a line for which it has not learnt enough it
 * stops; JavaScript reads that line, and what it found comes back as a lesson.
 */
#ifndef KERF_HEADS_H
#define KERF_HEADS_H

#include "learnt.h"
#include "program.h"

typedef struct {
  const uint8_t *bytes;
  size_t length;
  const int32_t *breaks; /* line n runs from breaks[n] + 1 up to breaks[n + 1] */
  size_t count;
} Lines;

typedef struct {
  double *times;  /* NaN for none */
  uint8_t *kinds; /* 0 for a line that does not match, else 1 plus its level */
} Heads;

/* Fills in the heads of the lines from `first` on, and returns the first that it cannot tell, or their count. */
size_t read_heads(const Program *program, Learnt *learnt, const Lines *lines, size_t first, Heads heads, bool has_avx2);

typedef struct {
  const int32_t *lines;
  size_t count;
  int32_t *spans; /* for each, where its value starts and ends; -1 twice if it has none, or in doubt */
} Chosen;

/* Finds the value in the chosen lines from `first` on. Returns the first with a new kind of stamp, or their count. */
size_t find_values(const Program *program, Learnt *learnt, const Lines *lines, size_t first, Chosen chosen, bool has_avx2);

#endif
