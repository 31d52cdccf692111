/* Known texts, and made-up ones in buffers of any size. The tests in JavaScript compare whole logs with the parser. */
#include "check.h"
#include "matcher/copy-lines.h"

static void check_copy(const char *text, bool is_escaped, const char *expected) {
  uint8_t bytes[200] = {0}, into[400];
  const int32_t span[] = {0, (int32_t)strlen(text)};
  int32_t breaks[2];
  memcpy(bytes, text, strlen(text));
  copy_lines(&(Texts){bytes, sizeof bytes, span, 1, is_escaped}, into, sizeof into, breaks);
  CHECK((size_t)breaks[1] == strlen(expected) && memcmp(into, expected, strlen(expected)) == 0);
}

static size_t copy_made_up_texts(void) {
  static const char *const PIECES[] = {"a", "more than one stride", "\x1b[1m", "\x1b", "\\", "\\n", "\\u001b", "\\u0"};
  uint8_t text[400];
  size_t length = 0, copied = 0;
  for (size_t left = below(16); left > 0; left--)
    length += (size_t)sprintf((char *)text + length, "%s", PIECES[below(sizeof PIECES / sizeof *PIECES)]);
  const size_t count = 1 + below(4), capacity = count + below(600);
  int32_t *spans = malloc(2 * count * sizeof *spans), *breaks = malloc((count + 1) * sizeof *breaks);
  for (size_t i = 0; i < 2 * count; i++) spans[i] = (int32_t)below(length + 4) - 2;
  uint8_t *bytes = exact_copy(text, length), *into = malloc(capacity);
  const bool are_escaped = !memchr(text, 0x1b, length) && below(4);
  copy_lines(&(Texts){bytes, length, spans, count, are_escaped}, into, capacity, breaks);
  for (size_t line = 0; line < count; line++) {
    const size_t start = (size_t)(breaks[line] + 1), end = (size_t)breaks[line + 1];
    CHECK(start <= end && end < capacity && into[end] == '\n');
    CHECK(!memchr(into + start, 0x1b, end - start) && !memchr(into + start, '\n', end - start));
    copied += end > start;
  }
  free(spans), free(breaks), free(bytes), free(into);
  return copied;
}

int main(void) {
  check_copy("\x1b[2ma line of more than sixteen bytes\x1b[0m \\n\x1b]0;title\a!", false,
             "a line of more than sixteen bytes \\n!");
  check_copy("say \\\"a\\\\b\\\" \\u003c\\u001B[1mbold\\r\\n", true, "say \"a\\b\" <bold");
  const char *const LEFT_EMPTY[] = {"two\\nlines", "caf\\u00e9", "a\\x", "a\\", "\xef\xbb\xbfmark", "a\\r", "\\u0000"};
  for (size_t i = 0; i < sizeof LEFT_EMPTY / sizeof *LEFT_EMPTY; i++) check_copy(LEFT_EMPTY[i], true, "");
  size_t copied = 0;
  for (int round = 0; round < 50000; round++) copied += copy_made_up_texts();
  printf("%zu texts copied\n", copied);
  CHECK(copied > 5000);
}
