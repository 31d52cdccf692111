/* How a loop in the addon asks JavaScript what it has not learnt. */
#ifndef KERF_ASKER_H
#define KERF_ASKER_H

#include <stdbool.h>
#include <stddef.h>

/* What `number` stands for: the line to learn from, or how many values to judge. */
typedef enum { READ_LINE, JUDGE_VALUES } Question;

typedef struct Asker {
  /* The answer is 0 if there is none, and below 0 if JavaScript has thrown or says to stop. `which` tells programs
   * apart. */
  int (*ask)(const struct Asker *asker, Question question, size_t which, size_t number);
  double base; /* the offset in the source of the lines' first byte */
} Asker;

#endif
