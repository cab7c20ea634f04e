/* environments.c: one form at a time, and one library at a time. */
#include "support.h"

#define MACRO(name, result) "(define-syntax " name " (syntax-rules () ((_) " result ")))"

static hy_syntax *load_library(hy_context *ctx, const char *path, void *data)
{
    static const char *const files[][2] = {
        {"lib/a.sld", "(define-library (a) (import (scheme base)) (export f m) (begin"
                      "  (define-syntax hide (syntax-rules () ((_ m)"
                      "    (begin (define f 1) (define-syntax m (syntax-rules () ((_) f)))))))"
                      "  (hide m) (define (f) 2)))"},
        {"lib/b.sld", "(define-library (b) (import (scheme base) (a)) (export g)"
                      "  (begin (define g (f (m)))))"},
        {"lib/bad.sld", "(define-library (bad) (import (scheme base) (a)) (begin (if)))"},
    };

    (void)data;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strcmp(path, files[i][0]) == 0)
            return hy_string(ctx, files[i][1], HY_TERMINATED);
    return hy_boolean(ctx, false);
}

static hy_context *open_with_libraries(void)
{
    hy_context *ctx = open_host(HOST(""));

    hy_set_loader(ctx, load_library, NULL);
    expect_ok(ctx, hy_add_library_path(ctx, "lib"));
    return ctx;
}

#define LIBRARY_A "(define f.1@a 1) (define f@a (lambda () 2))"

static void test_a_session(void **state)
{
    static const char *const steps[][2] = {
        {"", ""},
        {MACRO("m", "1"), ""},
        {"(m)", "1"},
        {MACRO("m", "(later)") "(m)", "(later)"},
        {MACRO("later", "3") "(m)", "3"},
        {"(define m 4) m", "(define m 4) m"},
        {"(define m 5)", "(define m 5)"},
        {"(define (twice x) (* 2 x))", "(define twice (lambda (x.1) (* 2 x.1)))"},
        {"(define-syntax n (lambda (x) (twice 2))) (n)", "4"},
        {"(define (twice x) 0) (n)", "(define twice (lambda (x.1) 0)) 0"},
        /* A call that fails keeps nothing. */
        {"(define (twice x) 1) " MACRO("k", "6") "(define if 1) (import (a)) (n) (let)",
         "1:96: malformed let"},
        {"(n) (k) (if f 1 2)", "0 (k) (if f 1 2)"},
        {"(import (a) (bad))", "1:57: malformed if"},
        {"m", "m"},
        {"(define-library (c) (export)) (if)", "1:31: malformed if"},
        {"(import (c))", "1:9: cannot find the library (c)"},
        /* A library comes once. */
        {"(import (a)) (m)", LIBRARY_A " f.1@a"},
        {"(import (prefix (a) a:)) (a:f)", "(f@a)"},
        {"(define f 7) (a:f f)", "(define f.1 7) (f@a f.1)"},
    };
    hy_context *ctx = open_with_libraries();
    hy_env *env = hy_env_new(ctx, 0);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        expect_in(ctx, env, steps[i][0], steps[i][1]);
    expect_in(ctx, hy_env_new(ctx, 0), "(n) (import (a)) (f)", LIBRARY_A " (n) (f@a)");
    hy_close(ctx);
}

