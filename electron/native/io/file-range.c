#include "file-range.h"

#include <string.h>

#include "../simd/escape-sequence.h"

static void copy_out(const uint8_t *bytes, size_t length, void *into) { memcpy(into, bytes, length); }

MappingResult copy_range(Window *window, FileRange range, uint8_t *into) {
  return with_window(window, range, copy_out, into);
}

/* Each literal is searched for in a piece while that is still in the processor's nearest cache. */
#define PIECE_BYTES 16384
/* A long search goes in steps of this length, so that the window can move along and stay small. */
#define STEP_BYTES 262144

typedef struct {
  const Search *search;
  size_t overlap; /* the length of its longest literal */
  size_t first_hit;
} SearchState;

/* The index of the first hit that starts in [from, from + PIECE_BYTES), else `length`. */
static size_t find_in_piece(const Kernels *kernels, const uint8_t *bytes, size_t from, size_t length,
                            Literal *literal, bool is_coloured) {
  if (is_coloured) {
    const size_t until = from + PIECE_BYTES < length ? from + PIECE_BYTES : length;
    const size_t hit = kernels->find_interrupted(bytes, from, until, length, literal);
    return hit < until ? hit : length;
  }
  const size_t reach = from + PIECE_BYTES + literal->length - 1, to = reach < length ? reach : length;
  if (literal->length == 1 && literal->first.fold == 0) {
    const uint8_t *found = memchr(bytes + from, literal->first.value, to - from);
    return found ? (size_t)(found - bytes) : length;
  }
  int32_t hit;
  return kernels->find(bytes, from, to, literal, &hit, 1) == 1 ? (size_t)hit : length;
}

static void find_first(const uint8_t *bytes, size_t length, void *argument) {
  SearchState *state = argument;
  const Search *search = state->search;
  state->first_hit = length;
  for (size_t from = 0; from < state->first_hit; from += PIECE_BYTES) {
    const size_t reach = from + PIECE_BYTES + state->overlap, to = reach < length ? reach : length;
    const uint8_t highest = search->kernels->highest(bytes, from, to);
    const bool is_coloured = highest > ALL_ASCII && memchr(bytes + from, ESCAPE, to - from);
    for (size_t i = 0; i < search->count; i++) {
      /* An escape sequence may push a literal's highest byte out of the piece, but not its first. */
      if ((is_coloured ? search->literals[i].bytes[0] : search->literals[i].highest) > highest) continue;
      const size_t hit = find_in_piece(search->kernels, bytes, from, length, &search->literals[i], is_coloured);
      if (hit < state->first_hit) state->first_hit = hit;
    }
  }
}

size_t longest_literal(const Search *search) {
  size_t longest = 0;
  for (size_t i = 0; i < search->count; i++)
    if (search->literals[i].length > longest) longest = search->literals[i].length;
  return longest;
}

size_t search_range(Window *window, FileRange range, const Search *search) {
  const size_t overlap = longest_literal(search);
  if (overlap > MAX_LITERAL_BYTES) return 0;
  for (size_t searched = 0; searched < range.length; searched += STEP_BYTES) {
    const size_t left = range.length - searched;
    const FileRange step = {range.fd, range.size, range.offset + searched,
                            STEP_BYTES + overlap < left ? STEP_BYTES + overlap : left};
    SearchState state = {search, overlap, 0};
    if (with_window(window, step, find_first, &state) != MAPPING_DONE) return searched;
    if (state.first_hit < STEP_BYTES) return searched + state.first_hit;
  }
  return range.length;
}
