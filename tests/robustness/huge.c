/*
 * huge.c: huge programs expand, print and run on a stack of 256 KiB, in linear work.
 *
 *     huge [SIZE [PATTERN]]    tries all giants, or those whose names match, at this size
 */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <libhygiene.h>

#include "giants.h"
#include "interpreter.h"
#include "rows.h"

/* Recursion over USUAL_SIZE levels overflows the stack, as a slow build has larger frames. */
enum {
    FULL_SIZE = 1000000 / SLOWDOWN,
    USUAL_SIZE = SLOWDOWN > 1 ? 4000 : 10000,
    STACK_SIZE = 256 << 10,
    GROWTH = 8,
    MOST_WORK_GROWTH = 2 * GROWTH
};

static size_t size_under_test;

typedef struct Job {
    hy_context *ctx;
    const char *text, *host;
    unsigned linking;
    bool succeeded;
    char output[32];
} Job;

static bool capture(int port, const char *text, size_t length, void *data)
{
    Job *job = data;

    (void)port;
    snprintf(job->output, sizeof job->output, "%.*s", (int)length, text);
    return true;
}

static bool discard(int port, const char *text, size_t length, void *data)
{
    (void)port, (void)text, (void)length, (void)data;
    return true;
}

/* Whether `core` can be had in each other form. The JSON goes in pieces, as it may pass 2 GB. */
static bool converts(hy_context *ctx, const hy_core *core)
{
    bool converted = true;

    for (int form = 0; converted && form < 3; form++) {
        size_t pool = hy_pool_open(ctx);
        converted = form == 0   ? hy_core_write(ctx, core, HY_FORMAT_JSON, discard, NULL) == HY_OK
                    : form == 1 ? hy_flatten(ctx, core) != NULL
                                : hy_write(ctx, hy_core_to_syntax(ctx, core)) != NULL;
        hy_pool_close(ctx, pool);
    }
    return converted;
}

