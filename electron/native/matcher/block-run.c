#include "block-run.h"

/* False if there is no such block, or it is not plain. Sets the callback's `base` to where its bytes lie. */
static bool load_block(const BlockRun *blocks, size_t index, Lines *lines, Callback *callback) {
  /* The system copies fastest between equal places in a cache line. */
  const uint64_t from = blocks->range.offset + index * blocks->block_bytes;
  const size_t at = (size_t)(from - (uintptr_t)blocks->bytes) % 64;
  if ((index + 1) * blocks->block_bytes > blocks->range.length || from < LEAD_BYTES) return false;
  const uint64_t after = blocks->range.size - from - blocks->block_bytes;
  const size_t length = LEAD_BYTES + blocks->block_bytes + (after < TRAIL_BYTES ? (size_t)after : TRAIL_BYTES);
  if (at + length > blocks->byte_capacity) return false;
  const FileRange range = {blocks->range.fd, blocks->range.size, from - LEAD_BYTES, length};
  if (copy_range(blocks->window, range, blocks->bytes + at) != MAPPING_DONE) return false;

  const uint8_t *const bytes = blocks->bytes;
  const size_t first = at + LEAD_BYTES - 1, last = first + blocks->block_bytes, end = at + length;
  const uint8_t *const last_break = memchr(bytes + last, '\n', end - last);
  if (!last_break) return false;
  /* Piece by piece, so that the second and third look find it in the nearest cache. */
  size_t count = 0;
  for (size_t piece = first; piece < end; piece += 16384) {
    const size_t to = piece + 16384 < end ? piece + 16384 : end;
    if (memchr(bytes + piece, 0, to - piece) || memchr(bytes + piece, 0x1b, to - piece)) return false;
    if (piece < last)
      count += blocks->kernels->line_breaks(bytes, piece, to < last ? to : last, blocks->breaks + count,
                                            blocks->line_capacity - count);
  }
  if (count == 0 || count == blocks->line_capacity) return false;
  blocks->breaks[count] = (int32_t)(last_break - bytes);
  *lines = (Lines){bytes, blocks->byte_capacity, blocks->breaks, count};
  callback->base = (double)range.offset - (double)at;
  return true;
}

size_t count_in_blocks(const BlockRun *blocks, const Prefilter *prefilter, Callback *callback, double *counts) {
  size_t done = 0;
  PrefilterCounts outcome;
  for (Lines lines; load_block(blocks, done, &lines, callback) &&
                    run_prefilter(prefilter, &lines, callback, &outcome) && outcome.undecided == 0;)
    counts[done++] = (double)outcome.kept;
  return done;
}
