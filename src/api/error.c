/*
 * error.c: the latest failure as a hy_error, warnings, and the failures that hosts raise.
 *
 * The hy_error is made when it is first asked for: once to measure it, and once more in memory of
 * that size. Names of files and macros are not copied, as ctx->failure keeps them alive.
 */
#include "api/error.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "api/api.h"
#include "api/report.h"
#include "base/source.h"
#include "base/symbol.h"
#include "base/text.h"
#include "macro/state.h"
#include "syntax/extent.h"

enum {
    INNER_USES = 6,
    OUTER_USES = 4,
    /* The failure's own, and each use with a gap after it. */
    MOST_NOTES = MOST_FAILURE_NOTES + 2 * (INNER_USES + OUTER_USES),
    NOTE_ROOM = sizeof(hy_note) + sizeof(hy_note *),
    RESERVED_ROOM = MOST_NOTES * NOTE_ROOM + 1024,
    /* In bytes from the place, so that many errors on one line cost little. */
    KEPT_LINE_REACH = 1000,
    LONGEST_MACRO_NAME = 200
};

typedef struct Report {
    hy_error error;
    uint64_t serial; /* of the failure that it describes */
    hy_note notes[]; /* then the pointers to them, and then all text */
} Report;

/* Outside the memory limit, so that reaching the limit can be reported in full. */
static bool resize_report(Context *ctx, size_t room)
{
    size_t size = sizeof(Report) + (room > RESERVED_ROOM ? room : RESERVED_ROOM);
    uint64_t limit = ctx->limits[HY_LIMIT_MEMORY];

    if (ctx->report && size == ctx->report_size)
        return true;
    ctx->limits[HY_LIMIT_MEMORY] = 0;
    Report *report = hyi_try_resize(ctx, ctx->report, ctx->report_size, size);
    ctx->limits[HY_LIMIT_MEMORY] = limit;
    if (report) {
        ctx->report = report;
        ctx->report_size = size;
    }
    return report != NULL;
}

bool hyi_reserve_report(Context *ctx)
{
    if (!resize_report(ctx, 0))
        return false;
    ctx->report->error = (hy_error){.message = "",
                                    .source_line = "",
                                    .notes = (void *)ctx->report->notes,
                                    .report = "",
                                    .limit = -1};
    ctx->report->serial = 0;
    return true;
}

static const char *copy_repaired(Sheet *sheet, const char *text, size_t length)
{
    size_t start = sheet->length;

    hyi_add_repaired(sheet, text, length);
    return hyi_end_string(sheet, start);
}

/* ---- Notes ---- */

/* The notes of a failure, gathered once as finding their ends takes time. */
typedef struct Notes {
    hy_note notes[MOST_NOTES];
    SourceLine lines[MOST_NOTES];
    char messages[MOST_NOTES][LONGEST_MACRO_NAME + 32]; /* of those that are about uses */
    size_t count;
    Position end; /* of the failure itself */
    size_t reach; /* for hyi_line_at() */
} Notes;

/* With a NULL `message`, returns the room for it. Only the failure's own notes show their lines. */
static char *gather_note(Context *ctx, Notes *all, Position place, const char *message,
                         const char *macro)
{
    size_t i = all->count++;
    Position end = hyi_end_of(ctx, place);

    all->notes[i] = (hy_note){message ? message : all->messages[i], macro, hyi_locate(ctx, place),
                              hyi_locate(ctx, end)};
    all->lines[i] = hyi_line_at(ctx, message ? place : 0, end, all->reach);
    return all->messages[i];
}

/* The innermost and the outermost uses of a backtrace, which can be too long to walk twice. */
typedef struct ShownUses {
    const Backtrace *uses[INNER_USES + OUTER_USES];
    size_t count;
    uint64_t between;
} ShownUses;

static ShownUses choose_uses(const Backtrace *use)
{
    ShownUses shown = {0};

    for (; use; use = use->outer) {
        if (shown.count == COUNT_OF(shown.uses)) {
            shown.between += 1 + (uint64_t)shown.uses[INNER_USES]->skipped;
            shown.count--;
            for (size_t i = INNER_USES; i < shown.count; i++)
                shown.uses[i] = shown.uses[i + 1];
        }
        shown.uses[shown.count++] = use;
    }
    return shown;
}

static void gather_notes(Context *ctx, Notes *all, size_t reach)
{
    const Failure *failure = &ctx->failure;
    ShownUses shown = choose_uses(failure->backtrace);

    all->count = 0;
    all->reach = reach;
    all->end = hyi_end_of(ctx, failure->place);
    for (size_t i = 0; i < failure->note_count; i++)
        gather_note(ctx, all, failure->notes[i].place, failure->notes[i].text, NULL);
    for (size_t i = 0; i < shown.count; i++) {
        const Backtrace *use = shown.uses[i];
        const char *name = use->macro ? use->macro->text : "a macro";
        uint64_t gap = use->skipped + (i + 1 == INNER_USES ? shown.between : 0);

        snprintf(gather_note(ctx, all, position_of(use), NULL, name), sizeof *all->messages,
                 "in the expansion of %.*s", LONGEST_MACRO_NAME, name);
        if (gap > 0)
            snprintf(gather_note(ctx, all, 0, NULL, NULL), sizeof *all->messages,
                     "... %" PRIu64 " more macro use%s ...", gap, gap == 1 ? "" : "s");
    }
}

/* ---- The hy_error ---- */

