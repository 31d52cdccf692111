/* Keeps the lines whose fields may meet a query's conditions. */
#ifndef KERF_SIEVE_H
#define KERF_SIEVE_H

#include "heads.h"
#include "kernels.h"
#include "verdicts.h"

/* One condition: the program that finds the field, and what is known of its values. */
typedef struct {
  Pupil *pupil;
  Judged *judged;
  double *kept_share; /* of the lines last put to it */
} Mesh;

enum { MOST_MESHES = 16 };

typedef struct {
  Search search; /* every passing entry holds one of these, if there are any */
  Mesh meshes[MOST_MESHES];
  size_t mesh_count;
  /* Each has room for `room` lines. The first two are left with the lines kept, and whether each is in doubt. */
  int32_t *lines, *spans;
  uint8_t *doubts, *verdicts;
  size_t room;
} Sieve;

typedef struct {
  size_t chosen, kept, doubts;
} Sifted;

/* The last line is always put to the meshes, as its entry may go on beyond. False if there is no room, or an answer
 * says to stop. */
bool sift(const Sieve *sieve, const Lines *lines, const Asker *asker, Sifted *sifted);

#endif
