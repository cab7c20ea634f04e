/* session.c: a context set up as the options say, and the files that it reads. */
#include "cli.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FIRST_INPUT_SIZE = 1 << 16, LARGEST_INPUT = 1 << 30 };

static void note_loaded(Session *session, const char *path)
{
    add_string(&session->loaded, join_text("", 0, path));
}

/* Only a command that writes files needs to know; one that runs a program could load millions. */
static bool takes_notes(const Session *session)
{
    return option_value(session->options, FLAG_OUTPUT) ||
           option_value(session->options, FLAG_SOURCE_MAP) ||
           option_value(session->options, FLAG_DEPFILE);
}

/* A program may not name a device or a pipe, which could keep the command waiting for ever. */
static hy_syntax *load_and_note(hy_context *ctx, const char *path, void *session)
{
    struct stat file;

    if (stat(path, &file) == 0 && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode)) {
        char *message = join_text(path, strlen(path), " is not a regular file");
        hy_fail(ctx, NULL, message);
        free(message);
        return NULL;
    }
    hy_syntax *contents = hy_load_file(ctx, path, NULL);
    if (hy_type_of(contents) == HY_BYTEVECTOR && takes_notes(session))
        note_loaded(session, path);
    return contents;
}

/* Returns 0 or an errno. The caller frees `*text` in either case. */
static int read_stream(FILE *stream, char **text, size_t *length)
{
    for (size_t size = FIRST_INPUT_SIZE; size <= LARGEST_INPUT; size *= 2) {
        *text = resize_or_exit(*text, size);
        *length += fread(*text + *length, 1, size - *length, stream);
        if (*length < size)
            return ferror(stream) ? errno : 0;
    }
    return EFBIG;
}

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

Exit read_text(Session *session, const char *path, FileText *text)
{
    bool is_standard = strcmp(path, "-") == 0;
    FILE *stream = is_standard ? stdin : fopen(path, "rb");

    *text = (FileText){0};
    int reason = stream ? read_stream(stream, &text->bytes, &text->length) : errno;
    if (stream && !is_standard) {
        fclose(stream);
        note_loaded(session, path);
    }
    return reason ? complain("cannot read %s: %s", input_name(path), strerror(reason)) : EXIT_OK;
}

static Exit read_input(Session *session, const char *path, bool as_forms, hy_syntax **result)
{
    FileText text;
    Exit status = read_text(session, path, &text);

    *result = status != EXIT_OK ? NULL
              : as_forms        ? hy_read(session->ctx, text.bytes, text.length, input_name(path))
                                : hy_bytevector(session->ctx, text.bytes, text.length);
    free(text.bytes);
    return *result || status != EXIT_OK ? status : report_failure(session->ctx);
}

Exit read_contents(Session *session, const char *path, hy_syntax **contents)
{
    return read_input(session, path, false, contents);
}

Exit read_forms(Session *session, const char *path, hy_syntax **forms)
{
    return read_input(session, path, true, forms);
}

bool has_run_short(hy_context *ctx)
{
    hy_status status = hy_last_error(ctx)->status;

    return status == HY_ERR_MEMORY || status == HY_ERR_LIMIT;
}

/* Digits, and perhaps K, M or G, each of which is `thousand` times the one before. */
static bool parse_amount(const char *text, uint64_t thousand, uint64_t *amount)
{
    static const char suffixes[] = "KMG";
    char *end;

    errno = 0;
    *amount = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || errno != 0)
        return false;
    if (*end == '\0')
        return true;
    const char *suffix = strchr(suffixes, toupper((unsigned char)*end));
    if (!suffix || end[1] != '\0')
        return false;
    for (ptrdiff_t steps = suffix - suffixes; steps >= 0; steps--) {
        if (*amount > UINT64_MAX / thousand)
            return false;
        *amount *= thousand;
    }
    return true;
}

static Exit apply_limit(const Session *session, Flag flag, hy_limit limit, uint64_t thousand)
{
    const char *text = option_value(session->options, flag);
    uint64_t amount;

    if (!text)
        return EXIT_OK;
    if (!parse_amount(text, thousand, &amount))
        return complain("%s is not a limit; give a whole number such as 500M", text, NULL);
    hy_set_limit(session->ctx, limit, amount);
    return EXIT_OK;
}

static Exit apply_each(const Session *session, Flag flag,
                       hy_status (*apply)(hy_context *ctx, const char *value))
{
    const Strings *values = &session->options->values[flag];

    for (size_t i = 0; i < values->count; i++)
        if (apply(session->ctx, values->items[i]) != HY_OK)
            return report_failure(session->ctx);
    return EXIT_OK;
}

/* An empty list has no position, so hy_describe() could not name the file. */
static Exit report_empty_description(hy_context *ctx, const char *file)
{
    hy_syntax *start = hy_located(ctx, hy_symbol(ctx, "host", HY_TERMINATED), file, 1, 1);

    hy_fail(ctx, start, "wrong host description: the file is empty");
    report_failure(ctx);
    return EXIT_FAULT;
}

/* A built-in name wins over a file, which can always be written ./name. */
static Exit apply_target(Session *session)
{
    const char *name = option_value(session->options, FLAG_TARGET);
    struct stat file;

    if (!name)
        return EXIT_OK;
    hy_syntax *description = hy_target(session->ctx, name);
    if (!description && hy_last_error(session->ctx)->status == HY_ERR_TARGET &&
        !strpbrk(name, "./") && stat(name, &file) != 0) {
        report_failure(session->ctx);
        return EXIT_TROUBLE;
    }
    Exit status = description ? EXIT_OK : read_forms(session, name, &description);
    if (status == EXIT_OK && hy_type_of(description) == HY_NULL)
        return report_empty_description(session->ctx, name);
    if (status == EXIT_OK && hy_describe(session->ctx, description) != HY_OK)
        return report_failure(session->ctx);
    return status;
}

Exit open_session(Session *session, const Options *options)
{
    *session = (Session){.ctx = hy_open(NULL, NULL), .options = options};
    if (!session->ctx) {
        complain("out of memory", NULL, NULL);
        return EXIT_FAULT;
    }
    hy_set_loader(session->ctx, load_and_note, session);
    hy_set_warner(session->ctx, print_diagnostic, NULL);

    Exit status = apply_limit(session, FLAG_MAX_MEMORY, HY_LIMIT_MEMORY, 1024);
    if (status == EXIT_OK)
        status = apply_limit(session, FLAG_MAX_WORK, HY_LIMIT_WORK, 1000);
    if (status == EXIT_OK)
        status = apply_each(session, FLAG_LIBRARY, hy_add_library_path);
    if (status == EXIT_OK)
        status = apply_each(session, FLAG_FEATURE, hy_add_feature);
    if (status == EXIT_OK) /* last, as a description may import libraries */
        status = apply_target(session);
    return status;
}

void close_session(Session *session)
{
    free_strings(&session->loaded);
    hy_close(session->ctx);
}
