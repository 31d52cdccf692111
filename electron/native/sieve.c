#include "sieve.h"

#define HITS 512

static void mark_hits(const Lines *lines, const Kernels *kernels, Literal *literal, uint8_t *marks) {
  const int64_t from = (int64_t)lines->breaks[0] + 1, to = lines->breaks[lines->count];
  if (from < 0 || to < from || (size_t)to > lines->length) return;
  int32_t hits[HITS];
  size_t line = 0;
  for (size_t at = (size_t)from, count = HITS; count == HITS; at = (size_t)hits[HITS - 1] + 1) {
    count = kernels->find(lines->bytes, at, (size_t)to, literal, hits, HITS);
    for (size_t i = 0; i < count; i++) {
      /* How many lines lie between two hits is seldom guessed right, so the next eight are counted without a branch. */
      for (size_t passed = 8; passed == 8 && line + 8 <= lines->count; line += passed) {
        passed = 0;
        for (size_t next = 1; next <= 8; next++) passed += lines->breaks[line + next] < hits[i];
      }
      while (line + 1 < lines->count && lines->breaks[line + 1] < hits[i]) line++;
      if (line < lines->count) marks[line] = 1;
    }
    if (count < HITS) break;
  }
}

static uint8_t highest_in(const Lines *lines, const Kernels *kernels) {
  const int64_t from = (int64_t)lines->breaks[0] + 1, to = lines->breaks[lines->count];
  if (from < 0 || to < from || (size_t)to > lines->length) return ALL_ASCII;
  return kernels->highest(lines->bytes, (size_t)from, (size_t)to);
}

/* Lists the lines in which a literal begins, and the last; without literals, all. */
static size_t choose_lines(const Lines *lines, const Search *search, uint8_t *marks, int32_t *chosen) {
  if (lines->count == 0) return 0;
  memset(marks, search->count == 0, lines->count);
  uint8_t highest = 0; /* until a literal needs it */
  for (size_t i = 0; i < search->count; i++) {
    Literal *const literal = &search->literals[i];
    if (literal->highest > ALL_ASCII && highest == 0) highest = highest_in(lines, search->kernels);
    if (literal->highest == ALL_ASCII || literal->highest <= highest) mark_hits(lines, search->kernels, literal, marks);
  }
  marks[lines->count - 1] = 1;
  size_t count = 0;
  for (size_t line = 0; line < lines->count; count += marks[line++]) chosen[count] = (int32_t)line;
  return count;
}

/* Returns how many of the `count` lines are left, or -1. */
static ptrdiff_t pass_through(const Sieve *sieve, size_t which, const Lines *lines, size_t count, const Asker *asker) {
  const Mesh *mesh = &sieve->meshes[which];
  const Chosen chosen = {sieve->lines, count, sieve->spans};
  if (!tell_values(mesh->pupil, lines, chosen, sieve->search.kernels->has_avx2, asker, which)) return -1;
  const bool has_new = recall_verdicts(mesh->judged, lines, chosen, sieve->verdicts) > 0;
  if (has_new && asker->ask(asker, JUDGE_VALUES, which, count) < 0) return -1;
  const size_t kept = keep_passing(mesh->judged, lines, chosen, sieve->verdicts, sieve->doubts);
  *mesh->kept_share = (double)kept / (double)count;
  return (ptrdiff_t)kept;
}

/* The finest mesh goes first, and leaves the others least to do. */
static size_t finest_of(const Sieve *sieve, unsigned left) {
  size_t finest = lowest_bit(left);
  for (size_t i = finest + 1; i < sieve->mesh_count; i++)
    if (left >> i & 1 && *sieve->meshes[i].kept_share < *sieve->meshes[finest].kept_share) finest = i;
  return finest;
}

bool sift(const Sieve *sieve, const Lines *lines, const Asker *asker, Sifted *sifted) {
  if (lines->count > sieve->room) return false;
  const size_t chosen = choose_lines(lines, &sieve->search, sieve->verdicts, sieve->lines);
  memset(sieve->doubts, 0, chosen);
  ptrdiff_t kept = (ptrdiff_t)chosen;
  for (unsigned left = (1u << sieve->mesh_count) - 1; left != 0 && kept > 0;) {
    const size_t which = finest_of(sieve, left);
    kept = pass_through(sieve, which, lines, (size_t)kept, asker);
    left &= ~(1u << which);
  }
  *sifted = (Sifted){chosen, (size_t)kept, 0};
  for (ptrdiff_t i = 0; i < kept; i++) sifted->doubts += sieve->doubts[i];
  return kept >= 0;
}
