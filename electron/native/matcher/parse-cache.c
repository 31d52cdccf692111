#include "parse-cache.h"

void cache_parsed_line(ParseCache *cache, const ParsedLine *parsed, const Program *program, const uint8_t *bytes,
                       size_t length) {
  CachedTimestamp cached;
  if (cache->missed_level.tag != 0) {
    if (!(parsed->level >= 0 && parsed->level < 255)) return;
    cache->missed_level.level = (uint8_t)parsed->level;
    *slot_for(cache, &cache->missed_level) = cache->missed_level;
  } else if (make_cached_timestamp(&cached, parsed, program, bytes, length)) {
    memmove(cache->timestamps + 1, cache->timestamps, (TIMESTAMP_SLOTS - 1) * sizeof cached);
    cache->timestamps[0] = cached;
  }
}
