/*
 * cli.h: what the parts of the hygiene command share.
 *
 * A subcommand is one file that defines a Command, and one row in the table of main.c. Functions
 * that return an Exit have told the user why, unless it is EXIT_OK.
 */
#ifndef HY_CLI_CLI_H
#define HY_CLI_CLI_H

#ifndef _XOPEN_SOURCE
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier) */
#endif

#include <stdio.h>

#include "libhygiene.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef int Exit;

enum {
    EXIT_OK = 0,
    EXIT_FAULT = 1,  /* in the program */
    EXIT_TROUBLE = 2 /* a wrong call, or a file that cannot be read or written */
};

/* Borrowed or owned, as each use says. */
typedef struct Strings {
    char **items;
    size_t count, capacity;
} Strings;

typedef enum Flag {
    FLAG_LIBRARY,
    FLAG_FEATURE,
    FLAG_TARGET,
    FLAG_FORMAT,
    FLAG_OUTPUT,
    FLAG_DEPFILE,
    FLAG_SOURCE_MAP,
    FLAG_SEPARATE,
    FLAG_READABLE,
    FLAG_MACRO,
    FLAG_BUILT_IN,
    FLAG_OWN,
    FLAG_LINE,
    FLAG_SIZE,
    FLAG_MAX_MEMORY,
    FLAG_MAX_WORK,
    FLAG_HELP,
    FLAG_COUNT
} Flag;

#define TAKES(flag) (1U << (flag))
#define COMMON_FLAGS                                                                             \
    (TAKES(FLAG_LIBRARY) | TAKES(FLAG_FEATURE) | TAKES(FLAG_MAX_MEMORY) | TAKES(FLAG_MAX_WORK) | \
     TAKES(FLAG_HELP))

/* All strings are borrowed from argv. */
typedef struct Options {
    Strings files;
    Strings values[FLAG_COUNT]; /* of each flag, in order */
} Options;

typedef struct Session {
    hy_context *ctx;
    const Options *options;
    Strings loaded; /* owned: the path of each file that was read, perhaps more than once */
} Session;

typedef struct Command {
    const char *name;
    const char *operands; /* as the usage line shows them */
    const char *summary;
    unsigned flags;
    size_t file_count;
    Exit (*run)(Session *session);
} Command;

extern const Command expand_command, check_command, support_command, run_command, step_command,
    alpha_command;

/* ---- memory.c: these end the program if there is no memory ---- */

void *resize_or_exit(void *block, size_t size);
/* The first `length` bytes of `head`, then `tail`. The caller frees it. */
char *join_text(const char *head, size_t length, const char *tail);
void add_string(Strings *strings, char *item);
/* For strings that are owned. */
void free_strings(Strings *strings);

/* ---- text.c ---- */

/* Starts as zeros. Once anything has been added, `bytes` is a string for its owner to free. */
typedef struct Text {
    char *bytes;
    size_t length, capacity;
} Text;

#if defined(__GNUC__) && !defined(_WIN32)
__attribute__((format(printf, 2, 3)))
#endif
void add_format(Text *text, const char *format, ...);
/* These add `before`, and then a value, or null. The JSON is ASCII, and safe inside HTML. */
void add_json_string(Text *text, const char *before, const char *string);
void add_json_range(Text *text, const char *before, hy_range range);

/* Whether a byte of UTF-8 is one of those after the first of a character. */
static inline bool continues_character(int byte)
{
    return (byte & 0xC0) == 0x80;
}

/* ---- check.c ---- */

void add_findings(Text *json, const hy_findings *findings);

/* ---- outline.c and page.c: the two formats of step ---- */

/* Print `label` and about `size` parts of `form`, on lines of their own. */
void print_outline(hy_context *ctx, const char *label, hy_syntax *form, size_t size);
/* The page opens on the uses on `line`, unless that is 0. */
Exit write_page(Session *session, size_t line);

/* ---- options.c ---- */

Exit parse_options(const Command *command, char **arguments, Options *options);
void free_options(Options *options);
/* The last value that `flag` was given, or NULL. */
const char *option_value(const Options *options, Flag flag);
void print_flags(unsigned flags);

/* ---- session.c ---- */

/* Close the session even if this fails. */
Exit open_session(Session *session, const Options *options);
void close_session(Session *session);
/* What diagnostics call the file at `path`, which is standard input for "-". */
const char *input_name(const char *path);

typedef struct FileText {
    char *bytes;
    size_t length;
} FileText;

/* Read such a file. The caller frees the bytes, even if this fails. */
Exit read_text(Session *session, const char *path, FileText *text);
/* Read it as a bytevector; and read the data in it. */
Exit read_contents(Session *session, const char *path, hy_syntax **contents);
Exit read_forms(Session *session, const char *path, hy_syntax **forms);
/* Whether the latest failure was for want of memory, or at a limit. */
bool has_run_short(hy_context *ctx);

/* ---- complain.c ---- */

bool wants_colour(FILE *stream);
void print_escaped(FILE *stream, const char *text);
/* Print an error in which each %s stands for the next of two strings. Returns EXIT_TROUBLE. */
Exit complain(const char *format, const char *first, const char *second);
/* A hy_warner_fn, which prints errors too. */
void print_diagnostic(const hy_error *error, void *unused);
/* Print the library's latest error. */
Exit report_failure(hy_context *ctx);

/* ---- output.c ---- */

/* `text`; or if that is NULL, `core` as the library prints it. */
typedef struct Contents {
    const char *text;
    hy_context *ctx;
    const hy_core *core;
    hy_format format;
} Contents;

/* In the place of an errno: hy_last_error() says why. */
enum { PRINTING_FAILED = -1 };

/* Returns 0 or an errno. */
typedef int PutPiece(void *stream, const char *text, size_t length);

/* Returns 0, what `put` returned, or PRINTING_FAILED. */
int put_contents(const Contents *contents, PutPiece *put, void *stream);
/* Give a file all of it, or leave the file as it was. NULL and "-" are standard output. */
Exit write_contents(const char *path, const Contents *contents);
Exit write_output(const char *path, const char *text);
/* Complain if `output`, which may be NULL, is a file that has been read. */
Exit protect_sources(const Session *session, const char *output);
Exit flush_standard_output(void);

/* ---- posix.c and windows.c: each is empty on the other's system ---- */

void prepare_process(void);
/*
 * Returns as put_contents() does. A regular file is written under another name beside it and then
 * renamed, so that a reader finds the old contents or the new. "-" is standard output.
 */
int write_path(const char *path, const Contents *contents);
/* Whether both paths lead to one regular file. */
bool is_same_file(const char *a, const char *b);

/* ---- depfile.c ---- */

/* Write a rule for Make that says that `target` depends on `files`, which it may reorder. */
Exit write_depfile(const char *path, const char *target, Strings *files);

#endif
