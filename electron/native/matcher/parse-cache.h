/*
 * The timestamps and levels that JavaScript has parsed for a program. The addon knows no format, calendar or zone: it
 * reads a timestamp only if a cached one differs in its last digits alone, and a level only if that very text is
 * cached.
 */
#ifndef KERF_PARSE_CACHE_H
#define KERF_PARSE_CACHE_H

#include "timestamp-cache.h"

enum { TIMESTAMP_SLOTS = 4, LEVEL_SLOTS = 256 };

typedef struct {
  uint64_t text[2];
  int32_t tag; /* the pattern and the text's length; 0 for none */
  uint8_t level;
} CachedLevel;

/* All zeros is an empty cache. */
typedef struct {
  CachedTimestamp timestamps[TIMESTAMP_SLOTS]; /* the newest first */
  uint64_t words[256];                         /* that are in the program's trie, by the top byte of their hash */
  CachedLevel levels[LEVEL_SLOTS];
  /* The level whose cache miss stopped the last match, if one did. */
  CachedLevel missed_level;
} ParseCache;

/* `parsed` describes the line at which the last match stopped. */
void cache_parsed_line(ParseCache *cache, const ParsedLine *parsed, const Program *program, const uint8_t *bytes,
                       size_t length);

static inline CachedLevel *slot_for(ParseCache *cache, const CachedLevel *level) {
  uint64_t hash = (level->text[0] + 31 * level->text[1] + (uint64_t)level->tag) * 0x9E3779B97F4A7C15u;
  return &cache->levels[(hash >> 56) % LEVEL_SLOTS];
}

/*
 * The level that a pattern's text stands for, or -1 with the miss recorded. Sixteen bytes of `text` must be readable.
 */
static inline int level_of(ParseCache *cache, int32_t pattern, const uint8_t *text, int32_t length) {
  static const uint8_t ONES_THEN_ZEROS[32] = {255, 255, 255, 255, 255, 255, 255, 255,
                                              255, 255, 255, 255, 255, 255, 255, 255};
  if (length > 16) return -1;
  const uint8_t *mask = ONES_THEN_ZEROS + 16 - length;
  const CachedLevel wanted = {{load_u64(text) & load_u64(mask), load_u64(text + 8) & load_u64(mask + 8)},
                              (pattern & 0xffff) << 8 | (length + 1),
                              0};
  const CachedLevel *cached = slot_for(cache, &wanted);
  if (cached->tag == wanted.tag && cached->text[0] == wanted.text[0] && cached->text[1] == wanted.text[1])
    return cached->level;
  cache->missed_level = wanted;
  return -1;
}

#endif
