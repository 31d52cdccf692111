/* A compiled pattern, validated and laid out for running. `ProgramWriter` in shared/format writes the code. */
#ifndef KERF_PROGRAM_H
#define KERF_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  BYTE,
  SET,
  RUN,
  SPLIT,
  JUMP,
  SAVE,
  TIMESTAMP,
  WORD,
  LOOK,
  BOUNDARY,
  START,
  END,
  MATCH,
  MEMBER,
  PAIR,
  CELLS,
  ENCODED_OPERATIONS,
  /* Stands for a possessive run that has no upper bound and needs at most one character. */
  SKIP = ENCODED_OPERATIONS,
  /* Stands for a SKIP that takes every byte. */
  REST,
  /* Stands for a possessive run of no character or one. */
  OPTIONAL,
  /* Stands for a WORD between the two SAVEs of the value. */
  VALUE_WORD,
  FAIL,
} Operation;

typedef enum { GREEDY, LAZY, POSSESSIVE } RunMode;
typedef enum { TIME_START, TIME_END, VALUE_START, VALUE_END, SLOTS } Slot;
/* In a split's table: which of its branches may begin with a byte. */
enum { FIRST_BRANCH = 1, SECOND_BRANCH = 2 };

/* A flag for each byte; then, twice, the same for ASCII as a bit for each high nibble under each low nibble. */
#define TABLE_BYTES 288
#define WORD_ROW 32

typedef struct Step {
  Operation operation;
  /* RUN: its mode. SAVE and MEMBER: the slot. LOOK and BOUNDARY: whether negated. MATCH: the pattern's number. */
  int32_t variant;
  /* RUN and SKIP: the bounds. MATCH: `min` says whether a TIMESTAMP has read the time. MEMBER: its name's length. */
  /* CELLS: the columns of the time and the value. Its `variant` is the last column, and its `text` the delimiter. */
  int32_t min, max;
  /* BYTE: up to eight in a row. Those that follow a SKIP, SET or TIMESTAMP belong to it. */
  int32_t text_length;
  uint64_t text, text_mask;
  const uint8_t *table;      /* MEMBER: the name. PAIR has the same operands. */
  const uint8_t *follow_set; /* RUN: the bytes with which what follows may begin */
  /* Forward jumps are already followed in both. */
  const struct Step *next, *target;
  /* SPLIT and LOOK: for each next byte, how many bytes further on the first step lies that it does not decide. */
  const uint32_t *shortcuts;
} Step;

typedef struct {
  const int32_t *code;
  size_t code_length;
  const uint8_t *tables;
  size_t tables_length;
  const uint16_t *words; /* the trie of level words */
  size_t words_length;
} ProgramSource;

typedef struct {
  const Step *steps;
  const uint8_t *tables;
  size_t tables_length;
  const uint16_t *words;
  size_t word_states;
} Program;

/* One allocation, with copies of all it needs. NULL if running it could touch anything else, or without memory. */
Program *new_program(const ProgramSource *text);

static inline bool is_table(size_t tables_length, double offset) {
  return offset >= 0 && offset + TABLE_BYTES <= (double)tables_length && (size_t)offset % TABLE_BYTES == 0;
}

#endif
