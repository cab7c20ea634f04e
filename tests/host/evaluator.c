/* Transformers on the host's own evaluator, and closures that the host calls. */
#include "interpreter.h"
#include "support.h"

typedef struct World {
    hy_context *ctx;
    Interpreter *interpreter;
    hy_env *env;
    char output[1024];
} World;

static bool capture(int port, const char *text, size_t length, void *data)
{
    World *world = data;
    size_t used = strlen(world->output);

    (void)port;
    snprintf(world->output + used, sizeof world->output - used, "%.*s", (int)length, text);
    return true;
}

static void open_world(World *world, const char *description)
{
    *world = (World){.ctx = open_host(description)};
    world->interpreter = attach_interpreter(world->ctx);
    world->env = hy_env_new(world->ctx, 0);
    assert_non_null(world->env);
    hy_set_output(interpreter_scheme(world->interpreter), capture, world);
}

/* Evaluate each form before the next is expanded. An error prints its message in brackets. */
static const char *load(World *world, const char *text)
{
    hy_context *ctx = world->ctx;

    for (hy_syntax *rest = read_all(ctx, text); hy_type_of(rest) == HY_PAIR; rest = hy_cdr(rest)) {
        size_t pool = hy_pool_open(ctx);
        hy_syntax *form = hy_car(rest);
        if (!interpret(world->interpreter, hy_expand(ctx, world->env, hy_list(ctx, &form, 1)))) {
            char message[256];
            int length = snprintf(message, sizeof message, "[%.200s]", hy_last_error(ctx)->message);
            capture(1, message, (size_t)length, world);
        }
        hy_pool_close(ctx, pool);
    }
    return world->output;
}

static void expect_rows(const char *description, const Row *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        World world;
        open_world(&world, description);
        if (strcmp(load(&world, rows[i].text), rows[i].want) != 0)
            fail_msg("%s: got\n%s\nwanted\n%s", rows[i].why, world.output, rows[i].want);
        hy_close(world.ctx);
    }
}

#define COUNTER                                                                      \
    "(define-library (counter) (export next!) (import (scheme base) (scheme write))" \
    "  (begin (define n (begin (display \"once \") 0)) (define (next!) (set! n (+ n 1)) n)))"

static void test_there_is_one_world(void **state)
{
    static const Row rows[] = {
        {"a live variable",
         "(define t (list 1)) (set-car! t 42) (define-syntax m (lambda (x) (car t))) (write (m))",
         "42"},
        {"an effect happens once",
         "(define id (begin (display \"t\") 7)) (define-syntax m (lambda (x) id)) (write (m))",
         "t7"},
        {"a transformer assigns",
         "(define n 0) (define-syntax m (lambda (x) (set! n (+ n 1)) n)) (m) (m) (write n)", "2"},
        {"one instance of a library",
         COUNTER "(import (counter)) (define-syntax m (lambda (x) (next!)))"
                 "(write (m)) (write (next!)) (write (m))",
         "once 123"},
        {"a library's transformer shares it",
         COUNTER "(define-library (user) (export m) (import (scheme base) (counter))"
                 "  (begin (define-syntax m (let ((n (next!))) (lambda (x) n)))))"
                 "(import (user) (counter)) (write (list (m) (next!)))",
         "once (1 2)"},
        {"definitions of the same form go ahead, in order and once",
         "(begin (define a (begin (display \"a\") 1)) (define (f) (+ a b)) (define b 2) (set! a 10)"
         "  (define c (display \"c\")) (define-syntax m (lambda (x) (f))) (write (m)) (write a))",
         "ac1210"},
        {"and those of the same library",
         "(define-library (l) (export m f g) (import (scheme base) (scheme write))"
         "  (begin (define-record-type cell (make-cell v) cell? (v cell-v set-cell-v!))"
         "    (define c (begin (display \"c\") (make-cell 0)))"
         "    (define (f) (set-cell-v! c (+ (cell-v c) 1)) (cell-v c))"
         "    (define-syntax m (lambda (x) (f))) (define (g) (list (m) (f)))))"
         "(import (l)) (write (g)) (write (m))",
         "c(1 2)3"},
        {"a helper serves transformers and run time",
         "(define (second x) (syntax-case x () ((_ a . rest) #'a))) (define-syntax m second)"
         "(write (list (m 5 6) (syntax->datum (second #'(p q))) (second '(1 (2)))))",
         "(5 q (2))"},
        {"an error leaves the context usable",
         "(define-syntax m (lambda (x) (error \"mine\" 1))) (m)"
         "(define-syntax v (lambda (x) (syntax-violation 'v \"bad\" x))) (v 1) (write (or 2))",
         "[mine 1][v: bad: (v 1)]2"},
        {"a bare symbol", "(define-syntax m (lambda (x) 'car)) (m)",
         "[the macro's output has the bare symbol car; datum->syntax makes an identifier]"},
        {"no procedure", "(define-syntax m (list 1))",
         "[a transformer must be a procedure, not (1)]"},
    };

    (void)state;
    expect_rows(INTERPRETER_HOST(""), rows, COUNT_OF(rows));
}

