/*
 * Made-up programs and cache entries over made-up lines: whatever `new_program` accepts must stay within its arrays,
 * and match alike with and without SIMD. The tests in JavaScript compare real programs with the parser.
 */
#include <math.h>

#include "check.h"
#include "matcher/field-prefilter.h"
#include "matcher/match-lines.h"
#include "simd/kernels.h"

enum { TABLES = 4, MAX_OPERATIONS = 8, MAX_LINES = 40 };
static const int OPERANDS[] = {1, 1, 5, 2, 1, 1, 1, 0, 2, 2, 0, 0, 2, 3, 3, 4};
static const char TEXT[] = "aaab 019:.\r\xc3";

static const char *const JSON_PIECES[] = {"\"a\":", "\"a\":{", "\"\":", "\"a\":1,", "\"b\":\"x\",", "\"10:00:07.5\"",
                                          "},",     "[",       "]",     "\"",       "\\",           " "};

static int32_t some_table(void) { return TABLE_BYTES * (int32_t)below(TABLES); }

static void make_tables(ProgramSource *program) {
  uint8_t *tables = calloc(TABLES, TABLE_BYTES);
  for (uint8_t *table = tables; table < tables + TABLES * TABLE_BYTES; table += TABLE_BYTES) {
    size_t rarity = 2 + below(30);
    for (int byte = 0; byte < 256; byte++) table[byte] = below(rarity) ? (uint8_t)(1 + below(3)) : 0;
    if (table == tables) memcpy(table, "a.a", 3);
    for (int byte = 0; byte < 128; byte++) table[256 + (byte & 15)] |= (uint8_t)((table[byte] != 0) << (byte >> 4));
    memcpy(table + 272, table + 256, 16);
  }
  uint16_t *words = malloc(3 * WORD_ROW * sizeof *words);
  for (int i = 0; i < 3 * WORD_ROW; i++) words[i] = (uint16_t)below(5);
  *program = (ProgramSource){
      .tables = tables, .tables_length = TABLES * TABLE_BYTES, .words = words, .words_length = 3 * WORD_ROW};
}

/* Well formed, but for one number in some, which `new_program` has to validate. */
static void make_code(ProgramSource *program) {
  int32_t code[6 * MAX_OPERATIONS] = {0}, starts[MAX_OPERATIONS], length = 0;
  size_t count = 1 + below(MAX_OPERATIONS);
  for (size_t i = 0; i < count; i++) {
    code[starts[i] = length] = i == count - 1  ? MATCH
                               : below(6) == 0 ? MEMBER + (int32_t)below(3)
                               : below(3)      ? (int32_t)below(MATCH)
                               : below(2)      ? RUN
                                               : TIMESTAMP;
    length += 1 + OPERANDS[code[length]];
  }
  for (size_t i = 0; i < count; i++) {
    int32_t *op = code + starts[i];
    op[1] = *op == BYTE ? 'a' : *op == SAVE ? (int32_t)below(4) : OPERANDS[*op] ? some_table() : op[1];
    if (*op == SPLIT || *op == LOOK) op[1] = starts[i + 1 + below(count - i - 1)];
    if (*op == JUMP) op[1] = starts[below(count)];
    if (OPERANDS[*op] >= 2) op[2] = *op == SPLIT ? some_table() : (int32_t)below(2);
    if (*op >= MEMBER) op[1] = 0, op[2] = below(2) ? 1 : (int32_t)below(4), op[3] = 2 * (int32_t)below(2);
    if (*op == CELLS) op[1] = ' ', op[2] = (int32_t)below(3) - 1, op[3] = (int32_t)below(3) - 1, op[4] = 1;
    if (*op == RUN)
      op[3] = below(3) ? INT32_MAX : 1 + (int32_t)below(50), op[4] = (int32_t)below(3), op[5] = some_table();
  }
  static const int32_t ODD[] = {-1, 0, 1, 3, 16, TABLES * TABLE_BYTES, 4096, INT32_MAX, INT32_MIN};
  if (below(4) == 0) code[below((size_t)length)] = ODD[below(sizeof ODD / sizeof *ODD)];
  program->code = exact_copy(code, (size_t)length * sizeof *code), program->code_length = (size_t)length;
}

