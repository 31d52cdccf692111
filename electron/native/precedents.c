#include "precedents.h"

/* A SKIP with more texts than this would soon fill a stage with precedents. */
#define MOST_FIXED_TEXTS 5

void drop_precedents(Precedents *precedents) {
  for (size_t i = 0; i < STAGES; i++) precedents->stages[i].count = 0;
}

static bool has_many_texts(uint64_t *seen, const uint8_t *text, int32_t length) {
  uint32_t hash = (uint32_t)length;
  for (int32_t i = 0; i < length && i < PRECEDENT_BYTES; i++) hash = (hash + text[i]) * 0x9E3779B1u;
  int count = 0;
  for (uint64_t bits = *seen |= (uint64_t)1 << (hash >> 26); bits; bits &= bits - 1) count++;
  return count > MOST_FIXED_TEXTS;
}

Stage *stage_at(Precedents *precedents, const Program *program, const Step *skip, const uint8_t *text, int32_t length) {
  for (size_t i = 1; i <= precedents->later_stages; i++)
    if (precedents->stages[i].skip == skip) return &precedents->stages[i];
  const size_t index = (size_t)(skip - program->steps);
  if (program->looks_back || index >= WATCHED_STEPS || precedents->later_stages == STAGES - 1) return NULL;
  if (!has_many_texts(&precedents->texts_seen[index], text, length)) return NULL;
  drop_precedents(precedents);
  Stage *stage = &precedents->stages[++precedents->later_stages];
  stage->skip = skip;
  return stage;
}

static void add_precedent(Stage *stage, const Precedent *precedent) {
  if (stage->count == 0) {
    const int32_t at = precedent->level_length > 0 ? precedent->level_at : precedent->reach - 8;
    stage->key_at = at < 0 ? 0 : at > PRECEDENT_BYTES - 8 ? PRECEDENT_BYTES - 8 : (size_t)at;
  }
  stage->key_masks[stage->count] = eight_at(precedent->mask + stage->key_at);
  stage->keys[stage->count] = eight_at(precedent->expected + stage->key_at) & stage->key_masks[stage->count];
  stage->precedents[stage->count++] = *precedent;
}

/* The piece from `from` up to the cut, or without one the last. */
static void set_piece(Stage *stage, const Course *course, int32_t from, const Cut *cut) {
  const int32_t reach = cut ? cut->reach : course->reach, to = cut ? cut->from : reach;
  if (stage->count == PRECEDENTS || reach < to || reach - from > PRECEDENT_BYTES || reach > course->end) return;
  if (precedent_for(stage, course->bytes + from, false)) return;

  Precedent piece = {
      .reach = reach - from, .next = cut ? cut->stage : NULL, .next_at = to - from, .pattern = course->pattern};
  memcpy(piece.expected, course->bytes + from, PRECEDENT_BYTES);
  memset(piece.mask, 0xff, (size_t)piece.reach);
  const int32_t stamp_end = course->stamp_at + (int32_t)course->shape->length;
  if (course->stamp_at < reach && stamp_end > from) {
    if (course->stamp_at < from || stamp_end > to) return;
    piece.shape = course->shape, piece.stamp_at = course->stamp_at - from;
    memcpy(piece.mask + piece.stamp_at, piece.shape->mask, piece.shape->length);
  }
  if (course->level_length > 0 && course->level_at >= from && course->level_at < to)
    piece.level_at = course->level_at - from, piece.level_length = course->level_length;
  if (!cut && (piece.level_length > 0 || !stage->skip)) piece.kind = course->kind;
  add_precedent(stage, &piece);
}

void set_precedents(Precedents *precedents, const Course *course) {
  Stage *stage = precedents->stages;
  int32_t from = course->start;
  for (const Cut *cut = course->cuts; cut < course->cuts + course->cut_count; stage = cut->stage, from = cut->to, cut++)
    set_piece(stage, course, from, cut);
  set_piece(stage, course, from, NULL);
}
