/*
 * Long reads of a file, through the mapping or by positional reads. Which costs less depends on the system, and even
 * on how the file came into the page cache, so each thread times both and takes the cheaper.
 */
#ifndef KERF_READER_H
#define KERF_READER_H

#include "kernels.h"
#include "mapping.h"

typedef enum { MAPPED, POSITIONAL } Way;

/* A lap is a few megabytes of one kind of work, all done one way. */
typedef struct {
  Way way;
  double seconds, bytes; /* of this lap so far */
  double costs[2];       /* seconds a byte for each way; 0 until known */
  unsigned laps;
} Race;

/* All zeros to begin with. It must be released before it serves another file. */
typedef struct {
  Window window;
  Race copying, searching;
  Race *last_mapper; /* which pays for the unmapping */
  uint8_t *buffer;
} Reader;

/* The file's bytes [offset, offset + length), which lie within `size`. */
typedef struct {
  int fd;
  uint64_t size, offset;
  size_t length;
} Stretch;

MappingResult copy_stretch(Reader *reader, Stretch stretch, uint8_t *into);

#define MOST_LITERAL_BYTES 4096

/* How many bytes surely come before the first hit that lies whole in the stretch. Fewer, if a read failed. */
size_t search_stretch(Reader *reader, Stretch stretch, const Search *search);

void release_reader(Reader *reader);
void free_reader(Reader *reader);

#endif
