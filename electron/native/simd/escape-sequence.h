/* Terminal escape sequences, such as colour codes. shared/text/ansi.ts must find the same. */
#ifndef KERF_ESCAPE_SEQUENCE_H
#define KERF_ESCAPE_SEQUENCE_H

#include <stddef.h>
#include <stdint.h>

#define ESCAPE 0x1b

/* Just past the sequence whose ESCAPE is at `start`. */
static inline size_t end_of_sequence(const uint8_t *bytes, size_t start, size_t end) {
  size_t at = start + 1;
  const uint8_t kind = at < end ? bytes[at] : 0;
  if (kind == ']') {
    while (at < end && bytes[at] != '\a' && bytes[at] != ESCAPE && bytes[at] != '\n') at++;
    return at < end && bytes[at] == '\a' ? at + 1 : at;
  }
  const uint8_t last_inner = kind == '[' ? '?' : '/';
  if (kind == '[') at++;
  while (at < end && bytes[at] >= ' ' && bytes[at] <= last_inner) at++;
  return at < end && bytes[at] > last_inner && bytes[at] <= '~' ? at + 1 : at;
}

#endif
