/* env.c: environments, and what the host defines in them. */
#include "api/env.h"

#include <string.h>

#include "api/procedure.h"
#include "base/callback.h"
#include "core/system.h"
#include "emit/link.h"
#include "eval/eval.h"
#include "expand/undo.h"
#include "host/language.h"
#include "host/state.h"
#include "library/program.h"
#include "library/state.h"
#include "macro/call.h"
#include "macro/transformer.h"
#include "toplevel/toplevel.h"

static Symbol *name_argument(Context *ctx, const char *name, unsigned space)
{
    return hyi_qualify(ctx, need_symbol(ctx, name, "name"), space);
}

unsigned hyi_space_argument(Context *ctx, const char *space)
{
    if (!space)
        return 0;
    return hyi_space_called(ctx, need_symbol(ctx, space, "namespace"), HY_ERR_USAGE);
}

void hyi_bind_argument(Context *ctx, Top *top, const char *name, Value meaning)
{
    unsigned space = has_flag(meaning, KEYWORD_SYMBOLIC) ? 0 : operator_space(ctx);

    hyi_rebind(ctx, top, name_argument(ctx, name, space), NULL, meaning, BINDING_DEFINED);
}

Top *hyi_tools_of(Context *ctx, Top *top)
{
    if (!top->tools) {
        Top *tools = hyi_new_top_level(ctx, UNIT_SCRIPT, DIALECT_SCRIPT);
        hyi_import_script_library(ctx, tools);
        tools->front = top;
        top->tools = tools;
    }
    return top->tools;
}

/* Once this has returned, handing the environment out cannot fail. `other` may be NULL. */
static Top *new_lasting_top(Context *ctx, Top *other, unsigned flags)
{
    unsigned known = HY_ENV_EMPTY | HY_ENV_STRICT | HY_ENV_SERVES_LIBRARIES;

    if (flags & ~(other ? known | HY_ENV_INHERITS : known))
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "%u is not a sum of hy_env_flag that this function takes",
                 flags);
    Top *top = hyi_new_top_level(ctx, UNIT_SCRIPT, DIALECT_SCRIPT);
    if (flags & HY_ENV_INHERITS)
        top->fallback = other;
    else if (!(flags & HY_ENV_EMPTY))
        hyi_furnish(ctx, top);
    set_flag(top->unit, UNIT_LASTING | (flags & HY_ENV_STRICT ? UNIT_STRICT : 0));
    if (other)
        hyi_share_linkage(ctx, other->unit, top->unit);
    reserve(ctx, &ctx->pool, 1);
    ctx->host->is_fixed = true;
    if (flags & HY_ENV_SERVES_LIBRARIES)
        ctx->library->fallback = top;
    return top;
}

hy_env *hy_env_new(hy_context *ctx, unsigned flags)
{
    GUARD(ctx, guard, NULL);
    return hyi_hand_out(ctx, &guard, new_lasting_top(ctx, NULL, flags));
}

hy_env *hy_env_beside(hy_context *ctx, hy_env *other, unsigned flags)
{
    GUARD(ctx, guard, NULL);
    return hyi_hand_out(ctx, &guard, new_lasting_top(ctx, need_env(ctx, other), flags));
}

hy_status hy_import(hy_context *ctx, hy_env *env, const char *sets)
{
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    Top *top = need_env(ctx, env);
    hyi_import(ctx, top, hyi_read_argument(ctx, sets, "import sets", source_mark(ctx)));
    return commit_changes(ctx, &transaction);
}

/* The caller fills in its Global. */
static Global *define_external(Context *ctx, Top *top, const char *name, unsigned space)
{
    return hyi_declare_external(ctx, top, name_argument(ctx, name, space))->global;
}

hy_status hy_define_variable(hy_context *ctx, hy_env *env, const char *name, const char *space,
                             void *pointer)
{
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    Top *top = need_env(ctx, env);
    define_external(ctx, top, name, hyi_space_argument(ctx, space))->pointer = pointer;
    return commit_changes(ctx, &transaction);
}

