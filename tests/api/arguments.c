/* arguments.c: NULL, handles of the wrong type, and what a failure tells its host. */
#include "../host/support.h"

enum { SYNTAX, CORE, VARIABLE, ENV, TYPE_COUNT };

typedef struct Fixture {
    hy_context *ctx;
    hy_env *env;
    hy_syntax *forms;
    void *handles[TYPE_COUNT];
} Fixture;

static Fixture open_fixture(void)
{
    hy_context *ctx = open_host(NULL);
    hy_env *env = hy_env_new(ctx, 0);
    hy_core *core = last_form(ctx, env, "(set! x 1)");
    hy_syntax *forms = read_all(ctx, "1");

    return (Fixture){ctx, env, forms, {forms, core, hy_core_variable(core), env}};
}

static hy_syntax *give_back(hy_context *ctx, hy_call *call, hy_syntax *form, void *data)
{
    (void)ctx, (void)call, (void)form;
    return data;
}

static hy_syntax *give_result(hy_context *ctx, hy_syntax *arguments, void *data)
{
    (void)ctx, (void)arguments;
    return data;
}

static bool discard(int port, const char *text, size_t length, void *data)
{
    (void)port, (void)text, (void)length, (void)data;
    return true;
}

/* Each argument that is a handle: the types that it takes, and a call that is true on success. */
#define TAKES(type) (1U << (type))
#define CALLS(X)                                                                                   \
    X(TAKES(SYNTAX), hy_cons(ctx, it, forms))                                                      \
    X(TAKES(SYNTAX), hy_cons(ctx, forms, it))                                                      \
    X(TAKES(SYNTAX), hy_list(ctx, (hy_syntax *[]){it}, 1))                                         \
    X(TAKES(SYNTAX), hy_vector(ctx, (hy_syntax *[]){it}, 1))                                       \
    X(TAKES(SYNTAX), hy_located(ctx, it, "file", 1, 1))                                            \
    X(TAKES(SYNTAX), hy_write(ctx, it))                                                            \
    X(TAKES(SYNTAX), hy_syntax_position(ctx, it))                                                  \
    X(TAKES(SYNTAX), hy_expand_program(ctx, it))                                                   \
    X(TAKES(SYNTAX), hy_expand(ctx, env, it))                                                      \
    X(TAKES(SYNTAX), hy_expand_step(ctx, env, it))                                                 \
    X(TAKES(SYNTAX), !hy_run(ctx, it, NULL))                                                       \
    X(TAKES(SYNTAX), !hy_alpha_equivalent(ctx, env, it, forms, &(bool){0}))                        \
    X(TAKES(SYNTAX), !hy_alpha_equivalent(ctx, env, forms, it, &(bool){0}))                        \
    X(TAKES(SYNTAX), hy_free_variables(ctx, env, it))                                              \
    X(0, hy_text(ctx, it, NULL))                                                                   \
    X(0, !hy_describe(ctx, it))                                                                    \
    X(TAKES(CORE), hy_core_position(ctx, it))                                                      \
    X(TAKES(CORE), hy_core_to_syntax(ctx, it))                                                     \
    X(TAKES(CORE), hy_core_to_text(ctx, it, HY_FORMAT_JSON))                                       \
    X(TAKES(SYNTAX) | TAKES(CORE), hy_flatten(ctx, it))                                            \
    X(TAKES(VARIABLE), hy_variable_position(ctx, it))                                              \
    X(TAKES(VARIABLE), hy_variable_unique_name(ctx, it))                                           \
    X(TAKES(ENV), !hy_import(ctx, it, "(scheme char)"))                                            \
    X(TAKES(ENV), !hy_define_variable(ctx, it, "v", NULL, NULL))                                   \
    X(TAKES(ENV), !hy_define_syntax(ctx, it, "s", "(syntax-rules ())"))                            \
    X(TAKES(ENV), !hy_define_macro(ctx, it, "m", give_back, NULL))                                 \
    X(TAKES(ENV), !hy_define_procedure(ctx, it, "p", give_result, NULL))                           \
    X(TAKES(ENV), !hy_define_library(ctx, it, "(a b)"))                                            \
    X(TAKES(ENV), !hy_set_resolver(ctx, it, NULL, NULL))                                           \
    X(TAKES(ENV), hy_expand(ctx, it, forms))                                                       \
    X(TAKES(ENV), hy_expand_step(ctx, it, forms))                                                  \
    X(TAKES(ENV), !hy_alpha_equivalent(ctx, it, forms, forms, &(bool){0}))                         \
    X(TAKES(ENV), hy_free_variables(ctx, it, forms))                                               \
    X(TAKES(ENV), hy_env_beside(ctx, it, 0))                                                       \
    X(TAKES(ENV), !hy_forget(ctx, it, "v", NULL))                                                  \
    X(TAKES(ENV), hy_names(ctx, it, NULL, NULL))                                                   \
    X(TAKES(ENV), hy_lookup(ctx, it, hy_symbol(ctx, "v", 1), NULL, NULL))                          \
    X(TAKES(ENV), !hy_define_lisp_macro(ctx, it, "m", hy_procedure(ctx, give_result, NULL, NULL))) \
    X(0, !hy_define_lisp_macro(ctx, env, "m", it))                                                 \
    X(0, hy_lookup(ctx, env, it, NULL, NULL))                                                      \
    X(0, hy_apply(ctx, it, forms))                                                                 \
    X(TAKES(SYNTAX), hy_apply(ctx, hy_procedure(ctx, give_result, forms, NULL), it))               \
    X(TAKES(SYNTAX), hy_check(ctx, env, it, NULL))                                                 \
    X(TAKES(SYNTAX), hy_located_range(ctx, it, &(hy_range){0}))                                    \
    X(TAKES(SYNTAX), hy_tie(ctx, it, hy_cdr(forms)))                                               \
    X(0, hy_tie(ctx, forms, it))                                                                   \
    X(TAKES(SYNTAX), hy_copy_of(ctx, it, hy_opaque(ctx, ctx, NULL)))                               \
    X(0, hy_copy_of(ctx, forms, it))                                                               \
    X(TAKES(CORE), !hy_core_write(ctx, it, HY_FORMAT_SCHEME, discard, NULL))                       \
    X(TAKES(SYNTAX) | TAKES(CORE) | TAKES(VARIABLE), hy_origin_of(ctx, it))                        \
    X(TAKES(TYPE_COUNT) - 1, !hy_keep(ctx, it))

