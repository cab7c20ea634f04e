/* host.c: any host description is taken or refused. The data after it are a program for the host.
 */
#include "target.h"

static void expand_for_host(hy_context *ctx, hy_syntax *forms)
{
    hy_core *core = hy_expand_program(ctx, forms);

    if (!check_placed_call(ctx, core))
        return;
    check_call(ctx, hy_core_to_text(ctx, core, HY_FORMAT_SCHEME));
    check_call(ctx, hy_core_to_text(ctx, core, HY_FORMAT_JSON));
    check_call(ctx, hy_core_to_syntax(ctx, core));
    check_call(ctx, hy_flatten(ctx, core));
    check_placed_call(ctx, hy_run(ctx, forms, NULL) == HY_OK);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hy_context *ctx = open_limited();
    hy_syntax *forms = hy_read(ctx, (const char *)data, size, "input");

    if (hy_type_of(hy_car(forms)) == HY_PAIR &&
        check_placed_call(ctx, hy_describe(ctx, hy_car(forms)) == HY_OK))
        expand_for_host(ctx, hy_cdr(forms));
    hy_close(ctx);
    return 0;
}
