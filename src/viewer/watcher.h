/* Sleeps until a source's files may have changed. */
#ifndef VIEWER_WATCHER_H
#define VIEWER_WATCHER_H

#include "viewer/source.h"

#include <selvage/core.h>

typedef struct watcher watcher;

/* `wake` is called from another thread when watcher_has_news is about to return true. */
watcher *watcher_start(void (*wake)(void), slv_error *error);
void watcher_stop(watcher *guard);

/* Watches the files until the next news, and must be called again after it: a file that was saved
 * by renaming is a new file. Returns false where the system cannot, and the caller has to poll. */
bool watcher_arm(watcher *guard, const source *from);

bool watcher_has_news(watcher *guard);

#endif
