/* Searches with scouts must stop at exactly the places where a literal was put. */
#include <unistd.h>

#include "check.h"
#include "scouts.h"

enum { LEG_BYTES = 8 << 20, LEGS = 7, FILE_BYTES = LEGS * LEG_BYTES + 100000, MOST_PLACES = 400 };
static const char NEEDLE[] = "a needle";
#define NEEDLE_BYTES (sizeof NEEDLE - 1)

static Window window;
static size_t places[MOST_PLACES], place_count;

static void put(int fd, size_t place) {
  CHECK(pwrite(fd, "A Needle", NEEDLE_BYTES, (off_t)place) == NEEDLE_BYTES);
  places[place_count++] = place;
}

static void clear_file(int fd) {
  CHECK(ftruncate(fd, 0) == 0 && ftruncate(fd, FILE_BYTES) == 0);
  place_count = 0;
}

/* A needle lies across, before or after each leg's start, and a leg has none, a few, or about a crowd. */
static void sow(int fd) {
  static const size_t COUNTS[] = {0, 0, 1, 3, CROWD - 1, CROWD, CROWD + 5};
  clear_file(fd);
  for (size_t leg = 1; leg <= LEGS; leg++) {
    if (below(3)) put(fd, leg * LEG_BYTES - 9 + below(11));
    const size_t count = COUNTS[below(sizeof COUNTS / sizeof *COUNTS)], step = leg < LEGS ? 600000 : 7000;
    for (size_t i = 0; i < count; i++) put(fd, leg * LEG_BYTES + i * step + 20 + below(step - 40));
  }
}

/* In stretches of any length, as a task's end cuts them; a needle that one cuts may be reported or not. */
static void check_hits(Scouts **scouts, int fd, const Search *search, size_t from) {
  size_t next = 0;
  for (size_t at = from; at < FILE_BYTES;) {
    while (next < place_count && places[next] < at) next++;
    const size_t wanted = 100 + below(3 * LEG_BYTES), length = wanted < FILE_BYTES - at ? wanted : FILE_BYTES - at;
    const size_t stop = at + search_with_scouts(scouts, &window, (Stretch){fd, FILE_BYTES, at, length}, search);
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
    sow(fd);
    Scouts *scouts = send_scouts(&window, fd, FILE_BYTES - below(200000), round % 3 ? &search : &other_search,
                                 1 + below(3), LEG_BYTES);
    CHECK(scouts);
    check_hits(&scouts, fd, &search, round % 4 ? 0 : below(FILE_BYTES));
    CHECK(scouts);
    recall_scouts(&scouts);
  }

  /* What they know of one file, or of other literals, is not used for another. */
  clear_file(other_fd);
  sow(fd);
  Scouts *scouts = send_scouts(&window, other_fd, FILE_BYTES, &search, 1, LEG_BYTES);
  check_hits(&scouts, fd, &search, 0);
  CHECK(!scouts);
  scouts = send_scouts(&window, fd, FILE_BYTES, &other_search, 1, LEG_BYTES);
  CHECK(search_with_scouts(&scouts, &window, (Stretch){fd, FILE_BYTES, 0, FILE_BYTES}, &other_search) == FILE_BYTES);
  check_hits(&scouts, fd, &search, 0);
  CHECK(!scouts);

  /* They give up where hits turn out many, and do not set out where hits are many from the start. */
  clear_file(fd);
  for (size_t place = LEG_BYTES; place < FILE_BYTES - NEEDLE_BYTES; place += 500000) put(fd, place);
  scouts = send_scouts(&window, fd, FILE_BYTES, &search, 1, LEG_BYTES);
  check_hits(&scouts, fd, &search, 0);
  for (int waits = 0; are_scouts_of_use(scouts); waits++) CHECK(waits < 60000 && usleep(1000) == 0);
  recall_scouts(&scouts);
  for (size_t i = 0; i < CROWD; i++) put(fd, 100 * i);
  CHECK(!send_scouts(&window, fd, FILE_BYTES, &search, 1, LEG_BYTES));

  /* A file that is cut short under them ends nothing. */
  clear_file(fd);
  scouts = send_scouts(&window, fd, FILE_BYTES, &search, 3, LEG_BYTES);
  CHECK(ftruncate(fd, 1000) == 0);
  search_with_scouts(&scouts, &window, (Stretch){fd, FILE_BYTES, 0, FILE_BYTES}, &search);
  recall_scouts(&scouts);

  release_window(&window);
  fclose(file), fclose(other_file);
  puts("finds every hit at the edges of legs and in crowds, and knows when to give up");
}
