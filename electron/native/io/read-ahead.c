#include "read-ahead.h"

#ifdef _WIN32

/* No long read comes to the addon there. */
ReadAhead *start_read_ahead(Window *window, int fd, uint64_t size, const Search *search, size_t threads,
                            size_t chunk_bytes) {
  (void)window, (void)fd, (void)size, (void)search, (void)threads, (void)chunk_bytes;
  return NULL;
}

bool is_reading_ahead(const ReadAhead *read_ahead) { return read_ahead != NULL; }

size_t search_with_read_ahead(ReadAhead **read_ahead, Window *window, FileRange range, const Search *search) {
  (void)read_ahead;
  return search_range(window, range, search);
}

void stop_read_ahead(ReadAhead **read_ahead) { (void)read_ahead; }

#else

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_THREADS 8
/*
 * A chunk that is still not done when so many later ones have been taken is searched again by the thread that needs it.
 */
#define MAX_LEAD_CHUNKS 16

/* Once it is done, `hits` has the starts of its first hits, up to MAX_CHUNK_HITS, counted from its own start. */
typedef struct {
  atomic_bool is_done;
  uint32_t count, hits[MAX_CHUNK_HITS];
} Chunk;

struct ReadAhead {
  int fd;
  struct stat file;
  uint64_t size;
  size_t chunk_bytes;
  size_t overlap; /* how far a hit may run on past the chunk that it starts in */
  /* Copies, which are never searched with: a search tunes its literals, so each thread copies them again. */
  Search search;
  Literal literals[MAX_LITERALS];
  uint8_t texts[MAX_LITERAL_BYTES];
  bool was_used;

  pthread_t threads[MAX_THREADS];
  size_t thread_count;
  atomic_bool is_stopped;
  atomic_size_t next_chunk, done_chunks, dense_chunks;
  /* Only chunks that end at least `overlap` before `size`. */
  size_t chunk_count;
  Chunk chunks[];
};

/* Searches the first chunk that no thread has taken. False if there is none. A failed read counts as a hit. */
static bool search_next_chunk(ReadAhead *read_ahead, Window *window, const Search *search) {
  const size_t index = read_ahead->is_stopped ? read_ahead->chunk_count : read_ahead->next_chunk++;
  if (index >= read_ahead->chunk_count) return false;
  Chunk *const chunk = &read_ahead->chunks[index];
  for (size_t at = 0; chunk->count < MAX_CHUNK_HITS; at++) {
    const FileRange rest = {read_ahead->fd, read_ahead->size, (uint64_t)index * read_ahead->chunk_bytes + at,
                            read_ahead->chunk_bytes - at + read_ahead->overlap};
    if ((at += search_range(window, rest, search)) >= read_ahead->chunk_bytes) break;
    chunk->hits[chunk->count++] = (uint32_t)at;
  }
  chunk->is_done = true;
  /* Rare events come in bursts, so a few dense chunks say little. */
  const size_t done = ++read_ahead->done_chunks;
  if (chunk->count == MAX_CHUNK_HITS && ++read_ahead->dense_chunks > 2 + done / 8) read_ahead->is_stopped = true;
  return true;
}

static void *run_thread(void *argument) {
  ReadAhead *const read_ahead = argument;
  Window window = {0};
  Literal literals[MAX_LITERALS];
  memcpy(literals, read_ahead->literals, sizeof literals);
  const Search search = {read_ahead->search.kernels, literals, read_ahead->search.count};
  while (search_next_chunk(read_ahead, &window, &search)) continue;
  release_window(&window);
  return NULL;
}

static bool copy_search(ReadAhead *read_ahead, const Search *search) {
  read_ahead->search = (Search){search->kernels, read_ahead->literals, search->count};
  for (size_t i = 0, used = 0; i < search->count; i++) {
    const Literal *const literal = &search->literals[i];
    if (i == MAX_LITERALS || literal->length + literal->exception_length > sizeof read_ahead->texts - used)
      return false;
    read_ahead->literals[i] = *literal;
    read_ahead->literals[i].bytes = memcpy(read_ahead->texts + used, literal->bytes, literal->length);
    used += literal->length;
    if (literal->exception_length > 0)
      read_ahead->literals[i].exception =
          memcpy(read_ahead->texts + used, literal->exception, literal->exception_length);
    used += literal->exception_length;
  }
  return true;
}

ReadAhead *start_read_ahead(Window *window, int fd, uint64_t size, const Search *search, size_t threads,
                            size_t chunk_bytes) {
  const size_t overlap = longest_literal(search);
  const size_t chunk_count = size < overlap ? 0 : (size_t)((size - overlap) / chunk_bytes);
  ReadAhead *read_ahead = calloc(1, sizeof *read_ahead + chunk_count * sizeof(Chunk));
  if (!read_ahead) return NULL;
  read_ahead->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0), read_ahead->size = size, read_ahead->chunk_count = chunk_count;
  read_ahead->chunk_bytes = chunk_bytes, read_ahead->overlap = overlap;
  if (fstat(read_ahead->fd, &read_ahead->file) == 0 && copy_search(read_ahead, search) &&
      search_next_chunk(read_ahead, window, search)) {
    while (read_ahead->chunks[0].count < MAX_CHUNK_HITS && read_ahead->thread_count < threads &&
           read_ahead->thread_count < MAX_THREADS &&
           pthread_create(&read_ahead->threads[read_ahead->thread_count], NULL, run_thread, read_ahead) == 0)
      read_ahead->thread_count++;
  }
  release_window(window);
  if (read_ahead->thread_count == 0) stop_read_ahead(&read_ahead);
  return read_ahead;
}

