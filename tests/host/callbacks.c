/* callbacks.c: resolvers, procedures and values of the host, and callbacks that misbehave. */
#include "support.h"

/* `data` is a text that gains each name that is asked about. */
static bool resolve_name(hy_context *ctx, hy_env *env, const char *name, const char *space,
                         void *data)
{
    strcat(strcat(data, name), " ");
    if (strcmp(name, "known") == 0)
        return hy_define_variable(ctx, env, name, space, data) == HY_OK;
    if (strcmp(name, "macro") == 0)
        return hy_define_syntax(ctx, env, name, "(lambda (x) #'(known 1))") == HY_OK;
    if (strcmp(name, "car") == 0)
        return hy_import(ctx, env, "(only (scheme base) car)") == HY_OK;
    if (strcmp(name, "refused") == 0)
        return hy_fail(ctx, NULL, "not today") != NULL;
    return strcmp(name, "silent") != 0;
}

static void test_a_resolver_is_asked_once_a_name(void **state)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, HY_ENV_EMPTY | HY_ENV_STRICT);
    char asked[256] = "";

    (void)state;
    expect_ok(ctx, hy_import(ctx, env, "(only (scheme base) lambda quote)"));
    expect_ok(ctx, hy_set_resolver(ctx, env, resolve_name, asked));
    expect_in(ctx, env, "(known unknown)", "1:8: unbound identifier unknown");
    expect_in(ctx, env, "unknown", "1:1: unbound identifier unknown");
    expect_in(ctx, env, "(lambda (x) (car x 'y (macro) (macro)))",
              "(lambda (x.1) (car x.1 (quote y) (known 1) (known 1)))");
    assert_ptr_equal(hy_variable_pointer(hy_core_variable(last_form(ctx, env, "known"))), asked);
    assert_string_equal(asked, "known unknown car macro ");

    expect_in(ctx, env, "\n(known refused)", "2:1: not today");
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_HOST);
    expect_in(ctx, env, "(refused)", "1:1: not today");
    expect_in(ctx, env, " silent", "1:2: the host's resolver failed without saying why");
    expect_ok(ctx, hy_set_resolver(ctx, env, NULL, NULL));
    expect_in(ctx, env, "(known refused)", "1:8: unbound identifier refused");
    hy_close(ctx);
}

static hy_syntax *add_one(hy_context *ctx, hy_syntax *arguments, void *data)
{
    (void)data;
    if (hy_type_of(hy_car(arguments)) != HY_INTEGER)
        return hy_fail(ctx, NULL, "add-one takes an integer");
    return hy_integer(ctx, hy_to_integer(hy_car(arguments)) + 1);
}

static hy_syntax *read_setting(hy_context *ctx, hy_syntax *arguments, void *data)
{
    (void)arguments, (void)data;
    (void)arguments, (void)data;
    return hy_symbol(ctx, "fast", HY_TERMINATED);
}

static void test_transformers_call_the_host(void **state)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, 0);

    (void)state;
    expect_ok(ctx, hy_define_procedure(ctx, env, "add-one", add_one, NULL));
    expect_ok(ctx, hy_define_procedure(ctx, env, "mode", read_setting, NULL));
    expect_ok(ctx, hy_define_variable(ctx, env, "plain", NULL, NULL));
    expect_in(ctx, env,
              "(define-syntax m (lambda (x) (add-one (cadr (syntax->datum x))))) (add-one (m 1))",
              "(add-one 2)");
    expect_in(ctx, env, "\n(m a)", "2:1: add-one takes an integer");
    expect_in(ctx, env, "(let-syntax ((k (lambda (x) (eq? (mode) 'fast)))) (k)) (m 2)", "#t 3");
    assert_null(hy_expand(ctx, env, read_all(ctx, "(define-syntax n (plain))")));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_EVAL);
    hy_close(ctx);
}

static void test_only_a_definition_that_succeeds_replaces_what_the_host_has(void **state)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, 0);

    (void)state;
    expect_ok(ctx, hy_define_procedure(ctx, env, "add-one", add_one, NULL));
    expect_ok(ctx, hy_define_library(ctx, env, "(app)"));
    expect_in(ctx, env, "(define add-one 0) (if)", "1:20: malformed if");
    expect_in(ctx, env, "(let-syntax ((m (lambda (x) (add-one 1)))) (m))", "2");
    const hy_variable *variable = hy_core_variable(last_form(ctx, env, "(set! add-one -)"));
    assert_int_equal(hy_variable_kind_of(variable), HY_VARIABLE_HOST);
    hy_close(ctx);
}

static void count_release(void *pointer)
{
    ++*(int *)pointer;
}

