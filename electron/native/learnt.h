/*
 * What a program has been taught. The addon knows no format, calendar or zone: it reads a stamp only by its likeness to
 * one that JavaScript has read, and a level only by having been told that very text.
 */
#ifndef KERF_LEARNT_H
#define KERF_LEARNT_H

#include "stamps.h"

enum { STAMP_SHAPES = 4, LEVEL_SLOTS = 256 };

typedef struct {
  uint64_t text[2];
  int32_t tag; /* the pattern and the text's length; 0 for none */
  uint8_t level;
} KnownLevel;

/* All zeros is nothing learnt. */
typedef struct {
  StampShape shapes[STAMP_SHAPES];
  size_t next_shape;
  KnownLevel levels[LEVEL_SLOTS];
  /* The level for want of which the last run stopped, if it did. */
  KnownLevel asked;
} Learnt;

/* The lesson is of the line at which the last run stopped. */
void learn(Learnt *learnt, const Lesson *lesson, const Program *program, const uint8_t *bytes, size_t length);

static inline KnownLevel *slot_for(Learnt *learnt, const KnownLevel *level) {
  uint64_t hash = (level->text[0] + 31 * level->text[1] + (uint64_t)level->tag) * 0x9E3779B97F4A7C15u;
  return &learnt->levels[(hash >> 56) % LEVEL_SLOTS];
}

/* The level that a pattern's text stands for, or -1 with the question noted. Sixteen bytes can be read. */
static inline int level_of(Learnt *learnt, int32_t pattern, const uint8_t *text, int32_t length) {
  static const uint8_t ONES_THEN_ZEROS[32] = {255, 255, 255, 255, 255, 255, 255, 255,
                                              255, 255, 255, 255, 255, 255, 255, 255};
  if (length > 16) return -1;
  const uint8_t *mask = ONES_THEN_ZEROS + 16 - length;
  const KnownLevel wanted = {{eight_at(text) & eight_at(mask), eight_at(text + 8) & eight_at(mask + 8)},
                             (pattern & 0xffff) << 8 | (length + 1),
                             0};
  const KnownLevel *known = slot_for(learnt, &wanted);
  if (known->tag == wanted.tag && known->text[0] == wanted.text[0] && known->text[1] == wanted.text[1])
    return known->level;
  learnt->asked = wanted;
  return -1;
}

#endif
