/* How a loop in the addon calls JavaScript on a cache miss. */
#ifndef KERF_CALLBACK_H
#define KERF_CALLBACK_H

#include <stdbool.h>
#include <stddef.h>

/* What `number` stands for: the line to parse, or how many values to test. */
typedef enum { PARSE_LINE, TEST_VALUES } Request;

typedef struct Callback {
  /* Returns below 0 if JavaScript has thrown or says to stop. `condition_index` is 0 outside a prefilter. */
  int (*call)(const struct Callback *callback, Request request, size_t condition_index, size_t number);
  double base; /* the offset in the source of the lines' first byte */
} Callback;

#endif
