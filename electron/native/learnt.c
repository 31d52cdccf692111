#include "learnt.h"

static void learn_stamp(Learnt *learnt, const Lesson *lesson, const Program *program, const uint8_t *bytes, size_t readable) {
  bool is_in_order = lesson->start >= 0 && lesson->seconds_at >= lesson->start && lesson->end >= lesson->seconds_at + 2 &&
                     lesson->bound >= lesson->end && lesson->bound <= (double)readable;
  if (!is_in_order || !is_table(program->tables_length, lesson->after_table)) return;
  size_t start = (size_t)lesson->start, length = (size_t)lesson->end - start;
  if (length < 8 || length > MOST_STAMP_BYTES) return;

  const uint8_t *text = bytes + start;
  StampShape shape = {.length = length, .after = program->tables + (size_t)lesson->after_table, .base = lesson->base};
  shape.follower = lesson->end < lesson->bound && start + length < readable ? text[length] : -1;
  shape.digit_at[shape.digit_count++] = (uint8_t)((size_t)lesson->seconds_at - start);
  shape.digit_at[shape.digit_count++] = (uint8_t)((size_t)lesson->seconds_at - start + 1);
  if (lesson->fraction_at >= lesson->start && lesson->fraction_at < lesson->end) {
    size_t at = (size_t)lesson->fraction_at - start;
    while (at < length && shape.digit_count < MOST_DIGITS && (uint8_t)(text[at] - '0') <= 9) shape.digit_at[shape.digit_count++] = (uint8_t)at++;
  }
  memset(shape.limits, 9, sizeof shape.limits);
  shape.limits[0] = lesson->most_tens == 9 ? 9 : 5;
  memset(shape.gather, 128, sizeof shape.gather);
  shape.has_gather = true;
  for (size_t i = 0; i < shape.digit_count; i++) shape.has_gather &= (shape.gather[i] = (uint8_t)(shape.digit_at[i] - shape.digit_at[0])) < 16;
  memset(shape.mask, 0xff, length);
  for (size_t i = 0; i < shape.digit_count; i++) shape.mask[shape.digit_at[i]] = 0xf0;
  for (size_t i = 0; i < length; i++) shape.expected[i] = text[i] & shape.mask[i];
  learnt->shapes[learnt->next_shape++ % STAMP_SHAPES] = shape;
  learnt->precedent_count = 0;
}

void learn(Learnt *learnt, const Lesson *lesson, const Program *program, const uint8_t *bytes, size_t length) {
  if (learnt->asked.tag == 0) {
    learn_stamp(learnt, lesson, program, bytes, length);
  } else if (lesson->level >= 0 && lesson->level < 255) {
    learnt->asked.level = (uint8_t)lesson->level;
    *slot_for(learnt, &learnt->asked) = learnt->asked;
  }
}

void set_precedent(Learnt *learnt, const uint8_t *line, Places places, const StampShape *shape, uint8_t kind) {
  if (learnt->precedent_count == PRECEDENTS || places.reach > PRECEDENT_BYTES) return;
  const size_t index = learnt->precedent_count++;
  Precedent *precedent = &learnt->precedents[index];
  *precedent = (Precedent){.reach = places.reach, .stamp_at = places.stamp_at, .shape = shape, .kind = kind};
  memset(precedent->mask, 0xff, (size_t)places.reach);
  memcpy(precedent->mask + places.stamp_at, shape->mask, shape->length);
  memcpy(precedent->expected, line, PRECEDENT_BYTES);
  if (index == 0) learnt->key_at = places.level_at < 0 ? 0 : places.level_at > PRECEDENT_BYTES - 8 ? PRECEDENT_BYTES - 8 : (size_t)places.level_at;
  learnt->key_masks[index] = eight_at(precedent->mask + learnt->key_at);
  learnt->keys[index] = eight_at(line + learnt->key_at) & learnt->key_masks[index];
}
