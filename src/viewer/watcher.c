#include "viewer/watcher.h"

#include "render/support.h"
#include "viewer/worker.h"

#include <libgen.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

struct watcher {
    worker *thread;
    int changes, stop; /* descriptors, or -1 */
};

watcher *watcher_start(void (*wake)(void), slv_error *error) {
    watcher *guard = malloc(sizeof *guard);
    if (!guard) {
        fail_memory(error);
        return NULL;
    }
    *guard = (watcher){.thread = worker_start(wake, error),
                       .changes = inotify_init1(IN_NONBLOCK),
                       .stop = eventfd(0, 0)};
    if (guard->thread) return guard;
    watcher_stop(guard);
    return NULL;
}

void watcher_stop(watcher *guard) {
    if (!guard) return;
    if (guard->stop >= 0) eventfd_write(guard->stop, 1);
    worker_stop(guard->thread);
    if (guard->stop >= 0) close(guard->stop);
    if (guard->changes >= 0) close(guard->changes);
    free(guard);
}

/* What the events say is not needed: the files' stamps tell whether any has changed. */
static void await_change(void *context) {
    const watcher *guard = context;
    struct pollfd waits[] = {{.fd = guard->changes, .events = POLLIN},
                             {.fd = guard->stop, .events = POLLIN}};
    poll(waits, COUNT_OF(waits), -1);
    char events[4096];
    while (read(guard->changes, events, sizeof events) > 0) continue;
}

/* The file's watch follows links, and the folder's sees a missing file come back. */
static bool watch(const watcher *guard, const char *path) {
    const uint32_t altered = (uint32_t)IN_MODIFY | IN_ATTRIB | IN_MOVE_SELF | IN_DELETE_SELF;
    const uint32_t arrived = (uint32_t)IN_CREATE | IN_MOVED_TO | IN_MOVE_SELF;
    char *copy = strdup(path);
    struct stat file;
    const bool watched =
        copy && inotify_add_watch(guard->changes, dirname(copy), arrived) >= 0 &&
        (inotify_add_watch(guard->changes, path, altered) >= 0 || lstat(path, &file) != 0);
    free(copy);
    return watched;
}

bool watcher_arm(watcher *guard, const source *from) {
    if (guard->changes < 0 || guard->stop < 0) return false;
    bool watched = true;
    for (size_t i = 0; source_name(from, i); i++)
        watched = watch(guard, source_name(from, i)) && watched;
    if (worker_is_idle(guard->thread)) worker_submit(guard->thread, await_change, guard);
    return watched;
}

bool watcher_has_news(watcher *guard) {
    return worker_collect(guard->thread);
}
