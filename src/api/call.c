/* call.c: macros that the host writes. */
#include "macro/call.h"

#include "api/env.h"
#include "base/callback.h"
#include "pattern/pattern.h"
#include "syntax/map.h"

/* A keyword's data. */
typedef struct HostMacro {
    Header header;
    Table *patterns; /* from the text of each so far to (text of its literals . Pattern) */
    Table *texts;    /* the syntax of the templates read so far */
    hy_macro_fn *function;
    void *data;
} HostMacro;
TRACED_THROUGH(HostMacro, texts);

/* The state of a Call. */
typedef struct HostCall {
    Header header;
    Scope *variables; /* that hy_match() has bound; the holder of each is its value */
    size_t count;     /* of those */
    Position place;   /* of the use */
} HostCall;
TRACED_THROUGH(HostCall, variables);

static Value transform_by_host(Context *ctx, Task *task, Keyword *keyword)
{
    const HostMacro *macro = keyword->data;
    Call *call = hyi_begin_call(ctx, task, keyword);
    HostCall *state = NEW(ctx, T_PRIVATE, HostCall);

    *state = (HostCall){state->header, new_scope(ctx, keyword->scope), 0, task->place};
    call->state = state;
    Callback callback = begin_callback(ctx);
    Value output = macro->function(ctx, (hy_call *)call, task->form, macro->data);

    if (!output && ctx->failure.serial == callback.failures)
        hy_fail(ctx, task->form, "no pattern of the macro matches this use");
    end_callback(ctx, callback, output && !has_flag(call, CALL_FAILED), "macro");
    output = hyi_need_handle(ctx, output, SYNTAX_HANDLE);
    return hyi_end_call(ctx, call, output, hyi_use_mark(ctx, call));
}

hy_status hy_define_macro(hy_context *ctx, hy_env *env, const char *name, hy_macro_fn *macro,
                          void *data)
{
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    Top *top = need_env(ctx, env);
    HostMacro *host = NEW(ctx, T_PRIVATE, HostMacro);

    if (!macro)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the macro is NULL");
    *host = (HostMacro){host->header, hyi_table_new(ctx), hyi_table_new(ctx), macro, data};
    Keyword *keyword = new_keyword(ctx, hyi_tools_of(ctx, top)->scope, transform_by_host, host);
    keyword->origin = new_source_mark(ctx, keyword->scope);
    hyi_bind_argument(ctx, top, name, keyword);
    return commit_changes(ctx, &transaction);
}

/* ---- Inside a call ---- */

/* The handle is compared before it is followed: the host may have kept it too long. */
static Call *running_call(const Context *ctx, const hy_call *handle)
{
    Call *call = ctx ? ctx->macro->call : NULL;

    while (call && (const hy_call *)call != handle)
        call = call->outer;
    return call && call->keyword->transform == transform_by_host ? call : NULL;
}

Scope *hyi_scope_of_call(const Context *ctx, const void *handle)
{
    const Call *call = running_call(ctx, handle);

    return call ? call->scope : NULL;
}

Node *hyi_node_at_call(Context *ctx, const void *handle)
{
    const Call *call = running_call(ctx, handle);

    return call ? new_constant(ctx, ((const HostCall *)call->state)->place, V_FALSE) : NULL;
}

static Call *need_call(Context *ctx, hy_call *handle)
{
    Call *call = running_call(ctx, handle);

    if (!call)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the macro call has ended");
    return call;
}

static void fail_call(const Context *ctx, const hy_call *handle)
{
    if (running_call(ctx, handle))
        set_flag(running_call(ctx, handle), CALL_FAILED);
}

bool hyi_macro_has_failed(const Context *ctx)
{
    const Call *call = running_call(ctx, (const hy_call *)ctx->macro->call);

    return call && has_flag(call, CALL_FAILED);
}

/* Caches are emptied when they grow large, as a host may make its texts anew for each use. */
static Table *roomy_cache(Context *ctx, Table **cache)
{
    enum { LARGEST_CACHE = 256 };

    if ((*cache)->count >= LARGEST_CACHE)
        *cache = hyi_table_new(ctx);
    return *cache;
}

static Pattern *host_pattern(Context *ctx, const Keyword *keyword, const char *text,
                             const char *literals)
{
    HostMacro *macro = keyword->data;
    Symbol *key = need_symbol(ctx, text, "pattern"),
           *literal_key = need_symbol(ctx, literals, "literals");
    Value known = hyi_table_get(macro->patterns, key);

    if (known && car(known) == literal_key)
        return cdr(known);
    Grammar grammar = {.scope = keyword->scope};
    hyi_set_literals(ctx, &grammar, hyi_read_argument(ctx, literals, "literals", keyword->origin),
                     true);
    Pattern *pattern = hyi_compile_pattern(
        ctx, &grammar, hyi_read_one_argument(ctx, text, "pattern", keyword->origin), false);
    hyi_table_put(ctx, roomy_cache(ctx, &macro->patterns), key, cons(ctx, literal_key, pattern));
    return pattern;
}

