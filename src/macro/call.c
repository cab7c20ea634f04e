/* call.c: the start and the end of a call of a transformer. */
#include "macro/call.h"

#include <string.h>

#include "core/system.h"
#include "eval/eval.h"
#include "eval/store.h"
#include "syntax/writer.h"
#include "toplevel/toplevel.h"

void hyi_catch_up_in_call(Context *ctx, Top *top, Node *code, bool is_transformer)
{
    Call *call = ctx->macro->call;

    hyi_catch_up(ctx, top, code, is_transformer);
    ctx->macro->call = call;
}

/*
 * Nothing refers to the Call of a procedure once it has ended. So the next call uses it again,
 * while it is still in the processor's cache.
 */
static ALWAYS_INLINE Call *begin_call(Context *ctx, const Task *task, Keyword *keyword)
{
    const Header header = LAYOUT(T_PRIVATE, Call);

    if (UNLIKELY(keyword->code) && keyword->scope->top->unit->serves_own_macros)
        hyi_catch_up_in_call(ctx, keyword->scope->top, keyword->code, true);
    Call *call = ctx->macro->spare_call;
    if (!call)
        call = NEW(ctx, T_PRIVATE, Call);
    call->header = header;
    ctx->macro->spare_call = NULL;
    call->outer = ctx->macro->call;
    call->keyword = keyword;
    call->form = task->form;
    call->scope = task->scope;
    /* Compilers clear a structure as large as the whole with a slow string instruction. */
    memset(&call->renamer, 0, sizeof *call - offsetof(Call, renamer));
    return ctx->macro->call = call;
}

Call *hyi_begin_call(Context *ctx, const Task *task, Keyword *keyword)
{
    return begin_call(ctx, task, keyword);
}

/* SRFI 213: a transformer that returns a procedure asks for the properties of identifiers. */
static Value call_with_lookup(Context *ctx, Value procedure)
{
    push(ctx, procedure);
    Value capture =
        hyi_evaluate(ctx, new_reference(ctx, 0, hyi_system_named(ctx, "%call-with-lookup")));
    procedure = pop(ctx);
    return hyi_apply(ctx, capture, 1, &procedure);
}

static ALWAYS_INLINE Value end_call(Context *ctx, Call *call, Value output, Mark *symbol_mark)
{
    if (UNLIKELY(!is_pair(output) && hyi_is_procedure(output)))
        output = call_with_lookup(ctx, output);
    ctx->macro->call = call->outer;
    if (has_type(output, T_VALUES))
        hyi_fail(ctx, HY_ERR_SYNTAX, NULL, "a transformer must return one value");
    if (!is_settled(output))
        output = hyi_settle(ctx, &call->renamer, output, symbol_mark);
    if (UNLIKELY(ctx->eval->stores))
        hyi_close_stores(ctx);
    return output;
}

Value hyi_end_call(Context *ctx, Call *call, Value output, Mark *symbol_mark)
{
    return end_call(ctx, call, output, symbol_mark);
}

Mark *hyi_own_mark(Context *ctx, Call *call)
{
    if (!call->own_mark) {
        Mark *origin = call->keyword->origin ? call->keyword->origin : source_mark(ctx);
        call->own_mark = hyi_pending_mark(ctx, &(Renamer){0}, origin, call->keyword->scope);
        set_flag(call->own_mark, MARK_COMPUTED);
    }
    return call->own_mark;
}

Mark *hyi_use_mark(Context *ctx, const Call *call)
{
    Value name = head_identifier(call->form);

    if (is_pair(call->form) && auxiliary_of(ctx, name, call->scope) == AUX_ASSIGN)
        name = cadr(call->form);
    return mark_of(name);
}

Value hyi_transform_by_procedure(Context *ctx, Task *task, Keyword *keyword)
{
    Call *call = begin_call(ctx, task, keyword);
    Value output = end_call(ctx, call, hyi_apply(ctx, keyword->data, 1, &task->form), NULL);

    ctx->macro->spare_call = call;
    return output;
}

void hyi_set_transformer(Context *ctx, Keyword *keyword, Value value)
{
    if (has_type(value, T_TRANSFORMER)) {
        const Transformer *transformer = value;
        keyword->data = transformer->data;
        keyword->transform = transformer->transform;
        set_flag(keyword, transformer->flags);
    } else if (hyi_is_procedure(value)) {
        keyword->data = value;
        keyword->transform = hyi_transform_by_procedure;
    } else {
        hyi_fail(ctx, HY_ERR_SYNTAX, NULL, "a transformer must be a procedure, not %s",
                 hyi_show(ctx, value));
    }
}
