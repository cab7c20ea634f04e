/* placeholder.c: the rules for where a template may put a pattern variable. */
#include "base/text.h"
#include "pattern/datum.h"
#include "shape/walk.h"
#include "syntax/equal.h"
#include "syntax/map.h"

/* What one scope binds of the user's names. Those of one rib differ, so they have no order. */
typedef struct Rib {
    Header header;
    Scope *scope;
    Value binders;           /* a list of Placeholders, the latest first */
    const Placeholder *body; /* one of the user's forms in it, which may define any name; or NULL */
    size_t form_count;       /* of those */
} Rib;
TRACED_THROUGH(Rib, body);

Placeholder *hyi_placeholder_of(Context *ctx, const Walk *walk, Value syntax)
{
    if (!walk->rule || !is_identifier(syntax) || !has_flag(symbol_of(syntax), SYMBOL_UNINTERNED))
        return NULL;
    return hyi_table_get(walk->survey->placeholders, hyi_qualify(ctx, symbol_of(syntax), 0));
}

typedef struct PlaceholderSearch {
    const Walk *walk;
    Placeholder *found;
} PlaceholderSearch;

static bool is_sought_placeholder(Context *ctx, Value leaf, void *data)
{
    PlaceholderSearch *search = data;

    search->found = hyi_placeholder_of(ctx, search->walk, leaf);
    return search->found != NULL;
}

Placeholder *hyi_find_placeholder(Context *ctx, const Walk *walk, Value syntax)
{
    PlaceholderSearch search = {walk, NULL};

    return walk->rule && hyi_any_leaf(ctx, syntax, is_sought_placeholder, &search) ? search.found
                                                                                   : NULL;
}

/* ---- Ribs ---- */

static Rib *innermost_rib(Context *ctx, const Walk *walk, Scope *scope)
{
    spend(ctx, 1);
    return hyi_find_setting(ctx, scope, walk->setting);
}

static Rib *outer_rib(Context *ctx, const Walk *walk, const Rib *rib)
{
    return innermost_rib(ctx, walk, rib->scope->parent);
}

static Rib *own_rib(Context *ctx, const Walk *walk, Scope *scope)
{
    const Binding *binding = hyi_own_binding(scope, walk->setting, NULL);

    if (binding)
        return binding->meaning;
    Rib *rib = NEW(ctx, T_PRIVATE, Rib);
    *rib = (Rib){rib->header, scope, V_NIL, NULL, 0};
    hyi_bind_setting(ctx, scope, walk->setting, rib);
    return rib;
}

/* ---- Messages ---- */

static const char *way_name(unsigned way)
{
    static const char names[][26] = {
        "an expression",        "a body",     "a datum", "a binder",       "a definition",
        "a variable",           "a variable", "a macro", "a macro's name", "quasiquoted data",
        "part of a transformer"};

    return names[way];
}

/* The user's binders in `scope`, the outermost first. */
static const char *binders_in(Context *ctx, const Walk *walk, Scope *scope)
{
    Buffer *text = hyi_buffer_new(ctx);
    size_t base = ctx->stack.top;

    for (const Rib *rib = innermost_rib(ctx, walk, scope); rib; rib = outer_rib(ctx, walk, rib))
        for (Value rest = rib->binders; rest != V_NIL; rest = cdr(rest))
            push(ctx, ((Placeholder *)car(rest))->identifier);
    while (ctx->stack.top > base)
        hyi_add_format(ctx, text, "%s%s", text->length ? ", then " : "", spelling(pop(ctx)));
    return text->length ? buffer_text(text) : "no binder";
}

PRINTF_LIKE(4, 5)
static _Noreturn void fail_declared(Context *ctx, const Task *task, const Placeholder *placeholder,
                                    const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    hyi_record_failure(ctx, HY_ERR_SYNTAX, NULL, format, arguments);
    va_end(arguments);
    if (task->place)
        ctx->failure.place = exact_position(task->place);
    if (position_of(placeholder))
        hyi_add_note(ctx, position_of(placeholder), "the pattern variable is here");
    hyi_throw(ctx);
}

static const char *culprit_name(Context *ctx, const Walk *walk)
{
    return walk->macro ? hyi_format(ctx, "the macro %s", spelling(walk->macro->identifier))
                       : "the template";
}

_Noreturn void hyi_fail_placeholder(Context *ctx, const Task *task, const Placeholder *placeholder,
                                    const char *found)
{
    fail_declared(ctx, task, placeholder, "%s is declared as %s, but %s %s",
                  spelling(placeholder->identifier),
                  way_name(placeholder->keyword ? WAY_MACRO : placeholder->part->role->kind),
                  culprit_name(ctx, walk_of(task)), found);
}