/* Each check leaves a failure of another kind standing for the next. */
static void check_call(hy_context *ctx, const char *call, bool fits, hy_status want, bool succeeded)
{
    if (succeeded != fits || (!fits && hy_last_error(ctx)->status != want))
        fail_msg("%s: %s", call, succeeded ? "succeeded" : hy_last_error(ctx)->report);
    hy_fail(ctx, NULL, "an earlier failure");
}

/* `given` is the type of `it` as TAKES() gives it, or 0 if every call must fail. */
static void try_calls(const Fixture *fixture, hy_context *ctx, void *it, unsigned given,
                      hy_status want)
{
    hy_env *env = fixture->env;
    hy_syntax *forms = fixture->forms;

    hy_fail(ctx, NULL, "an earlier failure");
#define TRY(types, call) check_call(ctx, #call, ((types)&given) != 0, want, call);
    CALLS(TRY)
}

static void test_a_handle_of_another_type_is_refused(void **state)
{
    Fixture fixture = open_fixture();

    (void)state;
    for (unsigned type = 0; type < TYPE_COUNT; type++)
        try_calls(&fixture, fixture.ctx, fixture.handles[type], TAKES(type), HY_ERR_USAGE);
    hy_close(fixture.ctx);
}

static void test_a_missing_file_is_not_checked(void **state)
{
    hy_context *ctx = open_host(NULL);

    (void)state;
    assert_null(hy_check(ctx, NULL, hy_load_file(ctx, "missing.scm", NULL), "missing.scm"));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_HOST);
    assert_string_equal(hy_last_error(ctx)->message,
                        "cannot read missing.scm: there is no such file");
    hy_close(ctx);
}

