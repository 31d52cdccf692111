#include "timestamp-cache.h"

/* `at` counts from the timestamp's start. A digit's high nibble is checked by the mask, and its low one when read. */
static void place_digit(CachedTimestamp *cached, size_t place, size_t at, uint8_t limit) {
  cached->digit_at[place] = (uint8_t)(at - cached->digits_at), cached->limits[place] = limit;
  cached->fits_vector &= cached->digit_at[place] < 16;
  cached->mask[at] = 0xf0;
}

static void place_pair(CachedTimestamp *cached, size_t place, size_t at, uint8_t max_tens_digit) {
  place_digit(cached, place, at, max_tens_digit);
  place_digit(cached, place + 1, at + 1, 9);
}

bool make_cached_timestamp(CachedTimestamp *cached, const ParsedLine *parsed, const Program *program,
                           const uint8_t *bytes, size_t readable) {
  const bool is_in_order = parsed->start >= 0 && parsed->seconds_at >= parsed->start &&
                           parsed->end >= parsed->seconds_at + 2 && parsed->bound >= parsed->end &&
                           parsed->bound <= (double)readable;
  if (!is_in_order || !is_table(program->tables_length, parsed->after_table)) return false;
  const size_t start = (size_t)parsed->start, length = (size_t)parsed->end - start,
               seconds_at = (size_t)parsed->seconds_at - start;
  const bool has_minutes = parsed->minutes_at >= parsed->start && parsed->minutes_at + 2 <= parsed->seconds_at;
  const bool has_fraction = parsed->fraction_at >= parsed->seconds_at + 2 && parsed->fraction_at < parsed->end;
  if (length < 8 || length > MAX_TIMESTAMP_BYTES || (parsed->fraction_at >= 0 && !has_fraction)) return false;

  const uint8_t *const text = bytes + start;
  *cached = (CachedTimestamp){.length = length,
                              .after = program->tables + (size_t)parsed->after_table,
                              .base = parsed->base,
                              .fits_vector = true};
  cached->next_byte = parsed->end < parsed->bound && start + length < readable ? text[length] : -1;
  cached->digits_at = has_minutes ? (size_t)parsed->minutes_at - start : seconds_at;
  memset(cached->digit_at, NO_DIGIT, PLACES);
  memset(cached->mask, 0xff, length);
  if (has_minutes) place_pair(cached, MINUTES_PLACE, cached->digits_at, 5);
  place_pair(cached, SECONDS_PLACE, seconds_at, parsed->max_tens_digit == 9 ? 9 : 5);
  size_t at = has_fraction ? (size_t)parsed->fraction_at - start : length;
  for (size_t i = 0; i < FRACTION_PLACES && at < length && (uint8_t)(text[at] - '0') <= 9; i++)
    place_digit(cached, FRACTION_PLACE + i, at++, 9);
  for (size_t i = 0; i < length; i++) cached->expected[i] = text[i] & cached->mask[i];
  return true;
}
