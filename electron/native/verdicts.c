#include "verdicts.h"

#define MOST_PROBES 8
#define QUOTED 64

/* A `Judged` as words, without its verdict. */
typedef struct {
  uint64_t words[4];
} Key;

/* False for a value that is too long to be remembered. */
static inline bool key_of(const Lines *lines, const int32_t *span, Key *key) {
  static const uint8_t ONES_THEN_ZEROS[64] = {255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255,
                                              255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255,
                                              255, 255, 255, 255, 255, 255, 255, 255, 255, 255};
  const size_t start = (size_t)span[0], length = (size_t)span[1] - start;
  if (span[0] < 1 || length - 1 >= MOST_JUDGED_BYTES || start + sizeof *key > lines->length) return false;
  const uint8_t *const text = lines->bytes + start, *const mask = ONES_THEN_ZEROS + 32 - length;
  for (size_t i = 0; i < 4; i++) key->words[i] = eight_at(text + 8 * i) & eight_at(mask + 8 * i);
  key->words[3] |= (uint64_t)(length | (text[-1] == '"' ? QUOTED : 0)) << 48;
  return true;
}

static inline size_t home_of(const Key *key) {
  return (size_t)((key->words[0] + 31 * key->words[1] + 961 * key->words[2] + key->words[3]) * 0x9E3779B97F4A7C15u >>
                  48) %
         JUDGED_SLOTS;
}

/* The slot that holds the key, else a free one for it, else -1. */
static inline int slot_of(const Judged *table, const Key *key) {
  for (size_t probe = 0, slot = home_of(key); probe < MOST_PROBES; probe++, slot = (slot + 1) % JUDGED_SLOTS) {
    const uint8_t *const held = (const uint8_t *)&table[slot];
    uint64_t differs = (eight_at(held + 24) ^ key->words[3]) << 8;
    for (size_t i = 0; i < 3; i++) differs |= eight_at(held + 8 * i) ^ key->words[i];
    if (differs == 0 || table[slot].tag == 0) return (int)slot;
  }
  return -1;
}

size_t recall_verdicts(const Judged *table, const Lines *lines, Chosen chosen, uint8_t *verdicts) {
  size_t asked = 0;
  Key key;
  /* Each block that is read pushes the table out of the cache. */
  for (size_t i = 0; i < chosen.count; i++)
    if (key_of(lines, chosen.spans + 2 * i, &key)) PREFETCH(&table[home_of(&key)]);
  for (size_t i = 0; i < chosen.count; asked += verdicts[i++] == ASKED) {
    const int slot = key_of(lines, chosen.spans + 2 * i, &key) ? slot_of(table, &key) : -1;
    verdicts[i] = slot >= 0 && table[slot].tag != 0 ? table[slot].verdict : chosen.spans[2 * i] < 0 ? IN_DOUBT : ASKED;
  }
  return asked;
}

static void remember(Judged *table, const Lines *lines, const int32_t *span, uint8_t verdict) {
  Key key;
  const int slot = key_of(lines, span, &key) ? slot_of(table, &key) : -1;
  if (slot < 0) return;
  memcpy(&table[slot], &key, sizeof key);
  table[slot].verdict = verdict;
}

size_t keep_passing(Judged *table, const Lines *lines, Chosen chosen, const uint8_t *verdicts, uint8_t *doubts) {
  size_t kept = 0;
  for (size_t i = 0; i < chosen.count; i++) {
    const uint8_t verdict = verdicts[i] % NEW;
    if (verdicts[i] >= NEW) remember(table, lines, chosen.spans + 2 * i, verdict);
    chosen.lines[kept] = chosen.lines[i];
    doubts[kept] = doubts[i] | (verdict > PASSES);
    kept += verdict != FAILS;
  }
  return kept;
}