static void test_an_empty_strict_environment(void **state)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, HY_ENV_EMPTY | HY_ENV_STRICT);

    expect_in(ctx, env, "(lambda)", "1:2: unbound identifier lambda");
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_UNBOUND);
    assert_int_equal(hy_import(ctx, env, "(scheme base) (nowhere)"), HY_ERR_LIBRARY);
    expect_in(ctx, env, "car", "1:1: unbound identifier car");
    expect_ok(ctx, hy_import(ctx, env, "(rename (only (scheme base) lambda define) (lambda fn))"));
    expect_ok(ctx, hy_define_variable(ctx, env, "print", NULL, state));
    assert_ptr_equal(hy_variable_pointer(hy_core_variable(last_form(ctx, env, "print"))), state);
    expect_in(ctx, env, "(define f (fn () (g))) (define g print)",
              "(define f (lambda () (g))) (define g print)");
    expect_in(ctx, env, "(define h (fn () (i)))", "1:19: unbound identifier i");
    expect_in(ctx, env, "h", "1:1: unbound identifier h");
    expect_ok(ctx, hy_import(ctx, env, "(only (hygiene script) import)"));
    expect_in(ctx, env, "(car 1) (import (only (scheme base) car))", "1:17: car is imported here");

    assert_int_equal(hy_define_syntax(ctx, env, "print", "(syntax-rules)"), HY_ERR_SYNTAX);
    expect_ok(ctx, hy_define_syntax(ctx, env, "say", "(syntax-rules () ((_ x) (if x (print x))))"));
    expect_in(ctx, env, "(fn (print) (say print))",
              "(lambda (print.1) (if print.1 (print print.1)))");
    assert_string_equal(hy_write(ctx, hy_expand_step(ctx, env, hy_car(read_all(ctx, "(say 1)")))),
                        "(if 1 (print 1))");
    hy_close(ctx);
}

static void test_a_library_from_an_environment(void **state)
{
    hy_context *ctx = open_host(HOST("(imports as-needed)"));
    hy_env *library = hy_env_new(ctx, HY_ENV_EMPTY), *env = hy_env_new(ctx, 0);

    expect_ok(ctx, hy_define_variable(ctx, library, "draw", NULL, state));
    expect_ok(ctx, hy_define_syntax(ctx, library, "dot", "(syntax-rules () ((_) (draw 0)))"));
    assert_int_equal(hy_define_library(ctx, library, "gui"), HY_ERR_SYNTAX);
    expect_ok(ctx, hy_define_library(ctx, library, "(gui (2))"));
    expect_in(ctx, env, "(import (only (gui (2)) dot)) (lambda (draw) (dot))",
              "(import (only (gui) draw)) (lambda (draw.1) (draw 0))");
    hy_variable *draw = hy_core_variable(hy_core_child(last_form(ctx, env, "(dot)"), 0));
    assert_ptr_equal(hy_variable_pointer(draw), state);
    assert_string_equal(hy_write(ctx, hy_variable_library(draw)), "(gui)");
    assert_null(hy_expand_library(ctx, "(gui)"));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_LIBRARY);
    hy_close(ctx);
}

static void test_separate_libraries_agree_on_names(void **state)
{
    hy_context *one = open_with_libraries(), *other = open_with_libraries();

    (void)state;
    expect_in(other, hy_env_new(other, 0), "(lambda (x) x)", "(lambda (x.1) x.1)");
    hy_core *a = hy_expand_library(one, "(a)"), *b = hy_expand_library(other, "(b)");
    expect_outcome(one, "(a)", a, LIBRARY_A);
    expect_outcome(other, "(b)", b, "(define g@b (f@a f.1@a))");
    hy_core *hidden = hy_core_child(hy_core_child(hy_core_child(b, 0), 0), 1);
    assert_string_equal(hy_variable_unique_name(other, hy_core_variable(hidden)),
                        hy_variable_unique_name(one, hy_core_variable(hy_core_child(a, 0))));
    hy_close(one);
    hy_close(other);
}

static void test_a_variable_cannot_pass_for_a_core_form(void **state)
{
    hy_context *ctx = open_host(HOST("(procedures (rename list begin))"));
    hy_env *empty = hy_env_new(ctx, HY_ENV_EMPTY);

    (void)state;
    expect_in(ctx, empty, "(if 1 2)", "1:2: the target test would take the variable if for its");
    expect_in(ctx, hy_env_new(ctx, 0), "(list)", "1:2: the target test would take the variable");
    assert_int_equal(hy_core_kind(last_form(ctx, empty, "(if 1 2)")), HY_CORE_CALL);
    hy_close(ctx);
}

