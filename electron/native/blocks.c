#include "blocks.h"

/* False if there is no such block, or it is not plain. Tells the asker where its bytes lie. */
static bool load_block(const Blocks *blocks, size_t index, Lines *lines, Asker *asker) {
  /* The system copies fastest between equal places in a cache line. */
  const uint64_t from = blocks->stretch.offset + index * blocks->block_bytes;
  const size_t at = (size_t)(from - (uintptr_t)blocks->bytes) % 64;
  if ((index + 1) * blocks->block_bytes > blocks->stretch.length || from < LEAD_BYTES) return false;
  const uint64_t after = blocks->stretch.size - from - blocks->block_bytes;
  const size_t length = LEAD_BYTES + blocks->block_bytes + (after < TRAIL_BYTES ? (size_t)after : TRAIL_BYTES);
  if (at + length > blocks->byte_room) return false;
  const Stretch stretch = {blocks->stretch.fd, blocks->stretch.size, from - LEAD_BYTES, length};
  if (copy_stretch(blocks->window, stretch, blocks->bytes + at) != MAPPING_DONE) return false;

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
                                            blocks->line_room - count);
  }
  if (count == 0 || count == blocks->line_room) return false;
  blocks->breaks[count] = (int32_t)(last_break - bytes);
  *lines = (Lines){bytes, blocks->byte_room, blocks->breaks, count};
  asker->base = (double)stretch.offset - (double)at;
  return true;
}

size_t count_in_blocks(const Blocks *blocks, const Sieve *sieve, Asker *asker, double *counts) {
  size_t done = 0;
  Sifted sifted;
  for (Lines lines;
       load_block(blocks, done, &lines, asker) && sift(sieve, &lines, asker, &sifted) && sifted.doubts == 0;)
    counts[done++] = (double)sifted.kept;
  return done;
}