/* Makes garbage until the collector must have run. */
static void churn(hy_context *ctx)
{
    static const char block[1 << 20];

    for (int i = 0; i < 128; i++) {
        size_t pool = hy_pool_open(ctx);
        assert_non_null(hy_bytevector(ctx, block, sizeof block));
        hy_pool_close(ctx, pool);
    }
}

static hy_syntax *macro_that_gives(hy_context *ctx, const char *name, hy_syntax *value)
{
    hy_syntax *rule[] = {hy_car(read_all(ctx, "(_)")), value};
    hy_syntax *rules[] = {hy_symbol(ctx, "syntax-rules", HY_TERMINATED), hy_list(ctx, NULL, 0),
                          hy_list(ctx, rule, 2)};
    hy_syntax *form[] = {hy_symbol(ctx, "define-syntax", HY_TERMINATED),
                         hy_symbol(ctx, name, HY_TERMINATED), hy_list(ctx, rules, 3)};

    return hy_list(ctx, form, 3);
}

static void test_opaque_values_last_as_long_as_they_are_held(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_env *env = hy_env_new(ctx, 0);
    int replaced = 0, failed = 0, held = 0;
    size_t pool = hy_pool_open(ctx);
    hy_syntax *forms[] = {macro_that_gives(ctx, "a", hy_opaque(ctx, &replaced, count_release)),
                          macro_that_gives(ctx, "b", hy_opaque(ctx, &held, count_release)),
                          macro_that_gives(ctx, "c", hy_opaque(ctx, &failed, count_release)),
                          hy_car(read_all(ctx, "(if)"))};

    (void)state;
    assert_non_null(hy_expand(ctx, env, hy_list(ctx, forms, 2)));
    assert_null(hy_expand(ctx, env, hy_list(ctx, forms + 2, 2)));
    assert_ptr_equal(hy_to_pointer(hy_core_value(last_form(ctx, env, "(a)"))), &replaced);
    last_form(ctx, env, "(define a 1)");
    hy_pool_close(ctx, pool);
    churn(ctx);
    assert_int_equal(replaced, 1);
    assert_int_equal(failed, 1);
    assert_int_equal(held, 0);
    assert_ptr_equal(hy_to_pointer(hy_core_value(last_form(ctx, env, "(b)"))), &held);
    hy_close(ctx);
    assert_int_equal(replaced + failed + held, 3);
}

/* (inside form ...) has its forms expanded in the environment, and tells whether that worked. */
static hy_syntax *expand_inside(hy_context *ctx, hy_call *call, hy_syntax *form, void *env)
{
    (void)call;
    return hy_boolean(ctx, hy_expand(ctx, env, hy_cdr(form)) != NULL);
}

static hy_syntax *expand_again(hy_context *ctx, hy_call *call, hy_syntax *form, void *env)
{
    (void)call;
    return hy_expand(ctx, env, hy_list(ctx, &form, 1)) ? form : NULL;
}

static hy_syntax *describe_inside(hy_context *ctx, hy_call *call, hy_syntax *form, void *data)
{
    (void)call, (void)form, (void)data;
    return hy_boolean(ctx, hy_describe(ctx, hy_target(ctx, "minimal")) == HY_OK);
}

static hy_syntax *keep_call(hy_context *ctx, hy_call *call, hy_syntax *form, void *kept)
{
    (void)form;
    *(hy_call **)kept = call;
    return hy_integer(ctx, 1);
}

static void test_callbacks_may_call_back(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_env *env = hy_env_new(ctx, 0);
    hy_call *kept = NULL;

    (void)state;
    expect_ok(ctx, hy_define_macro(ctx, env, "inside", expand_inside, env));
    expect_ok(ctx, hy_define_macro(ctx, env, "again", expand_again, env));
    expect_ok(ctx, hy_define_macro(ctx, env, "describe", describe_inside, NULL));
    expect_ok(ctx, hy_define_macro(ctx, env, "keep", keep_call, &kept));
    expect_in(ctx, env, "(describe)", "#f");
    expect_in(ctx, env, "(define a 1) (inside (define-syntax m (lambda (x) 2))) (m)",
              "(define a 1) #t 2");
    expect_in(ctx, env, "(f (inside (define m 3) (if)) (m))", "(f #f 2)");
    expect_in(ctx, env, "(inside (define m 3)) (if)", "1:23: malformed if");
    assert_null(hy_expand(ctx, env, read_all(ctx, "(again)")));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_LIMIT);
    expect_in(ctx, env, "(m) (keep)", "2 1");
    assert_null(hy_fill(ctx, kept, "x"));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_USAGE);
    hy_close(ctx);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_resolver_is_asked_once_a_name),
        cmocka_unit_test(test_transformers_call_the_host),
        cmocka_unit_test(test_only_a_definition_that_succeeds_replaces_what_the_host_has),
        cmocka_unit_test(test_opaque_values_last_as_long_as_they_are_held),
        cmocka_unit_test(test_callbacks_may_call_back),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
