/* Copies from a file and searches it, through the mapping. */
#ifndef KERF_READER_H
#define KERF_READER_H

#include "kernels.h"
#include "mapping.h"

MappingResult copy_stretch(Window *window, Stretch stretch, uint8_t *into);

#define MOST_LITERAL_BYTES 4096

size_t longest_literal(const Search *search);

/* How many bytes surely come before the first hit that lies whole in the stretch. Fewer, if a read failed. */
size_t search_stretch(Window *window, Stretch stretch, const Search *search);

#endif
