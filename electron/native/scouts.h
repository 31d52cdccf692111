/*
 * Threads that search a file for rare literals ahead of the thread that wants the hits. They start in microseconds,
 * where a worker takes tens of milliseconds. They only save time: a search gives the same answer without them.
 */
#ifndef KERF_SCOUTS_H
#define KERF_SCOUTS_H

#include "reader.h"

/* A file is searched in legs. One with this many hits is crowded, and not searched further. */
enum { CROWD = 8 };

typedef struct Scouts Scouts;

/*
 * Searches the first leg on this thread, and starts so many threads on the others, up to `size`. They read through a
 * descriptor of their own. NULL if the first leg is crowded, or if the system has no threads for them.
 */
Scouts *send_scouts(Window *window, int fd, uint64_t size, const Search *search, size_t threads, size_t chunk_bytes);

/* False once they have met too many crowded legs to be of use. */
bool are_scouts_of_use(const Scouts *scouts);

/*
 * As `search_stretch`. Rather than wait for a leg, this thread takes on a later one. Scouts that were sent after other
 * literals than the first search asks for are sent anew; for any other search they are recalled.
 */
size_t search_with_scouts(Scouts **scouts, Window *window, Stretch stretch, const Search *search);

/* Waits for their threads to end, frees them and leaves NULL. */
void recall_scouts(Scouts **scouts);

#endif