/* The expansion of the job's program as text, which the caller frees; NULL on failure. */
static char *expand_and_print(const Job *job)
{
    hy_context *ctx = job->ctx;

    if (job->host && hy_describe(ctx, hy_read(ctx, job->host, HY_TERMINATED, NULL)) != HY_OK)
        return NULL;
    hy_set_linking(ctx, job->linking);
    hy_core *core = hy_expand_program(ctx, hy_read(ctx, job->text, HY_TERMINATED, "huge.scm"));
    bool converted = job->linking ? hy_core_to_text(ctx, core, HY_FORMAT_SOURCE_MAP) != NULL
                                  : converts(ctx, core);
    const char *text = converted ? hy_core_to_text(ctx, core, HY_FORMAT_SCHEME) : NULL;
    char *copy = text ? malloc(strlen(text) + 1) : NULL;
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

/* Running the printed expansion shows that it is right, and takes the evaluator as deep. */
static void *do_job(void *data)
{
    Job *job = data;
    hy_context *ctx = job->ctx;
    size_t pool = hy_pool_open(ctx);
    char *expansion = expand_and_print(job);

    hy_pool_close(ctx, pool);
    hy_set_output(ctx, capture, job);
    job->succeeded =
        expansion && hy_run(ctx, hy_read(ctx, expansion, HY_TERMINATED, "core.scm"), NULL) == HY_OK;
    free(expansion);
    return NULL;
}

static void do_on_small_stack(Job *job, void *(*work)(void *job))
{
    pthread_attr_t attributes;
    pthread_t thread;

    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, STACK_SIZE), 0);
    assert_int_equal(pthread_create(&thread, &attributes, work, job), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

/* At full size, the conversions or a million reports can pass the default limits. */
static void make_room(hy_context *ctx, size_t size)
{
    if (size <= FULL_SIZE / GROWTH)
        return;
    hy_set_limit(ctx, HY_LIMIT_MEMORY, 0);
    hy_set_limit(ctx, HY_LIMIT_WORK, (uint64_t)size * 50000);
}

/* Returns the work that it took. */
static uint64_t try_giant(const Giant *giant, size_t size, unsigned linking)
{
    char *text = make_giant(giant, size);
    Job job = {.ctx = hy_open(NULL, NULL), .text = text, .host = giant->host, .linking = linking};

    assert_non_null(text);
    make_room(job.ctx, size);
    do_on_small_stack(&job, do_job);
    uint64_t work = hy_usage(job.ctx, HY_LIMIT_WORK);
    if (!job.succeeded)
        print_error("%.500s\n", hy_last_error(job.ctx)->report);
    hy_close(job.ctx);
    free(text);
    assert_true(job.succeeded);
    assert_int_equal(strtoul(job.output, NULL, 10), size);
    return work;
}

static void check_growth(const Giant *giant, unsigned linking)
{
    uint64_t small = try_giant(giant, size_under_test / GROWTH, linking);

    assert_in_range(try_giant(giant, size_under_test, linking), small, small * MOST_WORK_GROWTH);
}

static void test_giant(void **state)
{
    check_growth(*state, 0);
}

/* Each of the forms that readable output makes, as a separate unit with a source map. */
static const Giant readable_giants[] = {
    {"readable calls", "(write {(+ 1 }0{)})", NULL},
    {"readable lets", "(define x 0) (write {(let ((x (+ x 1))) }x{)})", NULL},
    {"readable loops", "(write {(let k ((x (+ 1 }0{))) x)})", NULL},
    {"readable bodies", "{(define (f) }(define (f) $){ (f))} (write (f))", NULL},
};

static void test_readable_giant(void **state)
{
    check_growth(*state, HY_LINK_SEPARATE | HY_LINK_READABLE);
}

typedef struct Reentry {
    const char *name, *text;
} Reentry;

static const Reentry reentries[] = {
    {"transformers in macroexpand-all",
     "(import (rnrs) (hygiene lisp))"
     "(define-macro (m) (macroexpand-all '(let-syntax ((k (lambda (form) (m)))) 1))) (m)"},
    {"macroexpand-all",
     "(import (rnrs) (hygiene lisp)) (define-macro (m) (macroexpand-all '(list (m)))) (m)"},
    {"transformers in eval",
     "(define (f) (eval `(let-syntax ((k (,f))) 1) (environment '(rnrs)))) (define-macro (m) (f))"
     "(m)"},
    {"macroexpand", "(import (rnrs) (hygiene lisp)) (define-macro (m) (macroexpand '(m))) (m)"},
};

static void test_the_nesting_limit_fits_the_stack(void **state)
{
    Job job = {.ctx = hy_open(NULL, NULL), .text = ((const Reentry *)*state)->text};

    do_on_small_stack(&job, do_job);
    assert_false(job.succeeded);
    if (!strstr(hy_last_error(job.ctx)->message, "nesting limit"))
        fail_msg("%s", hy_last_error(job.ctx)->report);
    hy_close(job.ctx);
}

/* The interpreter converts nothing deep, so this also shows that operands stay wrapped. */
static void *expand_on_own_evaluator(void *data)
{
    Job *job = data;
    hy_context *ctx = job->ctx;

    job->succeeded = attach_interpreter(ctx) &&
                     hy_describe(ctx, hy_read(ctx, job->host, HY_TERMINATED, NULL)) == HY_OK &&
                     hy_expand_program(ctx, hy_read(ctx, job->text, HY_TERMINATED, "huge.scm"));
    return NULL;
}

static void test_a_giant_passes_through_the_hosts_evaluator(void **state)
{
    static const Giant giant = {
        "",
        "(define-syntax m (lambda (x) (syntax-case x () ((_ a b ...) #'(list a b ...)))))"
        "(m {(+ }0{)}{ 1})",
        INTERPRETER_HOST("")};
    char *text = make_giant(&giant, FULL_SIZE);
    Job job = {.ctx = hy_open(NULL, NULL), .text = text, .host = giant.host};

    (void)state;
    do_on_small_stack(&job, expand_on_own_evaluator);
    if (!job.succeeded)
        fail_msg("%.500s", hy_last_error(job.ctx)->report);
    hy_close(job.ctx);
    free(text);
}

/* Each inherits from the one before, and only the last is kept. */
static void *expand_in_a_chain_of_environments(void *data)
{
    Job *job = data;
    hy_context *ctx = job->ctx;
    size_t pool = hy_pool_open(ctx);
    hy_env *env = hy_env_new(ctx, 0);

    for (size_t i = 0; i < FULL_SIZE; i++)
        env = hy_env_beside(ctx, env, HY_ENV_INHERITS);
    hy_keep(ctx, env);
    hy_pool_close(ctx, pool);
    hy_collect(ctx);
    hy_core *core = hy_expand(ctx, env, hy_read(ctx, job->text, HY_TERMINATED, "huge.scm"));
    job->succeeded = hy_core_write(ctx, core, HY_FORMAT_SCHEME, capture, job) == HY_OK &&
                     hy_names(ctx, env, NULL, NULL);
    return NULL;
}

static void test_a_name_is_inherited_from_afar(void **state)
{
    Job job = {.ctx = hy_open(NULL, NULL), .text = "(when a b)"};

    (void)state;
    do_on_small_stack(&job, expand_in_a_chain_of_environments);
    if (!job.succeeded)
        fail_msg("%.500s", hy_last_error(job.ctx)->report);
    assert_string_equal(job.output, "(if a b)\n");
    hy_close(job.ctx);
}

static const Giant faulty_giants[] = {
    {"many errors on one line", "(import (rnrs)) {(define (f$) (if) (g$))}", NULL},
    {"deep errors", "(import (rnrs)) {(let ((x (if))) (list x y }0{))}", NULL},
    {"a deep list that is not closed", "(define x '{(}{)}", NULL},
    {"a deep mismatch", "(define-syntax m (syntax-rules () ((_ {(}1{)}) 0))) (m {(}2{)})", NULL},
    {"many made names", "(import (rnrs)) (define-record-type r (fields{ x$})) {r-x$ }(if)", NULL},
};

static void *check_job(void *data)
{
    Job *job = data;
    const hy_findings *found =
        hy_check(job->ctx, NULL, hy_string(job->ctx, job->text, HY_TERMINATED), "huge.scm");

    job->succeeded =
        found && found->error_count > 0 && hy_last_error(job->ctx)->status != HY_ERR_LIMIT;
    return NULL;
}

static uint64_t check_giant(const Giant *giant, size_t size)
{
    char *text = make_giant(giant, size);
    Job job = {.ctx = hy_open(NULL, NULL), .text = text};

    make_room(job.ctx, size_under_test);
    do_on_small_stack(&job, check_job);
    if (!job.succeeded)
        print_error("%.500s\n", hy_last_error(job.ctx)->message);
    uint64_t work = hy_usage(job.ctx, HY_LIMIT_WORK);
    hy_close(job.ctx);
    free(text);
    assert_true(job.succeeded);
    return work;
}

static void test_a_faulty_giant_is_checked(void **state)
{
    uint64_t small = check_giant(*state, size_under_test / GROWTH);

    assert_in_range(check_giant(*state, size_under_test), small, small * MOST_WORK_GROWTH);
}

int main(int count, char **arguments)
{
    size_under_test = count > 1 ? strtoul(arguments[1], NULL, 10) : USUAL_SIZE;
    if (count > 2)
        cmocka_set_test_filter(arguments[2]);
    int failed = RUN_ROWS(test_giant, giants, giant_count);
    failed += RUN_ROWS(test_readable_giant, readable_giants, COUNT_OF(readable_giants));

    failed += RUN_ROWS(test_a_faulty_giant_is_checked, faulty_giants, COUNT_OF(faulty_giants));
    if (count > 1)
        return failed;
    const struct CMUnitTest others[] = {
        cmocka_unit_test(test_a_giant_passes_through_the_hosts_evaluator),
        cmocka_unit_test(test_a_name_is_inherited_from_afar)};
    failed += cmocka_run_group_tests(others, NULL, NULL);
    size_under_test = FULL_SIZE;
    failed += RUN_ROWS(test_giant, giants, PLAIN_GIANTS);
    failed += RUN_ROWS(test_readable_giant, readable_giants, 1);
    return failed + RUN_ROWS(test_the_nesting_limit_fits_the_stack, reentries, COUNT_OF(reentries));
}
