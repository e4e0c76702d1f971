#include "cli/output.h"

#include "cli/input.h"
#include "cli/task.h"

#include <sys/stat.h>

const cli_group cli_trims_group = {.options = (const cli_option[]){
                                       {.name = "ignore-trims",
                                        .help = "write trimmed faces whole, instead of refusing",
                                        .parse = cli_parse_flag,
                                        .offset = offsetof(cli_output, ignore_trims)},
                                       {0},
                                   }};

bool cli_check_output(const char *path, const char *const *endings, slv_error *error) {
    if (path) return cli_check_ending(path, endings, error);
    return cli_reject(error, "no output given; name one with -o, as in -o out%s", endings[0]);
}

bool cli_may_replace(const char *path, const char *input, slv_error *error) {
    struct stat from, to;
    if (stat(input, &from) == 0 && stat(path, &to) == 0 && from.st_dev == to.st_dev &&
        from.st_ino == to.st_ino) {
        return cli_reject(error, "%s is the input, which would be lost; name another output", path);
    }
    return slv_file_check(path, error) == SLV_OK;
}

bool cli_may_write(const cli_output *output, const char *input, const slv_model *model,
                   slv_error *error) {
    if (!cli_may_replace(output->path, input, error)) return false;
    const size_t trimmed = slv_model_get_info(model)->trimmed_faces;
    if (trimmed > 0 && !output->ignore_trims) {
        return cli_reject(error,
                          "%s has %zu trimmed %s, and trims are not applied; give --ignore-trims "
                          "to write the whole surfaces",
                          input, trimmed, trimmed == 1 ? "face" : "faces");
    }
    cli_warn_of_trims(model);
    return true;
}

slv_save_options cli_begin_saving(bool ignore_trims) {
    slv_save_options options = slv_save_defaults();
    options.ignore_trims = ignore_trims;
    options.progress = cli_task_begin_writing();
    return options;
}