bool is_reading_ahead(const ReadAhead *read_ahead) { return read_ahead && !read_ahead->is_stopped; }

void stop_read_ahead(ReadAhead **owner) {
  ReadAhead *const read_ahead = *owner;
  if (!read_ahead) return;
  read_ahead->is_stopped = true;
  for (size_t i = 0; i < read_ahead->thread_count; i++) pthread_join(read_ahead->threads[i], NULL);
  if (read_ahead->fd >= 0) close(read_ahead->fd);
  free(read_ahead);
  *owner = NULL;
}

/* The threads start before the engine samples the content, so only this check notices a truncation in between. */
static bool has_same_file(const ReadAhead *read_ahead, int fd) {
  struct stat file;
  return fstat(fd, &file) == 0 && file.st_dev == read_ahead->file.st_dev && file.st_ino == read_ahead->file.st_ino &&
         file.st_size >= read_ahead->file.st_size;
}

static bool has_same_literals(const ReadAhead *read_ahead, const Search *search) {
  if (search->count != read_ahead->search.count) return false;
  for (size_t i = 0; i < search->count; i++) {
    const Literal *const wanted = &search->literals[i], *const own = &read_ahead->literals[i];
    if (wanted->length != own->length || wanted->ignore_case != own->ignore_case ||
        memcmp(wanted->bytes, own->bytes, wanted->length) != 0 || wanted->exception_length != own->exception_length ||
        (own->exception_length > 0 && memcmp(wanted->exception, own->exception, own->exception_length) != 0))
      return false;
  }
  return true;
}

/* Leaves a read-ahead for this file and search, or none. */
static void retarget(ReadAhead **owner, Window *window, int fd, const Search *search) {
  const ReadAhead *const read_ahead = *owner;
  const bool is_same_file = has_same_file(read_ahead, fd);
  if (is_same_file && has_same_literals(read_ahead, search)) return;
  const uint64_t size = read_ahead->size;
  const size_t threads = is_same_file && !read_ahead->was_used ? read_ahead->thread_count : 0,
               chunk_bytes = read_ahead->chunk_bytes;
  stop_read_ahead(owner);
  if (threads > 0) *owner = start_read_ahead(window, fd, size, search, threads, chunk_bytes);
}

/* The offset of the first hit from `at` on in its chunk, else the chunk's end. False where that is not known. */
static bool known_hit(ReadAhead *read_ahead, Window *window, const Search *search, uint64_t at, uint64_t *hit) {
  const size_t index = (size_t)(at / read_ahead->chunk_bytes);
  const uint64_t start = (uint64_t)index * read_ahead->chunk_bytes;
  Chunk *const chunk = &read_ahead->chunks[index];
  /* Chunks that the caller has already passed need no search. */
  size_t next = read_ahead->next_chunk;
  while (next < index && !atomic_compare_exchange_weak(&read_ahead->next_chunk, &next, index)) continue;
  while (!chunk->is_done)
    if (read_ahead->next_chunk > index + MAX_LEAD_CHUNKS || !search_next_chunk(read_ahead, window, search))
      return false;
  for (size_t i = 0; i < chunk->count; i++)
    if ((*hit = start + chunk->hits[i]) >= at) return true;
  *hit = start + read_ahead->chunk_bytes;
  return chunk->count < MAX_CHUNK_HITS;
}

size_t search_with_read_ahead(ReadAhead **owner, Window *window, FileRange range, const Search *search) {
  if (*owner) retarget(owner, window, range.fd, search);
  ReadAhead *const read_ahead = *owner;
  if (!read_ahead) return search_range(window, range, search);
  read_ahead->was_used = true;

  const uint64_t end = range.offset + range.length;
  for (uint64_t at = range.offset, hit; at < end; at = hit) {
    const bool is_in_chunk = at / read_ahead->chunk_bytes < read_ahead->chunk_count;
    const uint64_t until = is_in_chunk ? (at / read_ahead->chunk_bytes + 1) * read_ahead->chunk_bytes : end;
    if (!is_in_chunk || !known_hit(read_ahead, window, search, at, &hit)) {
      const uint64_t reach = until + read_ahead->overlap < end ? until + read_ahead->overlap : end;
      hit = at + search_range(window, (FileRange){range.fd, range.size, at, (size_t)(reach - at)}, search);
    }
    if (hit < until && hit < end) return (size_t)(hit - range.offset);
    hit = until;
  }
  return range.length;
}

#endif
