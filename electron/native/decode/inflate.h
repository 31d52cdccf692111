/*
 * A deflate decoder (RFC 1951) that stops at each block's end and can start at any block, which Node's zlib does not
 * offer. It accepts and rejects the same streams as zlib, for the same reasons.
 */
#ifndef KERF_INFLATE_H
#define KERF_INFLATE_H

#include <stddef.h>
#include <stdint.h>

/* The output must have this much room beyond `output_limit`: a last match runs over it, and copies are wide. */
#define INFLATE_SLACK_BYTES 320

#define LENGTH_ROOT_BITS 11
#define DISTANCE_ROOT_BITS 8
#define MAX_CODE_BITS 15
#define LENGTH_SYMBOLS 288
#define DISTANCE_SYMBOLS 32
/* A root table, and at most one subtable for each symbol. */
#define TABLE_ENTRIES(ROOT_BITS, SYMBOLS) ((1 << (ROOT_BITS)) + ((SYMBOLS) << (MAX_CODE_BITS - (ROOT_BITS))))

/* The engine's native-inflate.ts lists these in the same order. */
typedef enum {
  INFLATE_NEEDS_INPUT,
  INFLATE_OUTPUT_FULL,
  INFLATE_BLOCK_END,
  INFLATE_STREAM_END,
  INFLATE_BAD_BLOCK_TYPE,
  INFLATE_BAD_STORED_LENGTH,
  INFLATE_TOO_MANY_SYMBOLS,
  INFLATE_BAD_CODE_LENGTHS,
  INFLATE_BAD_REPEAT,
  INFLATE_NO_END_OF_BLOCK,
  INFLATE_BAD_LENGTH_SET,
  INFLATE_BAD_DISTANCE_SET,
  INFLATE_BAD_LENGTH_CODE,
  INFLATE_BAD_DISTANCE_CODE,
  INFLATE_TOO_FAR_BACK,
} InflateStatus;

/* All zero at the start of a block. */
typedef struct {
  uint32_t part, is_last_block, stored_bytes_left;
  uint32_t lengths[TABLE_ENTRIES(LENGTH_ROOT_BITS, LENGTH_SYMBOLS)];
  uint32_t distances[TABLE_ENTRIES(DISTANCE_ROOT_BITS, DISTANCE_SYMBOLS)];
} Inflater;

/* `bit` and `written` advance, by whole symbols and block headers. Matches may reach back to `output[0]`. */
typedef struct {
  const uint8_t *input;
  size_t input_length;
  uint64_t bit;
  uint8_t *output;
  size_t written, output_limit;
} InflateBuffers;

InflateStatus inflate_block(Inflater *inflater, InflateBuffers *buffers);

#endif
