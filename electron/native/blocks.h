/*
 * Works through a run of plain blocks: those with no NUL, no escape character and no huge line, as nearly all are.
 * JavaScript could make the same calls for each block, but compiling them would cost a third of the time of a gigabyte.
 */
#ifndef KERF_BLOCKS_H
#define KERF_BLOCKS_H

#include "reader.h"
#include "sieve.h"

/* Read before a block, where its first break lies, and after it, for the end of its last line. */
enum { LEAD_BYTES = 64, TRAIL_BYTES = 4096 };

typedef struct {
  Reader *reader;
  const Kernels *kernels;
  Stretch stretch; /* whole blocks */
  size_t block_bytes;
  /* Where each block is put in turn. */
  uint8_t *bytes;
  int32_t *breaks;
  size_t byte_room, line_room;
} Blocks;

/* Both return how many blocks they have done: they stop at one that is not plain, or that they cannot settle. */

/* `heads` and `strays` have room for `line_room` lines. */
size_t summarise_blocks(const Blocks *blocks, Pupil *pupil, Heads heads, int32_t *strays, Asker *asker,
                        double *summaries);

/* For a sieve that holds all of a query. */
size_t count_in_blocks(const Blocks *blocks, const Sieve *sieve, Asker *asker, double *counts);

#endif
