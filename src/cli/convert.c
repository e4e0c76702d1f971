/* selvage convert: patches and curves from one file format to another. */
#include "cli/input.h"
#include "cli/output.h"
#include "cli/task.h"

#include <selvage/io.h>

typedef struct convert_settings {
    cli_output output;
    slv_model_options input;
} convert_settings;

static bool save(const slv_model *model, const cli_output *output, slv_error *error) {
    const slv_save_options options = cli_begin_saving(output->ignore_trims);
    const slv_status status = slv_model_save(model, output->path, &options, error);
    cli_task_end();
    return status == SLV_OK;
}

static cli_exit run(const void *given, cli_operands operands) {
    const convert_settings *settings = given;
    slv_error error;
    slv_model *model = cli_load(operands, &settings->input, &error);
    const bool saved = model &&
                       cli_may_write(&settings->output, operands.items[0], model, &error) &&
                       save(model, &settings->output, &error);
    slv_model_destroy(model);
    return saved ? CLI_DONE : cli_fail(&error);
}

static bool check_output(void *settings, slv_error *error) {
    static const char *const endings[] = {".bpt", ".obj", NULL};
    return cli_check_output(((const cli_output *)settings)->path, endings, error);
}

static const cli_option output_options[] = {
    {.name = "output",
     .letter = 'o',
     .value = "OUT",
     .help = "the file to write: .bpt or free-form .obj",
     .parse = cli_parse_text,
     .offset = offsetof(cli_output, path)},
    {0},
};

static const cli_group output_group = {
    .title = "Output", .options = output_options, .check = check_output};

static const cli_group_use groups[] = {
    {&output_group, offsetof(convert_settings, output)},
    {&cli_trims_group, offsetof(convert_settings, output)},
    {&cli_input_group, offsetof(convert_settings, input)},
    {0},
};

static const cli_example examples[] = {
    {"selvage convert teapot -o teapot.bpt", "Get a built-in model as a file of Bezier patches."},
    {"selvage convert torus -o torus.obj", "Write NURBS surfaces for a modelling program."},
    {0},
};

const cli_command cli_convert_command = {
    .name = "convert",
    .usage = "MODEL -o OUT",
    .summary = "write the patches and curves as .bpt or OBJ",
    .description = "Writes the exact surfaces and curves in another format. Free-form OBJ keeps "
                   "knots, objects and curves; .bpt holds the Bezier patches. For triangles, use "
                   "mesh.",
    .min_operands = 1,
    .max_operands = 1,
    .groups = groups,
    .settings_size = sizeof(convert_settings),
    .examples = examples,
    .run = run,
};
