/*
 * Read-ahead search: threads that search a file for rare literals ahead of the thread that wants the hits. They start
 * in microseconds, where a worker takes tens of milliseconds. A search gives the same result without them. They save 16
 * to 28% of a search for rare text in 400 MB of real messages as text, and 5 to 13% as JSON.
 */
#ifndef KERF_READ_AHEAD_H
#define KERF_READ_AHEAD_H

#include "file-range.h"

/* A file is searched in chunks. One with this many hits is dense, and is not searched further. */
enum { MAX_CHUNK_HITS = 8 };

typedef struct ReadAhead ReadAhead;

/*
 * Searches the first chunk on this thread, and starts `threads` threads on the others, up to `size`. They read through
 * a descriptor of their own. NULL if the first chunk is dense, or if no thread can be started.
 */
ReadAhead *start_read_ahead(Window *window, int fd, uint64_t size, const Search *search, size_t threads,
                            size_t chunk_bytes);

/* False once the threads have stopped because too many chunks were dense. */
bool is_reading_ahead(const ReadAhead *read_ahead);

/*
 * As `search_range`. Rather than wait for a chunk, this thread searches a later one. If the first search is for other
 * literals than the threads were started with, they start again with those; any other change of file or literals stops
 * them.
 */
size_t search_with_read_ahead(ReadAhead **read_ahead, Window *window, FileRange range, const Search *search);

/* Waits for the threads to end, frees the read-ahead and leaves NULL. */
void stop_read_ahead(ReadAhead **read_ahead);

#endif
