/*
 * Runs a program over many lines, to find each one's header (its timestamp and level) or the value of one field. On a
 * cache miss it calls JavaScript, which parses that line and adds the result to the parse cache.
 */
#ifndef KERF_MATCH_LINES_H
#define KERF_MATCH_LINES_H

#include "callback.h"
#include "parse-cache.h"
#include "program.h"

typedef struct {
  Program *program;
  ParseCache cache;
} Matcher;

typedef struct {
  const uint8_t *bytes;
  size_t length;
  const int32_t *breaks; /* line n runs from breaks[n] + 1 up to breaks[n + 1] */
  size_t count;
} Lines;

typedef struct {
  double *times;  /* NaN for none */
  uint8_t *kinds; /* 0 for a line that does not match, else 1 plus its level */
  /* Not 0 for a line to leave alone, as another format has taken it. May be NULL. */
  const uint8_t *skipped;
} Headers;

/*
 * Returns how many of the first lines have their headers filled in; not all, if there were too many cache misses. The
 * callback fills in those that it parses.
 */
size_t match_headers(Matcher *matcher, const Lines *lines, Headers headers, bool has_avx2, const Callback *callback);

typedef struct {
  int32_t *lines;
  size_t count;
  int32_t *spans; /* for each line, its value's start and end; -1 twice for none or unknown */
} Selection;

/* Finds the value in each selected line. False if the callback says to stop. */
bool match_values(Matcher *matcher, const Lines *lines, Selection selected, bool has_avx2, const Callback *callback,
                  size_t condition_index);

#endif
