#include "learnt.h"

void learn(Learnt *learnt, const Lesson *lesson, const Program *program, const uint8_t *bytes, size_t length) {
  StampShape shape;
  if (learnt->asked.tag != 0) {
    if (!(lesson->level >= 0 && lesson->level < 255)) return;
    learnt->asked.level = (uint8_t)lesson->level;
    *slot_for(learnt, &learnt->asked) = learnt->asked;
  } else if (shape_of(&shape, lesson, program, bytes, length)) {
    learnt->shapes[learnt->next_shape++ % STAMP_SHAPES] = shape;
  }
}
