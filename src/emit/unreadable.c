/* unreadable.c: constants and names that a host cannot read from text as they are. */
#include <string.h>

#include "base/fail.h"
#include "base/list.h"
#include "emit/names.h"
#include "emit/notation.h"
#include "emit/render.h"
#include "syntax/cycle.h"
#include "syntax/lexeme.h"
#include "syntax/map.h"
#include "syntax/writer.h"

static bool is_unreadable(Builder *builder, Value value)
{
    const Target *target = ((Renderer *)builder)->target;

    return !is_compound(value) && !hyi_can_write(builder->ctx, target, value, false);
}

/* Linking is over, so this can only be a procedure that needs no import. */
static Variable *host_procedure(Builder *builder, const char *name)
{
    Context *ctx = builder->ctx;
    const Renderer *self = (Renderer *)builder;
    const Provision *provision = hyi_find_provision(ctx, self->target, hyi_symbol(ctx, name));

    if (!provision || (provision->library && self->target->imports != IMPORT_NEVER))
        hyi_fail_unwritable(ctx, self->target, self->constant,
                            hyi_find_special(builder, self->constant->data));
    Variable *variable = NEW_CLEARED(ctx, T_VARIABLE, Variable);
    variable->symbol = variable->unique = provision->spelling;
    return variable;
}

static Node *call_on(Builder *builder, const char *name, Node *operand)
{
    Node *call = new_call(builder->ctx, builder->place, host_procedure(builder, name), 1);

    call->children[1] = operand;
    return call;
}

/* The hosts that need mending have characters of one byte. */
static Node *build_character(Builder *builder, uint32_t code)
{
    const Renderer *self = (Renderer *)builder;

    if (self->target->mends_faults && code > UINT8_MAX)
        hyi_fail_unwritable(builder->ctx, self->target, self->constant, character(code));
    return call_on(builder, "integer->char",
                   new_constant(builder->ctx, builder->place, fixnum((intptr_t)code)));
}

static Node *build_item(Builder *builder, uint32_t code)
{
    return is_unreadable(builder, character(code))
               ? build_character(builder, code)
               : new_constant(builder->ctx, builder->place, character(code));
}

static String *part_of_string(Context *ctx, const String *string, size_t start, size_t end)
{
    String *part = hyi_new_string(ctx, end - start);

    memcpy(part->codes, string->codes + start, (end - start) * sizeof *part->codes);
    return part;
}

/* A run from `*at` on that can be read, or else a string of the one character. Advances `*at`. */
static Node *build_piece(Builder *builder, const String *string, size_t *at)
{
    Context *ctx = builder->ctx;
    size_t start = *at;

    while (*at < string_length(string) && *at - start < LONGEST_MENDED_TOKEN / 4 &&
           !is_unreadable(builder, part_of_string(ctx, string, *at, *at + 1)))
        ++*at;
    if (*at > start)
        return new_constant(ctx, builder->place, part_of_string(ctx, string, start, *at));
    Node *call = new_call(ctx, builder->place, host_procedure(builder, "make-string"), 2);
    call->children[1] = new_constant(ctx, builder->place, fixnum(1));
    call->children[2] = build_item(builder, string->codes[(*at)++]);
    return call;
}

/* On a host that cannot index, `string` fails. */
static Node *build_string(Builder *builder, String *string)
{
    Context *ctx = builder->ctx;
    const Target *target = ((Renderer *)builder)->target;
    bool appends = target->mends_indexing || target->mends_faults;
    ListBuilder parts = EMPTY_LIST;

    if (!is_unreadable(builder, string))
        return new_constant(ctx, builder->place, string);
    for (size_t at = 0; at < string_length(string);)
        append_item(ctx, &parts,
                    appends ? build_piece(builder, string, &at)
                            : build_item(builder, string->codes[at++]));
    Node *call =
        new_call(ctx, builder->place, host_procedure(builder, appends ? "string-append" : "string"),
                 list_length(ctx, parts.head));
    for (size_t i = 1; parts.head != V_NIL; parts.head = cdr(parts.head))
        call->children[i++] = car(parts.head);
    return call;
}

static Node *build_unreadable(Builder *builder, Value atom)
{
    Context *ctx = builder->ctx;
    const Renderer *self = (Renderer *)builder;
    const Symbol *symbol = plain_atom(atom);

    if (is_symbol(symbol) && !is_named_gensym(ctx, symbol))
        return call_on(
            builder, "string->symbol",
            build_string(builder, hyi_string_from_utf8(ctx, symbol->text, symbol_length(symbol))));
    if (is_string(atom))
        return build_string(builder, atom);
    if (!is_character(atom))
        hyi_fail_unwritable(ctx, self->target, self->constant, atom);
    return build_character(builder, character_code(atom));
}

