/* expand.c: expanding and running, and the settings for it. */
#include "library/program.h"

#include "api/env.h"
#include "base/text.h"
#include "emit/link.h"
#include "emit/state.h"
#include "eval/eval.h"
#include "expand/use.h"
#include "host/state.h"
#include "library/library.h"
#include "library/state.h"
#include "toplevel/toplevel.h"

hy_status hy_add_feature(hy_context *ctx, const char *feature)
{
    GUARD(ctx, guard, hyi_last_status(ctx));
    ctx->library->features =
        cons(ctx, need_symbol(ctx, feature, "feature"), ctx->library->features);
    return succeed(ctx, &guard);
}

hy_status hy_add_library_path(hy_context *ctx, const char *directory)
{
    GUARD(ctx, guard, hyi_last_status(ctx));
    if (!directory)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the directory is NULL");
    Buffer *path = hyi_buffer_new(ctx);
    hyi_add_text(ctx, path, directory);
    if (path->length > 0 && directory[path->length - 1] != '/')
        add_byte(ctx, path, '/');
    ctx->library->paths = cons(ctx, hyi_new_bytes(ctx, T_PRIVATE, buffer_text(path), path->length),
                               ctx->library->paths);
    return succeed(ctx, &guard);
}

hy_status hy_set_linking(hy_context *ctx, unsigned flags)
{
    GUARD(ctx, guard, hyi_last_status(ctx));
    if (flags & ~(unsigned)(HY_LINK_SEPARATE | HY_LINK_READABLE))
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "unknown flags for linking: %u", flags);
    ctx->emit->linking = flags;
    return succeed(ctx, &guard);
}

static Node *expand_and_link_program(Context *ctx, Value forms)
{
    Unit *unit;

    if (ctx->emit->linking & HY_LINK_SEPARATE && forms != V_NIL &&
        hyi_is_library_form(car(forms)) && cdr(forms) != V_NIL)
        hyi_fail(
            ctx, HY_ERR_LIBRARY, cadr(forms),
            "separate output is for one library or one program; put this in a file of its own");
    Node *code = hyi_expand_program(ctx, forms, &unit);
    return hyi_link(ctx, unit, code);
}

hy_core *hy_expand_program(hy_context *ctx, const hy_syntax *forms)
{
    TRANSACT(ctx, transaction, NULL);
    return hyi_commit(ctx, &transaction,
                      expand_and_link_program(ctx, hyi_need_forms(ctx, forms, "expand")));
}

/* The forms leave the `pool` first, so each is garbage once it has been expanded. */
static hy_core *consume_program(Context *ctx, Value forms, size_t pool)
{
    TRANSACT(ctx, transaction, NULL);
    ctx->pool.top = pool;
    return hyi_commit(ctx, &transaction, expand_and_link_program(ctx, forms));
}

hy_core *hy_expand_text(hy_context *ctx, const char *text, size_t length, const char *file)
{
    size_t pool = hy_pool_open(ctx), allocated = ctx ? ctx->heap.allocated : 0;
    Value forms = hy_read(ctx, text, length, file);

    if (!forms)
        return NULL;
    hyi_expect_turnover(ctx, allocated);
    return consume_program(ctx, forms, pool);
}

hy_core *hy_expand(hy_context *ctx, hy_env *env, const hy_syntax *forms)
{
    TRANSACT(ctx, transaction, NULL);
    Top *top = need_env(ctx, env);
    Node *code = hyi_expand_top_forms(ctx, top, hyi_need_forms(ctx, forms, "expand"));
    reserve(ctx, &ctx->pool, 1); /* once it is linked, nothing may fail */
    return hyi_commit(ctx, &transaction, hyi_link(ctx, top->unit, code));
}

hy_core *hy_expand_library(hy_context *ctx, const char *name)
{
    TRANSACT(ctx, transaction, NULL);
    Value syntax = hyi_read_one_argument(ctx, name, "library name", source_mark(ctx));
    if (hyi_symbol_is(hyi_parse_library_name(ctx, syntax).key, "hygiene support"))
        return hyi_commit(ctx, &transaction, hyi_link_support(ctx));
    Unit *unit = hyi_require_library(ctx, syntax);
    if (!unit->code)
        hyi_fail(ctx, HY_ERR_LIBRARY, NULL, "the library %s has no code of its own", name);
    return hyi_commit(ctx, &transaction, hyi_link(ctx, unit, unit->code));
}

hy_syntax *hy_expand_step(hy_context *ctx, hy_env *env, const hy_syntax *form)
{
    TRANSACT(ctx, transaction, NULL);
    Top *top = need_env(ctx, env);
    return hyi_commit(ctx, &transaction,
                      hyi_expand_once(ctx, hyi_need_syntax(ctx, form), top->scope));
}

hy_status hy_run(hy_context *ctx, const hy_syntax *forms, int *exit_code)
{
    TRANSACT(ctx, transaction, hyi_last_status(ctx));
    if (host_evaluates(ctx))
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "a host that has an evaluator runs programs itself");
    Unit *unit;
    Node *code = hyi_expand_program(ctx, hyi_need_forms(ctx, forms, "expand"), &unit);
    Node *program = hyi_link_for_evaluation(ctx, unit, code);

    program->data = unit;
    hyi_interact_with(ctx, unit->kind == UNIT_SCRIPT ? unit->top : NULL);
    int result = hyi_run(ctx, program);
    hyi_interact_with(ctx, NULL);
    if (exit_code)
        *exit_code = result;
    ctx->host->is_fixed = true;
    return commit_changes(ctx, &transaction);
}