static void test_hygiene_is_exact(void **state)
{
    static const Row rows[] = {
        {"no capture either way",
         "(define-syntax m (lambda (x) (syntax-case x () ((_ a) #'(let ((t 1)) (list t a))))))"
         "(write (let ((t 2) (list vector)) (m t)))",
         "(1 2)"},
        {"templates are lists where R6RS says so",
         "(define-syntax m (lambda (x) (syntax-case x () ((_ (a ...) ... #(b ...))"
         "  #`(list #,@(map length #'((a ...) ...)) #,@(reverse #'(b ...)))))))"
         "(write (m (p q) () #(1 2)))",
         "(2 0 2 1)"},
        {"patterns on the host's data that holds wrapped syntax",
         "(define-syntax m (lambda (x) (syntax-case (list x x) (else)"
         "  (((_ #(v) else . r) (_ _ _ s ...)) #`(list v #,@#'r s ...)) (_ #''no))))"
         "(write (list (m #(1) else 2 3) (let ((else 0)) (m #(1) else))))",
         "((1 2 3 2 3) no)"},
        {"the procedures on identifiers",
         "(define-syntax m (lambda (x) (syntax-case x () ((k a) (with-syntax"
         "  (((t u) (generate-temporaries #'(a a))) (it (datum->syntax #'k 'it)))"
         "  #`(let ((t #,(bound-identifier=? #'t #'u)) (u #,(free-identifier=? #'a #'it)) (it 3))"
         "      (list t u a)))))))"
         "(write (m it))",
         "(#f #t 3)"},
        {"kept syntax keeps its meaning",
         "(define kept #f)"
         "(define-syntax keep (lambda (x) (syntax-case x () ((_ e) (set! kept #'e) 0))))"
         "(define-syntax use (lambda (x) kept))"
         "(write (let ((v 1)) (list (keep (+ v 0)) (let ((v 2)) (use)))))",
         "(0 1)"},
        {"identifier macros",
         "(define p (list 1)) (define-syntax head (identifier-syntax (_ (car p))"
         "  ((set! _ e) (set-car! p e)))) (set! head 2) (write head)",
         "2"},
        {"a Lisp macro takes inserted names for symbols",
         "(define-macro (m a b) `(list ,(symbol? a) ,(eq? a b) (let ((t 0)) ,a)))"
         "(define-syntax n (syntax-rules () ((_) (let ((t 1)) (m t t))))) (write (n))",
         "(#t #t 1)"},
        {"but knows a word that another macro inserted, and gives it back as it came",
         "(define-macro (m word name) (if (eq? word 'up) `(define ,name 1) 0))"
         "(define-syntax n (syntax-rules () ((_ e) (let () (m up t) (list t e)))))"
         "(define t 2) (write (n t))",
         "(1 2)"},
        {"meta definitions and compile-time values",
         "(import (hygiene modules)) (meta define (triple n) (* 3 n))"
         "(define-syntax v (make-compile-time-value (triple 2)))"
         "(define-syntax m (lambda (x) (lambda (lookup) (lookup #'v)))) (write (m))",
         "6"},
        {"explicit renaming",
         "(import (srfi 211 explicit-renaming))"
         "(define-syntax m (er-macro-transformer (lambda (f r c)"
         "  `(,(r 'let) ((,(r 't) ,(c (cadr f) (r 'else)))) (,(r 'list) ,(r 't) t)))))"
         "(write (let ((t 2) (let 0)) (m else)))",
         "(#t 2)"},
        {"properties",
         "(import (srfi 213)) (define key 0) (define-property key key (lambda () 5))"
         "(define-syntax m (lambda (x) (lambda (lookup) ((lookup #'key #'key))))) (write (m))",
         "5"},
    };

    (void)state;
    expect_rows(INTERPRETER_HOST(""), rows, COUNT_OF(rows));
}

