/* expand.c: hygiene expand and hygiene support. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

/* The output goes last: if anything fails, it stays out of date, and Make tries again. */
static Exit write_results(Session *session, const hy_core *core, hy_format format)
{
    const char *output = option_value(session->options, FLAG_OUTPUT);
    const char *depfile = option_value(session->options, FLAG_DEPFILE);
    const char *map = option_value(session->options, FLAG_SOURCE_MAP);
    Exit status = EXIT_OK;

    if (!core)
        return report_failure(session->ctx);
    if (protect_sources(session, output) != EXIT_OK ||
        protect_sources(session, depfile) != EXIT_OK || protect_sources(session, map) != EXIT_OK)
        return EXIT_TROUBLE;
    if (depfile)
        status = write_depfile(depfile, output ? output : "-", &session->loaded);
    if (status == EXIT_OK && map)
        status = write_contents(map, &(Contents){NULL, session->ctx, core, HY_FORMAT_SOURCE_MAP});
    if (status == EXIT_OK)
        status = write_contents(output, &(Contents){NULL, session->ctx, core, format});
    return status;
}

static Exit apply_output_options(const Session *session, hy_format *chosen)
{
    const Options *options = session->options;
    const char *format = option_value(options, FLAG_FORMAT);
    bool as_json = format && strcmp(format, "json") == 0;

    *chosen = as_json ? HY_FORMAT_JSON : HY_FORMAT_SCHEME;
    if (format && !as_json && strcmp(format, "scheme") != 0)
        return complain("unknown format %s; there are scheme and json", format, NULL);
    if (as_json && option_value(options, FLAG_SOURCE_MAP))
        return complain("--source-map is for Scheme text; JSON has its own positions", NULL, NULL);
    hy_set_linking(session->ctx,
                   (option_value(options, FLAG_SEPARATE) ? HY_LINK_SEPARATE : 0U) |
                       (option_value(options, FLAG_READABLE) ? HY_LINK_READABLE : 0U));
    return EXIT_OK;
}

static Exit expand_file(Session *session)
{
    const char *path = session->options->files.items[0];
    FileText text = {0};
    hy_format format;
    Exit status = apply_output_options(session, &format);

    if (status == EXIT_OK)
        status = read_text(session, path, &text);
    hy_core *core = status == EXIT_OK
                        ? hy_expand_text(session->ctx, text.bytes, text.length, input_name(path))
                        : NULL;
    free(text.bytes);
    return status == EXIT_OK ? write_results(session, core, format) : status;
}

static Exit print_support(Session *session)
{
    hy_format format;
    Exit status = apply_output_options(session, &format);

    if (status != EXIT_OK)
        return status;
    if (!option_value(session->options, FLAG_TARGET))
        return complain("--target is missing; give the one that the units have", NULL, NULL);
    return write_results(session, hy_expand_library(session->ctx, "(hygiene support)"), format);
}

const Command expand_command = {
    .name = "expand",
    .operands = "FILE",
    .summary = "Print a program with its macros expanded and its libraries folded in",
    .flags = COMMON_FLAGS | TAKES(FLAG_TARGET) | TAKES(FLAG_FORMAT) | TAKES(FLAG_OUTPUT) |
             TAKES(FLAG_DEPFILE) | TAKES(FLAG_SOURCE_MAP) | TAKES(FLAG_SEPARATE) |
             TAKES(FLAG_READABLE),
    .file_count = 1,
    .run = expand_file,
};

const Command support_command = {
    .name = "support",
    .operands = "--target NAME",
    .summary = "Print the library (hygiene support), which separate outputs may import",
    .flags = TAKES(FLAG_TARGET) | TAKES(FLAG_FORMAT) | TAKES(FLAG_OUTPUT) | TAKES(FLAG_READABLE) |
             TAKES(FLAG_HELP),
    .file_count = 0,
    .run = print_support,
};
