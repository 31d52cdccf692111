/*
 * Copies the text that a program is to read out of each line, without escape sequences and JSON's escapes. Coloured and
 * wrapped lines then go through the same matcher and prefilter as plain ones.
 */
#ifndef KERF_COPY_LINES_H
#define KERF_COPY_LINES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  const uint8_t *bytes;
  size_t length;
  const int32_t *spans; /* each text's start and end; -1 twice for none */
  size_t count;
  /* Each is the inside of a JSON string, with no raw escape sequence, and may end with an escaped line break. */
  bool are_escaped;
} Texts;

/*
 * Writes each text as a line, and `count + 1` breaks. A line is left empty, and so to JavaScript, if its text has a
 * further line break or a non-ASCII escape, might lose its first or last byte when it is parsed, or does not fit.
 * `capacity` is at least `count`; twice the texts' length and 64 more fit them all.
 */
void copy_lines(const Texts *texts, uint8_t *into, size_t capacity, int32_t *breaks);

#endif