static void test_a_transformer_may_use_the_hosts_forms(void **state)
{
    static const Row rows[] = {
        {"here do, under another name",
         "(define-syntax m (lambda (x) (let ((n 0)) (repeat ((i 0 (+ i 1))) ((= i 3)) (set! n i))"
         "  n))) (write (m))",
         "2"},
    };

    (void)state;
    expect_rows(INTERPRETER_HOST("(form do () ((_ ((x a s)) (t) b) ((x binder) (s expr x)"
                                 "  (t expr x) (b expr x))))"
                                 "(environment (import (hygiene script)"
                                 "  (rename (hygiene host) (do repeat))))"),
                rows, COUNT_OF(rows));
}

/* The work of both contexts for `count` operands or levels. */
static uint64_t work_of(const char *macro, const char *open, const char *each, const char *close,
                        size_t count)
{
    World world;
    char *text = calloc(count, 16), *end = text;

    open_world(&world, INTERPRETER_HOST(""));
    load(&world, macro);
    end += sprintf(end, "%s", open);
    for (size_t i = 0; i < count; i++)
        end += sprintf(end, "%s", each);
    for (size_t i = 0; i < (*open ? 1 : count); i++)
        end += sprintf(end, "%s", close);
    hy_context *scheme = interpreter_scheme(world.interpreter);
    uint64_t before = hy_usage(world.ctx, HY_LIMIT_WORK) + hy_usage(scheme, HY_LIMIT_WORK);
    if (!hy_expand(world.ctx, world.env, read_all(world.ctx, text)))
        fail_msg("%s", hy_last_error(world.ctx)->report);
    uint64_t work = hy_usage(world.ctx, HY_LIMIT_WORK) + hy_usage(scheme, HY_LIMIT_WORK) - before;
    hy_close(world.ctx);
    free(text);
    return work;
}

