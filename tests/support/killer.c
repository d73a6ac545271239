// Preloaded, it kills the process at its KILL_AT-th change to a file under KILL_UNDER. A write is first half done.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int changes;

__attribute__((constructor)) static void spare_children(void) { unsetenv("LD_PRELOAD"); }

static int is_due(const char *path) {
    const char *folder = getenv("KILL_UNDER");
    return !strncmp(path, folder, strlen(folder)) && __sync_add_and_fetch(&changes, 1) == atoi(getenv("KILL_AT"));
}

static int is_due_in(int file) {
    char link[64], path[4096] = {0};
    sprintf(link, "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof path - 1) > 0 && is_due(path);
}

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))
#define BEFORE(type, name, parameters, due, ...) \
    type name parameters { \
        if (due) kill(getpid(), SIGKILL); \
        return REAL(name)(__VA_ARGS__); \
    }

BEFORE(int, fsync, (int file), is_due_in(file), file)
BEFORE(int, rename, (const char *from, const char *to), is_due(to), from, to)
BEFORE(int, unlink, (const char *path), is_due(path), path)
BEFORE(ssize_t, copy_file_range, (int from, off64_t *a, int to, off64_t *b, size_t size, unsigned flags), is_due_in(to),
       from, a, to, b, size, flags)
BEFORE(ssize_t, write, (int file, const void *bytes, size_t size),
       is_due_in(file) && (REAL(write)(file, bytes, size / 2), 1), file, bytes, size)
