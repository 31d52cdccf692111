#include "program.h"

#include <stdlib.h>
#include <string.h>

static const uint8_t OPERANDS[ENCODED_OPERATIONS] = {1, 1, 5, 2, 1, 1, 1, 0, 2, 2, 0, 0, 2, 3, 3, 4};

#define MAX_CODE 4096

enum { IS_OPERATION = 1, IS_TARGET = 2 };

static bool is_jump(const int32_t *op) { return *op == SPLIT || *op == JUMP || *op == LOOK; }

static bool has_name(const int32_t *op) { return *op == MEMBER || *op == PAIR; }

static bool begins_with_table(const int32_t *op) {
  return *op == SET || *op == RUN || *op == TIMESTAMP || *op == BOUNDARY || has_name(op);
}

/* Marks each place in the code as it checks it. */
static bool is_valid(const ProgramSource *text, uint8_t *marks) {
  const int32_t *code = text->code, *last = NULL;
  size_t at = 0;
  for (; at < text->code_length && at < MAX_CODE; at += 1u + OPERANDS[*last]) {
    last = code + at;
    marks[at] = IS_OPERATION;
    if (*last < 0 || *last >= ENCODED_OPERATIONS) return false;
  }
  if (!last || *last != MATCH || at != text->code_length || text->words_length < 2 * WORD_ROW) return false;
  for (const int32_t *op = code; op <= last; op += 1 + OPERANDS[*op]) {
    const size_t tables = text->tables_length;
    if (begins_with_table(op) && !is_table(tables, op[1])) return false;
    if ((*op == SPLIT && !is_table(tables, op[2])) || (*op == RUN && !is_table(tables, op[5]))) return false;
    if ((*op == SPLIT || *op == LOOK) && op[1] <= op - code) return false;
    if (is_jump(op) && ((uint32_t)op[1] >= MAX_CODE || !marks[op[1]])) return false;
    if (is_jump(op)) marks[op[1]] |= IS_TARGET;
    if (*op == SAVE && (op[1] < 0 || op[1] >= SLOTS)) return false;
    if (has_name(op) && (uint32_t)op[2] > TABLE_BYTES) return false;
    if (*op == RUN && (op[2] < 0 || op[3] < op[2])) return false;
  }
  return true;
}

static void append_byte(Step *step, int32_t byte) {
  ((uint8_t *)&step->text)[step->text_length] = (uint8_t)byte;
  ((uint8_t *)&step->text_mask)[step->text_length++] = 0xff;
}

static Step step_of(const int32_t *op, const uint8_t *tables) {
  Step step = {.operation = (Operation)*op};
  if (*op == BYTE) append_byte(&step, op[1]);
  if (begins_with_table(op)) step.table = tables + op[1];
  if (*op == SPLIT) step.table = tables + op[2];
  if (*op == SAVE || *op == MATCH) step.variant = op[1];
  if (*op == LOOK || *op == BOUNDARY) step.variant = op[2];
  if (*op == MATCH || has_name(op)) step.min = op[2];
  if (has_name(op)) step.variant = op[3];
  if (*op == CELLS) step.text = (uint8_t)op[1], step.min = op[2], step.max = op[3], step.variant = op[4];
  if (*op != RUN) return step;
  step.min = op[2], step.max = op[3], step.variant = op[4], step.follow_set = tables + op[5];
  if (step.variant == POSSESSIVE && step.min <= 1 && step.max == INT32_MAX) step.operation = SKIP;
  if (step.operation == SKIP && step.min == 0 && !memchr(step.table, 0, 256)) step.operation = REST;
  if (step.variant == POSSESSIVE && step.min == 0 && step.max == 1) step.operation = OPTIONAL;
  return step;
}

static bool has_room_for_text(const Step *step) {
  const Operation operation = step->operation;
  return (operation == BYTE || operation == SKIP || operation == SET || operation == TIMESTAMP) &&
         step->text_length < 8;
}

/*
 * Most of a line's cost is the number of steps, so bytes in a row become one, or join the step before them. Returns
 * the last step, which is an added FAIL.
 */
static Step *lay_out(const ProgramSource *text, const uint8_t *marks, const uint8_t *tables, Step *steps) {
  uint16_t step_at[MAX_CODE];
  const int32_t *const code = text->code, *const end = code + text->code_length;
  size_t count = 0;
  for (const int32_t *op = code; op < end; op += 1 + OPERANDS[*op]) {
    Step *last = count > 0 ? &steps[count - 1] : NULL;
    if (*op == BYTE && last && has_room_for_text(last) && !(marks[op - code] & IS_TARGET))
      append_byte(last, op[1]);
    else
      steps[count++] = step_of(op, tables);
    step_at[op - code] = (uint16_t)(count - 1);
  }
  for (const int32_t *op = code; op < end; op += 1 + OPERANDS[*op])
    if (is_jump(op)) steps[step_at[op - code]].target = &steps[step_at[op[1]]];
  steps[count] = (Step){.operation = FAIL};
  return &steps[count];
}

