#include "reader.h"

#include <stdlib.h>
#include <string.h>

#ifdef _WIN32

/* Nothing suits a mapping there, so no long read comes here. */
static double thread_seconds(void) { return 0; }

static MappingResult read_at(Stretch stretch, uint8_t *into) {
  (void)stretch, (void)into;
  return MAPPING_REFUSED;
}

#else

#include <time.h>
#include <unistd.h>

/* Waiting for the disk or for a turn on the processor costs the same either way, and is left out. */
static double thread_seconds(void) {
  struct timespec now = {0, 0};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static MappingResult read_at(Stretch stretch, uint8_t *into) {
  return pread(stretch.fd, into, stretch.length, (off_t)stretch.offset) == (ssize_t)stretch.length ? MAPPING_DONE
                                                                                                   : MAPPING_FAULT;
}

#endif

#define LAP_BYTES (4 << 20)
/* The dearer way is timed again in one lap of so many, as the file or the cache may have changed. */
#define LAPS_A_RETRIAL 32

static void unmap(Reader *reader) {
  if (!reader->window.address) return;
  const double began = thread_seconds();
  release_window(&reader->window);
  reader->last_mapper->seconds += thread_seconds() - began;
}

static void note_work(Reader *reader, Race *race, double began, size_t bytes) {
  race->seconds += thread_seconds() - began, race->bytes += (double)bytes;
  if (race->way == MAPPED) reader->last_mapper = race;
  if (race->bytes < LAP_BYTES) return;
  if (race->way == MAPPED) unmap(reader);
  double *const costs = race->costs, cost = race->seconds / race->bytes;
  costs[race->way] = costs[race->way] > 0 ? (costs[race->way] + cost) / 2 : cost;
  const bool is_retrial = ++race->laps % LAPS_A_RETRIAL == 0;
  race->way = (costs[POSITIONAL] < costs[MAPPED]) != is_retrial ? POSITIONAL : MAPPED;
  race->seconds = race->bytes = 0;
}

static MappingResult with_mapped(Reader *reader, Stretch stretch, MappedWork work, void *argument) {
  return with_window(&reader->window, stretch.fd, stretch.size, stretch.offset, stretch.length, work, argument);
}

static void copy_out(const uint8_t *bytes, size_t length, void *into) { memcpy(into, bytes, length); }

MappingResult copy_stretch(Reader *reader, Stretch stretch, uint8_t *into) {
  const double began = thread_seconds();
  const MappingResult result =
      reader->copying.way == MAPPED ? with_mapped(reader, stretch, copy_out, into) : read_at(stretch, into);
  note_work(reader, &reader->copying, began, stretch.length);
  return result;
}

/* Each literal is searched for in a piece while that is still in the processor's nearest cache. */
#define PIECE_BYTES 16384
/* Reads start small, since a hit may be near, and grow to what its next cache holds. */
#define FIRST_READ_BYTES 32768
#define MOST_READ_BYTES 262144

typedef struct {
  const Search *search;
  size_t overlap; /* the length of its longest literal */
  size_t first_hit;
} Finding;

/* The index of the first hit that starts in [from, from + PIECE_BYTES), else `length`. */
static size_t find_in_piece(const Kernels *kernels, const uint8_t *bytes, size_t from, size_t length,
                            Literal *literal) {
  const size_t reach = from + PIECE_BYTES + literal->length - 1, to = reach < length ? reach : length;
  if (literal->length == 1 && literal->first.fold == 0) {
    const uint8_t *found = memchr(bytes + from, literal->first.value, to - from);
    return found ? (size_t)(found - bytes) : length;
  }
  int32_t hit;
  return kernels->find(bytes, from, to, literal, &hit, 1) == 1 ? (size_t)hit : length;
}

static void find_first(const uint8_t *bytes, size_t length, void *argument) {
  Finding *finding = argument;
  const Search *search = finding->search;
  finding->first_hit = length;
  for (size_t from = 0; from < finding->first_hit; from += PIECE_BYTES) {
    const size_t reach = from + PIECE_BYTES + finding->overlap;
    const uint8_t highest = search->kernels->highest(bytes, from, reach < length ? reach : length);
    for (size_t i = 0; i < search->count; i++) {
      if (search->literals[i].highest > highest) continue;
      const size_t hit = find_in_piece(search->kernels, bytes, from, length, &search->literals[i]);
      if (hit < finding->first_hit) finding->first_hit = hit;
    }
  }
}

static MappingResult find_by_reading(Reader *reader, Stretch stretch, Finding *finding) {
  if (!reader->buffer && !(reader->buffer = malloc(MOST_READ_BYTES + MOST_LITERAL_BYTES + 63))) return MAPPING_REFUSED;
  /* The kernel copies fastest between equal places in a cache line. */
  uint8_t *const into = reader->buffer + (stretch.offset - (uintptr_t)reader->buffer) % 64;
  const MappingResult result = read_at(stretch, into);
  if (result == MAPPING_DONE) find_first(into, stretch.length, finding);
  return result;
}

size_t search_stretch(Reader *reader, Stretch stretch, const Search *search) {
  size_t overlap = 0;
  for (size_t i = 0; i < search->count; i++)
    if (search->literals[i].length > overlap) overlap = search->literals[i].length;
  if (overlap > MOST_LITERAL_BYTES) return 0;

  Race *const race = &reader->searching;
  size_t clear = 0, step = FIRST_READ_BYTES;
  for (bool goes_on = true; goes_on && clear < stretch.length;) {
    const double began = thread_seconds();
    const size_t from = clear;
    while (goes_on && clear < stretch.length && race->bytes + (double)(clear - from) < LAP_BYTES) {
      const size_t left = stretch.length - clear, own = step < left ? step : left;
      const Stretch part = {stretch.fd, stretch.size, stretch.offset + clear,
                            own + overlap < left ? own + overlap : left};
      Finding finding = {search, overlap, 0};
      const MappingResult result = race->way == MAPPED ? with_mapped(reader, part, find_first, &finding)
                                                       : find_by_reading(reader, part, &finding);
      goes_on = result == MAPPING_DONE && finding.first_hit >= own;
      if (result == MAPPING_DONE) clear += goes_on ? own : finding.first_hit;
      if (step < MOST_READ_BYTES) step *= 2;
    }
    note_work(reader, race, began, clear - from);
  }
  return clear;
}

void release_reader(Reader *reader) { unmap(reader); }

void free_reader(Reader *reader) {
  release_reader(reader);
  free(reader->buffer);
  reader->buffer = NULL;
}
