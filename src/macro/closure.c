/*
 * closure.c: transformers that work with symbols and environments: explicit and implicit renaming,
 * syntactic closures and Lisp macros. They differ only in what they are shown, and in what a symbol
 * in their output means.
 */
#include "eval/eval.h"
#include "eval/machine.h"
#include "expand/body.h"
#include "expand/expression.h"
#include "expand/state.h"
#include "macro/syntax_case.h"
#include "macro/systems.h"
#include "macro/view.h"
#include "syntax/map.h"

static Environment *new_environment(Context *ctx, Scope *scope, Mark *mark)
{
    Environment *environment = NEW(ctx, T_ENVIRONMENT, Environment);

    *environment = (Environment){environment->header, scope, mark, NULL};
    return environment;
}

Environment *hyi_expect_environment(Context *ctx, Value argument)
{
    return expect_type(ctx, argument, T_ENVIRONMENT, "a syntactic environment");
}

Call *hyi_expect_call(Context *ctx, const char *who)
{
    if (!ctx->macro->call)
        hyi_raise_fault(ctx, "assertion", who,
                        "only a transformer can call this, while it is running", NULL);
    return ctx->macro->call;
}

/* ---- Transformers: procedures of a form, the use's environment and the macro's ---- */

/*
 * The mark of the names that the macro inserts. It gets its colour now and not when the call ends,
 * so that a name is the same when a later step closes it. `any` is any symbol.
 */
static Mark *inserting_mark(Context *ctx, Call *call, Symbol *any)
{
    Value pending = new_identifier(ctx, any, hyi_own_mark(ctx, call), 0);

    return mark_of(rename_identifier(ctx, &call->renamer, pending));
}

typedef enum SymbolStyle {
    STYLE_LISP,
    STYLE_ASSIGNABLE, /* Lisp's too */
    STYLE_EXPLICIT,
    STYLE_IMPLICIT,
    STYLE_CLOSURES,
    STYLE_REVERSED_CLOSURES
} SymbolStyle;

/*
 * What a symbol means in the environment of the use. That is the user's, but the output of
 * sc-macro-transformer stands in its macro's environment, and so do the uses in it. There the
 * user's names are closed already, and so they are not shown as symbols.
 */
static Mark *mark_at_use(Context *ctx, const Call *call, SymbolStyle style)
{
    Mark *mark = style >= STYLE_IMPLICIT ? hyi_use_mark(ctx, call) : source_mark(ctx);

    return style == STYLE_IMPLICIT || has_flag(mark, MARK_ENCLOSING) ? mark : source_mark(ctx);
}

/* The keyword's data is (style . procedure). */
static Value transform_with_symbols(Context *ctx, Task *task, Keyword *keyword)
{
    SymbolStyle style = (SymbolStyle)fixnum_size(car(keyword->data));
    Call *call = hyi_begin_call(ctx, task, keyword);
    Mark *own = inserting_mark(ctx, call, task->backtrace->macro);
    Mark *used = mark_at_use(ctx, call, style);
    bool has_view = style != STYLE_IMPLICIT && !used->parent;
    Value arguments[] = {has_view ? hyi_view(ctx, task->form, task->scope) : task->form,
                         new_environment(ctx, task->scope, used),
                         new_environment(ctx, keyword->scope, own)};

    set_flag(own, style == STYLE_CLOSURES ? MARK_ENCLOSING : 0);
    set_flag(call, CALL_SEES_SYMBOLS | (style <= STYLE_ASSIGNABLE ? CALL_OF_LISP_MACRO : 0));
    set_flag(call, has_view && style != STYLE_CLOSURES ? CALL_WRITES_AS_USER : 0);
    call->symbol_mark = style == STYLE_IMPLICIT ? own : used;
    Value output = hyi_apply(ctx, cdr(keyword->data), COUNT_OF(arguments), arguments);
    return hyi_end_call(ctx, call, output, style == STYLE_CLOSURES ? own : call->symbol_mark);
}

static Value make_styled_transformer(Context *ctx, size_t count, Value *arguments)
{
    unsigned style = hyi_variant(ctx);
    Transformer *transformer =
        hyi_new_transformer(ctx, arguments[0], transform_with_symbols,
                            style == STYLE_ASSIGNABLE ? KEYWORD_ASSIGNABLE : 0);

    (void)count;
    transformer->data = cons(ctx, fixnum(style), transformer->data);
    return transformer;
}

/* ---- Closing ---- */