static bool is_forward_jump(const Step *step) { return step->operation == JUMP && step->target > step; }

static const Step *past_jumps(const Step *step) { return is_forward_jump(step) ? step->target : step; }

static bool saves(const Step *step, Slot slot) { return step->operation == SAVE && step->variant == (int32_t)slot; }

/* From the last step to the first, so that a jump's own target has been followed before the jump is. */
static void link_steps(Step *steps, Step *fail) {
  for (Step *step = fail; step-- != steps;) {
    step->next = past_jumps(step + 1);
    if (step->target > step) step->target = past_jumps(step->target);
    if (saves(step, VALUE_START) && step[1].operation == WORD && saves(step + 2, VALUE_END))
      step->operation = VALUE_WORD, step->next = step[2].next;
  }
}

static bool starts_with(const Step *step, uint8_t byte) { return *(const uint8_t *)&step->text == byte; }

/*
 * Where running from `step` leads without consuming or saving anything, if `byte` is next. `reached` holds the same for
 * the later steps, by their distance from this one.
 */
static const Step *step_reached(const Step *step, uint8_t byte, const Step *const *reached, const Step *fail) {
  const Step *const next = reached[step->next - step];
  const Step *const target = step->target > step ? reached[step->target - step] : step;
  switch (step->operation) {
    case BYTE:
      return starts_with(step, byte) ? step : fail;
    case SET:
    case TIMESTAMP:
      return step->table[byte] ? step : fail;
    case SKIP:
    case OPTIONAL:
    case RUN:
      if (step->table[byte]) return step;
      if (step->min > 0) return fail;
      return step->text_length == 0 ? next : starts_with(step, byte) ? step : fail;
    case SAVE:
      return next == fail ? fail : step;
    case END:
      return fail;
    case SPLIT:
      if (!(step->table[byte] & FIRST_BRANCH) || next == fail) return target;
      return !(step->table[byte] & SECOND_BRANCH) || target == fail ? next : step;
    case LOOK: {
      const bool is_one_byte = next->operation == SET && next->text_length == 0 && next->next->operation == MATCH;
      if (next != fail && !is_one_byte) return step;
      return (next != fail) == (step->variant != 0) ? fail : target;
    }
    default:
      return step;
  }
}

static bool has_shortcuts(Operation operation) { return operation == SPLIT || operation == LOOK; }

/* A pattern is mostly optional parts and alternatives, and one look at the next byte settles a whole chain of them. */
static bool add_shortcuts(Step *steps, Step *fail, uint32_t *shortcuts) {
  const Step **reached = malloc((size_t)(fail - steps + 1) * sizeof *reached);
  if (!reached) return false;
  reached[fail - steps] = fail;
  for (size_t byte = 0; byte < 256; byte++) {
    uint32_t *own = shortcuts;
    for (Step *step = fail; step-- != steps;) {
      const Step **entry = &reached[step - steps];
      *entry = step_reached(step, (uint8_t)byte, entry, fail);
      if (!has_shortcuts(step->operation)) continue;
      own[byte] = (uint32_t)((size_t)(*entry - step) * sizeof *step);
      step->shortcuts = own;
      own += 256;
    }
  }
  free(reached);
  return true;
}

Program *new_program(const ProgramSource *text) {
  uint8_t marks[MAX_CODE] = {0};
  if (!is_valid(text, marks)) return NULL;
  size_t step_count = 1, shortcut_count = 0;
  for (size_t at = 0; at < text->code_length; at++) {
    step_count += marks[at] != 0;
    if (marks[at] && has_shortcuts((Operation)text->code[at])) shortcut_count += 256;
  }
  const size_t word_bytes = text->words_length * sizeof(uint16_t);
  Program *program = malloc(sizeof(Program) + step_count * sizeof(Step) + shortcut_count * sizeof(uint32_t) +
                            word_bytes + text->tables_length);
  if (!program) return NULL;
  Step *steps = (Step *)(program + 1);
  uint32_t *shortcuts = (uint32_t *)(steps + step_count);
  uint16_t *words = memcpy(shortcuts + shortcut_count, text->words, word_bytes);
  uint8_t *tables = (uint8_t *)words + word_bytes;
  if (text->tables_length > 0) memcpy(tables, text->tables, text->tables_length);
  *program = (Program){steps, tables, text->tables_length, words, text->words_length / WORD_ROW};
  Step *fail = lay_out(text, marks, tables, steps);
  link_steps(steps, fail);
  if (add_shortcuts(steps, fail, shortcuts)) return program;
  free(program);
  return NULL;
}