/* Take over the slots at `base`. A variable that is matched again keeps its slot's number. */
static void keep_match(Context *ctx, HostCall *state, const Pattern *pattern, size_t base)
{
    for (const Binding *name = pattern->variables->bindings; name; name = name->next) {
        const PatternVariable *matched = name->meaning;
        const Binding *old = hyi_own_binding(state->variables, name->symbol, name->colour);
        PatternVariable *variable = old ? old->meaning : NULL;

        if (!variable) {
            variable = NEW(ctx, T_PATTERN_VARIABLE, PatternVariable);
            *variable = *matched;
            variable->slot = (uint32_t)state->count++;
            hyi_enter_name(ctx, state->variables, name->symbol, name->colour, variable);
        }
        variable->depth = matched->depth;
        variable->holder = ctx->stack.items[base + matched->slot];
    }
    ctx->stack.top = base;
}

bool hy_match(hy_context *ctx, hy_call *call, const hy_syntax *syntax, const char *pattern,
              const char *literals)
{
    GUARD(ctx, guard, (fail_call(ctx, call), false));
    Call *running = need_call(ctx, call);
    const Pattern *compiled =
        host_pattern(ctx, running->keyword, pattern, literals ? literals : "");
    size_t base = ctx->stack.top;
    bool matched =
        hyi_match(ctx, compiled, hyi_need_handle(ctx, syntax, SYNTAX_HANDLE), running->scope);

    if (matched)
        keep_match(ctx, running->state, compiled, base);
    unguard(ctx, &guard);
    return matched;
}

static Value template_syntax(Context *ctx, const Keyword *keyword, const char *text)
{
    HostMacro *macro = keyword->data;
    Symbol *key = need_symbol(ctx, text, "template");
    Value syntax = hyi_table_get(macro->texts, key);

    if (!syntax) {
        syntax = hyi_read_one_argument(ctx, text, "template", keyword->origin);
        hyi_table_put(ctx, roomy_cache(ctx, &macro->texts), key, syntax);
    }
    return syntax;
}

/* It is compiled for each use, as its meaning depends on what has been matched. */
hy_syntax *hy_fill(hy_context *ctx, hy_call *call, const char *template_text)
{
    GUARD(ctx, guard, (fail_call(ctx, call), NULL));
    Call *running = need_call(ctx, call);
    const HostCall *state = running->state;
    Grammar grammar = {.scope = running->keyword->scope, .variables = state->variables};
    const Template *template = hyi_compile_template(
        ctx, &grammar, template_syntax(ctx, running->keyword, template_text), state->count);
    size_t base = ctx->stack.top;

    reserve(ctx, &ctx->stack, (size_t)(template->slot_count) + template->stack_size);
    for (const Binding *name = state->variables->bindings; name; name = name->next) {
        const PatternVariable *variable = name->meaning;
        ctx->stack.items[base + variable->slot] = variable->holder;
    }
    return hyi_hand_out(ctx, &guard, hyi_fill(ctx, template, base, NULL, 0));
}

static hy_syntax *remark(hy_context *ctx, hy_call *call, const hy_syntax *syntax, bool as_own)
{
    GUARD(ctx, guard, (fail_call(ctx, call), NULL));
    Call *running = need_call(ctx, call);
    Mark *mark = as_own ? hyi_own_mark(ctx, running) : hyi_use_mark(ctx, running);
    Mapping mapping = {.leaf = hyi_remark_leaf, .data = mark, .flags = FROZEN};
    return hyi_hand_out(ctx, &guard,
                        hyi_map(ctx, hyi_need_handle(ctx, syntax, SYNTAX_HANDLE), &mapping));
}

hy_syntax *hy_rename(hy_context *ctx, hy_call *call, const hy_syntax *syntax)
{
    return remark(ctx, call, syntax, true);
}

hy_syntax *hy_inject(hy_context *ctx, hy_call *call, const hy_syntax *syntax)
{
    return remark(ctx, call, syntax, false);
}

bool hy_same_binding(hy_context *ctx, hy_call *call, const hy_syntax *a, const hy_syntax *b)
{
    GUARD(ctx, guard, (fail_call(ctx, call), false));
    Scope *scope = need_call(ctx, call)->scope;
    Value first = hyi_need_handle(ctx, a, SYNTAX_HANDLE);
    Value second = hyi_need_handle(ctx, b, SYNTAX_HANDLE);
    bool same = is_identifier(first) && is_identifier(second) &&
                denotation(ctx, first, scope) == denotation(ctx, second, scope);

    unguard(ctx, &guard);
    return same;
}

bool hy_same_name(const hy_syntax *a, const hy_syntax *b)
{
    return a && b && is_identifier(a) && is_identifier(b) && same_name(a, b);
}
