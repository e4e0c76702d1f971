/* All that the viewer knows and does, apart from its window: tests drive it without one. */
#ifndef VIEWER_SESSION_H
#define VIEWER_SESSION_H

#include "render/renderer.h"
#include "viewer/history.h"
#include "viewer/source.h"

#include <stdio.h>

/* What the program around the viewer does for it. `load` is called on a chore's thread. */
typedef struct host {
    bool (*load)(const void *context, const source *from, draft *loaded, slv_error *error);
    void (*write_curve_options)(const void *context, FILE *out);
    void (*print)(bool is_problem, const char *line);
    const void *context;
} host;

typedef struct session_setup {
    host host;
    source source; /* is copied */
    camera camera;
    bool framed; /* the camera still fits the model, and should go on doing so on a resize */
    style look;
    slv_mesh_options detail; /* its levels are the draft's */
} session_setup;

typedef enum drag_kind { DRAG_NONE, DRAG_ORBIT, DRAG_PAN, DRAG_HANDLE } drag_kind;

typedef struct pixel {
    double x, y;
} pixel;

typedef struct drag {
    drag_kind kind;
    size_t number; /* counts from 1 */
    bool moved;    /* farther than a click wanders */
    pixel start;
    size_t handle;
    lens eye;     /* as it was at the start... */
    double depth; /* ...when the handle was this deep */
} drag;

/* Where a drag has taken a handle so far. */
typedef struct move {
    size_t drag, handle;
    slv_vec3 shift;
    bool is_last;
} move;

/* Input that waits for the draft: a key, or if that is empty, a move. */
typedef struct order {
    char key[24];
    pixel pointer;
    move move;
} order;

typedef struct session session;

/* The making of a new draft. While there is one, the history stays as it is. */
typedef struct chore {
    bool (*make)(struct chore *job); /* NULL when there is none; touches nothing but the chore */
    void (*finish)(session *s);      /* takes what was made */
    const host *host;

    /* What `make` starts from: some files, or a draft and an edit. */
    source files;
    uint64_t stamp;
    const draft *base;
    curve_edit curve;
    move move;
    pull pull; /* lasts for a whole drag */

    bool done;
    draft made;
    slv_error error;
} chore;

typedef struct selection {
    bool has_hit, has_handle;
    slv_hit hit;
    size_t handle;
} selection;

/* What waits for an answer about unsaved edits, or about trims. */
typedef enum question { ASK_NOTHING, ASK_QUIT, ASK_RELOAD, ASK_OPEN, ASK_TRIMS } question;

struct session {
    host host;
    source source, dropped;
    bool was_dropped, is_stale;          /* files wait to be opened, or to be read again */
    uint64_t loaded_stamp, latest_stamp; /* of the files: when last read, and when last looked at */
    history history;
    size_t loaded_geometry; /* the version that the files give; 0 if none does */
    const gpu_mesh *mesh;   /* set by whoever draws, before the first input */

    camera camera;
    style look;
    slv_mesh_options detail, last_good_detail;
    slv_view frozen_view;

    pixel pointer;
    drag drag;
    selection picked;

    chore chore;
    list orders;
    size_t recorded_drag; /* the last that the history has a version for */

    question question;
    const char *save_ending;
    char notice[1024], load_error[1024];
    double notice_time;
    bool notice_is_problem, shows_help;
    const char *waiting_for; /* shown while work takes long; may be NULL */
    bool framed, frozen;
    bool comparing; /* cracks are shown only because the method is independent */

    /* For the window to act on. */
    bool needs_mesh, needs_fresh_mesh, needs_frame, needs_watch, wants_screenshot, quit;
};

typedef enum button { BUTTON_LEFT, BUTTON_OTHER } button;

/* session.c */

/* Takes the draft, whether or not it succeeds. Release the session in either case. */
bool session_start(session *s, const session_setup *setup, const draft *first, slv_error *error);
void session_release(session *s);

