/*
 * Made-up programs and lessons over made-up lines: whatever `new_program` admits must stay within its arrays, and read
 * alike with and without vectors. test/engine/heads.test.js holds real programs against the parser.
 */
#include <math.h>

#include "check.h"
#include "heads.h"
#include "kernels.h"
#include "sieve.h"

enum { TABLES = 4, MOST_OPERATIONS = 8, MOST_LINES = 40 };
static const int OPERANDS[] = {1, 1, 5, 2, 1, 1, 1, 0, 2, 2, 0, 0, 2, 3};
static const char TEXT[] = "aaab 019:.\r\xc3";

static const char *const JSON_PIECES[] = {"\"a\":", "\"a\":{", "\"\":", "\"a\":1,", "\"b\":\"x\",", "\"10:00:07.5\"",
                                          "},",     "[",       "]",     "\"",       "\\",           " "};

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
  *program = (ProgramText){
      .tables = tables, .tables_length = TABLES * TABLE_BYTES, .words = words, .words_length = 3 * WORD_ROW};
}

/* Well formed, but for one number in some, which `new_program` has to judge. */
static void make_code(ProgramText *program) {
  int32_t code[6 * MOST_OPERATIONS] = {0}, starts[MOST_OPERATIONS], length = 0;
  size_t count = 1 + below(MOST_OPERATIONS);
  for (size_t i = 0; i < count; i++) {
    code[starts[i] = length] = i == count - 1  ? MATCH
                               : below(8) == 0 ? MEMBER
                               : below(3)      ? (int32_t)below(MATCH)
                               : below(2)      ? RUN
                                               : STAMP;
    length += 1 + OPERANDS[code[length]];
  }
  for (size_t i = 0; i < count; i++) {
    int32_t *op = code + starts[i];
    op[1] = *op == BYTE ? 'a' : *op == SAVE ? (int32_t)below(4) : OPERANDS[*op] ? some_table() : op[1];
    if (*op == SPLIT || *op == LOOK) op[1] = starts[i + 1 + below(count - i - 1)];
    if (*op == JUMP) op[1] = starts[below(count)];
    if (OPERANDS[*op] >= 2) op[2] = *op == SPLIT ? some_table() : (int32_t)below(2);
    if (*op == MEMBER) op[1] = 0, op[2] = below(2) ? 1 : (int32_t)below(4), op[3] = 2 * (int32_t)below(2);
    if (*op == RUN)
      op[3] = below(3) ? INT32_MAX : 1 + (int32_t)below(50), op[4] = (int32_t)below(3), op[5] = some_table();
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
      length +=
          (size_t)sprintf((char *)bytes + length, "%s", JSON_PIECES[below(sizeof JSON_PIECES / sizeof *JSON_PIECES)]);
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

/* A program with its own lessons, which come from a seed so that two can have the same. */
typedef struct {
  Asker asker;
  Pupil pupil;
  const Lines *lines;
  const Sieve *sieve;
  size_t seed;
} Class;

static Lesson make_lesson(const Lines *lines, size_t line, size_t seed) {
  const size_t draw = (seed + line) * 2654435761u >> 7;
  const double start = lines->breaks[line] + 1, bound = lines->breaks[line + 1];
  double values[] = {(double)(draw % 7), 6e7,       start,     start + 10,       bound,
                     start + 3,          start + 6, start + 9, draw % 5 ? 5 : 9, TABLE_BYTES * (draw % TABLES)};
  const double odd[] = {-1, NAN, INFINITY, 1e18, (double)lines->length, start + (double)(draw % 60)};
  if (draw % 11 < 3) values[draw / 11 % 10] = odd[draw / 110 % (sizeof odd / sizeof *odd)];
  Lesson lesson;
  memcpy(&lesson, values, sizeof lesson);
  return lesson;
}

static bool passes(const Lines *lines, const int32_t *span) { return (lines->bytes[span[0]] + span[1] - span[0]) % 2; }

static int answer(const Asker *asker, Question question, size_t which, size_t number) {
  Class *class = (Class *)asker;
  CHECK(which == 0);
  for (size_t i = 0; question == JUDGE_VALUES && i < number; i++)
    if (class->sieve->verdicts[i] == ASKED)
      class->sieve->verdicts[i] = NEW + passes(class->lines, class->sieve->spans + 2 * i);
  if (question != READ_LINE) return 0;
  const Lesson lesson = make_lesson(class->lines, number, class->seed);
  learn(&class->pupil.learnt, &lesson, class->pupil.program, class->lines->bytes, class->lines->length);
  return 0;
}

static Class *new_class(Program *program, const Lines *lines, size_t seed) {
  Class *class = calloc(1, sizeof *class);
  class->asker.ask = answer, class->pupil.program = program, class->lines = lines, class->seed = seed;
  return class;
}

static size_t matched, timed, found;

static void check_heads(Program *program, const Lines *lines, bool has_avx2) {
  const size_t count = lines->count, seed = below(1 << 20);
  const Heads heads = {calloc(count, sizeof(double)), calloc(count, 1)},
              plain = {calloc(count, sizeof(double)), calloc(count, 1)};
  Class *quick = new_class(program, lines, seed), *slow = new_class(program, lines, seed);
  CHECK(tell_heads(&quick->pupil, lines, heads, has_avx2, &quick->asker) ==
        tell_heads(&slow->pupil, lines, plain, false, &slow->asker));
  CHECK(memcmp(heads.kinds, plain.kinds, count) == 0 && memcmp(heads.times, plain.times, count * sizeof(double)) == 0);
  for (size_t line = 0; line < count; line++) matched += heads.kinds[line] > 0, timed += heads.times[line] > 0;
  free(heads.times), free(heads.kinds), free(plain.times), free(plain.kinds), free(quick), free(slow);
}

/* Twice, so that the second time the verdicts are recalled. */
static void check_sieve(Program *program, const Lines *lines) {
  static Judged judged[JUDGED_SLOTS];
  const size_t count = lines->count;
  Class *class = new_class(program, lines, below(1 << 20));
  Literal literal = literal_of((const uint8_t *)"a", 1, true);
  double kept_share = 0;
  const Sieve sieve = {{kernels_at(0), &literal, below(2)},
                       {{&class->pupil, judged, &kept_share}},
                       1,
                       malloc(count * sizeof(int32_t)),
                       malloc(2 * count * sizeof(int32_t)),
                       malloc(count),
                       malloc(count),
                       count};
  class->sieve = &sieve;
  for (int round = 0; round < 2; round++) {
    Sifted sifted;
    CHECK(sift(&sieve, lines, &class->asker, &sifted));
    size_t chosen = 0, kept = 0;
    for (size_t line = 0; line < count; line++) {
      const int32_t start = lines->breaks[line] + 1, end = lines->breaks[line + 1];
      if (sieve.search.count > 0 && line < count - 1 && !memchr(lines->bytes + start, 'a', (size_t)(end - start)))
        continue;
      const int32_t *span = sieve.spans + 2 * chosen++;
      CHECK(span[0] < 0 || (span[0] >= start && span[1] <= end));
      found += span[0] >= 0;
      if (span[0] >= 0 && !passes(lines, span)) continue;
      CHECK(kept < sifted.kept && sieve.lines[kept] == (int32_t)line && sieve.doubts[kept] == (span[0] < 0));
      kept++;
    }
    CHECK(chosen == sifted.chosen && kept == sifted.kept);
  }
  free(sieve.lines), free(sieve.spans), free(sieve.doubts), free(sieve.verdicts), free(class);
}

int main(void) {
  const bool has_avx2 = kernels_at(0)->has_avx2;
  size_t refused = 0;
  for (int round = 0; round < 30000; round++) {
    ProgramText text;
    make_tables(&text);
    make_code(&text);
    Program *program = new_program(&text);
    free((void *)text.code), free((void *)text.tables), free((void *)text.words);
    refused += !program;
    if (!program) continue;
    const Lines lines = make_lines();
    check_heads(program, &lines, has_avx2);
    check_sieve(program, &lines);
    free(program), free((void *)lines.bytes), free((void *)lines.breaks);
  }
  printf("%zu lines matched, %zu with a time; %zu values found; %zu programs refused\n", matched, timed, found,
         refused);
  CHECK(refused > 1000 && matched > 10000 && timed > 1000 && found > 100);
}