static size_t write_line(uint8_t *bytes) {
  size_t length = 0;
  if (below(4) == 0) {
    bytes[length++] = '{';
    for (size_t left = below(7); left > 0; left--)
      length +=
          (size_t)sprintf((char *)bytes + length, "%s", JSON_PIECES[below(sizeof JSON_PIECES / sizeof *JSON_PIECES)]);
    return length;
  }
  if (below(6) == 0) {
    static const char *const PAIR_PIECES[] = {"a=", "a=", "b=", "10:00:07.5", " ", " ", "\"", "\\", ",", "<1>", "x"};
    for (size_t left = below(9); left > 0; left--)
      length +=
          (size_t)sprintf((char *)bytes + length, "%s", PAIR_PIECES[below(sizeof PAIR_PIECES / sizeof *PAIR_PIECES)]);
    return length;
  }
  const int minute = (int)below(61), second = (int)below(62), tenth = (int)below(10);
  if (below(4)) length += (size_t)sprintf((char *)bytes, "10:%02d:%02d.%d ", minute, second, tenth) - below(2);
  for (size_t left = below(2) ? below(3) : below(80); left > 0; left--)
    bytes[length++] = (uint8_t)TEXT[below(sizeof TEXT - 1)];
  return length;
}

/* The bytes after the last line are about as few as a program needs. */
static Lines make_lines(void) {
  uint8_t bytes[(MAX_LINES + 1) * 100];
  int32_t breaks[MAX_LINES + 1] = {-1};
  size_t count = 1 + below(MAX_LINES), length = 0;
  for (size_t line = 0; line < count; line++) {
    if (line > 0) bytes[length++] = '\n';
    length += write_line(bytes + length);
    breaks[line + 1] = (int32_t)length;
  }
  for (size_t left = 63 + below(3); left > 0; left--) bytes[length++] = (uint8_t)TEXT[below(sizeof TEXT - 1)];
  return (Lines){exact_copy(bytes, length), length, exact_copy(breaks, (count + 1) * sizeof *breaks), count};
}

/* A matcher and a stand-in for the parser, whose results come from a seed so that two can have the same. */
typedef struct {
  Callback callback;
  Matcher matcher;
  const Lines *lines;
  const Prefilter *prefilter;
  size_t seed;
} Fixture;

static ParsedLine make_parsed_line(const Lines *lines, size_t line, size_t seed) {
  const size_t draw = (seed + line) * 2654435761u >> 7;
  const double start = lines->breaks[line] + 1, bound = lines->breaks[line + 1];
  double values[] = {(double)(draw % 7), 6e7,       start,     start + 10,       bound,
                     start + 3,          start + 6, start + 9, draw % 5 ? 5 : 9, TABLE_BYTES * (draw % TABLES)};
  const double odd[] = {-1, NAN, INFINITY, 1e18, (double)lines->length, start + (double)(draw % 60)};
  if (draw % 11 < 3) values[draw / 11 % 10] = odd[draw / 110 % (sizeof odd / sizeof *odd)];
  ParsedLine parsed;
  memcpy(&parsed, values, sizeof parsed);
  return parsed;
}

static bool passes(const Lines *lines, const int32_t *span) { return (lines->bytes[span[0]] + span[1] - span[0]) % 2; }

static int fake_parser(const Callback *callback, Request request, size_t condition_index, size_t number) {
  Fixture *fixture = (Fixture *)callback;
  CHECK(condition_index == 0);
  for (size_t i = 0; request == TEST_VALUES && i < number; i++)
    if (fixture->prefilter->results[i] == CACHE_MISS)
      fixture->prefilter->results[i] = JUST_TESTED + passes(fixture->lines, fixture->prefilter->spans + 2 * i);
  if (request != PARSE_LINE) return 0;
  const ParsedLine parsed = make_parsed_line(fixture->lines, number, fixture->seed);
  cache_parsed_line(&fixture->matcher.cache, &parsed, fixture->matcher.program, fixture->lines->bytes,
                    fixture->lines->length);
  return 0;
}

