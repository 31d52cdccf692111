#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for SEEK_DATA */
#endif

#include "mapping.h"

#include <string.h>

#ifdef __linux__
#include <unistd.h>

uint64_t start_of_data(int fd, uint64_t offset) {
  /* A descriptor that was inherited shares its position with another process. */
  off_t position = lseek(fd, 0, SEEK_CUR), data = lseek(fd, (off_t)offset, SEEK_DATA);
  lseek(fd, position, SEEK_SET);
  return data > (off_t)offset ? (uint64_t)data : offset;
}
#else
uint64_t start_of_data(int fd, uint64_t offset) {
  (void)fd;
  return offset;
}
#endif

#ifdef _WIN32

MappingResult with_window(Window *window, FileRange range, MappedWork work, void *argument) {
  (void)window, (void)range, (void)work, (void)argument;
  return MAPPING_REFUSED;
}

void release_window(Window *window) { (void)window; }

bool suits_mapping(int fd) {
  (void)fd;
  return false;
}

#else

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

#ifdef __linux__
#include <sys/vfs.h>
#else
#include <dlfcn.h>
#include <sys/mount.h>
#include <sys/param.h>
#endif

/* Mapped pages count as the process's memory, so a window is small. It starts on a multiple of any page size. */
#define WINDOW_BYTES ((size_t)16 << 20)
#define WINDOW_ALIGNMENT ((uint64_t)2 << 20)

typedef struct {
  const Window *window;
  sigjmp_buf escape;
} Guard;

/* A key, not a thread-local variable: in a loaded library the first use of one may allocate, and a handler must not. */
static pthread_key_t active_guard;
static pthread_once_t guard_installed = PTHREAD_ONCE_INIT;
static bool guard_works;
static struct sigaction previous_handler;

static void on_bus_error(int signal_number, siginfo_t *info, void *context) {
  Guard *guard = pthread_getspecific(active_guard);
  if (guard && (uintptr_t)info->si_addr - (uintptr_t)guard->window->address < guard->window->length)
    siglongjmp(guard->escape, 1);

  /* Not ours: V8's trap handler or a crash reporter may be waiting for it. */
  if (previous_handler.sa_handler == SIG_DFL || previous_handler.sa_handler == SIG_IGN) {
    signal(signal_number, SIG_DFL);
    raise(signal_number);
  } else if (previous_handler.sa_flags & SA_SIGINFO) {
    previous_handler.sa_sigaction(signal_number, info, context);
  } else {
    previous_handler.sa_handler(signal_number);
  }
}

/* Node closes an addon when the worker that loaded it ends, and the handler must outlive that. Linux links the addon
   with -z nodelete. Apple's linker has no such flag, so there it holds a reference to itself that is never given back.
 */
static bool stay_loaded(void) {
#ifdef __linux__
  return true;
#else
  Dl_info self;
  return dladdr(&previous_handler, &self) != 0 && dlopen(self.dli_fname, RTLD_LAZY | RTLD_LOCAL) != NULL;
#endif
}

static void install_guard(void) {
  if (!stay_loaded()) return;
  struct sigaction action;
  memset(&action, 0, sizeof action);
  action.sa_sigaction = on_bus_error;
  /* With SA_NODEFER the jump out of the handler has no signal mask to restore, which saves a system call a read. */
  action.sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK;
  sigemptyset(&action.sa_mask);
  guard_works = pthread_key_create(&active_guard, NULL) == 0 && sigaction(SIGBUS, &action, &previous_handler) == 0;
}

void release_window(Window *window) {
  if (window->address) munmap(window->address, window->length);
  window->address = NULL;
}

static bool move_window(Window *window, int fd, uint64_t size, uint64_t offset, size_t length) {
  if (window->address && offset >= window->start && offset + length <= window->start + window->length) return true;
  release_window(window);
  uint64_t start = offset - offset % WINDOW_ALIGNMENT;
  uint64_t end = start + WINDOW_BYTES < size ? start + WINDOW_BYTES : size;
  if (end < offset + length) end = offset + length;
  void *address = mmap(NULL, end - start, PROT_READ, MAP_SHARED, fd, (off_t)start);
  if (address == MAP_FAILED) return false;
  madvise(address, end - start, MADV_SEQUENTIAL);
  *window = (Window){address, start, end - start};
  return true;
}

MappingResult with_window(Window *window, FileRange range, MappedWork work, void *argument) {
  pthread_once(&guard_installed, install_guard);
  if (!guard_works || !move_window(window, range.fd, range.size, range.offset, range.length)) return MAPPING_REFUSED;

  Guard guard = {.window = window};
  if (sigsetjmp(guard.escape, 0)) {
    pthread_setspecific(active_guard, NULL);
    release_window(window);
    return MAPPING_FAULT;
  }
  pthread_setspecific(active_guard, &guard);
  work(window->address + (range.offset - window->start), range.length, argument);
  pthread_setspecific(active_guard, NULL);
  return MAPPING_DONE;
}

bool suits_mapping(int fd) {
  struct statfs system;
  if (fstatfs(fd, &system) != 0) return false;
#ifdef __linux__
  /* NFS, SMB, CIFS, SMB2, FUSE, 9P, Ceph, AFS in two forms, Coda, Lustre */
  static const uint32_t REMOTE[] = {0x6969,     0x517B,     0xFF534D42, 0xFE534D42, 0x65735546, 0x01021997,
                                    0x00C36400, 0x5346414F, 0x6B414653, 0x73757245, 0x0BD00BD0};
  for (size_t i = 0; i < sizeof REMOTE / sizeof *REMOTE; i++)
    if ((uint32_t)system.f_type == REMOTE[i]) return false;
  return true;
#else
  return (system.f_flags & MNT_LOCAL) != 0;
#endif
}

#endif
