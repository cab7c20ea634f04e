/*
 * page.c: hygiene step --format html.
 *
 * The page is page.html, then the steps as JSON, then page.js, whose head describes that JSON. Each
 * piece of syntax is written once and has a number. So the page grows as the expansion's work does,
 * and its script can tell where in an earlier result a later step happened.
 */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STEPS = 20000 }; /* in the given file, and again in all others */

extern const unsigned char page_html[], page_js[];

typedef struct Page {
    hy_context *ctx;
    Text nodes, steps;
    Strings files;         /* owned; the first is the given one */
    const hy_syntax **all; /* by number; those from `written` on wait for their turn */
    size_t count, written;
    size_t *slots; /* a hash table of numbers plus one, with twice the room of `all` */
    size_t capacity;
    size_t step_counts[2]; /* elsewhere, and in the given file */
    bool *has_steps;       /* by file */
} Page;

/* ---- Syntax ---- */

static size_t *slot_of(const Page *page, const hy_syntax *syntax)
{
    size_t mask = 2 * page->capacity - 1;
    size_t at = (size_t)((uintptr_t)syntax * 0x9E3779B97F4A7C15U >> 32) & mask;

    while (page->slots[at] && page->all[page->slots[at] - 1] != syntax)
        at = (at + 1) & mask;
    return &page->slots[at];
}

static size_t number_of(Page *page, const hy_syntax *syntax)
{
    if (page->count == page->capacity) {
        page->capacity = page->capacity ? 2 * page->capacity : 256;
        page->all = resize_or_exit(page->all, page->capacity * sizeof(hy_syntax *));
        page->slots = resize_or_exit(page->slots, 2 * page->capacity * sizeof *page->slots);
        memset(page->slots, 0, 2 * page->capacity * sizeof *page->slots);
        for (size_t i = 0; i < page->count; i++)
            *slot_of(page, page->all[i]) = i + 1;
    }
    size_t *slot = slot_of(page, syntax);
    if (!*slot) {
        page->all[page->count] = syntax;
        *slot = ++page->count;
    }
    return *slot - 1;
}

static size_t file_number(Page *page, const char *file)
{
    for (size_t i = page->files.count; i-- > 0;)
        if (strcmp(page->files.items[i], file) == 0)
            return i;
    add_string(&page->files, join_text("", 0, file));
    page->has_steps = resize_or_exit(page->has_steps, page->files.count * sizeof(bool));
    page->has_steps[page->files.count - 1] = false;
    return page->files.count - 1;
}

static void add_place(Page *page, Text *json, hy_range range)
{
    if (range.start.file)
        add_format(json, ",[%zu,%zu,%zu,%zu,%zu]", file_number(page, range.start.file),
                   range.start.line, range.start.column, range.end.line, range.end.column);
    else
        add_format(json, ",0");
}

static bool write_node(Page *page, const hy_syntax *syntax)
{
    Text *json = &page->nodes;
    const hy_origin *origin = hy_origin_of(page->ctx, syntax);
    hy_type type = hy_type_of(syntax);
    const char *text = type == HY_PAIR || type == HY_VECTOR ? "" : hy_write(page->ctx, syntax);

    if (!origin || !text)
        return false;
    add_format(json, "[\"%s\"",
               type == HY_PAIR     ? "p"
               : type == HY_VECTOR ? "v"
               : type == HY_SYMBOL ? "i"
                                   : "a");
    add_place(page, json, origin->range);
    add_format(json, ",%d", origin->template_range.start.file != NULL);
    if (type == HY_PAIR) {
        add_format(json, ",%zu", number_of(page, hy_car(syntax)));
        add_format(json, ",%zu", number_of(page, hy_cdr(syntax)));
    } else if (type != HY_VECTOR) {
        add_json_string(json, ",", text);
        add_format(json, ",%zu", hy_colour(page->ctx, syntax));
    }
    for (size_t i = 0; i < hy_item_count(syntax); i++)
        add_format(json, ",%zu", number_of(page, hy_item(syntax, i)));
    add_format(json, "],\n");
    return true;
}

/*
 * Write its nodes, and then add its number to `json`. It is kept, so that no other syntax can get
 * its address.
 */
static bool add_syntax_number(Page *page, Text *json, const hy_syntax *syntax)
{
    if (hy_keep(page->ctx, syntax) != HY_OK)
        return false;
    size_t number = number_of(page, syntax);
    bool succeeded = true;

    for (; succeeded && page->written < page->count; page->written += succeeded) {
        size_t pool = hy_pool_open(page->ctx);
        succeeded = write_node(page, page->all[page->written]);
        hy_pool_close(page->ctx, pool);
    }
    if (succeeded)
        add_format(json, ",%zu", number);
    return succeeded;
}

/* ---- Steps ---- */

static bool record_step(hy_context *ctx, const hy_step *step, void *data)
{
    Page *page = data;
    size_t file =
        file_number(page, step->position.file ? step->position.file : page->files.items[0]);
    size_t start = page->steps.length;

    if (page->step_counts[file == 0]++ >= MOST_STEPS)
        return true;
    page->has_steps[file] = true;
    add_json_string(&page->steps, "[", step->macro);
    add_format(&page->steps, ",%d,%zu", step->is_built_in, step->rule);
    add_place(page, &page->steps, (hy_range){step->position, step->position});
    add_place(page, &page->steps, (hy_range){step->rule_position, step->rule_position});
    if (!add_syntax_number(page, &page->steps, step->before) ||
        !add_syntax_number(page, &page->steps, step->after) || has_run_short(ctx)) {
        page->steps.bytes[page->steps.length = start] = '\0';
        return false;
    }
    add_format(&page->steps, ",%zu],\n", page->count);
    return true;
}

