/* Copies from a range of a file and searches it, through the mapping. */
#ifndef KERF_FILE_RANGE_H
#define KERF_FILE_RANGE_H

#include "../simd/kernels.h"
#include "mapping.h"

MappingResult copy_range(Window *window, FileRange range, uint8_t *into);

#define MAX_LITERAL_BYTES 4096

size_t longest_literal(const Search *search);

/*
 * How many bytes are known to come before the first hit that lies wholly in the range. Fewer, if a read failed. Escape
 * sequences may stand within a hit, and one that they may have pushed past the end of the range counts too.
 */
size_t search_range(Window *window, FileRange range, const Search *search);

#endif
