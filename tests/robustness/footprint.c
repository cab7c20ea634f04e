/* footprint.c: a context starts small, and a million forms through it leave its memory flat. */
#include <stdio.h>
#include <string.h>

#include "meter.h"
#include "rows.h"

enum { FORMS = 1000000 / SLOWDOWN, WARMING_FORMS = FORMS / 4, SLACK = 512 << 10 };

/* The nth form is `before`, n, and `after`. */
typedef struct Stream {
    const char *name, *before, *after;
    hy_status status;
} Stream;

static const Stream streams[] = {
    {"new local names", "(lambda (x", ") (swap! a b))", HY_OK},
    {"redefinitions", "(define (f) (by-procedure \"", "\"))", HY_OK},
    {"redefined macros", "(define-syntax m (syntax-rules () ((_) 'x", ")))", HY_OK},
    {"failures", "(begin (define x", " 1) (if))", HY_ERR_SYNTAX},
};

static hy_status expand_text(hy_context *ctx, hy_env *env, const char *text)
{
    size_t pool = hy_pool_open(ctx);
    hy_core *core = hy_expand(ctx, env, hy_read(ctx, text, HY_TERMINATED, "input"));
    bool succeeded = hy_core_to_text(ctx, core, HY_FORMAT_SCHEME) != NULL;

    hy_pool_close(ctx, pool);
    return succeeded ? HY_OK : hy_last_error(ctx)->status;
}

static void test_memory_stays_flat(void **state)
{
    const Stream *stream = *state;
    Meter meter = {0};
    hy_context *ctx = hy_open(metered_allocate, &meter);
    hy_env *env = hy_env_new(ctx, 0);
    const char *swap = "(syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t))))";
    const char *by_procedure = "(lambda (form) (syntax-case form () ((_ e) #'(list e))))";
    size_t early_peak = 0;

    assert_int_equal(hy_define_syntax(ctx, env, "swap!", swap), HY_OK);
    assert_int_equal(hy_define_syntax(ctx, env, "by-procedure", by_procedure), HY_OK);
    for (int n = 0; n < FORMS; n++) {
        char text[100];
        snprintf(text, sizeof text, "%s%d%s", stream->before, n, stream->after);
        if (expand_text(ctx, env, text) != stream->status)
            fail_msg("%s: %s", text, hy_last_error(ctx)->report);
        if (n == WARMING_FORMS)
            early_peak = meter.peak;
    }
    hy_close(ctx);
    assert_in_range(meter.peak, early_peak, early_peak + SLACK);
}

static void test_a_first_form_takes_under_a_mebibyte(void **state)
{
    Meter meter = {0};
    hy_context *ctx = hy_open(metered_allocate, &meter);
    hy_env *env = hy_env_new(ctx, HY_ENV_EMPTY);

    (void)state;
    assert_int_equal(hy_import(ctx, env, "(scheme base)"), HY_OK);
    assert_int_equal(expand_text(ctx, env, "(let ((x 1)) (cond (x => list) (else 2)))"), HY_OK);
    hy_close(ctx);
    assert_in_range(meter.peak, 1, 1 << 20);
}

static size_t peak_for(const char *text, bool holds_forms)
{
    Meter meter = {0};
    hy_context *ctx = hy_open(metered_allocate, &meter);

    assert_non_null(holds_forms ? hy_expand_program(ctx, hy_read(ctx, text, HY_TERMINATED, "input"))
                                : hy_expand_text(ctx, text, HY_TERMINATED, "input"));
    hy_close(ctx);
    return meter.peak;
}

static void test_forms_that_no_handle_holds_make_room_for_their_expansion(void **state)
{
    static const char form[] = "(display (let* ((a 1) (b a)) (cond ((f a) => g) (else (or a b)))))";
    enum { COUNT = 10000, LENGTH = sizeof form - 1 };
    char *text = test_calloc((size_t)COUNT * LENGTH + 1, 1);

    (void)state;
    for (size_t i = 0; i < COUNT; i++)
        memcpy(text + i * LENGTH, form, LENGTH);
    assert_in_range(peak_for(text, false), 1, peak_for(text, true) / 8 * 7);
    test_free(text);
}

/* Each program makes much that the context must not hold on to, whether it succeeds or not. */
static const struct {
    const char *name, *text;
} leavers[] = {
    {"endless bindings", "(define-syntax m (syntax-rules () ((_ x) (let ((t x)) (m t))))) (m 1)"},
    {"endless definitions",
     "(define-syntax m (syntax-rules () ((_ x) (begin (define t x) (m t))))) (m 1)"},
    {"a large constant beside a body", "(define-syntax big (let ((v (make-list 400000))) "
                                       "(lambda (form) (length v)))) (let () (define x 1) x)"},
    {"a large irritant",
     "(let-syntax ((m (lambda (form) (vector-ref (make-list 400000) 0)))) (m))"},
};

static void test_a_program_leaves_nothing_behind(void **state)
{
    const char *hungry = "(let-syntax ((m (lambda (form) (length (make-list 400000))))) (m))";

    (void)state;
    for (size_t i = 0; i < COUNT_OF(leavers); i++) {
        hy_context *ctx = hy_open(NULL, NULL);
        size_t pool = hy_pool_open(ctx);

        assert_int_equal(hy_set_limit(ctx, HY_LIMIT_MEMORY, 16 << 20), HY_OK);
        hy_expand_program(ctx, hy_read(ctx, leavers[i].text, HY_TERMINATED, "first"));
        hy_pool_close(ctx, pool);
        /* Garbage counts against the limit until a collection, which a failure brings on. */
        hy_expand_program(ctx, hy_read(ctx, hungry, HY_TERMINATED, "second"));
        hy_pool_close(ctx, pool);
        if (!hy_expand_program(ctx, hy_read(ctx, hungry, HY_TERMINATED, "second")))
            fail_msg("%s: %s", leavers[i].name, hy_last_error(ctx)->report);
        hy_close(ctx);
    }
}

static void test_small_garbage_makes_room_for_large(void **state)
{
    const char *text = "(define kept 0)"
                       "(do ((i 0 (+ i 1))) ((= i 1000000)) (set! kept (cons i i)))"
                       "(do ((i 0 (+ i 1))) ((= i 5000)) (set! kept (make-vector 1000 0)))";

    (void)state;
    for (uint64_t limit = 4 << 20; limit <= 32 << 20; limit *= 2) {
        hy_context *ctx = hy_open(NULL, NULL);
        hy_syntax *forms = hy_read(ctx, text, HY_TERMINATED, "input");

        hy_set_limit(ctx, HY_LIMIT_MEMORY, limit);
        if (hy_run(ctx, forms, NULL) != HY_OK)
            fail_msg("%s", hy_last_error(ctx)->report);
        hy_close(ctx);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_first_form_takes_under_a_mebibyte),
        cmocka_unit_test(test_forms_that_no_handle_holds_make_room_for_their_expansion),
        cmocka_unit_test(test_a_program_leaves_nothing_behind),
        cmocka_unit_test(test_small_garbage_makes_room_for_large),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);

    return failed + RUN_ROWS(test_memory_stays_flat, streams, COUNT_OF(streams));
}
