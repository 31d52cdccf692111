/*
 * Made-up programs and lessons over made-up lines: whatever `new_program` admits must stay within its arrays, and read
 * alike with and without vectors. test/engine/heads.test.js holds real programs against the parser.
 */
#include <math.h>

#include "check.h"
#include "heads.h"
#include "kernels.h"
#include "tally.h"

enum { TABLES = 4, MOST_OPERATIONS = 8, MOST_LINES = 12 };
static const int OPERANDS[] = {1, 1, 5, 2, 1, 1, 1, 0, 2, 2, 0, 0, 2, 3};
static const char TEXT[] = "aaab 019:.\r\xc3";

static const char *const JSON_PIECES[] = {"\"a\":", "\"a\":{", "\"\":", "\"a\":1,", "\"b\":\"x\",", "\"10:00:07.5\"", "},", "[", "]", "\"", "\\", " "};

static int32_t some_table(void) { return TABLE_BYTES * (int32_t)below(TABLES); }

static void make_tables(ProgramText *program) {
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
  *program = (ProgramText){.tables = tables, .tables_length = TABLES * TABLE_BYTES, .words = words, .words_length = 3 * WORD_ROW};
}

/* Well formed, but for one number in some, which `new_program` has to judge. */
static void make_code(ProgramText *program) {
  int32_t code[6 * MOST_OPERATIONS] = {0}, starts[MOST_OPERATIONS], length = 0;
  size_t count = 1 + below(MOST_OPERATIONS);
  for (size_t i = 0; i < count; i++) {
    code[starts[i] = length] = i == count - 1 ? MATCH : below(8) == 0 ? MEMBER : below(3) ? (int32_t)below(MATCH) : below(2) ? RUN : STAMP;
    length += 1 + OPERANDS[code[length]];
  }
  for (size_t i = 0; i < count; i++) {
    int32_t *op = code + starts[i];
    op[1] = *op == BYTE ? 'a' : *op == SAVE ? (int32_t)below(4) : OPERANDS[*op] ? some_table() : op[1];
    if (*op == SPLIT || *op == LOOK) op[1] = starts[i + 1 + below(count - i - 1)];
    if (*op == JUMP) op[1] = starts[below(count)];
    if (OPERANDS[*op] >= 2) op[2] = *op == SPLIT ? some_table() : (int32_t)below(2);
    if (*op == MEMBER) op[1] = 0, op[2] = below(2) ? 1 : (int32_t)below(4), op[3] = 2 * (int32_t)below(2);
    if (*op == RUN) op[3] = below(2) ? INT32_MAX : 1 + (int32_t)below(50), op[4] = (int32_t)below(3), op[5] = some_table();
  }
  static const int32_t ODD[] = {-1, 0, 1, 3, 14, TABLES * TABLE_BYTES, 4096, INT32_MAX, INT32_MIN};
  if (below(4) == 0) code[below((size_t)length)] = ODD[below(sizeof ODD / sizeof *ODD)];
  program->code = exact_copy(code, (size_t)length * sizeof *code), program->code_length = (size_t)length;
}

static size_t write_line(uint8_t *bytes) {
  size_t length = 0;
  if (below(4) == 0) {
    bytes[length++] = '{';
    for (size_t left = below(7); left > 0; left--)
      length += (size_t)sprintf((char *)bytes + length, "%s", JSON_PIECES[below(sizeof JSON_PIECES / sizeof *JSON_PIECES)]);
    return length;
  }
  if (below(4)) length += (size_t)sprintf((char *)bytes, "10:00:%02d.%d ", (int)below(62), (int)below(10)) - below(2);
  for (size_t left = below(2) ? below(3) : below(80); left > 0; left--) bytes[length++] = (uint8_t)TEXT[below(sizeof TEXT - 1)];
  return length;
}

/* The bytes after the last line are about as few as a program needs. */
static Lines make_lines(void) {
  uint8_t bytes[(MOST_LINES + 1) * 100];
  int32_t breaks[MOST_LINES + 1] = {-1};
  size_t count = 1 + below(MOST_LINES), length = 0;
  for (size_t line = 0; line < count; line++) {
    if (line > 0) bytes[length++] = '\n';
    length += write_line(bytes + length);
    breaks[line + 1] = (int32_t)length;
  }
  for (size_t left = 63 + below(3); left > 0; left--) bytes[length++] = (uint8_t)TEXT[below(sizeof TEXT - 1)];
  return (Lines){exact_copy(bytes, length), length, exact_copy(breaks, (count + 1) * sizeof *breaks), count};
}