hy_status hy_define_syntax(hy_context *ctx, hy_env *env, const char *name, const char *transformer)
{
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    Top *top = need_env(ctx, env);
    Scope *scope = hyi_tools_of(ctx, top)->scope;
    Keyword *keyword = hyi_new_macro(ctx, scope);
    Value form =
        hyi_read_one_argument(ctx, transformer, "transformer", new_source_mark(ctx, scope));

    set_flag(keyword, hyi_symbolic_flag(ctx, form, scope));
    hyi_bind_argument(ctx, top, name, keyword);
    hyi_run_step(ctx, hyi_transformer, form, scope, keyword);
    return commit_changes(ctx, &transaction);
}

hy_status hy_define_lisp_macro(hy_context *ctx, hy_env *env, const char *name,
                               const hy_syntax *procedure)
{
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    Top *top = need_env(ctx, env);
    Node *call = hyi_system_call(ctx, 0, "%host-macro", 1);

    call->children[1] = new_constant(ctx, 0, hyi_need_procedure(ctx, procedure));
    Value transformer = hyi_evaluate(ctx, call);
    Keyword *keyword = hyi_new_macro(ctx, top->scope);
    hyi_set_transformer(ctx, keyword, transformer);
    hyi_bind_argument(ctx, top, name, keyword);
    return commit_changes(ctx, &transaction);
}

hy_status hy_define_procedure(hy_context *ctx, hy_env *env, const char *name,
                              hy_procedure_fn *procedure, void *data)
{
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    Value value = hyi_new_host_procedure(ctx, procedure, data, NULL);
    define_external(ctx, need_env(ctx, env), name, operator_space(ctx))->value = value;
    return commit_changes(ctx, &transaction);
}

/* ---- Libraries of the host ---- */

hy_status hy_define_library(hy_context *ctx, hy_env *env, const char *name)
{
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    const Top *top = need_env(ctx, env);
    LibraryName parsed = hyi_parse_library_name(
        ctx, hyi_read_one_argument(ctx, name, "library name", source_mark(ctx)));

    hyi_export_top(ctx, top, &parsed);
    return commit_changes(ctx, &transaction);
}

/* ---- Resolvers ---- */

/* Top.discover for a resolver. What that defines stays, even if the call that needed it fails. */
static void ask_resolver(Context *ctx, Top *top, Symbol *symbol)
{
    if (hyi_table_get(top->asked, symbol) || hyi_symbol_is(symbol, "...") ||
        hyi_symbol_is(symbol, "_") || strlen(symbol->text) != symbol_length(symbol))
        return;
    Value saved = savepoint(ctx);
    Task *task = ctx->activity ? &ctx->activity->task : NULL;

    /* The head of a form is resolved before the task moves to the form's place. */
    if (task && task->form && head_identifier(task->form) &&
        symbol_of(head_identifier(task->form)) == hyi_qualify(ctx, symbol, 0))
        task->place = place_of(task, task->form);
    Callback callback = begin_callback(ctx);

    hyi_save_entry(ctx, top->asked, symbol);
    hyi_table_put(ctx, top->asked, symbol, V_TRUE);
    bool answered = top->resolver(ctx, (hy_env *)top, symbol->text, hyi_space_name(ctx, symbol),
                                  top->resolver_data);
    end_callback(ctx, callback, answered, "resolver");
    keep_changes(ctx, saved);
}

hy_status hy_set_resolver(hy_context *ctx, hy_env *env, hy_resolver_fn *resolver, void *data)
{
    GUARD(ctx, guard, hyi_last_status(ctx));
    Top *top = need_env(ctx, env);
    top->asked = hyi_table_new(ctx);
    top->discover = resolver ? ask_resolver : NULL;
    top->resolver = resolver;
    top->resolver_data = data;
    return succeed(ctx, &guard);
}

/* The host has changed already, so no failure takes this back. */
hy_status hy_forget(hy_context *ctx, hy_env *env, const char *name, const char *space)
{
    GUARD(ctx, guard, hyi_last_status(ctx));
    Top *top = need_env(ctx, env);
    Symbol *symbol = name_argument(ctx, name, hyi_space_argument(ctx, space));
    Binding *binding = hyi_own_binding(top->scope, symbol, NULL);

    if (binding) {
        binding->meaning = binding->properties = NULL;
        clear_flag(binding, BINDING_IMPORTED | BINDING_IMPLICIT | BINDING_DEFINED);
    }
    if (top->asked)
        hyi_table_remove(top->asked, symbol);
    return succeed(ctx, &guard);
}
