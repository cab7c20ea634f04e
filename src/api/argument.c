/* argument.c: checking and reading what the host passes. */
#include <string.h>

#include "api/env.h"
#include "base/list.h"
#include "base/text.h"
#include "macro/crossing.h"
#include "pattern/rename.h"
#include "syntax/reader.h"

void *hyi_need_handle(Context *ctx, const void *handle, unsigned types)
{
    if (!handle && ctx->failure.status != HY_OK)
        hyi_throw(ctx);
    if (!handle)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "a handle is NULL");
    Type type = type_of(handle);
    unsigned found = type == T_NODE       ? CORE_HANDLE
                     : type == T_VARIABLE ? VARIABLE_HANDLE
                     : type == T_TOP      ? ENV_HANDLE
                                          : SYNTAX_HANDLE;
    if (!(found & types))
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the function does not take %s there",
                 found == CORE_HANDLE       ? "a hy_core"
                 : found == VARIABLE_HANDLE ? "a hy_variable"
                 : found == ENV_HANDLE      ? "a hy_env"
                                            : "a hy_syntax");
    return (void *)handle;
}

const char *hyi_need_text(Context *ctx, const char *text, const char *what)
{
    if (!text)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "%s is NULL", what);
    if (!hyi_is_utf8(text, strlen(text)))
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "%s is not UTF-8", what);
    return text;
}

Value hyi_need_syntax(Context *ctx, const hy_syntax *syntax)
{
    Value value = hyi_need_handle(ctx, syntax, SYNTAX_HANDLE);

    if (host_evaluates(ctx))
        value = hyi_unwrap_forms(ctx, value);
    return hyi_settle(ctx, &(Renamer){0}, value, source_mark(ctx));
}

Value hyi_need_forms(Context *ctx, const hy_syntax *forms, const char *purpose)
{
    Value list = hyi_need_syntax(ctx, forms);

    if (list_length(ctx, list) == NOT_A_LIST)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the forms to %s must be in a list", purpose);
    return list;
}

Value hyi_read_argument(Context *ctx, const char *text, const char *what, Mark *mark)
{
    const char *file = hyi_format(ctx, "<%s>", what);

    hyi_need_text(ctx, text, what);
    return hyi_read_source(ctx, hyi_decode_source(ctx, file, text, strlen(text)), mark, false);
}

Value hyi_read_one_argument(Context *ctx, const char *text, const char *what, Mark *mark)
{
    Value data = hyi_read_argument(ctx, text, what, mark);

    if (list_length(ctx, data) != 1)
        hyi_fail(ctx, HY_ERR_USAGE, NULL, "the text of the %s must be one datum", what);
    return car(data);
}