static void test_a_transformer_cannot_change_its_output_later(void **state)
{
    hy_context *ctx = open_host(HOST(""));
    hy_env *env = hy_env_new(ctx, 0);

    (void)state;
    expect_in(ctx, env,
              "(define-syntax m (let ((s (string #\\a)) (b (bytevector 0))) (lambda (x)"
              "  (string-set! s 0 (integer->char (+ 1 (char->integer (string-ref s 0)))))"
              "  (bytevector-u8-set! b 0 (+ 1 (bytevector-u8-ref b 0)))"
              "  (syntax-case x () ((_) s) ((_ 1) #`(f #,s)) ((_ 2) (list #'f b))))))"
              "(m) (m 1) (m 2) (m 2)",
              "\"b\" (f \"c\") (f (quote #u8(3))) (f (quote #u8(4)))");
    hy_close(ctx);
}

static void test_wrong_arguments(void **state)
{
    hy_context *ctx = open_host(NULL);

    (void)state;
    assert_null(hy_env_new(ctx, 64));
    assert_int_equal(hy_import(ctx, NULL, "(rnrs)"), HY_ERR_USAGE);
    hy_env *env = hy_env_new(ctx, 0);
    assert_int_equal(hy_import(ctx, env, NULL), HY_ERR_USAGE);
    assert_int_equal(hy_define_variable(ctx, env, "\xff", NULL, NULL), HY_ERR_USAGE);
    assert_int_equal(hy_define_variable(ctx, env, "x", "function", NULL), HY_ERR_USAGE);
    assert_int_equal(hy_define_syntax(ctx, env, "m", "a b"), HY_ERR_USAGE);
    assert_int_equal(hy_define_procedure(ctx, env, "p", NULL, NULL), HY_ERR_USAGE);
    assert_null(hy_expand(ctx, env, hy_integer(ctx, 1)));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_USAGE);
    assert_null(hy_expand(ctx, env, read_all(ctx, "(")));
    assert_int_equal(hy_last_error(ctx)->status, HY_ERR_READ);
    hy_close(ctx);
}

/* Raise `limit` from `start` until a call that changes much succeeds; it fails everywhere on the
 * way. */
static void expect_all_or_nothing(hy_limit limit, uint64_t step)
{
    static const char changes[] =
        "(define m 1) (import (only (b) g)) (define (f) 2) (define-syntax n (lambda (x)"
        "  (vector-length (make-vector 200000 (f))))) (n)";
    hy_context *ctx = open_with_libraries();
    hy_env *env = hy_env_new(ctx, 0);
    hy_syntax *forms = read_all(ctx, changes);
    hy_core *program = NULL;
    uint64_t failures = 0;

    expect_in(ctx, env, MACRO("m", "0"), "");
    for (; !program; failures++) {
        size_t pool = hy_pool_open(ctx);
        expect_in(ctx, env, "(m) (n) g", "0 (n) g");
        hy_pool_close(ctx, pool);
        uint64_t start = limit == HY_LIMIT_MEMORY ? hy_usage(ctx, limit) : 1;
        hy_set_limit(ctx, limit, start + failures * step + failures * failures * step / 64);
        program = hy_expand(ctx, env, forms);
        hy_set_limit(ctx, limit, 0);
        assert_true(program || hy_last_error(ctx)->status == HY_ERR_LIMIT);
    }
    assert_true(failures > 10);
    expect_outcome(ctx, changes, program,
                   LIBRARY_A
                   " (define g@b (f@a f.1@a)) (define m 1) (define f (lambda () 2)) 200000");
    hy_close(ctx);
}

static void test_running_out_changes_nothing(void **state)
{
    (void)state;
    expect_all_or_nothing(HY_LIMIT_WORK, 16);
    expect_all_or_nothing(HY_LIMIT_MEMORY, 8192);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_session),
        cmocka_unit_test(test_an_empty_strict_environment),
        cmocka_unit_test(test_a_library_from_an_environment),
        cmocka_unit_test(test_separate_libraries_agree_on_names),
        cmocka_unit_test(test_a_variable_cannot_pass_for_a_core_form),
        cmocka_unit_test(test_a_transformer_cannot_change_its_output_later),
        cmocka_unit_test(test_wrong_arguments),
        cmocka_unit_test(test_running_out_changes_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
