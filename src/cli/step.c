/* step.c: hygiene step, and its choice of steps. outline.c prints forms, and page.c makes HTML. */
#include "cli.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_SIZE = 100, LONGEST_NAME = 64 };

/* Of the macros that took steps, the one whose name is closest to a name given to -m. */
typedef struct Likeness {
    char name[LONGEST_NAME + 1];
    size_t distance; /* 0 if it is that name */
} Likeness;

typedef struct Stepper {
    const Options *options;
    const char *file; /* whose uses alone are wanted, or NULL */
    size_t line;      /* likewise, or 0 */
    size_t size;      /* about how many parts of a form are shown */
    size_t shown, hidden;
    Likeness *likenesses; /* one for each -m */
} Stepper;

/* ---- Misspelt names ---- */

/* The characters of either that are not in the longest sequence that both have. */
static size_t unshared_characters(const char *a, const char *b)
{
    size_t shared[LONGEST_NAME + 1] = {0}, length = strlen(b);

    if (strlen(a) > LONGEST_NAME || length > LONGEST_NAME)
        return strcmp(a, b) == 0 ? 0 : SIZE_MAX;
    for (const char *at = a; *at; at++) {
        for (size_t i = 1, diagonal = 0; i <= length; i++) {
            size_t above = shared[i];
            shared[i] = *at == b[i - 1]         ? diagonal + 1
                        : above > shared[i - 1] ? above
                                                : shared[i - 1];
            diagonal = above;
        }
    }
    return strlen(a) + length - 2 * shared[length];
}

static void compare_name(Likeness *likeness, const char *given, const char *name)
{
    size_t distance = likeness->distance > 0 ? unshared_characters(given, name) : 0;

    if (distance < likeness->distance) {
        snprintf(likeness->name, sizeof likeness->name, "%s", name);
        likeness->distance = distance;
    }
}

static void hint_at_name(const Likeness *likeness, const char *given)
{
    if (likeness->distance == 0)
        return;
    fputs("hygiene: no macro called ", stderr);
    print_escaped(stderr, given);
    fputs(" takes a step", stderr);
    if (likeness->distance <= 2 + strlen(given) / 4 && likeness->distance < strlen(given)) {
        fputs("; did you mean ", stderr);
        print_escaped(stderr, likeness->name);
        fputs("?", stderr);
    }
    fputs("\n", stderr);
}

/* ---- Steps ---- */

static void print_position(const hy_position *position)
{
    if (!position->file)
        return;
    fputs(" at ", stdout);
    print_escaped(stdout, position->file);
    printf(":%zu:%zu", position->line, position->column);
}

static bool is_wanted(Stepper *stepper, const hy_step *step)
{
    const Strings *names = &stepper->options->values[FLAG_MACRO];
    const hy_position *use = &step->position;
    bool is_named = false;

    for (size_t i = 0; i < names->count; i++) {
        compare_name(&stepper->likenesses[i], names->items[i], step->macro);
        is_named = is_named || strcmp(names->items[i], step->macro) == 0;
    }
    if ((stepper->file && (!use->file || strcmp(use->file, stepper->file) != 0)) ||
        (stepper->line && use->line != stepper->line))
        return false;
    return names->count > 0 ? is_named
                            : !step->is_built_in || option_value(stepper->options, FLAG_BUILT_IN);
}

static bool show_step(hy_context *ctx, const hy_step *step, void *data)
{
    Stepper *stepper = data;
    bool paints = wants_colour(stdout);

    if (!is_wanted(stepper, step)) {
        stepper->hidden++;
        return true;
    }
    printf("%s%zu. %s", stepper->shown ? "\n" : "", stepper->shown + 1, paints ? "\033[1m" : "");
    stepper->shown++;
    print_escaped(stdout, step->macro);
    fputs(paints ? "\033[0m" : "", stdout);
    print_position(&step->position);
    if (step->rule > 0) {
        printf(", rule %zu", step->rule);
        print_position(&step->rule_position);
    }
    putchar('\n');
    print_outline(ctx, "", step->before, stepper->size);
    print_outline(ctx, "=> ", step->after, stepper->size);
    if (has_run_short(ctx)) /* so an outline lacks a name or a colour */
        return false;
    return !ferror(stdout) || hy_fail(ctx, NULL, "cannot write the standard output");
}

