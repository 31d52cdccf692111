#include "predicate-cache.h"

#define MAX_PROBES 8
#define QUOTED 64

/* A `CachedPredicate` as words, without its result. */
typedef struct {
  uint64_t words[4];
} Key;

/* False for a value that is too long to be cached. */
static inline bool key_of(const Lines *lines, const int32_t *span, Key *key) {
  static const uint8_t ONES_THEN_ZEROS[64] = {255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255,
                                              255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255,
                                              255, 255, 255, 255, 255, 255, 255, 255, 255, 255};
  const size_t start = (size_t)span[0], length = (size_t)span[1] - start;
  if (span[0] < 1 || length - 1 >= MAX_CACHED_VALUE_BYTES || start + sizeof *key > lines->length) return false;
  const uint8_t *const text = lines->bytes + start, *const mask = ONES_THEN_ZEROS + 32 - length;
  for (size_t i = 0; i < 4; i++) key->words[i] = load_u64(text + 8 * i) & load_u64(mask + 8 * i);
  key->words[3] |= (uint64_t)(length | (text[-1] == '"' ? QUOTED : 0)) << 48;
  return true;
}

static inline size_t first_slot(const Key *key) {
  return (size_t)((key->words[0] + 31 * key->words[1] + 961 * key->words[2] + key->words[3]) * 0x9E3779B97F4A7C15u >>
                  48) %
         PREDICATE_SLOTS;
}

/* The slot that holds the key, else a free one for it, else -1. */
static inline int slot_of(const CachedPredicate *table, const Key *key) {
  for (size_t probe = 0, slot = first_slot(key); probe < MAX_PROBES; probe++, slot = (slot + 1) % PREDICATE_SLOTS) {
    const uint8_t *const held = (const uint8_t *)&table[slot];
    uint64_t differs = (load_u64(held + 24) ^ key->words[3]) << 8;
    for (size_t i = 0; i < 3; i++) differs |= load_u64(held + 8 * i) ^ key->words[i];
    if (differs == 0 || table[slot].tag == 0) return (int)slot;
  }
  return -1;
}

size_t look_up_results(const CachedPredicate *table, const Lines *lines, Selection selected, uint8_t *results) {
  size_t misses = 0;
  Key key;
  /* Each block that is read pushes the table out of the processor's cache. */
  for (size_t i = 0; i < selected.count; i++)
    if (key_of(lines, selected.spans + 2 * i, &key)) PREFETCH(&table[first_slot(&key)]);
  for (size_t i = 0; i < selected.count; misses += results[i++] == CACHE_MISS) {
    const int slot = key_of(lines, selected.spans + 2 * i, &key) ? slot_of(table, &key) : -1;
    results[i] = slot >= 0 && table[slot].tag != 0 ? table[slot].result
                 : selected.spans[2 * i] < 0       ? UNDECIDED
                                                   : CACHE_MISS;
  }
  return misses;
}

static void cache_result(CachedPredicate *table, const Lines *lines, const int32_t *span, uint8_t result) {
  Key key;
  const int slot = key_of(lines, span, &key) ? slot_of(table, &key) : -1;
  if (slot < 0) return;
  memcpy(&table[slot], &key, sizeof key);
  table[slot].result = result;
}

size_t keep_passing(CachedPredicate *table, const Lines *lines, Selection selected, const uint8_t *results,
                    uint8_t *undecided) {
  size_t kept = 0;
  for (size_t i = 0; i < selected.count; i++) {
    const uint8_t result = results[i] % JUST_TESTED;
    if (results[i] >= JUST_TESTED) cache_result(table, lines, selected.spans + 2 * i, result);
    selected.lines[kept] = selected.lines[i];
    undecided[kept] = undecided[i] | (result > PASSES);
    kept += result != FAILS;
  }
  return kept;
}
