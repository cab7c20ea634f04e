/* neighbours.c: outputs that share one top level of the host, and libraries that are replaced. */
#include "support.h"

#define COUNTER(start) \
    "(define-library (counter) (import (scheme base)) (export n) (begin (define n " start ")))"

/* An environment that has expanded `text`, and is then the library `name`. */
static void define_library_from(hy_context *ctx, const char *name, const char *text)
{
    hy_env *env = hy_env_new(ctx, 0);

    last_form(ctx, env, text);
    expect_ok(ctx, hy_define_library(ctx, env, name));
}

static const char *text_in(hy_context *ctx, hy_env *env, const char *text)
{
    const char *output =
        hy_write(ctx, hy_core_to_syntax(ctx, hy_expand(ctx, env, read_all(ctx, text))));

    if (!output)
        fail_msg("%s", hy_last_error(ctx)->report);
    return output;
}

static void test_an_importer_avoids_the_names_of_an_environment(void **state)
{
    static const char hidden[] = "(define-syntax hide (syntax-rules () ((_) (define t 1)))) (hide)";
    hy_context *ctx = open_host(HOST(""));
    hy_env *library = hy_env_new(ctx, 0), *direct = hy_env_new(ctx, 0),
           *indirect = hy_env_new(ctx, 0);
    const char *first = text_in(ctx, library, hidden);

    (void)state;
    expect_in(ctx, library, "(define x 1) (define (f) x)", "(define x 1) (define f (lambda () x))");
    expect_ok(ctx, hy_define_library(ctx, library, "(a)"));
    assert_string_equal(text_in(ctx, hy_env_new(ctx, 0), hidden), first);

    expect_ok(ctx, hy_import(ctx, direct, "(only (a) f)"));
    assert_string_not_equal(text_in(ctx, direct, hidden), first);
    expect_in(ctx, direct, "(define x 2) (f x)", "(define x.1 2) (f x.1)");
    expect_in(ctx, indirect,
              "(define-library (b) (import (a)) (export f)) (import (b)) (define x 3)",
              "(define x.1 3)");
    hy_close(ctx);
}

static void test_two_globals_that_need_one_name_are_an_error(void **state)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, 0);

    (void)state;
    define_library_from(ctx, "(a)", "(define x 1)");
    expect_in(ctx, env, "(define x 2)", "(define x 2)");
    expect_in(ctx, env, "(import (prefix (a) a:)) a:x", "1:9: the global variable x has a name");
    hy_close(ctx);
}

static void test_what_an_environment_has_run_does_not_come_again(void **state)
{
    hy_context *ctx = open_host(HOST("(without make-parameter parameterize)"));
    const char *use = "(import (a) (counter)) (list n (make-parameter 2))";

    (void)state;
    define_library_from(ctx, "(a)",
                        COUNTER("1") "(import (counter)) (define p (make-parameter n))");
    expect_in(ctx, hy_env_new(ctx, 0), use, "(list n@counter (make-parameter@ 2))");

    /* With no variables of its own, it need not be in the importer's top level at all. */
    define_library_from(ctx, "(a)", "(import (counter)) (make-parameter n)");
    const char *text = text_in(ctx, hy_env_new(ctx, 0), use);
    assert_non_null(strstr(text, "(define n@counter 1)"));
    assert_non_null(strstr(text, "(define make-parameter@ "));
    hy_close(ctx);
}

static void test_a_program_has_the_target_of_its_neighbour(void **state)
{
    hy_context *ctx = open_host(NULL);
    const char *text = "(import (scheme base) (only (a) p)) (make-parameter (p))";

    (void)state;
    define_library_from(ctx, "(a)", "(define p (make-parameter 1))");
    expect_outcome(ctx, text, hy_expand_program(ctx, read_all(ctx, text)), "(make-parameter@ (p))");
    hy_close(ctx);
}

static void test_a_replaced_library_keeps_its_variables(void **state)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, 0), *other = hy_env_new(ctx, 0);

    (void)state;
    expect_in(ctx, env, COUNTER("1") "(import (prefix (counter) old:)) old:n",
              "(define n@counter 1) n@counter");
    expect_in(ctx, other, COUNTER("2") "(import (counter)) n", "(define n@counter 2) n@counter");
    expect_in(ctx, env, "(import (counter)) (list old:n n)",
              "(define n@counter.1 2) (list n@counter n@counter.1)");
    expect_in(ctx, env, "n old:n", "n@counter.1 n@counter");
    expect_in(ctx, other, "n", "n@counter");
    hy_close(ctx);
}

static uint64_t work_of_reloading(size_t count)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, 0);

    for (size_t i = 0; i < count; i++) {
        size_t pool = hy_pool_open(ctx);
        last_form(ctx, env, COUNTER("1") "(import (counter)) n");
        hy_pool_close(ctx, pool);
    }
    uint64_t work = hy_usage(ctx, HY_LIMIT_WORK);
    hy_close(ctx);
    return work;
}

static void test_reloading_takes_linear_work(void **state)
{
    (void)state;
    assert_in_range(work_of_reloading(2000), 1, 15 * work_of_reloading(200));
}

static bool ask_a_new_neighbour(hy_context *ctx, hy_env *env, const char *name, const char *space,
                                void *data)
{
    hy_env *next = hy_env_beside(ctx, env, HY_ENV_EMPTY);

    return hy_set_resolver(ctx, next, ask_a_new_neighbour, data) == HY_OK &&
           hy_lookup(ctx, next, hy_symbol(ctx, name, HY_TERMINATED), space, NULL);
}

static void test_a_runaway_leaves_the_shared_top_level_as_it_was(void **state)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, 0), *other = hy_env_beside(ctx, env, HY_ENV_INHERITS);

    expect_ok(ctx, hy_set_limit(ctx, HY_LIMIT_WORK, 300000));
    expect_in(ctx, env, COUNTER("1") "(define-syntax m (syntax-rules () ((_ x) (m (x)))))", "");
    expect_in(ctx, other, "(import (counter))\n(m n)", "2:1: the work limit");
    expect_ok(ctx, hy_set_resolver(ctx, other, ask_a_new_neighbour, state));
    expect_in(ctx, other, "x", "1:1: the nesting limit");
    expect_in(ctx, env, "(import (counter)) n", "(define n@counter 1) n@counter");
    hy_close(ctx);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_an_importer_avoids_the_names_of_an_environment),
        cmocka_unit_test(test_two_globals_that_need_one_name_are_an_error),
        cmocka_unit_test(test_what_an_environment_has_run_does_not_come_again),
        cmocka_unit_test(test_a_program_has_the_target_of_its_neighbour),
        cmocka_unit_test(test_a_replaced_library_keeps_its_variables),
        cmocka_unit_test(test_reloading_takes_linear_work),
        cmocka_unit_test(test_a_runaway_leaves_the_shared_top_level_as_it_was),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