/* What a transformer displays comes before its step. */
static bool show_output(int port, const char *text, size_t length, void *data)
{
    (void)port, (void)data;
    fflush(stdout);
    fwrite(text, 1, length, stderr);
    fflush(stderr);
    return true;
}

/* `*number` stays as it is if the flag is not given. `noun` is for the message. */
static Exit read_number(const Options *options, Flag flag, const char *noun, size_t *number)
{
    enum { LARGEST = 1000000 };
    const char *text = option_value(options, flag);
    char *end = NULL;

    if (!text)
        return EXIT_OK;
    *number = strtoul(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || *number == 0)
        return complain("%s is not a %s; give a whole number from 1", text, noun);
    if (flag == FLAG_SIZE && *number > LARGEST)
        return complain("%s is not a size; the largest is 1000000", text, NULL);
    return EXIT_OK;
}

static Exit print_steps(Session *session, Stepper *stepper, const hy_syntax *forms)
{
    const Strings *names = &session->options->values[FLAG_MACRO];

    stepper->likenesses = resize_or_exit(NULL, (names->count + 1) * sizeof(Likeness));
    for (size_t i = 0; i < names->count; i++)
        stepper->likenesses[i] = (Likeness){.distance = SIZE_MAX};
    hy_set_observer(session->ctx, show_step, stepper);
    const hy_core *program = hy_expand_program(session->ctx, forms);
    hy_set_observer(session->ctx, NULL, NULL);
    fflush(stdout);
    for (size_t i = 0; i < names->count; i++)
        hint_at_name(&stepper->likenesses[i], names->items[i]);
    free(stepper->likenesses);
    if (!program)
        return report_failure(session->ctx);
    if (stepper->shown == 0)
        fprintf(stderr, "hygiene: no step to show; %zu hidden\n", stepper->hidden);
    return flush_standard_output();
}

static Exit step_file(Session *session)
{
    const Options *options = session->options;
    const char *path = options->files.items[0], *format = option_value(options, FLAG_FORMAT);
    Stepper stepper = {options, .size = USUAL_SIZE};
    hy_syntax *forms = NULL;

    if (read_number(options, FLAG_SIZE, "size", &stepper.size) != EXIT_OK ||
        read_number(options, FLAG_LINE, "line", &stepper.line) != EXIT_OK)
        return EXIT_TROUBLE;
    hy_set_output(session->ctx, show_output, NULL);
    if (format && strcmp(format, "html") == 0)
        return write_page(session, stepper.line);
    if (format && strcmp(format, "text") != 0)
        return complain("unknown format %s; there are text and html", format, NULL);
    if (option_value(options, FLAG_OUTPUT))
        return complain("-o is for --format html; text goes to the standard output", NULL, NULL);
    if (stepper.line || option_value(options, FLAG_OWN))
        stepper.file = input_name(path);
    Exit status = read_forms(session, path, &forms);
    return status == EXIT_OK ? print_steps(session, &stepper, forms) : status;
}

const Command step_command = {
    .name = "step",
    .operands = "FILE",
    .summary = "Show each step that a macro takes while a program is expanded",
    .flags = COMMON_FLAGS | TAKES(FLAG_TARGET) | TAKES(FLAG_MACRO) | TAKES(FLAG_BUILT_IN) |
             TAKES(FLAG_OWN) | TAKES(FLAG_LINE) | TAKES(FLAG_SIZE) | TAKES(FLAG_FORMAT) |
             TAKES(FLAG_OUTPUT),
    .file_count = 1,
    .run = step_file,
};
