#include "stamps.h"

/* `at` counts from the stamp's start. A digit is told by its high half here, and by its low half when it is read. */
static void place_digit(StampShape *shape, size_t place, size_t at, uint8_t limit) {
  shape->digit_at[place] = (uint8_t)(at - shape->digits_at), shape->limits[place] = limit;
  shape->fits_vector &= shape->digit_at[place] < 16;
  shape->mask[at] = 0xf0;
}

static void place_pair(StampShape *shape, size_t place, size_t at, uint8_t most_tens) {
  place_digit(shape, place, at, most_tens);
  place_digit(shape, place + 1, at + 1, 9);
}

bool shape_of(StampShape *shape, const Lesson *lesson, const Program *program, const uint8_t *bytes, size_t readable) {
  const bool is_in_order = lesson->start >= 0 && lesson->seconds_at >= lesson->start &&
                           lesson->end >= lesson->seconds_at + 2 && lesson->bound >= lesson->end &&
                           lesson->bound <= (double)readable;
  if (!is_in_order || !is_table(program->tables_length, lesson->after_table)) return false;
  const size_t start = (size_t)lesson->start, length = (size_t)lesson->end - start,
               seconds_at = (size_t)lesson->seconds_at - start;
  const bool has_minutes = lesson->minutes_at >= lesson->start && lesson->minutes_at + 2 <= lesson->seconds_at;
  const bool has_fraction = lesson->fraction_at >= lesson->seconds_at + 2 && lesson->fraction_at < lesson->end;
  if (length < 8 || length > MOST_STAMP_BYTES || (lesson->fraction_at >= 0 && !has_fraction)) return false;

  const uint8_t *const text = bytes + start;
  *shape = (StampShape){.length = length,
                        .after = program->tables + (size_t)lesson->after_table,
                        .base = lesson->base,
                        .fits_vector = true};
  shape->follower = lesson->end < lesson->bound && start + length < readable ? text[length] : -1;
  shape->digits_at = has_minutes ? (size_t)lesson->minutes_at - start : seconds_at;
  memset(shape->digit_at, NO_DIGIT, PLACES);
  memset(shape->mask, 0xff, length);
  if (has_minutes) place_pair(shape, MINUTES_PLACE, shape->digits_at, 5);
  place_pair(shape, SECONDS_PLACE, seconds_at, lesson->most_tens == 9 ? 9 : 5);
  size_t at = has_fraction ? (size_t)lesson->fraction_at - start : length;
  for (size_t i = 0; i < FRACTION_PLACES && at < length && (uint8_t)(text[at] - '0') <= 9; i++)
    place_digit(shape, FRACTION_PLACE + i, at++, 9);
  for (size_t i = 0; i < length; i++) shape->expected[i] = text[i] & shape->mask[i];
  return true;
}
