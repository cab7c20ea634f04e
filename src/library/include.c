/* include.c: include, include-ci and cond-expand. */
#include <string.h>

#include "expand/body.h"
#include "expand/expression.h"
#include "library/path.h"
#include "library/requirement.h"
#include "syntax/reader.h"
#include "syntax/writer.h"

/* Without `.`, and without a `..` that has a part before it: for comparing paths only. */
static const char *plain_path(Context *ctx, const char *path)
{
    Buffer *plain = hyi_buffer_new(ctx);
    size_t removable = 0;

    if (*path == '/')
        add_byte(ctx, plain, '/');
    for (size_t length; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        bool goes_up = length == 2 && path[0] == '.' && path[1] == '.';
        if (goes_up && removable > 0) {
            removable--;
            for (plain->length--; plain->length && plain->store->data[plain->length - 1] != '/';)
                plain->length--;
        } else if (length > 1 || (length == 1 && *path != '.')) {
            removable += !goes_up;
            hyi_add_bytes(ctx, plain, path, length);
            add_byte(ctx, plain, '/');
        }
    }
    return buffer_text(plain);
}

static void check_not_including_itself(Context *ctx, Value name, const Source *source)
{
    const char *path = plain_path(ctx, bytes_text(source->file));
    Value chain = cons(ctx, source->file, V_NIL);

    for (source = source->includer; source && source->file; source = source->includer) {
        chain = cons(ctx, source->file, chain);
        if (strcmp(path, plain_path(ctx, bytes_text(source->file))) != 0)
            continue;
        Buffer *text = hyi_buffer_new(ctx);
        for (; chain != V_NIL; chain = cdr(chain))
            hyi_add_format(ctx, text, "%s%s", text->length ? " -> " : "", bytes_text(car(chain)));
        hyi_fail(ctx, HY_ERR_LIBRARY, name, "a file includes itself, in this cycle: %s",
                 buffer_text(text));
    }
}

/* It is looked for beside the file that names it, then where libraries are, then as it stands. */
static Source *find_included(Context *ctx, Value name)
{
    Source *includer = hyi_source_of(ctx, name);
    const Bytes *file = hyi_string_to_utf8(ctx, name);
    Value here = cons(ctx, hyi_directory_of(ctx, NULL), V_NIL);
    ListBuilder directories = EMPTY_LIST;
    Buffer *tried = hyi_buffer_new(ctx);

    if (strlen(bytes_text(file)) != file->length)
        hyi_fail(ctx, HY_ERR_LIBRARY, name, "the name of a file cannot have a NUL character");
    if (file->data[0] != '/') {
        append_item(ctx, &directories, hyi_directory_of(ctx, includer));
        hyi_append_items(ctx, &directories, hyi_search_path(ctx, includer));
    }
    for (Value rest = end_list(&directories, here), seen = V_NIL; rest != V_NIL; rest = cdr(rest)) {
        const char *path = hyi_format(ctx, "%s%s", bytes_text(car(rest)), bytes_text(file));
        Symbol *key = hyi_symbol(ctx, plain_path(ctx, path));
        if (hyi_list_has(ctx, seen, key))
            continue;
        seen = cons(ctx, key, seen);
        Source *source = hyi_open_source(ctx, path, includer);
        if (source)
            return source;
        hyi_add_format(ctx, tried, "%s%s", tried->length ? ", " : "", path);
    }
    hyi_fail(ctx, HY_ERR_LIBRARY, name, "cannot find the file to include; tried %s",
             buffer_text(tried));
}

/*
 * A string has no mark, so the name of a file takes that of the form in whose text it stands: the
 * include, or one of the macro uses that led to it. That is the last one to begin before it.
 */
static Mark *context_of_name(Context *ctx, Value name, Value form, const Backtrace *uses)
{
    Mark *mark = mark_of(car(form));
    Position start = position_of(form) <= position_of(name) ? position_of(form) : 0;

    for (; uses; uses = uses->outer) {
        spend(ctx, 1);
        if (position_of(uses) > start && position_of(uses) < position_of(name)) {
            start = position_of(uses);
            mark = uses->mark;
        }
        if (uses->run == 0) /* the user wrote this one, so it had the name already */
            break;
    }
    return mark;
}

Value hyi_included_forms(Context *ctx, Value form, const Backtrace *uses, bool fold_case)
{
    ListBuilder forms = EMPTY_LIST;

    for (Value names = cdr(form); names != V_NIL; names = cdr(names)) {
        if (!is_string(car(names)))
            hyi_fail(ctx, HY_ERR_SYNTAX, position_of(car(names)) ? car(names) : form,
                     "%s takes the names of files, as strings, not %s", spelling(car(form)),
                     hyi_show(ctx, car(names)));
        Source *source = find_included(ctx, car(names));
        check_not_including_itself(ctx, car(names), source);
        Mark *mark = context_of_name(ctx, car(names), form, uses);
        hyi_append_items(ctx, &forms, hyi_read_source(ctx, source, mark, fold_case));
    }
    return forms.head;
}

/* ---- The forms ---- */

/* As in the report's example and on Chez Scheme, R6RS's forms get the context of the keyword. */
typedef enum Inclusion { INCLUDE_R7RS, INCLUDE_FOLDED, INCLUDE_R6RS, INCLUDE_CLAUSE } Inclusion;

static Value chosen_forms(Context *ctx, const Task *task)
{
    Inclusion inclusion = (Inclusion)hyi_form_variant(ctx, task);

    if (inclusion == INCLUDE_CLAUSE)
        return hyi_choose_clause(ctx, task->form);
    return hyi_included_forms(ctx, task->form, inclusion == INCLUDE_R6RS ? NULL : task->backtrace,
                              inclusion == INCLUDE_FOLDED);
}

static void expand_chosen_forms(Context *ctx, Task *task)
{
    Value forms = chosen_forms(ctx, task);

    if (forms == V_NIL)
        deliver(task, new_constant(ctx, task->place, V_UNSPECIFIED));
    else
        go_on(task, hyi_sequence, forms, task->parent, task->slot);
}

static void splice_chosen_forms(Context *ctx, Task *task)
{
    hyi_splice(ctx, task, chosen_forms(ctx, task));
}

#define INCLUSION(which) \
    .variant = (which), .expand = expand_chosen_forms, .define = splice_chosen_forms

const FormSpec hyi_include_forms[] = {
    {"include", "\"file\" ...", 1, MANY, INCLUSION(INCLUDE_R7RS)},
    {"include-ci", "\"file\" ...", 1, MANY, INCLUSION(INCLUDE_FOLDED)},
    {"r6rs:include", "\"file\" ...", 1, MANY, INCLUSION(INCLUDE_R6RS)},
    {"cond-expand", "(requirement form ...) ...", 0, MANY, INCLUSION(INCLUDE_CLAUSE)},
    {0},
};
