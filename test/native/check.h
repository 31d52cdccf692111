/* What the C tests share. Every buffer is exactly as long as its content, so that a sanitizer sees one byte too many.
 */
#ifndef KERF_CHECK_H
#define KERF_CHECK_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                      \
  do {                                                                        \
    if (!(condition)) {                                                       \
      fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #condition); \
      exit(1);                                                                \
    }                                                                         \
  } while (0)

static inline size_t below(size_t limit) {
  static uint64_t state = 88172645463325252u;
  state ^= state << 13, state ^= state >> 7, state ^= state << 17;
  return (size_t)(state % limit);
}

static inline void *exact_copy(const void *from, size_t length) {
  void *copy = malloc(length);
  if (length > 0) memcpy(copy, from, length);
  return copy;
}

#endif