static Lesson make_lesson(const Lines *lines, size_t line) {
  double start = lines->breaks[line] + 1, bound = lines->breaks[line + 1];
  double values[] = {(double)below(7), 6e7, start, start + 10, bound, start + 6, start + 9, some_table(), below(2) ? 5 : 9};
  const double odd[] = {-1, NAN, INFINITY, 1e18, (double)lines->length, start + (double)below(60)};
  if (below(3) == 0) values[below(8)] = odd[below(sizeof odd / sizeof *odd)];
  Lesson lesson;
  memcpy(&lesson, values, sizeof lesson);
  return lesson;
}

static size_t matched, timed, found;

static void check_tally(const Lines *lines, Heads heads) {
  Tally tally;
  int32_t *strays = malloc(lines->count * sizeof *strays);
  CHECK(tally_heads(lines, heads, &tally, strays) <= tally.by_kind[0]);
  double stamped = 0, steps_back = 0, earliest = INFINITY, latest = -INFINITY, last = NAN;
  for (const double *time = heads.times; time < heads.times + lines->count; time++) {
    if (isnan(*time)) continue;
    stamped++, steps_back += *time < last, last = *time;
    earliest = *time < earliest ? *time : earliest, latest = *time > latest ? *time : latest;
  }
  CHECK(tally.stamped == stamped && tally.steps_back == steps_back && tally.earliest == earliest && tally.latest == latest);
  free(strays);
}

static void check_heads(const Program *program, Learnt *learnt, const Lines *lines, bool has_avx2) {
  const size_t count = lines->count;
  const Heads heads = {calloc(count, sizeof(double)), calloc(count, 1)}, plain = {calloc(count, sizeof(double)), calloc(count, 1)};
  for (size_t line = 0; line < count; line++) {
    size_t plain_stop = read_heads(program, learnt, lines, line, plain, false);
    line = read_heads(program, learnt, lines, line, heads, has_avx2);
    CHECK(line == plain_stop);
    if (line == count) break;
    Lesson lesson = make_lesson(lines, line);
    learn(learnt, &lesson, program, lines->bytes, lines->length);
  }
  CHECK(memcmp(heads.kinds, plain.kinds, count) == 0 && memcmp(heads.times, plain.times, count * sizeof(double)) == 0);
  for (size_t line = 0; line < count; line++) matched += heads.kinds[line] > 0, timed += heads.times[line] > 0;
  check_tally(lines, heads);
  free(heads.times), free(heads.kinds), free(plain.times), free(plain.kinds);
}

static void check_values(const Program *program, Learnt *learnt, const Lines *lines, bool has_avx2) {
  int32_t chosen[MOST_LINES], spans[2 * MOST_LINES] = {0}, plain[2 * MOST_LINES] = {0};
  for (size_t i = 0; i < MOST_LINES; i++) chosen[i] = (int32_t)below(lines->count + 2) - 1;
  const size_t done = find_values(program, learnt, lines, 0, (Chosen){chosen, MOST_LINES, spans}, has_avx2);
  CHECK(done == find_values(program, learnt, lines, 0, (Chosen){chosen, MOST_LINES, plain}, false));
  CHECK(memcmp(spans, plain, sizeof spans) == 0);
  for (size_t i = 0; i < done; i++) {
    if (spans[2 * i] < 0) continue;
    CHECK(spans[2 * i] > lines->breaks[chosen[i]] && spans[2 * i + 1] <= lines->breaks[chosen[i] + 1]);
    found++;
  }
}

int main(void) {
  const bool has_avx2 = kernels_at(0)->has_avx2;
  size_t refused = 0;
  for (int round = 0; round < 100000; round++) {
    ProgramText text;
    make_tables(&text);
    make_code(&text);
    Program *program = new_program(&text);
    free((void *)text.code), free((void *)text.tables), free((void *)text.words);
    refused += !program;
    if (!program) continue;
    Learnt *learnt = calloc(1, sizeof *learnt);
    const Lines lines = make_lines();
    check_heads(program, learnt, &lines, has_avx2);
    check_values(program, learnt, &lines, has_avx2);
    free(program), free(learnt), free((void *)lines.bytes), free((void *)lines.breaks);
  }
  printf("%zu lines matched, %zu with a time; %zu values found; %zu programs refused\n", matched, timed, found, refused);
  CHECK(refused > 1000 && matched > 10000 && timed > 1000 && found > 100);
}