static _Noreturn void fail_placeholder_scope(Context *ctx, const Task *task,
                                             const Placeholder *placeholder)
{
    const Walk *walk = walk_of(task);

    fail_declared(ctx, task, placeholder,
                  "%s is declared in the scope of %s, but %s puts it in that of %s",
                  spelling(placeholder->identifier), binders_in(ctx, walk, placeholder->declared),
                  culprit_name(ctx, walk), binders_in(ctx, walk, task->scope));
}

/* ---- Scopes ---- */

static void check_no_foreign_body(Context *ctx, const Task *task, const Placeholder *placeholder,
                                  const Rib *rib)
{
    if (rib->body && rib->body->part != placeholder->part)
        hyi_fail_placeholder(ctx, task, placeholder,
                             hyi_format(ctx,
                                        "puts it where definitions in the body %s could capture it",
                                        spelling(rib->body->part->role->variable->identifier)));
}

/*
 * The declared binders must be in scope, and no others. Ranks count the declared ribs from the
 * inside; going outwards through the ribs that were found, no rank may fall.
 */
static void check_placeholder_scope(Context *ctx, const Task *task, Placeholder *placeholder)
{
    const Walk *walk = walk_of(task);
    size_t missing = 0, rank = 0, inner = 0;

    for (Rib *rib = innermost_rib(ctx, walk, placeholder->declared); rib;
         rib = outer_rib(ctx, walk, rib)) {
        rank++;
        for (Value rest = rib->binders; rest != V_NIL; rest = cdr(rest), missing++) {
            ((Placeholder *)car(rest))->checking = placeholder;
            ((Placeholder *)car(rest))->rank = rank;
        }
    }
    spend(ctx, missing);
    for (Rib *rib = innermost_rib(ctx, walk, task->scope); rib; rib = outer_rib(ctx, walk, rib)) {
        size_t least = inner;
        check_no_foreign_body(ctx, task, placeholder, rib);
        for (Value rest = rib->binders; rest != V_NIL; rest = cdr(rest)) {
            Placeholder *binder = car(rest);
            spend(ctx, 1);
            if (binder->checking != placeholder || (binder->rank > 0 && binder->rank < least))
                fail_placeholder_scope(ctx, task, placeholder);
            missing -= binder->rank > 0;
            inner = binder->rank > inner ? binder->rank : inner;
            binder->rank = 0; /* it hides any outer binding of itself */
        }
    }
    if (missing > 0)
        fail_placeholder_scope(ctx, task, placeholder);
}

/* The shadow restriction: a use may give two binders one name, and then the inner one wins. */
static void check_unshadowed(Context *ctx, const Task *task, const Placeholder *placeholder)
{
    const Walk *walk = walk_of(task);
    const Rib *innermost = innermost_rib(ctx, walk, task->scope), *rib = innermost;

    for (; rib && !hyi_list_has(ctx, rib->binders, placeholder); rib = outer_rib(ctx, walk, rib))
        check_no_foreign_body(ctx, task, placeholder, rib);
    if (!rib)
        hyi_fail_placeholder(ctx, task, placeholder, "refers to it outside its scope");
    check_no_foreign_body(ctx, task, placeholder, rib);
    if (rib != innermost)
        hyi_fail_placeholder(
            ctx, task, placeholder,
            hyi_format(ctx,
                       "refers to it in the scope of %s, which may have the same name; "
                       "keep its value in a variable of the template",
                       spelling(((Placeholder *)car(innermost->binders))->identifier)));
}

void hyi_note_body_placeholder(Context *ctx, const Task *task, Scope *scope,
                               const Placeholder *placeholder)
{
    Rib *rib = own_rib(ctx, walk_of(task), scope);

    if (scope == walk_of(task)->root)
        hyi_fail_placeholder(ctx, task, placeholder,
                             "lets its definitions out; put it in (let () ...)");
    check_no_foreign_body(ctx, task, placeholder, rib);
    rib->body = placeholder;
    rib->form_count++;
}

static void check_whole_body(Context *ctx, const Task *task, const Placeholder *placeholder)
{
    if (innermost_rib(ctx, walk_of(task), task->scope)->form_count !=
        list_length(ctx, placeholder->part->syntax))
        hyi_fail_placeholder(ctx, task, placeholder,
                             "does not keep its forms together in one body");
}

/* ---- Roles ---- */

static bool role_allows(const Placeholder *placeholder, unsigned way, bool is_at_root)
{
    RoleKind kind = placeholder->part->role->kind;

    if (placeholder->keyword)
        return way == WAY_MACRO;
    if (way == ROLE_REFERENCE)
        return kind != ROLE_BODY && kind != ROLE_DATUM;
    if (way == ROLE_DEFINITION)
        return kind == (is_at_root ? ROLE_DEFINITION : ROLE_BINDER);
    return way == kind;
}

