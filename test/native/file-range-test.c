/* A sparse file of over 4 GiB, copied from and searched, and then cut short under its mapping. */
#include <unistd.h>

#include "check.h"
#include "io/file-range.h"

#define HOLE ((uint64_t)1 << 32)
enum { TEXT_BYTES = 20 << 20 };
static const char NEEDLE[] = "a needle";
#define NEEDLE_BYTES (sizeof NEEDLE - 1)
static const char COLOURED[] = "a \x1b[1;38;5;208mnee\x1b[0mdle";
#define COLOURED_BYTES (sizeof COLOURED - 1)

static int fd;

static FileRange range_of(size_t at, size_t length) { return (FileRange){fd, HOLE + TEXT_BYTES, HOLE + at, length}; }

static void check_copies(Window *window, const uint8_t *text) {
  for (int round = 0; round < 200; round++) {
    size_t length = round < 2 ? TEXT_BYTES : 1 + below(300000);
    size_t at = below(4) ? below(TEXT_BYTES - length + 1) : TEXT_BYTES - length;
    uint8_t *copy = malloc(length);
    CHECK(copy_range(window, range_of(at, length), copy) == MAPPING_DONE);
    CHECK(memcmp(copy, text + at, length) == 0);
    free(copy);
  }
}

/* The needle is put on either side of where pieces, steps and windows end, and across. */
static void check_searches(Window *window, const uint8_t *text, const Search *search) {
  static const size_t EDGES[] = {16, 16384, 32768, 262144, 524288, 16 << 20};
  for (int round = 0; round < 300; round++) {
    const size_t from = below(1 << 20), distance = EDGES[below(sizeof EDGES / sizeof *EDGES)] - below(12);
    CHECK(pwrite(fd, "A Needle", NEEDLE_BYTES, (off_t)(HOLE + from + distance)) == NEEDLE_BYTES);
    CHECK(search_range(window, range_of(from, distance + NEEDLE_BYTES + below(2) * 99999), search) == distance);
    CHECK(search_range(window, range_of(from, distance + 3), search) == distance + 3);
    CHECK(pwrite(fd, COLOURED, COLOURED_BYTES, (off_t)(HOLE + from + distance)) == COLOURED_BYTES);
    CHECK(search_range(window, range_of(from, distance + NEEDLE_BYTES + below(2) * 99999), search) == distance);
    CHECK(pwrite(fd, text + from + distance, COLOURED_BYTES, (off_t)(HOLE + from + distance)) == COLOURED_BYTES);
  }
}

static void check_truncation(Window *window, const uint8_t *text, const Search *search) {
  uint8_t few[100];
  CHECK(ftruncate(fd, (off_t)HOLE + 1000) == 0);
  for (int round = 0; round < 2; round++) {
    CHECK(copy_range(window, range_of(1 << 20, sizeof few), few) == MAPPING_FAULT);
    CHECK(copy_range(window, range_of(0, sizeof few), few) == MAPPING_DONE && few[99] == text[99]);
    CHECK(search_range(window, range_of(0, 1 << 20), search) == 0);
  }
}

int main(void) {
  FILE *file = tmpfile();
  CHECK(file);
  fd = fileno(file);
  uint8_t *text = malloc(TEXT_BYTES);
  for (size_t i = 0; i < TEXT_BYTES; i++) text[i] = (uint8_t)(1 + i % 251);
  CHECK(pwrite(fd, text, TEXT_BYTES, (off_t)HOLE) == TEXT_BYTES);
  CHECK(start_of_data(fd, 0) <= HOLE && start_of_data(fd, HOLE + 5) == HOLE + 5 && lseek(fd, 0, SEEK_CUR) == 0);

  Window window = {0};
  Literal literals[] = {literal_of((const uint8_t *)"\xff", 1, true),
                        literal_of((const uint8_t *)NEEDLE, NEEDLE_BYTES, true)};
  const Search search = {kernels_at(0), literals, 2};
  check_copies(&window, text);
  check_searches(&window, text, &search);
  check_truncation(&window, text, &search);
  release_window(&window);

  uint8_t few[100];
  CHECK(copy_range(&window, (FileRange){-1, sizeof few, 0, sizeof few}, few) == MAPPING_REFUSED && !suits_mapping(-1));
  free(text), fclose(file);
  puts("copies and searches beyond 4 GiB, and outlives a truncation");
}