/* ---- The page ---- */

/* Text in UTF-16 or UTF-32 goes as numbers, for the script to decode. */
static void add_source_text(Text *json, const char *text, size_t length)
{
    if (!text || !memchr(text, '\0', length)) {
        add_json_string(json, ",\"text\":", text ? text : "");
        return;
    }
    for (size_t i = 0; i < length; i++)
        add_format(json, "%s%d", i > 0 ? "," : ",\"bytes\":[", (unsigned char)text[i]);
    add_format(json, "]");
}

/* The forms of a file are read again. The script finds a use in them by its position. */
static void add_file(Page *page, Text *json, size_t file, const hy_syntax *given)
{
    hy_context *ctx = page->ctx;
    const char *name = page->files.items[file];
    size_t length;
    const char *text = hy_text(ctx, file == 0 ? given : hy_load_file(ctx, name, NULL), &length);
    const hy_syntax *forms =
        text && page->has_steps[file] ? hy_read(ctx, text, length, name) : NULL;

    add_json_string(json, file > 0 ? ",\n{\"name\":" : "{\"name\":", name);
    add_source_text(json, text, length);
    add_format(json, ",\"forms\":[-1");
    if (forms)
        add_syntax_number(page, json, forms);
    add_format(json, "]}");
}

static void add_options(Text *json, const Options *options, size_t line)
{
    const Strings *macros = &options->values[FLAG_MACRO];

    add_format(json, "\"line\":%zu,\"builtIn\":%d,\"macros\":[", line,
               option_value(options, FLAG_BUILT_IN) != NULL);
    for (size_t i = 0; i < macros->count; i++)
        add_json_string(json, i > 0 ? "," : "", macros->items[i]);
    add_format(json, "],\n");
}

/* Returns false on failure. After a runaway has met a limit, the page makes do with what it gets.
 */
static bool add_page(Page *page, Text *html, const hy_findings *findings, const hy_syntax *given)
{
    bool was_stopped = has_run_short(page->ctx);
    size_t lost = 0;

    for (size_t i = 0; i < COUNT_OF(page->step_counts); i++)
        lost += page->step_counts[i] > MOST_STEPS ? page->step_counts[i] - MOST_STEPS : 0;
    for (size_t i = 0; i < findings->binding_count; i++)
        if (findings->bindings[i]->binder.start.file)
            file_number(page, findings->bindings[i]->binder.start.file);
    add_format(html, "\"lost\":%zu,\"files\":[", lost);
    for (size_t i = 0; i < page->files.count; i++) {
        add_file(page, html, i, given);
        if (!was_stopped && has_run_short(page->ctx))
            return false;
    }
    add_format(html, "],\n\"steps\":[%s0],\n\"nodes\":[%s0],\n\"findings\":", page->steps.bytes,
               page->nodes.bytes);
    add_findings(html, findings);
    add_format(html, "}</script>\n<script>\n%s</script>\n", (const char *)page_js);
    return true;
}

static void free_page(Page *page)
{
    free_strings(&page->files);
    free(page->nodes.bytes);
    free(page->steps.bytes);
    free(page->all);
    free(page->slots);
    free(page->has_steps);
}

static Exit write_checked_page(Session *session, Page *page, const hy_syntax *contents, size_t line)
{
    const hy_findings *findings = hy_check(session->ctx, NULL, contents, page->files.items[0]);
    const char *output = option_value(session->options, FLAG_OUTPUT);
    Text html = {0};

    if (!findings)
        return report_failure(session->ctx);
    add_format(&html, "%s<script id=\"data\" type=\"application/json\">{", (const char *)page_html);
    add_options(&html, session->options, line);
    Exit status = add_page(page, &html, findings, contents) ? protect_sources(session, output)
                                                            : report_failure(session->ctx);
    if (status == EXIT_OK)
        status = write_output(output, html.bytes);
    free(html.bytes);
    for (size_t i = 0; i < findings->diagnostic_count; i++)
        if (findings->diagnostics[i]->severity == HY_SEVERITY_ERROR)
            print_diagnostic(findings->diagnostics[i], NULL);
    return status == EXIT_OK && findings->error_count > 0 ? EXIT_FAULT : status;
}

Exit write_page(Session *session, size_t line)
{
    const char *path = session->options->files.items[0];
    Page page = {.ctx = session->ctx};
    hy_syntax *contents;
    Exit status = read_contents(session, path, &contents);

    if (status != EXIT_OK)
        return status;
    add_format(&page.nodes, "\n");
    add_format(&page.steps, "\n");
    file_number(&page, input_name(path));
    hy_set_observer(session->ctx, record_step, &page);
    status = write_checked_page(session, &page, contents, line);
    hy_set_observer(session->ctx, NULL, NULL);
    free_page(&page);
    return status;
}