Placeholder *hyi_meet_placeholder(Context *ctx, const Task *task, Value syntax, unsigned way)
{
    const Walk *walk = walk_of(task);
    Placeholder *placeholder = hyi_placeholder_of(ctx, walk, syntax);

    if (!placeholder || placeholder == walk->macro || way == WAY_DROPPED)
        return placeholder;
    RoleKind kind = placeholder->part->role->kind;
    if (!role_allows(placeholder, way, task->scope == walk->root))
        hyi_fail_placeholder(
            ctx, task, placeholder,
            kind == ROLE_DEFINITION && way == ROLE_DEFINITION
                ? "defines it in an inner body"
                : hyi_format(ctx, "uses it as %s",
                             way_name(way == ROLE_REFERENCE ? ROLE_EXPRESSION : way)));
    if (!placeholder->keyword &&
        symbol_of(syntax) !=
            symbol_of(hyi_walked_name(ctx, task, placeholder->part, placeholder->identifier)))
        hyi_fail_placeholder(ctx, task, placeholder, "uses it in another namespace");
    if (way == ROLE_DEFINITION && kind == ROLE_DEFINITION) {
        set_flag(placeholder, PLACEHOLDER_DEFINED);
    } else if (way == ROLE_BINDER || way == ROLE_DEFINITION) {
        Rib *rib = own_rib(ctx, walk, task->scope);
        rib->binders = cons(ctx, placeholder, rib->binders);
    } else if (kind == ROLE_BINDER) {
        check_unshadowed(ctx, task, placeholder);
    } else if (kind != ROLE_DATUM) {
        check_placeholder_scope(ctx, task, placeholder);
    }
    if (way == ROLE_BODY)
        check_whole_body(ctx, task, placeholder);
    return placeholder;
}

void hyi_check_inner_rules(Context *ctx, const Task *task, Value transformer)
{
    const Placeholder *placeholder = hyi_find_placeholder(ctx, walk_of(task), transformer);

    if (placeholder)
        hyi_meet_placeholder(ctx, task, placeholder->identifier, WAY_INNER_RULES);
}

/* ---- Operands that a macro would look into ---- */

static bool has_tag(Value pattern, const char *tag)
{
    return is_vector(pattern) && hyi_symbol_is(((Array *)pattern)->items[0], tag);
}

/* A name is only an identifier, and no expression is a keyword such as `else`. */
static bool could_operand_match(Context *ctx, const Task *task, const Placeholder *placeholder,
                                Value pattern)
{
    if (!has_tag(pattern, "literal"))
        return !takes_identifier(placeholder->part->role);
    return placeholder->part->role->kind != ROLE_EXPRESSION ||
           !keyword_of(resolve(ctx, ((Array *)pattern)->items[1], task->scope));
}

/* Push what must match for `subject` to match `pattern`, a P of pattern/datum.h. */
static bool push_submatches(Context *ctx, const Task *task, Value pattern, Value subject)
{
    Value *items = is_vector(pattern) ? ((Array *)pattern)->items : NULL, tail;

    if (has_tag(pattern, "literal"))
        return is_identifier(subject) && hyi_same_literal(ctx, subject, items[1], task->scope);
    if (has_tag(pattern, "constant"))
        return hyi_equal(ctx, items[1], subject);
    if (!items && !is_pair(subject))
        return false;
    size_t count = items ? hyi_count_pairs(ctx, subject, &tail) : 1;
    for (; count > (items ? fixnum_size(items[3]) : 0); count--, subject = cdr(subject))
        push(ctx, cons(ctx, items ? items[1] : car(pattern), car(subject)));
    push(ctx, cons(ctx, items ? items[4] : cdr(pattern), subject));
    return true;
}

void hyi_check_opaque(Context *ctx, const Task *task, Pattern *pattern)
{
    const Placeholder *culprit = NULL;
    size_t base = ctx->stack.top;
    bool is_possible = true;

    if (!walk_of(task)->rule)
        return;
    push(ctx, cons(ctx, ((Array *)hyi_pattern_to_datum(ctx, pattern))->items[1], task->form));
    while (is_possible && ctx->stack.top > base) {
        Value pair = pop(ctx), wanted = car(pair);
        const Placeholder *placeholder = hyi_placeholder_of(ctx, walk_of(task), cdr(pair));
        if (!is_object(wanted))
            continue;
        is_possible = placeholder ? could_operand_match(ctx, task, placeholder, wanted)
                                  : push_submatches(ctx, task, wanted, cdr(pair));
        culprit = placeholder ? placeholder : culprit;
    }
    ctx->stack.top = base;
    if (is_possible && culprit)
        hyi_fail_placeholder(
            ctx, task, culprit,
            hyi_format(ctx, "lets a pattern of %s look into it", spelling(car(task->form))));
}
