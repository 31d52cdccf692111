/* A read-ahead search must stop at exactly the places where a literal was put. */
#include <unistd.h>

#include "check.h"
#include "io/read-ahead.h"

enum { CHUNK_BYTES = 8 << 20, CHUNKS = 7, FILE_BYTES = CHUNKS * CHUNK_BYTES + 100000, MAX_PLACES = 400 };
static const char NEEDLE[] = "a needle";
#define NEEDLE_BYTES (sizeof NEEDLE - 1)

static Window window;
static size_t places[MAX_PLACES], place_count;

static void put(int fd, size_t place) {
  CHECK(pwrite(fd, "A Needle", NEEDLE_BYTES, (off_t)place) == NEEDLE_BYTES);
  places[place_count++] = place;
}

static void clear_file(int fd) {
  CHECK(ftruncate(fd, 0) == 0 && ftruncate(fd, FILE_BYTES) == 0);
  place_count = 0;
}

/* A needle lies across, before or after each chunk's start, and a chunk has none, a few, or about MAX_CHUNK_HITS. */
static void scatter_needles(int fd) {
  static const size_t COUNTS[] = {0, 0, 1, 3, MAX_CHUNK_HITS - 1, MAX_CHUNK_HITS, MAX_CHUNK_HITS + 5};
  clear_file(fd);
  for (size_t chunk = 1; chunk <= CHUNKS; chunk++) {
    if (below(3)) put(fd, chunk * CHUNK_BYTES - 9 + below(11));
    const size_t count = COUNTS[below(sizeof COUNTS / sizeof *COUNTS)], step = chunk < CHUNKS ? 600000 : 7000;
    for (size_t i = 0; i < count; i++) put(fd, chunk * CHUNK_BYTES + i * step + 20 + below(step - 40));
  }
}

/* In ranges of any length, as a task's end cuts them; a needle that one cuts may be reported or not. */
static void check_hits(ReadAhead **read_ahead, int fd, const Search *search, size_t from) {
  size_t next = 0;
  for (size_t at = from; at < FILE_BYTES;) {
    while (next < place_count && places[next] < at) next++;
    const size_t wanted = 100 + below(3 * CHUNK_BYTES), length = wanted < FILE_BYTES - at ? wanted : FILE_BYTES - at;
    const size_t stop =
        at + search_with_read_ahead(read_ahead, &window, (FileRange){fd, FILE_BYTES, at, length}, search);
    const size_t place = next < place_count ? places[next] : SIZE_MAX - NEEDLE_BYTES;
    CHECK(stop == place || (stop == at + length && place + NEEDLE_BYTES > stop));
    at = stop == place ? stop + 1 : stop == FILE_BYTES ? stop : stop - NEEDLE_BYTES;
  }
  release_window(&window);
}

int main(void) {
  FILE *file = tmpfile(), *other_file = tmpfile();
  CHECK(file && other_file);
  const int fd = fileno(file), other_fd = fileno(other_file);
  Literal needle = literal_of((const uint8_t *)NEEDLE, NEEDLE_BYTES, true);
  Literal absent = literal_of((const uint8_t *)"a noodle", NEEDLE_BYTES, true);
  const Search search = {kernels_at(0), &needle, 1}, other_search = {kernels_at(0), &absent, 1};

  for (int round = 0; round < 12; round++) {
    scatter_needles(fd);
    ReadAhead *read_ahead = start_read_ahead(&window, fd, FILE_BYTES - below(200000),
                                             round % 3 ? &search : &other_search, 1 + below(3), CHUNK_BYTES);
    CHECK(read_ahead);
    check_hits(&read_ahead, fd, &search, round % 4 ? 0 : below(FILE_BYTES));
    CHECK(read_ahead);
    stop_read_ahead(&read_ahead);
  }

  /* Hits found in one file, or for other literals, are not used for another. */
  clear_file(other_fd);
  scatter_needles(fd);
  ReadAhead *read_ahead = start_read_ahead(&window, other_fd, FILE_BYTES, &search, 1, CHUNK_BYTES);
  check_hits(&read_ahead, fd, &search, 0);
  CHECK(!read_ahead);
  read_ahead = start_read_ahead(&window, fd, FILE_BYTES, &other_search, 1, CHUNK_BYTES);
  CHECK(search_with_read_ahead(&read_ahead, &window, (FileRange){fd, FILE_BYTES, 0, FILE_BYTES}, &other_search) ==
        FILE_BYTES);
  check_hits(&read_ahead, fd, &search, 0);
  CHECK(!read_ahead);

  /* The threads stop where hits turn out dense, and do not start where they are dense from the beginning. */
  clear_file(fd);
  for (size_t place = CHUNK_BYTES; place < FILE_BYTES - NEEDLE_BYTES; place += 500000) put(fd, place);
  read_ahead = start_read_ahead(&window, fd, FILE_BYTES, &search, 1, CHUNK_BYTES);
  check_hits(&read_ahead, fd, &search, 0);
  for (int waits = 0; is_reading_ahead(read_ahead); waits++) CHECK(waits < 60000 && usleep(1000) == 0);
  stop_read_ahead(&read_ahead);
  for (size_t i = 0; i < MAX_CHUNK_HITS; i++) put(fd, 100 * i);
  CHECK(!start_read_ahead(&window, fd, FILE_BYTES, &search, 1, CHUNK_BYTES));

  /* Hits are not trusted once the file has been truncated and written again. */
  clear_file(fd);
  read_ahead = start_read_ahead(&window, fd, FILE_BYTES, &search, 1, CHUNK_BYTES);
  CHECK(ftruncate(fd, 0) == 0 && ftruncate(fd, CHUNK_BYTES) == 0);
  put(fd, 100);
  CHECK(search_with_read_ahead(&read_ahead, &window, (FileRange){fd, CHUNK_BYTES, 0, CHUNK_BYTES}, &search) == 100);
  CHECK(!read_ahead);
  release_window(&window);

  /* Truncating the file under the threads does not crash the process. */
  clear_file(fd);
  read_ahead = start_read_ahead(&window, fd, FILE_BYTES, &search, 3, CHUNK_BYTES);
  CHECK(ftruncate(fd, 1000) == 0);
  search_with_read_ahead(&read_ahead, &window, (FileRange){fd, FILE_BYTES, 0, FILE_BYTES}, &search);
  stop_read_ahead(&read_ahead);

  release_window(&window);
  fclose(file), fclose(other_file);
  puts("finds every hit at the edges of chunks and in dense ones, and stops when most are dense");
}
