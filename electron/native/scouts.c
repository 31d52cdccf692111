#include "scouts.h"

#ifdef _WIN32

/* No long read comes to the addon there. */
Scouts *send_scouts(Window *window, int fd, uint64_t size, const Search *search, size_t threads, size_t chunk_bytes) {
  (void)window, (void)fd, (void)size, (void)search, (void)threads, (void)chunk_bytes;
  return NULL;
}

bool are_scouts_of_use(const Scouts *scouts) { return scouts != NULL; }

size_t search_with_scouts(Scouts **scouts, Window *window, Stretch stretch, const Search *search) {
  (void)scouts;
  return search_stretch(window, stretch, search);
}

void recall_scouts(Scouts **scouts) { (void)scouts; }

#else

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_THREADS 8
/* A leg that is still not done when so many later ones are taken is searched again by the thread that needs it. */
#define PATIENCE_LEGS 16

/* Once it is done, `hits` are the starts of all its hits, counted from its own start, or of the first CROWD. */
typedef struct {
  atomic_bool is_done;
  uint32_t count, hits[CROWD];
} Leg;

struct Scouts {
  int fd;
  struct stat file;
  uint64_t size;
  size_t chunk_bytes;
  size_t overlap; /* how far a hit may run on past the leg that it starts in */
  /* Copies, which are never searched with: a search tunes its literals, so each thread copies them again. */
  Search search;
  Literal literals[MOST_LITERALS];
  uint8_t texts[MOST_LITERAL_BYTES];
  bool has_served;

  pthread_t threads[MOST_THREADS];
  size_t thread_count;
  atomic_bool is_over;
  atomic_size_t next_leg, done_legs, crowded_legs;
  /* Only legs whose last hit may run on for any literal's length within `size`. */
  size_t leg_count;
  Leg legs[];
};

/* Searches the first leg that no thread has taken. False if there is none. A failed read counts as a hit. */
static bool take_leg(Scouts *scouts, Window *window, const Search *search) {
  const size_t index = scouts->is_over ? scouts->leg_count : scouts->next_leg++;
  if (index >= scouts->leg_count) return false;
  Leg *const leg = &scouts->legs[index];
  for (size_t at = 0; leg->count < CROWD; at++) {
    const Stretch rest = {scouts->fd, scouts->size, (uint64_t)index * scouts->chunk_bytes + at,
                          scouts->chunk_bytes - at + scouts->overlap};
    if ((at += search_stretch(window, rest, search)) >= scouts->chunk_bytes) break;
    leg->hits[leg->count++] = (uint32_t)at;
  }
  leg->is_done = true;
  /* Rare events come in bursts, so a few crowded legs say little. */
  const size_t done = ++scouts->done_legs;
  if (leg->count == CROWD && ++scouts->crowded_legs > 2 + done / 8) scouts->is_over = true;
  return true;
}

static void *scout(void *argument) {
  Scouts *const scouts = argument;
  Window window = {0};
  Literal literals[MOST_LITERALS];
  memcpy(literals, scouts->literals, sizeof literals);
  const Search search = {scouts->search.kernels, literals, scouts->search.count};
  while (take_leg(scouts, &window, &search)) continue;
  release_window(&window);
  return NULL;
}

static bool copy_search(Scouts *scouts, const Search *search) {
  scouts->search = (Search){search->kernels, scouts->literals, search->count};
  for (size_t i = 0, used = 0; i < search->count; used += search->literals[i++].length) {
    const Literal *const literal = &search->literals[i];
    if (i == MOST_LITERALS || literal->length > sizeof scouts->texts - used) return false;
    scouts->literals[i] = *literal;
    scouts->literals[i].bytes = memcpy(scouts->texts + used, literal->bytes, literal->length);
  }
  return true;
}

Scouts *send_scouts(Window *window, int fd, uint64_t size, const Search *search, size_t threads, size_t chunk_bytes) {
  const size_t overlap = longest_literal(search);
  const size_t leg_count = size < overlap ? 0 : (size_t)((size - overlap) / chunk_bytes);
  Scouts *scouts = calloc(1, sizeof *scouts + leg_count * sizeof(Leg));
  if (!scouts) return NULL;
  scouts->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0), scouts->size = size, scouts->leg_count = leg_count;
  scouts->chunk_bytes = chunk_bytes, scouts->overlap = overlap;
  if (fstat(scouts->fd, &scouts->file) == 0 && copy_search(scouts, search) && take_leg(scouts, window, search)) {
    while (scouts->legs[0].count < CROWD && scouts->thread_count < threads && scouts->thread_count < MOST_THREADS &&
           pthread_create(&scouts->threads[scouts->thread_count], NULL, scout, scouts) == 0)
      scouts->thread_count++;
  }
  release_window(window);
  if (scouts->thread_count == 0) recall_scouts(&scouts);
  return scouts;
}