static void test_a_null_handle_leaves_the_error_standing(void **state)
{
    Fixture fixture = open_fixture();

    (void)state;
    assert_null(hy_write(fixture.ctx, NULL));
    assert_int_equal(hy_last_error(fixture.ctx)->status, HY_ERR_USAGE);
    try_calls(&fixture, fixture.ctx, NULL, 0, HY_ERR_HOST);
    hy_close(fixture.ctx);
}

static void test_a_null_context_is_out_of_memory(void **state)
{
    Fixture fixture = open_fixture();

    (void)state;
    for (unsigned type = 0; type < TYPE_COUNT; type++)
        try_calls(&fixture, NULL, fixture.handles[type], 0, HY_ERR_MEMORY);
    assert_false(hy_symbol(NULL, "a", 1) || hy_string(NULL, "a", 1) || hy_number(NULL, "1", 1) ||
                 hy_bytevector(NULL, "a", 1) || hy_integer(NULL, 1) || hy_real(NULL, 1) ||
                 hy_boolean(NULL, true) || hy_unspecified(NULL) || hy_character(NULL, 'a') ||
                 hy_opaque(NULL, malloc(1), free) || hy_read(NULL, "a", 1, NULL) ||
                 hy_expand_text(NULL, "a", 1, NULL) || hy_read_file(NULL, "a") ||
                 hy_load_file(NULL, "a", NULL) || hy_target(NULL, "r7rs") || hy_env_new(NULL, 0) ||
                 hy_expand_library(NULL, "(a)"));
    assert_false(hy_match(NULL, NULL, NULL, "a", NULL) || hy_fill(NULL, NULL, "a") ||
                 hy_rename(NULL, NULL, NULL) || hy_inject(NULL, NULL, NULL) ||
                 hy_same_binding(NULL, NULL, NULL, NULL) || hy_colour(NULL, fixture.forms) ||
                 hy_usage(NULL, HY_LIMIT_MEMORY) ||
                 hy_variable_space(NULL, fixture.handles[VARIABLE]));
    assert_int_equal(hy_set_limit(NULL, HY_LIMIT_WORK, 1), HY_ERR_MEMORY);
    assert_int_equal(hy_add_feature(NULL, "a"), HY_ERR_MEMORY);
    assert_int_equal(hy_add_library_path(NULL, "a"), HY_ERR_MEMORY);
    hy_pool_close(NULL, hy_pool_open(NULL));
    hy_drop(NULL, fixture.forms);
    hy_cancel(NULL);
    hy_set_poll(NULL, NULL, NULL);
    hy_set_loader(NULL, NULL, NULL);
    hy_set_output(NULL, NULL, NULL);
    hy_set_observer(NULL, NULL, NULL);
    hy_close(NULL);
    hy_close(fixture.ctx);
}

static void test_what_takes_no_context_gives_nothing(void **state)
{
    Fixture fixture = open_fixture();

    (void)state;
    for (unsigned type = 0; type <= TYPE_COUNT; type++) {
        const void *it = type < TYPE_COUNT ? fixture.handles[type] : NULL;

        if (type != SYNTAX)
            assert_false(hy_type_of(it) != HY_OTHER || hy_car(it) || hy_cdr(it) ||
                         hy_item_count(it) || hy_item(it, 0) || hy_to_integer(it) ||
                         hy_to_real(it) != 0 || hy_to_pointer(it) || hy_same_name(it, it));
        if (type != CORE)
            assert_false(hy_core_kind(it) != HY_CORE_NONE || hy_core_count(it) ||
                         hy_core_child(it, 0) || hy_core_is_dotted(it) || hy_core_value(it) ||
                         hy_core_variable(it));
        if (type != VARIABLE)
            assert_false(hy_variable_kind_of(it) != HY_VARIABLE_NONE || hy_variable_name(it) ||
                         hy_variable_library(it) || hy_variable_is_assigned(it) ||
                         hy_variable_pointer(it));
    }
    hy_close(fixture.ctx);
}