/* Transformers compare names by eq?, so an environment closes each only once. */
static Value close_name(Context *ctx, Environment *environment, Symbol *symbol, Mark *old)
{
    Mark *mark = environment->mark;

    if (!environment->closed)
        environment->closed = new_scope(ctx, environment->scope);
    const Binding *known = hyi_own_binding(environment->closed, symbol, old);
    if (known)
        return known->meaning;
    if (old) {
        mark = hyi_pending_mark(ctx, &(Renamer){0}, old, environment->scope);
        set_flag(mark, MARK_COMPUTED);
    }
    Value closed = new_identifier(ctx, symbol, mark, 0);
    return hyi_enter_name(ctx, environment->closed, symbol, old, closed)->meaning;
}

/* (%close environment form): each symbol means what it does in the environment. */
static Value close_symbols(Context *ctx, size_t count, Value *arguments)
{
    Environment *environment = hyi_expect_environment(ctx, arguments[0]);

    (void)count;
    return is_symbol(arguments[1]) ? close_name(ctx, environment, arguments[1], NULL)
                                   : hyi_to_syntax(ctx, arguments[1], environment->mark);
}

/* (%rename environment form): the same, but a lone identifier from the input is renamed too. */
static Value rename_input(Context *ctx, size_t count, Value *arguments)
{
    Environment *environment = hyi_expect_environment(ctx, arguments[0]);
    Value name = arguments[1];

    if (!is_identifier(name) || is_pending(mark_of(name)) || mark_of(name) == environment->mark)
        return close_symbols(ctx, count, arguments);
    return close_name(ctx, environment, symbol_of(name), mark_of(name));
}

/* (%built? form): whether it is a pair that the transformer made. */
static Value is_built_pair(Context *ctx, size_t count, Value *arguments)
{
    (void)ctx, (void)count;
    return boolean(is_pair(arguments[0]) && !has_flag(arguments[0], VIEW | SETTLED));
}

/*
 * (%has-closed? environment form name): whether `form` is closed, and has the user's `name`. It can
 * tell only where the input was a view, in which that name is still a symbol.
 */
static Value has_closed_name(Context *ctx, size_t count, Value *arguments)
{
    const Environment *environment = hyi_expect_environment(ctx, arguments[0]);
    Value form = arguments[1], name = arguments[2];

    (void)count;
    return boolean(environment->mark == source_mark(ctx) && is_symbol(name) && is_settled(form) &&
                   hyi_view_has_symbol(ctx, form, environment->scope, name));
}

/* What `name`, an identifier or a symbol of the environment, denotes there; otherwise NULL. */
static Value denotation_in(Context *ctx, Value environment, Value name)
{
    const Environment *where = hyi_expect_environment(ctx, environment);

    name = identifier_in(ctx, where, name);
    return is_identifier(name) ? denotation(ctx, name, where->scope) : NULL;
}

static Value identifiers_agree(Context *ctx, size_t count, Value *arguments)
{
    Value first = denotation_in(ctx, arguments[0], arguments[1]);

    (void)count;
    return boolean(first && first == denotation_in(ctx, arguments[2], arguments[3]));
}

/* (%local? environment name) */
static Value is_local_in(Context *ctx, size_t count, Value *arguments)
{
    const Environment *where = hyi_expect_environment(ctx, arguments[0]);
    Value name = identifier_in(ctx, where, arguments[1]);

    (void)count;
    return boolean(is_identifier(name) && !is_global_identifier(ctx, name, where->scope));
}

static Value is_environment(Context *ctx, size_t count, Value *arguments)
{
    (void)ctx, (void)count;
    return boolean(has_type(arguments[0], T_ENVIRONMENT));
}

/* (%use-environment who) */
static Value use_environment(Context *ctx, size_t count, Value *arguments)
{
    const Symbol *who = expect_type(ctx, arguments[0], T_SYMBOL, "a symbol");

    (void)count;
    return new_environment(ctx, hyi_expect_call(ctx, who->text)->scope, source_mark(ctx));
}

/* A name closed in it means what one like the argument does at the use, whatever binds later. */
static Value environment_around(Context *ctx, size_t count, Value *arguments)
{
    Scope *scope = hyi_expect_call(ctx, NULL)->scope;
    Mark *mark = new_coloured_mark(ctx, mark_of(hyi_expect_identifier(ctx, arguments[0])), scope);

    (void)count;
    set_flag(mark, MARK_COMPUTED);
    ctx->expand->has_wrappers = true; /* each closure with free names asks for one of these */
    return new_environment(ctx, scope, mark);
}