/* Fill the report as far as it has room, the most useful text first. Returns the room it needs. */
static size_t fill_report(Context *ctx, Report *report, size_t size, const Notes *all)
{
    const Failure *failure = &ctx->failure;
    hy_error *error = &report->error;
    const hy_note **listed = (void *)(report->notes + all->count);
    Sheet sheet = {(char *)(listed + all->count), size - sizeof(Report) - all->count * NOTE_ROOM, 0,
                   0};
    SourceLine line = hyi_line_at(ctx, failure->place, all->end, all->reach);

    *error =
        (hy_error){.status = failure->status,
                   .position = hyi_locate(ctx, failure->place),
                   .notes = listed,
                   .note_count = all->count,
                   .limit = failure->limit,
                   .is_incomplete = failure->is_incomplete,
                   .end = hyi_locate(ctx, all->end),
                   .severity = failure->status == HY_OK ? HY_SEVERITY_WARNING : HY_SEVERITY_ERROR};
    hyi_add_diagnostic(&sheet, error->position, failure->status == HY_OK ? "warning" : "error",
                       failure->message, line);
    for (size_t i = 0; i < all->count; i++)
        hyi_add_diagnostic(&sheet, all->notes[i].position, "note", all->notes[i].message,
                           all->lines[i]);
    error->report = hyi_end_string(&sheet, 0);
    error->message = copy_repaired(&sheet, failure->message, strlen(failure->message));
    if (sheet.length < sheet.wanted)
        error->message = failure->message;
    for (size_t i = 0; i < all->count; i++) {
        const char *message = all->notes[i].message;

        report->notes[i] = all->notes[i];
        report->notes[i].message = copy_repaired(&sheet, message, strlen(message));
        listed[i] = &report->notes[i];
    }
    error->source_line = copy_repaired(&sheet, line.text, line.length);
    return all->count * NOTE_ROOM + sheet.wanted + 1;
}

const hy_error *hy_last_error(hy_context *ctx)
{
    static const hy_error no_context = {.status = HY_ERR_MEMORY,
                                        .message = "out of memory: there is no context",
                                        .source_line = "",
                                        .report = "error: out of memory: there is no context\n",
                                        .limit = -1};

    /* Only a context that is not from hy_open() can lack a report. */
    if (!ctx || (!ctx->report && !hyi_reserve_report(ctx)))
        return &no_context;
    if (ctx->report->serial != ctx->failure.serial) {
        Notes all;

        gather_notes(ctx, &all, SIZE_MAX);
        ctx->report->serial = ctx->failure.serial;
        if (resize_report(ctx, fill_report(ctx, ctx->report, ctx->report_size, &all)))
            fill_report(ctx, ctx->report, ctx->report_size, &all);
    }
    return &ctx->report->error;
}

/* ---- Errors that last, and warnings ---- */

/* Returns `kept`, with the source of `place` before it. */
static Value keep_source(Context *ctx, Position place, Value kept)
{
    hyi_index_ends(ctx, place);
    return cons_with(ctx, header_at(place), V_FALSE, kept);
}

Diagnostic *hyi_copy_failure(Context *ctx)
{
    const Failure *failure = &ctx->failure;
    Value kept = keep_source(ctx, failure->place, failure->backtrace);
    Notes all;

    for (size_t i = 0; i < failure->note_count; i++)
        kept = keep_source(ctx, failure->notes[i].place, kept);
    for (const Backtrace *use = failure->backtrace; use; use = use->outer, spend(ctx, 2))
        hyi_index_ends(ctx, position_of(use));
    gather_notes(ctx, &all, KEPT_LINE_REACH);
    size_t size = sizeof(Report) + all.count * NOTE_ROOM;
    Bytes *store = new_unfilled_bytes(ctx, T_PRIVATE, size);
    size = sizeof(Report) + fill_report(ctx, (Report *)(void *)store->data, size, &all);
    store = new_unfilled_bytes(ctx, T_PRIVATE, size);
    Report *report = (Report *)(void *)store->data;
    fill_report(ctx, report, size, &all);

    Diagnostic *diagnostic = NEW(ctx, T_PRIVATE, Diagnostic);
    *diagnostic = (Diagnostic){diagnostic->header | header_at(failure->place),
                               cons(ctx, store, kept), &report->error};
    return diagnostic;
}

void hyi_tell_warning(Context *ctx)
{
    ctx->warner(hyi_copy_failure(ctx)->error, ctx->warner_data);
}

void hy_set_warner(hy_context *ctx, hy_warner_fn *warner, void *data)
{
    if (!ctx)
        return;
    ctx->warner = warner;
    ctx->warner_data = data;
    if (!ctx->check)
        ctx->upcalls.tell = hyi_tell_warning;
}

/* ---- Failures that the host raises ---- */

/* hy_fail() sets no guard, so it cannot use hyi_begin_failure(), which allocates. */
PRINTF_LIKE(3, 4)
static void record_host_failure(Context *ctx, const void *culprit, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    hyi_record_failure(ctx, ctx->macro->call ? HY_ERR_SYNTAX : HY_ERR_HOST, culprit, format,
                       arguments);
    va_end(arguments);
}

hy_syntax *hy_fail(hy_context *ctx, const void *culprit, const char *message)
{
    char copy[MESSAGE_SIZE + 1]; /* `message` may be the one that is about to be replaced */

    if (!ctx || hyi_macro_has_failed(ctx))
        return NULL;
    snprintf(copy, sizeof copy, "%s", message ? message : "the host gave no reason");
    record_host_failure(ctx, culprit, "%s", copy);
    return NULL;
}
