/* Each instruction set that the processor has, against the plainest search there is. */
#include <ctype.h>

#include "check.h"
#include "simd/escape-sequence.h"
#include "simd/kernels.h"

static uint8_t *random_text(size_t length, size_t variety) {
  static const uint8_t BYTES[] = "aA\nb[{@`zZ\0\xe1\xc1\x8a\x1b";
  uint8_t *text = malloc(length);
  for (size_t i = 0; i < length; i++) text[i] = BYTES[below(variety)];
  return text;
}

static bool is_at(const uint8_t *text, const Literal *literal) {
  for (size_t i = 0; i < literal->length; i++)
    if (literal->ignore_case ? tolower(text[i]) != tolower(literal->bytes[i]) : text[i] != literal->bytes[i])
      return false;
  return true;
}

static bool is_excepted(const uint8_t *text, size_t at, const Literal *literal) {
  const size_t length = literal->exception_length;
  return length > 0 && at > length && memcmp(text + at - length, literal->exception, length) == 0 &&
         text[at - length - 1] != literal->exception[0];
}

/* Leaves out the sequences after `at`, and compares what is left. */
static bool is_at_interrupted(const uint8_t *text, size_t at, size_t to, const Literal *literal) {
  uint8_t plain[100] = {text[at]};
  Literal found = *literal;
  found.length = 1;
  for (size_t next = at + 1; next < to && found.length < literal->length;)
    if (text[next] == ESCAPE)
      next = end_of_sequence(text, next, to);
    else
      plain[found.length++] = text[next++];
  if (!is_at(plain, &found)) return false;
  return found.length < literal->length ? found.length < to - at : !is_excepted(text, at, literal);
}

static void check_hits(const uint8_t *text, size_t from, size_t to, const Literal *literal, const int32_t *hits,
                       size_t count, size_t capacity) {
  size_t expected = 0;
  for (size_t at = from; at + literal->length <= to && expected < capacity; at++) {
    if (!is_at(text + at, literal) || is_excepted(text, at, literal)) continue;
    CHECK(expected < count && hits[expected] == (int32_t)at);
    expected++;
  }
  CHECK(count == expected);
}

static uint8_t highest_byte(const uint8_t *text, size_t from, size_t to) {
  uint8_t highest = ALL_ASCII;
  for (size_t at = from; at < to; at++) {
    const uint8_t byte = text[at] == 0x1b ? 0x80 : text[at];
    if (byte > highest) highest = byte;
  }
  return highest;
}

int main(void) {
  const Literal line_feed = literal_of((const uint8_t *)"\n", 1, false);
  const Kernels *kernels;
  for (size_t set = 0; (kernels = kernels_at(set)); set++) {
    size_t found = 0;
    for (int round = 0; round < 20000; round++) {
      size_t to = below(500), from = below(2) ? 0 : below(to + 1), capacity = below(300), variety = 1 + below(15);
      size_t length = 1 + below(below(8) ? 4 : 90);
      uint8_t *text = random_text(to, variety);
      uint8_t *wanted =
          length <= to && below(2) ? exact_copy(text + to - length, length) : random_text(length, variety);
      int32_t *hits = malloc(capacity * sizeof *hits);
      Literal literal = literal_of(wanted, length, below(2));
      literal.exception = (const uint8_t *)"aA", literal.exception_length = below(2) ? 0 : below(3);

      check_hits(text, from, to, &line_feed, hits, kernels->line_breaks(text, from, to, hits, capacity), capacity);
      size_t count = kernels->find(text, from, to, &literal, hits, capacity);
      check_hits(text, from, to, &literal, hits, count, capacity);
      const size_t until = from + below(to - from + 1);
      size_t first = from;
      while (first < until && !is_at_interrupted(text, first, to, &literal)) first++;
      CHECK(kernels->find_interrupted(text, from, until, to, &literal) == first);
      CHECK(kernels->highest(text, from, to) == highest_byte(text, from, to));
      CHECK(literal.highest == highest_byte(wanted, 0, length));
      found += count;
      free(text), free(wanted), free(hits);
    }
    CHECK(found > 100000);
    printf("%s ", kernels->name);
  }
  puts("agree with a plain search");
}
