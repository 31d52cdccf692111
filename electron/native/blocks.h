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
  Window *window;
  const Kernels *kernels;
  Stretch stretch; /* whole blocks */
  size_t block_bytes;
  /* Where each block is put in turn. */
  uint8_t *bytes;
  int32_t *breaks;
  size_t byte_room, line_room;
} Blocks;

/* For a sieve that holds all of a query. Returns how many blocks it has done: it stops at one that is not plain, or
 * that it cannot settle. */
size_t count_in_blocks(const Blocks *blocks, const Sieve *sieve, Asker *asker, double *counts);

#endif