static void test_a_callback_must_return_syntax(void **state)
{
    Fixture fixture = open_fixture();
    hy_context *ctx = fixture.ctx;

    (void)state;
    expect_ok(ctx, hy_define_macro(ctx, fixture.env, "m", give_back, fixture.handles[CORE]));
    expect_ok(ctx, hy_define_procedure(ctx, fixture.env, "p", give_result, fixture.env));
    expect_in(ctx, fixture.env, "(m)", "1:1: the function does not take a hy_core there");
    expect_in(ctx, fixture.env, "(let-syntax ((n (lambda (x) (p))))\n(n))",
              "2:1: the function does not take a hy_env there");
    hy_close(ctx);
}

/* `data` is a pattern. */
static hy_syntax *refuse_mismatch(hy_context *ctx, hy_call *call, hy_syntax *form, void *data)
{
    return hy_match(ctx, call, form, data, NULL) ? hy_integer(ctx, 1) : hy_fail(ctx, form, "no");
}

static void test_a_macro_fails_for_its_first_reason(void **state)
{
    Fixture fixture = open_fixture();
    hy_context *ctx = fixture.ctx;

    (void)state;
    expect_ok(ctx, hy_define_macro(ctx, fixture.env, "sound", refuse_mismatch, "(_ a)"));
    expect_ok(ctx, hy_define_macro(ctx, fixture.env, "faulty", refuse_mismatch, "(_ a"));
    expect_ok(ctx, hy_define_macro(ctx, fixture.env, "silent", give_back, NULL));
    expect_in(ctx, fixture.env, "(faulty 1)", "1:1: unclosed list");
    expect_in(ctx, fixture.env, "(sound)", "1:1: no");
    expect_in(ctx, fixture.env, " (silent)", "1:2: no pattern of the macro matches this use");
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_SYNTAX);
    hy_close(ctx);
}

static void test_an_error_names_its_limit(void **state)
{
    static const struct {
        const char *text;
        uint64_t value;
        hy_limit limit;
        int want;
    } rows[] = {
        {"(do () (#f))", 100000, HY_LIMIT_WORK, HY_LIMIT_WORK},
        {"(make-vector 10000000)", 8 << 20, HY_LIMIT_MEMORY, HY_LIMIT_MEMORY},
        {"(let-syntax ((m (lambda (x) 1))) (m))", 1, HY_LIMIT_NESTING, HY_LIMIT_NESTING},
        {"(make-string 1000000000)", 0, HY_LIMIT_MEMORY, -1},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        hy_context *ctx = open_host(NULL);
        hy_syntax *forms = read_all(ctx, rows[i].text);

        expect_ok(ctx, hy_set_limit(ctx, rows[i].limit, rows[i].value));
        if (hy_run(ctx, forms, NULL) != HY_ERR_LIMIT || hy_last_error(ctx)->limit != rows[i].want)
            fail_msg("%s: %s", rows[i].text, hy_last_error(ctx)->report);
        hy_fail(ctx, NULL, "another");
        assert_int_equal(hy_last_error(ctx)->limit, -1);
        hy_close(ctx);
    }
}