static bool is_labelled_data(Builder *builder, Value value)
{
    (void)builder;
    return is_compound(value) && has_flag(value, LABELLED);
}

static Value check_labelled_leaf(Context *ctx, Value leaf, void *data)
{
    Renderer *self = data;

    if (is_unreadable(&self->builder, leaf))
        hyi_fail_unwritable(ctx, self->target, self->constant, leaf);
    return leaf;
}

/* The text of a value that has datum labels, for a host that reads them; otherwise NULL. */
static Value labelled_text(Renderer *self, Value value)
{
    Context *ctx = self->builder.ctx;
    Builder search = {.ctx = ctx, .is_special = is_labelled_data};
    Style style = {hyi_notation_of(self->target), LABEL_SHARED, false};

    if (!self->target->reads_labels || !hyi_find_special(&search, value))
        return NULL;
    Buffer *text = hyi_buffer_new(ctx);
    hyi_write(ctx, text, hyi_map(ctx, value, &(Mapping){.leaf = check_labelled_leaf, .data = self}),
              style);
    return hyi_new_bytes(ctx, T_PRIVATE, buffer_text(text), text->length);
}

Builder hyi_unreadable_builder(Context *ctx)
{
    return (Builder){ctx, 0, is_unreadable, build_unreadable, host_procedure};
}

Value hyi_value_for_text(Renderer *self, const Node *node)
{
    Builder *builder = &self->builder;
    Value value = node->data, text, part;

    self->constant = node;
    builder->place = position_of(node);
    if ((text = labelled_text(self, value)))
        return text;
    if (node->kind == HY_CORE_DATUM && has_parts(value) && hyi_has_cycle(builder->ctx, value))
        hyi_fail_unwritable(builder->ctx, self->target, node, value);
    if (!(part = hyi_find_special(builder, value)))
        return value;
    if (node->kind != HY_CORE_CONSTANT || !hyi_is_written_data(part))
        hyi_fail_unwritable(builder->ctx, self->target, node, part);
    return hyi_build(builder, value);
}

/* ---- Names ---- */

/* With namespaces, a variable and a form may well share a name. */
static bool is_taken_for_keyword(Context *ctx, const Target *target, Symbol *name)
{
    const Symbol *spelling = hyi_host_spelling(ctx, target, name);

    if (ctx->emit->space_names || !hyi_table_get(target->reserved, spelling))
        return false;
    for (size_t form = 0; form < CORE_FORM_COUNT; form++) {
        Symbol *keyword = target->keywords->items[form];
        if (keyword && hyi_host_spelling(ctx, target, keyword) == spelling)
            return true;
    }
    return false;
}

bool hyi_is_usable_host_name(Context *ctx, const Target *target, Symbol *name)
{
    return hyi_can_write(ctx, target, name, true) && !is_taken_for_keyword(ctx, target, name);
}

void hyi_check_host_name(const Renderer *self, const Node *node)
{
    Context *ctx = self->builder.ctx;
    Symbol *name = unique_name(ctx, node->data);

    if (self->for_text && !hyi_can_write(ctx, self->target, name, true))
        hyi_fail_unwritable(ctx, self->target, node, name);
    if (is_taken_for_keyword(ctx, self->target, name))
        hyi_fail_at(ctx, HY_ERR_TARGET, position_of(node),
                    "the target %s would take the variable %s for its core form",
                    self->target->name->text, hyi_show(ctx, name));
}

/* ---- For linking, which must leave those procedures within reach ---- */

const char *const hyi_text_builders[] = {"append",         "integer->char", "list",
                                         "make-string",    "string",        "string-append",
                                         "string->symbol", "vector",        NULL};

typedef struct UnreadableSearch {
    Builder builder;
    const Target *target;
} UnreadableSearch;

/* Labelled data can be cyclic, and is never built by calls. */
static bool ends_search_for_unreadable(Builder *builder, Value value)
{
    if (is_compound(value))
        return has_flag(value, LABELLED);
    return !hyi_can_write(builder->ctx, ((UnreadableSearch *)builder)->target, value, false);
}

bool hyi_is_built_in_text(Context *ctx, const Target *target, const Node *constant)
{
    UnreadableSearch search = {{.ctx = ctx, .is_special = ends_search_for_unreadable}, target};
    Value value = hyi_find_special(&search.builder, constant->data);

    return value && !is_compound(value) && hyi_is_written_data(plain_atom(value));
}