static Fixture *new_fixture(Program *program, const Lines *lines, size_t seed) {
  Fixture *fixture = calloc(1, sizeof *fixture);
  fixture->callback.call = fake_parser, fixture->matcher.program = program, fixture->lines = lines,
  fixture->seed = seed;
  return fixture;
}

static size_t matched, timed, found;

static void check_headers(Program *program, const Lines *lines, bool has_avx2) {
  const size_t count = lines->count, seed = below(1 << 20);
  const Headers headers = {calloc(count, sizeof(double)), calloc(count, 1), NULL},
                plain = {calloc(count, sizeof(double)), calloc(count, 1), NULL};
  Fixture *quick = new_fixture(program, lines, seed), *slow = new_fixture(program, lines, seed);
  CHECK(match_headers(&quick->matcher, lines, headers, has_avx2, &quick->callback) ==
        match_headers(&slow->matcher, lines, plain, false, &slow->callback));
  CHECK(memcmp(headers.kinds, plain.kinds, count) == 0 &&
        memcmp(headers.times, plain.times, count * sizeof(double)) == 0);
  for (size_t line = 0; line < count; line++) matched += headers.kinds[line] > 0, timed += headers.times[line] > 0;
  free(headers.times), free(headers.kinds), free(plain.times), free(plain.kinds), free(quick), free(slow);
}

/* Twice, so that the second time the results come from the predicate cache. */
static void check_prefilter(Program *program, const Lines *lines) {
  static CachedPredicate predicate_cache[PREDICATE_SLOTS];
  const size_t count = lines->count;
  Fixture *fixture = new_fixture(program, lines, below(1 << 20));
  Literal literal = literal_of((const uint8_t *)"a", 1, true);
  double pass_rate = 0;
  const Prefilter prefilter = {{kernels_at(0), &literal, below(2)},
                               {{&fixture->matcher, predicate_cache, &pass_rate}},
                               1,
                               malloc(count * sizeof(int32_t)),
                               malloc(2 * count * sizeof(int32_t)),
                               malloc(count),
                               malloc(count),
                               count};
  fixture->prefilter = &prefilter;
  for (int round = 0; round < 2; round++) {
    PrefilterCounts outcome;
    CHECK(run_prefilter(&prefilter, lines, &fixture->callback, &outcome));
    size_t selected = 0, kept = 0;
    for (size_t line = 0; line < count; line++) {
      const int32_t start = lines->breaks[line] + 1, end = lines->breaks[line + 1];
      if (prefilter.search.count > 0 && line < count - 1 && !memchr(lines->bytes + start, 'a', (size_t)(end - start)))
        continue;
      const int32_t *span = prefilter.spans + 2 * selected++;
      CHECK(span[0] < 0 || (span[0] >= start && span[1] <= end));
      found += span[0] >= 0;
      if (span[0] >= 0 && !passes(lines, span)) continue;
      CHECK(kept < outcome.kept && prefilter.lines[kept] == (int32_t)line &&
            prefilter.undecided[kept] == (span[0] < 0));
      kept++;
    }
    CHECK(selected == outcome.selected && kept == outcome.kept);
  }
  free(prefilter.lines), free(prefilter.spans), free(prefilter.undecided), free(prefilter.results), free(fixture);
}

int main(void) {
  const bool has_avx2 = kernels_at(0)->has_avx2;
  size_t refused = 0;
  for (int round = 0; round < 30000; round++) {
    ProgramSource text;
    make_tables(&text);
    make_code(&text);
    Program *program = new_program(&text);
    free((void *)text.code), free((void *)text.tables), free((void *)text.words);
    refused += !program;
    if (!program) continue;
    const Lines lines = make_lines();
    check_headers(program, &lines, has_avx2);
    check_prefilter(program, &lines);
    free(program), free((void *)lines.bytes), free((void *)lines.breaks);
  }
  printf("%zu lines matched, %zu with a time; %zu values found; %zu programs refused\n", matched, timed, found,
         refused);
  CHECK(refused > 1000 && matched > 10000 && timed > 1000 && found > 100);
}
