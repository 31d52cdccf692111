/*
 * Runs a program over many lines. At a line for which it has not learnt enough it asks JavaScript, which reads that
 * line and teaches it what it found.
 */
#ifndef KERF_HEADS_H
#define KERF_HEADS_H

#include "asker.h"
#include "learnt.h"
#include "program.h"

typedef struct {
  Program *program;
  Learnt learnt;
} Pupil;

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

/* Returns how many of the first lines are told; not all, if it had to ask too often. JavaScript fills in those it is
 * asked. */
size_t tell_heads(Pupil *pupil, const Lines *lines, Heads heads, bool has_avx2, const Asker *asker);

typedef struct {
  int32_t *lines;
  size_t count;
  int32_t *spans; /* for each, where its value starts and ends; -1 twice if it has none, or in doubt */
} Chosen;

/* Finds the value in the chosen lines. False if an answer says to stop. */
bool tell_values(Pupil *pupil, const Lines *lines, Chosen chosen, bool has_avx2, const Asker *asker, size_t which);

#endif
