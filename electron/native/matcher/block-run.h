/*
 * Counts a query's matches in a run of plain blocks without returning to JavaScript between them. A plain block has no
 * NUL, no escape character and no huge line. This saves about 30% of `kerf slice --count` with a query on fields, on
 * 400 MB of real messages as text or JSON.
 */
#ifndef KERF_BLOCK_RUN_H
#define KERF_BLOCK_RUN_H

#include "../io/file-range.h"
#include "field-prefilter.h"

/* Read before a block, where its first break lies, and after it, for the end of its last line. */
enum { LEAD_BYTES = 64, TRAIL_BYTES = 4096 };

typedef struct {
  Window *window;
  const Kernels *kernels;
  FileRange range; /* whole blocks */
  size_t block_bytes;
  /* Where each block is put in turn. */
  uint8_t *bytes;
  int32_t *breaks;
  size_t byte_capacity, line_capacity;
} BlockRun;

/*
 * The prefilter must cover the whole query. Returns how many blocks were counted: it stops at one that is not plain, or
 * that has an undecided line.
 */
size_t count_in_blocks(const BlockRun *blocks, const Prefilter *prefilter, Callback *callback, double *counts);

#endif
