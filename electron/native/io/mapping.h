/* One bounded window onto a file, moved along as the file is read. Each thread has its own. */
#ifndef KERF_MAPPING_H
#define KERF_MAPPING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  /* `length` bytes of the file from `start` are mapped at `address`, which is NULL when nothing is. */
  uint8_t *address;
  uint64_t start;
  size_t length;
} Window;

typedef enum {
  MAPPING_DONE,
  /* The file cannot be mapped here; read it instead. */
  MAPPING_REFUSED,
  /* The bytes are gone: the file was truncated, or its device failed. */
  MAPPING_FAULT,
} MappingResult;

/* The file's bytes [offset, offset + length), which lie within `size`. */
typedef struct {
  int fd;
  uint64_t size, offset;
  size_t length;
} FileRange;

typedef void (*MappedWork)(const uint8_t *bytes, size_t length, void *argument);

/*
 * Runs `work` on the bytes of the range. A fault abandons it half way, so it must not lock or allocate. The window must
 * be released before it is used for another file.
 */
MappingResult with_window(Window *window, FileRange range, MappedWork work, void *argument);

void release_window(Window *window);

/* The first offset from `offset` on that may not lie in a sparse file's hole; `offset` where the system cannot tell. */
uint64_t start_of_data(int fd, uint64_t offset);

/* False on Windows, where a mapping would block the writer's rotation, and on network and user-space file systems. */
bool suits_mapping(int fd);

#endif