static void test_an_error_tells_whether_to_read_on(void **state)
{
    static const struct {
        const char *text;
        bool is_incomplete;
    } rows[] = {{"(a (b", true},    {"#(a", true},   {"#u8(1", true},     {"(a .", true},
                {"(a . b", true},   {"\"a\\", true}, {"|a", true},        {"#| a", true},
                {"'", true},        {"#;", true},    {"#0=", true},       {"(a))", false},
                {"(a]", false},     {"(')", false},  {"(a . b c", false}, {"#u8(256", false},
                {"(\"\\q\"", false}};
    hy_context *ctx = open_host(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (read_all(ctx, rows[i].text) ||
            hy_last_error(ctx)->is_incomplete != rows[i].is_incomplete)
            fail_msg("%s: %s", rows[i].text, hy_last_error(ctx)->report);
    assert_int_equal(hy_run(ctx, read_all(ctx, "(read (open-input-string \"(\"))"), NULL),
                     HY_ERR_EVAL);
    assert_false(hy_last_error(ctx)->is_incomplete);
    hy_close(ctx);
}

static hy_syntax *load_unclosed(hy_context *ctx, const char *path, void *reads)
{
    (void)path;
    return reads ? read_all(ctx, "(a") : hy_string(ctx, "(a", HY_TERMINATED);
}

static void test_only_the_hosts_own_text_is_incomplete(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_env *env = hy_env_new(ctx, 0);

    assert_int_equal(hy_import(ctx, env, "(scheme base"), HY_ERR_READ);
    assert_false(hy_last_error(ctx)->is_incomplete);
    for (int reads = 0; reads < 2; reads++) {
        hy_set_loader(ctx, load_unclosed, reads ? state : NULL);
        assert_null(hy_expand(ctx, env, read_all(ctx, "(include \"a\")")));
        assert_int_equal(hy_last_error(ctx)->status, HY_ERR_READ);
        assert_false(hy_last_error(ctx)->is_incomplete);
    }
    hy_close(ctx);
}

static bool refuse_output(int port, const char *text, size_t length, void *calls)
{
    (void)port, (void)text, (void)length;
    ++*(int *)calls;
    return false;
}

static void test_refused_output_ends_the_call(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_syntax *forms = read_all(ctx, "(guard (e (#t #f)) (display 1)) (display 2)");
    int calls = 0;

    (void)state;
    hy_set_output(ctx, refuse_output, &calls);
    assert_int_equal(hy_run(ctx, forms, NULL), HY_ERR_HOST);
    assert_int_equal(calls, 1);
    hy_set_output(ctx, NULL, NULL);
    expect_ok(ctx, hy_run(ctx, forms, NULL));
    hy_close(ctx);
}

static void test_numbers_from_text(void **state)
{
    static const struct {
        const char *text, *want; /* NULL if it is no number */
    } rows[] = {
        {"-7", "-7"},  {"#x-ff", "-255"}, {"1/3", "1/3"},
        {"2.", "2.0"}, {"1+2i", "1+2i"},  {"100000000000000000000", "100000000000000000000"},
        {"", NULL},    {"+", NULL},       {"1 2", NULL},
        {" 1", NULL},  {"a", NULL}};
    hy_context *ctx = open_host(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *got = hy_write(ctx, hy_number(ctx, rows[i].text, HY_TERMINATED));

        if (rows[i].want ? !got || strcmp(got, rows[i].want) != 0
                         : got || hy_last_error(ctx)->status != HY_ERR_READ)
            fail_msg("%s: %s", rows[i].text, got ? got : hy_last_error(ctx)->report);
    }
    assert_int_equal(hy_to_integer(hy_number(ctx, "123", 2)), 12);
    assert_null(hy_number(ctx, "1\0", 2));
    hy_close(ctx);
}

static void test_a_unique_name_is_never_cut_short(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_core *core = last_form(ctx, hy_env_new(ctx, 0), "|a\\x0;b|");

    (void)state;
    assert_null(hy_variable_unique_name(ctx, hy_core_variable(core)));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_TARGET);
    hy_close(ctx);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_handle_of_another_type_is_refused),
        cmocka_unit_test(test_a_missing_file_is_not_checked),
        cmocka_unit_test(test_a_null_handle_leaves_the_error_standing),
        cmocka_unit_test(test_a_null_context_is_out_of_memory),
        cmocka_unit_test(test_what_takes_no_context_gives_nothing),
        cmocka_unit_test(test_a_callback_must_return_syntax),
        cmocka_unit_test(test_a_macro_fails_for_its_first_reason),
        cmocka_unit_test(test_an_error_names_its_limit),
        cmocka_unit_test(test_an_error_tells_whether_to_read_on),
        cmocka_unit_test(test_only_the_hosts_own_text_is_incomplete),
        cmocka_unit_test(test_refused_output_ends_the_call),
        cmocka_unit_test(test_numbers_from_text),
        cmocka_unit_test(test_a_unique_name_is_never_cut_short),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
