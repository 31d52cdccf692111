/* A sparse file of over 4 GiB, copied from and searched both ways, and then cut short under its mapping. */
#include <unistd.h>

#include "check.h"
#include "reader.h"

#define HOLE ((uint64_t)1 << 32)
enum { TEXT_BYTES = 20 << 20 };
static const char NEEDLE[] = "a needle";
#define NEEDLE_BYTES (sizeof NEEDLE - 1)

static int fd;

static Stretch stretch_of(size_t at, size_t length) { return (Stretch){fd, HOLE + TEXT_BYTES, HOLE + at, length}; }

static void check_copies(Reader *reader, const uint8_t *text) {
  for (int round = 0; round < 200; round++) {
    size_t length = round < 2 ? TEXT_BYTES : 1 + below(300000);
    size_t at = below(4) ? below(TEXT_BYTES - length + 1) : TEXT_BYTES - length;
    uint8_t *copy = malloc(length);
    if (round >= 2) reader->copying.way = (Way)below(2);
    CHECK(copy_stretch(reader, stretch_of(at, length), copy) == MAPPING_DONE);
    CHECK(memcmp(copy, text + at, length) == 0);
    free(copy);
    /* Left to itself, it has by now timed both ways. */
    if (round == 1)
      CHECK(reader->copying.laps == 2 && reader->copying.costs[MAPPED] > 0 && reader->copying.costs[POSITIONAL] > 0);
  }
}

/* The needle is put on either side of where pieces, reads and laps end, and across. */
static void check_searches(Reader *reader, const uint8_t *text, const Search *search) {
  static const size_t EDGES[] = {16, 16384, 32768, 98304, 229376, 491520, 4161536, 4423680};
  for (int round = 0; round < 300; round++) {
    const size_t from = below(1 << 20), distance = EDGES[below(sizeof EDGES / sizeof *EDGES)] - below(12);
    CHECK(pwrite(fd, "A Needle", NEEDLE_BYTES, (off_t)(HOLE + from + distance)) == NEEDLE_BYTES);
    reader->searching.way = (Way)below(2);
    CHECK(search_stretch(reader, stretch_of(from, distance + NEEDLE_BYTES + below(2) * 99999), search) == distance);
    CHECK(search_stretch(reader, stretch_of(from, distance + 3), search) == distance + 3);
    CHECK(pwrite(fd, text + from + distance, NEEDLE_BYTES, (off_t)(HOLE + from + distance)) == NEEDLE_BYTES);
  }
}

static void check_truncation(Reader *reader, const uint8_t *text, const Search *search) {
  uint8_t few[100];
  CHECK(ftruncate(fd, (off_t)HOLE + 1000) == 0);
  for (int round = 0; round < 4; round++) {
    reader->copying = reader->searching = (Race){.way = (Way)(round % 2)};
    CHECK(copy_stretch(reader, stretch_of(1 << 20, sizeof few), few) == MAPPING_FAULT);
    CHECK(copy_stretch(reader, stretch_of(0, sizeof few), few) == MAPPING_DONE && few[99] == text[99]);
    CHECK(search_stretch(reader, stretch_of(0, 1 << 20), search) == 0);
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

  Reader reader = {0};
  Literal literals[] = {literal_of((const uint8_t *)"\xff", 1, true),
                        literal_of((const uint8_t *)NEEDLE, NEEDLE_BYTES, true)};
  const Search search = {kernels_at(0), literals, 2};
  check_copies(&reader, text);
  check_searches(&reader, text, &search);
  check_truncation(&reader, text, &search);
  free_reader(&reader);

  uint8_t few[100];
  reader.copying.way = MAPPED;
  CHECK(copy_stretch(&reader, (Stretch){-1, sizeof few, 0, sizeof few}, few) == MAPPING_REFUSED && !suits_mapping(-1));
  free(text), fclose(file);
  puts("copies and searches beyond 4 GiB, both ways, and outlives a truncation");
}