/* (%in-space identifier namespace) */
static Value identifier_in_space(Context *ctx, size_t count, Value *arguments)
{
    (void)count;
    return hyi_in_space(
        ctx, hyi_expect_identifier(ctx, arguments[0]),
        hyi_space_called(ctx, hyi_expect_identifier(ctx, arguments[1]), HY_ERR_SYNTAX));
}

const PrimitiveSpec hyi_closure_primitives[] = {
    {"%lisp-transformer", make_styled_transformer, 1, 1, STYLE_LISP},
    {"%reversed-closure-transformer", make_styled_transformer, 1, 1, STYLE_REVERSED_CLOSURES},
    {"%explicit-transformer", make_styled_transformer, 1, 1, STYLE_EXPLICIT},
    {"%assignable-transformer", make_styled_transformer, 1, 1, STYLE_ASSIGNABLE},
    {"%closure-transformer", make_styled_transformer, 1, 1, STYLE_CLOSURES},
    {"%implicit-transformer", make_styled_transformer, 1, 1, STYLE_IMPLICIT},
    {"%close", close_symbols, 2, 2, 0},
    {"%rename", rename_input, 2, 2, 0},
    {"%built?", is_built_pair, 1, 1, 0},
    {"%has-closed?", has_closed_name, 3, 3, 0},
    {"identifier=?", identifiers_agree, 4, 4, 0},
    {"%local?", is_local_in, 2, 2, 0},
    {"%environment?", is_environment, 1, 1, 0},
    {"%use-environment", use_environment, 1, 1, 0},
    {"%environment-around", environment_around, 1, 1, 0},
    {"%in-space", identifier_in_space, 2, 2, 0},
    {0},
};

/* ---- Forms ---- */

/* (current-env) is the environment of the code around the transformer in which it stands. */
static void expand_current_environment(Context *ctx, Task *task)
{
    Scope *scope = task->scope;

    for (; scope->stage > 0 && scope->stage == task->scope->stage; scope = scope->parent)
        spend(ctx, 1);
    deliver(task, hyi_syntax_constant(ctx, task, new_environment(ctx, scope, source_mark(ctx))));
}

/* (%in-environment environment form). The form keeps its stage and its top level. */
static void enter_environment(Context *ctx, Task *task)
{
    const Environment *environment = cadr(task->form);

    if (!has_type(environment, T_ENVIRONMENT))
        hyi_malformed(ctx, task, task->form);
    if (environment->scope->top != task->scope->top)
        hyi_fail(ctx, HY_ERR_SYNTAX, NULL,
                 "a form cannot be closed in another library's environment");
    uint16_t stage = task->scope->stage;
    task->scope = new_scope(ctx, environment->scope);
    task->scope->stage = stage;
    set_flag(unit_of(task), UNIT_NEEDS_SCOPE_CHECK);
}

/* (%with-free-names ((name closed) ...) form): in the form, each name means what `closed` does. */
static void enter_free_names(Context *ctx, Task *task)
{
    Scope *inner = new_scope(ctx, task->scope);

    expect_list(ctx, task, cadr(task->form), 0, MANY);
    for (Value names = cadr(task->form); names != V_NIL; names = cdr(names)) {
        expect_list(ctx, task, car(names), 2, 2);
        Value name = expect_identifier(ctx, task, car(car(names)));
        Value meaning =
            denotation(ctx, expect_identifier(ctx, task, cadr(car(names))), task->scope);
        if (meaning != denotation(ctx, name, task->scope))
            bind_identifier(ctx, inner, name, meaning);
    }
    task->scope = inner;
}

static void expand_in_environment(Context *ctx, Task *task)
{
    enter_environment(ctx, task);
    go_on(task, hyi_expression, caddr(task->form), task->parent, task->slot);
}

static void expand_with_free_names(Context *ctx, Task *task)
{
    enter_free_names(ctx, task);
    go_on(task, hyi_expression, caddr(task->form), task->parent, task->slot);
}

static void splice_with_free_names(Context *ctx, Task *task)
{
    enter_free_names(ctx, task);
    hyi_splice(ctx, task, cddr(task->form));
}

const FormSpec hyi_closure_forms[] = {
    {"current-env", "", 0, 0, .expand = expand_current_environment},
    {"%in-environment", "environment form", 2, 2, .expand = expand_in_environment},
    {"%with-free-names", "names form", 2, 2, .expand = expand_with_free_names,
     .define = splice_with_free_names},
    {0},
};
