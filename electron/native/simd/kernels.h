/* Searches over plain memory. They know nothing of files, log formats or JavaScript. */
#ifndef KERF_KERNELS_H
#define KERF_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ALL_ASCII 0x7f

/* A byte to look for: (byte | fold) == value. Folding sets the bit that tells an ASCII letter's cases apart. */
typedef struct {
  size_t index;
  uint8_t value, fold;
} Probe;

typedef struct {
  const uint8_t *bytes;
  size_t length;       /* at least 1 */
  bool ignore_case;    /* for ASCII letters */
  uint8_t highest;     /* as `Kernels.highest` gives it */
  Probe first, second; /* two of its bytes that seldom stand so in the text; a search may find better */
  unsigned misses;
  uint64_t head, head_folds; /* a probe for each of its first eight bytes, if it has so many */
  /* A hit right after this text does not count, unless the text's first byte is doubled, as an escaped backslash is. */
  const uint8_t *exception;
  size_t exception_length;
} Literal;

Literal literal_of(const uint8_t *bytes, size_t length, bool ignore_case);

/*
 * Both write the indexes of their hits in bytes[from, to) to `hits`, in order, and return how many. They stop when
 * `capacity` is reached, and read nothing outside the range but for an exception before it.
 * Hits of a literal may overlap.
 */
typedef struct {
  const char *name;
  bool has_avx2;
  size_t (*line_breaks)(const uint8_t *bytes, size_t from, size_t to, int32_t *hits, size_t capacity);
  size_t (*find)(const uint8_t *bytes, size_t from, size_t to, Literal *literal, int32_t *hits, size_t capacity);
  /* The first index in [from, until) at which the literal stands if escape sequences are left out, or might if they
   * had not pushed its end past `to`; else `until`. */
  size_t (*find_interrupted)(const uint8_t *bytes, size_t from, size_t until, size_t to, const Literal *literal);
  /* The highest byte in the range, where ESC counts as 0x80 and all other ASCII as ALL_ASCII. A literal with a higher
   * one cannot be there, so in most text this one pass rules out the colour codes and all rare spellings. */
  uint8_t (*highest)(const uint8_t *bytes, size_t from, size_t to);
} Kernels;

#define MAX_LITERALS 72

/* For any of several literals. */
typedef struct {
  const Kernels *kernels;
  Literal *literals;
  size_t count;
} Search;

/* Those that this processor can run, the fastest at index 0; NULL past the last. */
const Kernels *kernels_at(size_t index);

#endif
