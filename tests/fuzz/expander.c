/* expander.c: any program is expanded, printed and run, or refused, and the context still works. */
#include "target.h"

static void expand_apart_for_people(hy_context *ctx, hy_syntax *forms)
{
    hy_set_linking(ctx, HY_LINK_SEPARATE | HY_LINK_READABLE);
    hy_core *core = hy_expand_program(ctx, forms);
    hy_set_linking(ctx, 0);
    if (!check_placed_call(ctx, core))
        return;
    const char *text = hy_core_to_text(ctx, core, HY_FORMAT_SCHEME);
    if (check_placed_call(ctx, text))
        read_back(ctx, text);
    check_call(ctx, hy_core_to_text(ctx, core, HY_FORMAT_JSON));
    check_call(ctx, hy_core_to_text(ctx, core, HY_FORMAT_SOURCE_MAP));
}

static void expand_and_run(hy_context *ctx, hy_syntax *forms)
{
    hy_core *core = hy_expand_program(ctx, forms);

    if (!check_placed_call(ctx, core))
        return;
    const char *text = hy_core_to_text(ctx, core, HY_FORMAT_SCHEME);
    if (check_placed_call(ctx, text))
        read_back(ctx, text);
    check_call(ctx, hy_core_to_text(ctx, core, HY_FORMAT_JSON));
    check_placed_call(ctx, hy_run(ctx, forms, NULL) == HY_OK);
    expand_apart_for_people(ctx, forms);
}

/* Where the shapes of its macros let it tell, a program is like its copy and unlike a longer one.
 */
static void follow_shapes(hy_context *ctx, hy_syntax *forms, hy_syntax *copy)
{
    hy_env *env = hy_env_new(ctx, 0);
    hy_syntax *longer = hy_cons(ctx, hy_integer(ctx, 0), copy);
    bool equivalent;

    if (!longer ||
        !check_call(ctx, hy_alpha_equivalent(ctx, env, forms, copy, &equivalent) == HY_OK))
        return;
    require(ctx, equivalent, "a program is equivalent to its copy");
    if (check_call(ctx, hy_alpha_equivalent(ctx, env, forms, longer, &equivalent) == HY_OK))
        require(ctx, !equivalent, "a program is not equivalent to a longer one");
    check_call(ctx, hy_free_variables(ctx, env, forms));
}

/* hy_check() finds an error just if expanding does, and gets through any text. */
static void check_text(const uint8_t *data, size_t size)
{
    hy_context *ctx = open_limited(), *other = open_limited();
    const hy_findings *findings = hy_check(ctx, NULL, hy_bytevector(ctx, data, size), "input");
    const hy_syntax *forms = hy_read(other, (const char *)data, size, "input");
    bool expands = hy_core_to_text(other, hy_expand_program(other, forms), HY_FORMAT_SCHEME);

    if (check_call(ctx, findings) && hy_last_error(ctx)->status != HY_ERR_LIMIT &&
        hy_last_error(other)->status != HY_ERR_LIMIT)
        require(other, expands == (findings->error_count == 0), "checking agrees with expanding");
    hy_close(other);
    hy_close(ctx);
}

static void check_context(hy_context *ctx)
{
    int code = 0;

    hy_set_limit(ctx, HY_LIMIT_MEMORY, 0);
    hy_run(ctx, hy_read(ctx, "(let ((if 7)) (exit (or #f if)))", HY_TERMINATED, NULL), &code);
    require(ctx, code == 7, "the context still works");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hy_context *ctx = open_limited();
    hy_syntax *forms = hy_read(ctx, (const char *)data, size, "input");

    if (forms) {
        expand_and_run(ctx, forms);
        follow_shapes(ctx, forms, hy_read(ctx, (const char *)data, size, "copy"));
        check_context(ctx);
    }
    hy_close(ctx);
    check_text(data, size);
    return 0;
}