bool are_scouts_of_use(const Scouts *scouts) { return scouts && !scouts->is_over; }

void recall_scouts(Scouts **owner) {
  Scouts *const scouts = *owner;
  if (!scouts) return;
  scouts->is_over = true;
  for (size_t i = 0; i < scouts->thread_count; i++) pthread_join(scouts->threads[i], NULL);
  if (scouts->fd >= 0) close(scouts->fd);
  free(scouts);
  *owner = NULL;
}

static bool is_their_file(const Scouts *scouts, int fd) {
  struct stat file;
  return fstat(fd, &file) == 0 && file.st_dev == scouts->file.st_dev && file.st_ino == scouts->file.st_ino;
}

static bool is_their_search(const Scouts *scouts, const Search *search) {
  if (search->count != scouts->search.count) return false;
  for (size_t i = 0; i < search->count; i++) {
    const Literal *const asked = &search->literals[i], *const theirs = &scouts->literals[i];
    if (asked->length != theirs->length || asked->case_blind != theirs->case_blind ||
        memcmp(asked->bytes, theirs->bytes, asked->length) != 0)
      return false;
  }
  return true;
}

/* Leaves scouts that serve this search, or none. */
static void fit_scouts(Scouts **owner, Window *window, int fd, const Search *search) {
  const Scouts *const scouts = *owner;
  const bool is_same_file = is_their_file(scouts, fd);
  if (is_same_file && is_their_search(scouts, search)) return;
  const uint64_t size = scouts->size;
  const size_t threads = is_same_file && !scouts->has_served ? scouts->thread_count : 0,
               chunk_bytes = scouts->chunk_bytes;
  recall_scouts(owner);
  if (threads > 0) *owner = send_scouts(window, fd, size, search, threads, chunk_bytes);
}

/* The offset of the first hit from `at` on in its leg, else the leg's end. False where that is not known. */
static bool known_hit(Scouts *scouts, Window *window, const Search *search, uint64_t at, uint64_t *hit) {
  const size_t index = (size_t)(at / scouts->chunk_bytes);
  const uint64_t start = (uint64_t)index * scouts->chunk_bytes;
  Leg *const leg = &scouts->legs[index];
  /* The legs that the search has passed over are of no more interest. */
  size_t next = scouts->next_leg;
  while (next < index && !atomic_compare_exchange_weak(&scouts->next_leg, &next, index)) continue;
  while (!leg->is_done)
    if (scouts->next_leg > index + PATIENCE_LEGS || !take_leg(scouts, window, search)) return false;
  for (size_t i = 0; i < leg->count; i++)
    if ((*hit = start + leg->hits[i]) >= at) return true;
  *hit = start + scouts->chunk_bytes;
  return leg->count < CROWD;
}

size_t search_with_scouts(Scouts **owner, Window *window, Stretch stretch, const Search *search) {
  if (*owner) fit_scouts(owner, window, stretch.fd, search);
  Scouts *const scouts = *owner;
  if (!scouts) return search_stretch(window, stretch, search);
  scouts->has_served = true;

  const uint64_t end = stretch.offset + stretch.length;
  for (uint64_t at = stretch.offset, hit; at < end; at = hit) {
    const bool is_in_leg = at / scouts->chunk_bytes < scouts->leg_count;
    const uint64_t until = is_in_leg ? (at / scouts->chunk_bytes + 1) * scouts->chunk_bytes : end;
    if (!is_in_leg || !known_hit(scouts, window, search, at, &hit)) {
      const uint64_t reach = until + scouts->overlap < end ? until + scouts->overlap : end;
      hit = at + search_stretch(window, (Stretch){stretch.fd, stretch.size, at, (size_t)(reach - at)}, search);
    }
    if (hit < until && hit < end) return (size_t)(hit - stretch.offset);
    hit = until;
  }
  return stretch.length;
}

#endif
