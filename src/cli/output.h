/* What the commands that write a model to a file share. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/options.h"

#include <selvage/io.h>

typedef struct cli_output {
    const char *path;
    bool ignore_trims;
} cli_output;

/* --ignore-trims, over a cli_output. */
extern const cli_group cli_trims_group;

/* Whether -o was given, with one of `endings`. */
bool cli_check_output(const char *path, const char *const *endings, slv_error *error);

/* Refuses, before any long work, a path that cannot be written or is the file `input`. */
bool cli_may_replace(const char *path, const char *input, slv_error *error);

/* As cli_may_replace, and also refuses to lose trims. */
bool cli_may_write(const cli_output *output, const char *input, const slv_model *model,
                   slv_error *error);

/* Begins the task of writing, which cli_task_end ends. */
slv_save_options cli_begin_saving(bool ignore_trims);

#endif