const draft *session_draft(const session *s);
scene *session_scene(const session *s);

/* Shown for a few seconds. session_report also prints it: the others are not worth keeping. */
__attribute__((format(printf, 2, 3))) void session_say(session *s, const char *format, ...);
__attribute__((format(printf, 3, 4))) void session_report(session *s, bool is_problem,
                                                          const char *format, ...);

void session_resize(session *s, int width, int height, double scale);
void session_frame_model(session *s);
void session_camera_moved(session *s);

/* NULL if no handle is picked. */
const handle *session_picked_handle(const session *s);

/* After the history has moved to another version. */
void session_draft_changed(session *s);

/* The mesh that is wanted now. It points into the session. */
mesh_request session_request(session *s);

/* Goes back to the last detail that worked if `error` is not NULL. */
void session_mesh_ended(session *s, const mesh_request *request, const slv_error *error);

/* The level of each patch in the mesh, for the caller to free; NULL if memory ran out. */
int *session_levels(const session *s);

/* pointer.c: positions are in pixels of the picture. */

void session_press(session *s, button which);
void session_move(session *s, double x, double y);
void session_let_go(session *s);
void session_scroll(session *s, double steps);

/* chores.c */

/* Obeys the input that has been waiting, until some of it begins a chore. Call it once a frame. */
void session_work(session *s);

/* A busy session waits for its chore to be run, on any thread, and then ended. */
bool session_is_busy(const session *s);
void chore_run(chore *job);
void session_end_chore(session *s);

/* Each is for a session that is not busy. The second does the chore at once on a small model. */
void session_begin_chore(session *s, bool (*make)(chore *job), void (*finish)(session *s));
void session_begin_edit(session *s, bool (*make)(chore *job), void (*finish)(session *s));

/* A move replaces the last order if that is of the same drag. */
void session_queue(session *s, const order *next);
bool session_has_keys_queued(const session *s);

/* keys.c */

/* A character, as in "w" or "?", or a name, as in "ctrl+z", "f12" or "left". */
void session_key(session *s, const char *key);

/* For a key whose turn has come. */
void session_obey_key(session *s, const char *key);

/* Returns the number of rows, at most `room`. */
size_t session_help(row *rows, size_t room);

/* edits.c */

void edit_move(session *s, const move *step);

/* Whether the handles will still have their numbers when the input that is waiting is done. */
bool edit_handles_will_stay(const session *s);

/* Each takes the argument that its key is bound with. */
void edit_undo(session *s, int redo);
void edit_patch_level(session *s, int step);
void edit_detail(session *s, int step);
void edit_detail_kind(session *s, int unused);
void edit_curve(session *s, int operation);

/* files.c */

/* Returns true if the files have changed since the last look, which calls for another soon. They
 * are reloaded once they have stopped changing. */
bool session_look_at_files(session *s);

void session_drop(session *s, const char *const *paths, size_t count);

/* Goes ahead at once if nothing would be lost. */
void session_ask(session *s, int about);
void session_answer(session *s, const char *key);

void session_save_model(session *s, int as_obj);
void session_save_levels(session *s, int unused);

bool session_write_model(const session *s, const char *path, slv_error *error);
bool session_write_levels(const session *s, const char *path, slv_error *error);

typedef struct file_name {
    char text[256];
} file_name;

/* The model's name, the suffix and the first number that is free under all of `endings`, which end
 * with NULL. */
file_name session_free_name(const session *s, const char *suffix, const char *const *endings);
file_name file_name_with(const file_name *stem, const char *ending);

/* screenshot.c */

/* Saves the frame, and prints the render command that repeats it. */
void session_screenshot(session *s, renderer *gpu, frame picture);

/* panels.c */

enum { PICK_ROWS = 6 };

/* Returns the number of rows: 0 if nothing is picked. */
size_t session_describe_pick(const session *s, row rows[PICK_ROWS]);

/* For frame.annotate, with the session as its context. */
void session_annotate(page *onto, const void *context);

#endif