static void test_the_work_is_linear(void **state)
{
    static const struct {
        const char *why, *macro, *open, *each, *close;
    } rows[] = {
        {"recursion on the operands",
         "(define-syntax m (lambda (x) (syntax-case x () ((_) 0) ((_ a b ...) #'(+ a (m b "
         "...))))))",
         "(m", " 1", ")"},
        {"nested uses, through a helper",
         "(define (help x) (syntax-case x () ((_ a) #'(- a)) (_ 0))) (define-syntax m help)", "",
         "(m ", ")"},
        {"a loop that builds nested syntax",
         "(define-syntax m (lambda (x) (syntax-case x () ((_ a ...)"
         "  (let loop ((l #'(a ...))) (syntax-case l () (() #'()) ((a . r) #`(a . #,(loop "
         "#'r)))))))))",
         "(m +", " 1", ")"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        uint64_t small = work_of(rows[i].macro, rows[i].open, rows[i].each, rows[i].close, 200);
        uint64_t large = work_of(rows[i].macro, rows[i].open, rows[i].each, rows[i].close, 2000);
        if (large > 13 * small)
            fail_msg("%s: %lu, then %lu", rows[i].why, (unsigned long)small, (unsigned long)large);
    }
}

static void test_programs_share_the_top_level(void **state)
{
    const char *program = "(import (scheme base) (scheme write) (counter))"
                          "(define-syntax m (lambda (x) (next!))) (define v (m)) (write v)";
    World world;

    (void)state;
    open_world(&world, INTERPRETER_HOST("(names source)"));
    load(&world, COUNTER "(define v 'mine)");
    for (int i = 0; i < 2; i++)
        assert_non_null(interpret(world.interpreter,
                                  hy_expand_program(world.ctx, read_all(world.ctx, program))));
    assert_string_equal(load(&world, "(write v)"), "once 12mine");
    hy_close(world.ctx);
}

static hy_syntax *load_counter(hy_context *ctx, const char *path, void *data)
{
    (void)data;
    return strcmp(path, "counter.sld") == 0 ? hy_string(ctx, COUNTER, HY_TERMINATED)
                                            : hy_boolean(ctx, false);
}

static void test_a_library_that_has_run_outlives_a_failure(void **state)
{
    World world;

    (void)state;
    open_world(&world, INTERPRETER_HOST(""));
    hy_set_loader(world.ctx, load_counter, NULL);
    expect_ok(world.ctx, hy_add_library_path(world.ctx, ""));
    assert_string_equal(load(&world, "(begin (import (counter)) (define-syntax m (next!)))"
                                     "(import (counter)) (write (next!))"),
                        "once [a transformer must be a procedure, not 1]2");
    hy_close(world.ctx);
}

static void test_the_hosts_macros_keep_hygiene(void **state)
{
    const char *macro = "(lambda (form) (if (pair? form) `(let ((t 0)) ,(cadr form)) ''alone))";
    World world;

    (void)state;
    open_world(&world, INTERPRETER_HOST(""));
    hy_syntax *procedure =
        interpret_forms(world.interpreter, world.env, read_all(world.ctx, macro));
    expect_ok(world.ctx, hy_define_lisp_macro(world.ctx, world.env, "m", procedure));
    assert_string_equal(load(&world, "(define-syntax n (syntax-rules () ((_) (let ((t 1)) (m t)))))"
                                     "(write (list (n) (m t) m))"),
                        "(1 0 alone)");
    assert_int_equal(hy_define_lisp_macro(world.ctx, world.env, "m", read_all(world.ctx, "1")),
                     HY_ERR_USAGE);
    hy_close(world.ctx);
}

static void test_runaways_end(void **state)
{
    static const Row rows[] = {
        {"rewriting", "(define-syntax m (lambda (x) x)) (m)", "[the work limit"},
        {"growing", "(define-syntax m (lambda (x) #`(m #,x #,x))) (m)", "[the work limit"},
        {"nesting", "(import (hygiene lisp)) (define-macro (m) (macroexpand '(m))) (m)",
         "[the nesting limit"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        World world;
        open_world(&world, INTERPRETER_HOST(""));
        expect_ok(world.ctx, hy_set_limit(world.ctx, HY_LIMIT_WORK, 300000));
        if (!strstr(load(&world, rows[i].text), rows[i].want) ||
            !strstr(load(&world, "(write (let-syntax ((k (lambda (x) 42))) (k)))"), "]42"))
            fail_msg("%s: %s", rows[i].why, world.output);
        hy_close(world.ctx);
    }
}

static hy_syntax *evaluate_nothing(hy_context *ctx, hy_core *program, void *data)
{
    (void)ctx, (void)program;
    return data;
}

static void test_null_brings_back_the_built_in_evaluator(void **state)
{
    hy_context *ctx = open_host(NULL);

    (void)state;
    expect_ok(ctx, hy_set_evaluator(ctx, evaluate_nothing, NULL));
    expect_ok(ctx, hy_set_evaluator(ctx, NULL, NULL));
    hy_core *form =
        last_form(ctx, hy_env_new(ctx, 0), "(define-syntax m (lambda (x) (* 6 7))) (m)");
    assert_int_equal(hy_to_integer(hy_core_value(form)), 42);
    hy_close(ctx);
}

static void test_wrong_uses_are_refused(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_syntax *one = hy_integer(ctx, 1), *macro = read_all(ctx, "(define-syntax m car)");

    (void)state;
    expect_ok(ctx, hy_set_evaluator(ctx, evaluate_nothing, NULL));
    assert_int_equal(hy_run(ctx, macro, NULL), HY_ERR_USAGE);
    assert_null(hy_expand(ctx, hy_env_new(ctx, 0), macro));
    expect_error(ctx, "silence", "1:18: the host's evaluator failed without saying why");
    assert_int_equal(hy_set_evaluator(ctx, evaluate_nothing, NULL), HY_ERR_USAGE);
    assert_int_equal(hy_set_evaluator(ctx, NULL, NULL), HY_ERR_USAGE);
    assert_null(hy_apply(ctx, one, hy_list(ctx, NULL, 0)));
    expect_error(ctx, "hy_apply", "0:0: 1 is not a procedure");
    assert_null(hy_copy_of(ctx, macro, one));
    expect_error(ctx, "hy_copy_of", "0:0: the original must be an opaque");
    assert_null(hy_procedure(ctx, NULL, NULL, NULL));
    expect_error(ctx, "hy_procedure", "0:0: the procedure is NULL");
    hy_close(ctx);
}

/* ---- With the built-in evaluator ---- */

static hy_syntax *call_first(hy_context *ctx, hy_syntax *arguments, void *data)
{
    (void)data;
    return hy_apply(ctx, hy_car(arguments), hy_cdr(arguments));
}

static hy_syntax *give_procedure(hy_context *ctx, hy_syntax *arguments, void *data)
{
    (void)arguments;
    return hy_procedure(ctx, call_first, data, NULL);
}

static void test_the_host_calls_closures(void **state)
{
    static const Row rows[] = {
        {"a closure", "(let ((n 2)) (call (lambda (a) (* a n)) 21))", "42"},
        {"many arguments", "(call + 1 2 3 4 5)", "15"},
        {"its data stays its own", "(let ((p (list 1))) (call set-car! p 2) (car p))", "2"},
        {"syntax keeps its meaning", "(call cadr #'(a car))", "car"},
        {"a procedure as a value", "((give) (give) - 7)", "-7"},
        {"collection goes on",
         "(call (lambda () (do ((i 0 (+ i 1))) ((= i 400) i)"
         "  (make-vector 10000 0))))",
         "400"},
        {"an error", "(call car 1)", "1:1: car: expected a pair"},
        {"an escape", "(call/cc (lambda (k) (call k 1)))", "1:1: "},
        {"no procedure", "(call 1)", "1:1: 1 is not a procedure"},
    };
    hy_context *ctx = open_host(NULL);
    hy_env *env = hy_env_new(ctx, 0);
    char transformer[256];

    (void)state;
    expect_ok(ctx, hy_set_limit(ctx, HY_LIMIT_MEMORY, 8 << 20));
    expect_ok(ctx, hy_define_procedure(ctx, env, "call", call_first, NULL));
    expect_ok(ctx, hy_define_procedure(ctx, env, "give", give_procedure, NULL));
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        snprintf(transformer, sizeof transformer, "(lambda (x) %s)", rows[i].text);
        expect_ok(ctx, hy_define_syntax(ctx, env, "m", transformer));
        expect_outcome(ctx, rows[i].why, hy_expand(ctx, env, read_all(ctx, "(m)")), rows[i].want);
    }
    hy_close(ctx);
}

static void test_a_quoted_copy_gives_way_to_its_original(void **state)
{
    hy_context *ctx = open_host(NULL);
    hy_env *env = hy_env_new(ctx, 0);
    hy_syntax *forms = read_all(ctx, "(whole (1 2)) (part (1 2))");

    expect_ok(ctx, hy_define_syntax(ctx, env, "whole", "(syntax-rules () ((_ d) 'd))"));
    expect_ok(ctx, hy_define_syntax(ctx, env, "part", "(syntax-rules () ((_ (a . d)) 'd))"));
    size_t pool = hy_pool_open(ctx);
    for (hy_syntax *rest = forms; hy_car(rest); rest = hy_cdr(rest))
        assert_non_null(hy_copy_of(ctx, hy_car(hy_cdr(hy_car(rest))), hy_opaque(ctx, state, NULL)));
    expect_outcome(ctx, "in the pool", hy_expand(ctx, env, forms), "(quote #<opaque>) (quote (2))");
    hy_pool_close(ctx, pool);
    expect_outcome(ctx, "after it", hy_expand(ctx, env, forms), "(quote (1 2)) (quote (2))");
    hy_close(ctx);
}

static void test_procedures_may_have_a_prefix(void **state)
{
    static const Row rows[] = {
        {"the plain name is then free", "(define (cons) `(,car . ,cdr)) (display 1)",
         "(define cons.1 (lambda () (own:cons own:car tail))) (display 1)"},
    };

    (void)state;
    expect_programs(HOST("(procedures (prefix own:) cons car (rename cdr tail))"), rows,
                    COUNT_OF(rows));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_there_is_one_world),
        cmocka_unit_test(test_hygiene_is_exact),
        cmocka_unit_test(test_a_transformer_may_use_the_hosts_forms),
        cmocka_unit_test(test_the_work_is_linear),
        cmocka_unit_test(test_programs_share_the_top_level),
        cmocka_unit_test(test_a_library_that_has_run_outlives_a_failure),
        cmocka_unit_test(test_the_hosts_macros_keep_hygiene),
        cmocka_unit_test(test_runaways_end),
        cmocka_unit_test(test_null_brings_back_the_built_in_evaluator),
        cmocka_unit_test(test_wrong_uses_are_refused),
        cmocka_unit_test(test_the_host_calls_closures),
        cmocka_unit_test(test_a_quoted_copy_gives_way_to_its_original),
        cmocka_unit_test(test_procedures_may_have_a_prefix),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
