/* alpha.c: alpha-equivalence, free variables and the checks of shaped-rules, through the API. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libhygiene.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define R6RS "(import (rnrs) (hygiene shapes))"
#define DEFINE(name, rules) "(define-syntax " name " (shaped-rules () " rules "))"

static const char prelude[] =
    "(import (hygiene shapes))"
    "(define-syntax bind (shaped-rules ()"
    "  ((_ x e b) ((x binder) (b expr x)) ((lambda (x) b) e))))"
    "(define-syntax steps (shaped-rules ()"
    "  ((_ () b ...) ((b body)) (let () b ...))"
    "  ((_ ((x e) (y f) ...) b ...) ((x binder) (y binder) (f expr x (before y)) (b body x y))"
    "   (bind x e (steps ((y f) ...) b ...)))))"
    "(define-syntax sum (shaped-rules () ((_) () 0) ((_ e more ...) () (+ e (sum more ...)))))"
    "(define-syntax def (shaped-rules () ((_ x e) ((x definition)) (define x e))))"
    "(define-syntax twice (shaped-rules () ((_ m e) ((m macro () ((_ a b)))) (m e e))))"
    "(define-syntax plain (syntax-rules () ((_ e) e)))";

static const char lisp[] =
    "(host lisp (version 1) (extends script)"
    " (namespaces function (operator function) (define function))"
    " (form function () ((_ f) ((f (reference function)))))"
    " (form flet () ((_ ((f (x ...) e) ...) b ...)"
    "                ((f (binder function)) (x binder) (e expr x) (b body f))))"
    " (form let () ((_ ((x e) ...) b ...) ((x binder) (b body x)))))";

typedef struct World {
    hy_context *ctx;
    hy_env *env;
} World;

static hy_syntax *forms_of(World world, const char *text)
{
    return hy_read(world.ctx, text, HY_TERMINATED, "test");
}

static World open_world(const char *host)
{
    World world = {hy_open(NULL, NULL), NULL};

    if (host)
        assert_int_equal(hy_describe(world.ctx, forms_of(world, host)), HY_OK);
    world.env = hy_env_new(world.ctx, 0);
    if (!hy_expand(world.ctx, world.env, forms_of(world, host ? "" : prelude)))
        fail_msg("%s", hy_last_error(world.ctx)->report);
    return world;
}

/* `want` is NULL if they are equivalent, and otherwise a part of the message. */
typedef struct Comparison {
    const char *a, *b, *want;
} Comparison;

#define DIFFERENT "not alpha-equivalent"

static void check_comparisons(const char *host, const Comparison *rows, size_t count)
{
    World world = open_world(host);

    for (const Comparison *row = rows; row < rows + count; row++) {
        bool same = false;
        hy_status status = hy_alpha_equivalent(world.ctx, world.env, forms_of(world, row->a),
                                               forms_of(world, row->b), &same);
        const char *message = same ? "equivalent" : hy_last_error(world.ctx)->message;

        if (row->want ? same || !strstr(message, row->want) : !same)
            fail_msg("%s and %s: %s", row->a, row->b, message);
        assert_int_equal(status, same || strstr(message, DIFFERENT) ? HY_OK : HY_ERR_SYNTAX);
    }
    hy_close(world.ctx);
}

static void test_standard_forms_have_shapes(void **state)
{
    static const Comparison rows[] = {
        {"(lambda (x . r) (x r))", "(lambda (r . x) (r x))", NULL},
        {"(lambda (x y) x)", "(lambda (x y) y)", "x (bound at 1:10) where the other has y"},
        {"(lambda (x) x)", "(lambda x x)", DIFFERENT},
        {"(lambda (x . y) x)", "(lambda (x y) x)", DIFFERENT},
        {"(lambda (x) y)", "(lambda (y) y)", "y (free)"},
        {"(lambda (if) (if 1 2))", "(lambda (f) (f 1 2))", NULL},
        {"(lambda (quote x) 'x)", "(lambda (f y) (f y))", NULL},
        {"(case-lambda ((x) x) ((y . r) x))", "(case-lambda ((y) y) ((z . r) x))", NULL},
        {"(let ((x x)) (x (lambda (x) x)))", "(let ((z x)) (z (lambda (x) x)))", NULL},
        {"(let ((x x)) x)", "(let ((z z)) z)", DIFFERENT},
        {"(let f ((f f)) f)", "(let g ((x f)) x)", NULL},
        {"(let* ((x x) (x x)) x)", "(let* ((a x) (b a)) b)", NULL},
        {"(letrec ((f g) (g f)) f)", "(letrec ((g f) (f g)) g)", NULL},
        {"(letrec* ((f f)) f)", "(letrec* ((g f)) g)", DIFFERENT},
        {"(do ((i i (+ i 1)) (j 0)) (i j) i)", "(do ((a i (+ a 1)) (b 0)) (a b) a)", NULL},
        {"(let-values (((a . b) a) (c b)) c)", "(let-values (((x . y) a) (z b)) z)", NULL},
        {"(let*-values (((a . b) 1) ((b) b)) b)", "(let*-values (((a . r) 1) ((c) r)) c)", NULL},
        {"(guard (e (e => e) (else e)) e)", "(guard (x (x => x) (else x)) e)", NULL},
        {"(parameterize ((p 1)) (define p 2) p)", "(parameterize ((p 1)) (define q 2) q)", NULL},
        {"(let () (define (f) (g)) (begin (define g f)) g)",
         "(let () (define (a) (b)) (begin (define b a)) b)", NULL},
        {"(define-values (a . b) 1) b", "(define-values (b . a) 1) a", NULL},
        {"(define-record-type p (mk x) p? (x px set)) (px (mk 1))",
         "(define-record-type q (new x) q? (x get put)) (get (new 1))", NULL},
        {"(lambda (x) (set! x 1))", "(lambda (y) (set! x 1))", DIFFERENT},
        {"(lambda (x) 'x)", "(lambda (y) 'y)", DIFFERENT},
        {"(lambda (x) (case x ((x) x)))", "(lambda (y) (case y ((x) y)))", NULL},
        {"(lambda (else) (cond (else 1)))", "(lambda (x) (cond (else 1)))", DIFFERENT},
        {"(lambda (x) `(x ,x #(,@x) . ,x))", "(lambda (y) `(x ,y #(,@y) . ,y))", NULL},
        {"(lambda (x) ``(,x ,,x))", "(lambda (y) ``(,x ,,y))", NULL},
        {"(lambda (x) ``,x)", "(lambda (y) ``,y)", DIFFERENT},
        {"(lambda (x) (when (and x) (delay x)))", "(lambda (y) (when (and y) (delay y)))", NULL},
        {"(when 1 2)", "(unless 1 2)", DIFFERENT},
        {"'#0=(a . #0#)", "'#0=(a a . #0#)", NULL},
        {"1", "1.0", DIFFERENT},
        {"(f 1)", "(f 1 2)", "the end of a list where the other has 2"},
        {"(let ((x)) x)", "1", "does not fit the shape of let"},
        {"(lambda (x x) x)", "1", "x is bound twice"},
        {"(if (define x 1) 2)", "1", "is a definition"},
    };

    (void)state;
    check_comparisons(NULL, rows, COUNT_OF(rows));
}

static void test_macros_and_programs_are_compared(void **state)
{
    static const Comparison rows[] = {
        {"(bind x x x)", "(bind y x y)", NULL},
        {"(bind x x x)", "(bind y y y)", DIFFERENT},
        {"(steps ((x x) (x x) (x x)) x)", "(steps ((a x) (b a) (c b)) c)", NULL},
        {"(let () (def x y) (def y x) x)", "(let () (def y x) (def x y) y)", NULL},
        {"(lambda (x) (twice and x))", "(lambda (y) (twice and y))", NULL},
        {"(twice and 1)", "(twice or 1)", DIFFERENT},
        {"(twice quote 1)", "1", "quote"},
        {"(bind m lambda 1)", "1", "lambda is a keyword"},
        {"(lambda (x) (plain x))", "1", "cannot tell: the macro plain has no shape"},
        {"(define-syntax m (syntax-rules ()))", "1", "cannot tell: the macro m has no shape"},
        {"(lambda (plain) (plain 1))", "(lambda (f) (f 1))", NULL},
        {DEFINE("m",
                "((_ x e) ((x binder) (e expr x)) (let ((t 1)) (lambda (x) (t e))))") "(m a a)",
         DEFINE("k",
                "((_ e x) ((e binder) (x expr e)) (let ((u 1)) (lambda (e) (u x))))") "(k b b)",
         NULL},
        {DEFINE("m", "((_ a b) () (f a b))"), DEFINE("m", "((_ a b) () (f b a))"), DIFFERENT},
        {DEFINE("m", "((_ a) () 1)"), DEFINE("m", "((_ a) ((a datum)) 1)"), "the role of a"},
        {DEFINE("m", "((_ a ...) () (f a ...))"), DEFINE("m", "((_ a ...) () (f (a) ...))"),
         DIFFERENT},
        {DEFINE("m", "((_ a) () (syntax-error \"no\" a))"),
         DEFINE("k", "((_ b) () (syntax-error \"no\" b))"), NULL},
        {DEFINE("m", "((_ x e) ((x binder)) (lambda (x) e))"), "1", "e is declared"},
        {"(let ((x 1)) (let-syntax ((m (shaped-rules () ((_) () x)))) (let ((x 2)) (m))))",
         "(let ((a 1)) (let-syntax ((k (shaped-rules () ((_) () a)))) (let ((b 2)) (k))))", NULL},
        {"(letrec-syntax ((m (shaped-rules () ((_) () (m))))) 1)",
         "(letrec-syntax ((k (shaped-rules () ((_) () (m))))) 1)", DIFFERENT},
        {"(let ((in 1)) (let-syntax ((m (shaped-rules (in) ((_ in) () 1)))) (m in)))",
         "(let ((on 1)) (let-syntax ((m (shaped-rules (on) ((_ on) () 1)))) (m on)))", NULL},
        {"(define-syntax fn lambda) (fn (x) x)", "(define-syntax l lambda) (l (y) y)", NULL},
        {"(define x 1) (define x 2)", "(define x 1) (define y 2)", DIFFERENT},
        {"(define (assq x) (assq x)) assq", "(define (f x) (f x)) f", NULL},
        {"(define old car) (define (car x) x)", "1", "cannot tell which car"},
        {R6RS "(define (f) (g)) (define (g) 1) (define (h) 1)",
         R6RS "(define (f) (h)) (define (g) 1) (define (h) 1)", "this has g (bound at"},
        {R6RS "(let-syntax () (define x 1)) x", R6RS "(let-syntax () (define y 1)) y", NULL},
        {R6RS "(define-record-type (p mk p?) (fields (mutable x get set)) (protocol f)) get",
         R6RS "(define-record-type (q new q?) (fields (mutable x x put)) (protocol f)) x", NULL},
        {R6RS "(define-record-type p (fields x))", "1", "cannot tell"},
        {"(import (rnrs)) (lambda (x) (car x))",
         "(import (prefix (rnrs) r:)) (r:lambda (car) (r:car car))", NULL},
        {"(import (rnrs)) 1", "(import (scheme base)) 1", DIFFERENT},
    };

    (void)state;
    check_comparisons(NULL, rows, COUNT_OF(rows));
}

static void test_forms_of_a_host_have_shapes(void **state)
{
    static const Comparison rows[] = {
        {"(flet ((f (f) (f f))) (f f))", "(flet ((g (x) (f x))) (g f))", NULL},
        {"(flet ((f () 1)) (function f))", "(flet ((g () 1)) (function f))", DIFFERENT},
        {"(let ((f 1)) (f f))", "(let ((x 1)) (f x))", NULL},
        {"(let f ((f 1)) (f f))", "(let g ((x 1)) (g x))", NULL},
        {"(define (f) f) (f)", "(define (g) f) (g)", NULL},
    };

    (void)state;
    check_comparisons(lisp, rows, COUNT_OF(rows));
}

static void test_free_variables(void **state)
{
    static const struct {
        const char *text, *want;
    } rows[] = {
        {"(lambda (x) (f x y y))", "(f y)"},
        {"(let ((x x)) (set! z 'q) `(a ,b))", "(x z b)"},
        {"(cond (a => b) (else (car c)))", "(a b car c)"},
        {"(steps ((a b) (b a)) (sum a b c))", "(b c)"},
        {"(define (f) (g h)) (define g 1)", "(h)"},
        {"(let-syntax ((m (shaped-rules (in) ((_ e in) () (f e))))) (m x in))", "(f x)"},
    };
    World world = open_world(NULL);

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        hy_syntax *names = hy_free_variables(world.ctx, world.env, forms_of(world, rows[i].text));
        const char *got = names ? hy_write(world.ctx, names) : hy_last_error(world.ctx)->report;
        if (strcmp(got, rows[i].want) != 0)
            fail_msg("%s: %s", rows[i].text, got);
    }
    hy_close(world.ctx);
}

/* Each row is the rules of a macro m, then forms that follow its definition. */
static void test_templates_and_uses_are_checked(void **state)
{
    static const struct {
        const char *rules, *uses, *want;
    } rows[] = {
        {"((_ x e) ((x binder) (e expr x)) (list (lambda (x) 1) e))", "",
         "e is declared in the scope of x, but the template puts it in that of no binder"},
        {"((_ (x ...) e) ((x binder) (e expr x)) (steps ((x 1) ...) e))", "", NULL},
        {"((_ ((x e) ...)) ((x binder)) (let* ((x e) ...) 1))", "", "e[2] is declared"},
        {"((_ ((x e) ...)) ((x binder) (e expr (all x))) (letrec ((x e) ...) (list x ...)))", "",
         NULL},
        {"((_ (x ...)) ((x binder)) (let* ((x 1) ...) (list x ...)))", "", "the same name"},
        {"((_ ((a b) ...) e) ((a binder) (b binder) (e expr a b)) (let-values (((a b) 1) ...) e))",
         "", NULL},
        {"((_ x e) ((x binder) (e expr x)) (let ((x 1)) (let ((x x)) e)))", "", NULL},
        {"((_ x e) ((x binder) (e expr x)) (let () (define x 1) e))", "", NULL},
        {"((_ (x ... . r) . b) ((x binder) (r binder) (b body x r)) (lambda (x ... . r) . b))",
         "(m (a) a) (m a a) (m (a . b) b)", NULL},
        {"((_ x) ((x binder)) x)", "", "outside its scope"},
        {"((_ x) ((x binder)) (lambda (x) 'x))", "", "uses it as a datum"},
        {"((_ e) () (lambda (e) 1))", "", "uses it as a binder"},
        {"((_ d) ((d datum)) (car d))", "", "uses it as an expression"},
        {"((_ d) ((d datum)) `(d))", "", "quasiquoted"},
        {"((_ d e) ((d datum)) (case e (d `(,'d ,e))))", "", NULL},
        {"((_ e ...) () (cond e ...))", "", "a pattern of cond look into it"},
        {"((_ e) () (steps e 1))", "", "a pattern of steps look into it"},
        {"((_ e) () (lambda (1) e))", "", "does not fit the shape of lambda"},
        {"((_ (a ...) (b ...)) () (list (+ a b) ...))", "(m (1) (2))", NULL},
        {"((_ e b ...) ((b body)) (let () b ... e))", "", "could capture it"},
        {"((_ b ...) ((b body)) (begin b ...))", "", "lets its definitions out"},
        {"((_ b ...) ((b body)) (list (let () b) ...))", "", "together"},
        {"((_ x) ((x definition)) 1)", "", "does not define it"},
        {"((_ x) ((x definition)) (let () (define x 1) x))", "", "inner body"},
        {"((_ x ...) ((x definition)) (begin (def x 1) ...))", "(m a b) (+ a b)", NULL},
        {"((_ x) ((x assignment)) (set! x (+ x 1)))", "(m 1)", "m needs an identifier for its x"},
        {"((_ (x ...)) ((x binder)) 1)", "(m (a b a))", "a is bound twice in this m"},
        {"((_ (x ...) ...) ((x binder)) 1)", "(m (a b) (a b))", NULL},
        {"((_ e) () (plain e))", "", "cannot tell what becomes of e: the macro plain has no shape"},
        {"((_ e) () (list e (plain 1)))", "", NULL},
        {"((_ e) () (let-syntax ((k (shaped-rules () ((_) () e)))) (k)))", "", "a transformer"},
        {"((_ e) () (let-syntax ((k (shaped-rules () ((_ a) () (- a))))) (k e)))", "(m 1)", NULL},
        {"((_ x e) ((x binder)) (later x e))",
         DEFINE("later", "((_ x e) ((x binder) (e expr x)) (lambda (x) (m x e)))"),
         "e is declared"},
        {"((_ x e) ((x binder)) (procedure (lambda (x) e)))", "(m a 1)", "e is declared"},
        {"((_ k x e) ((k macro () ((_ (y) b) ((y binder) (b expr y)))) (x binder) (e expr x))"
         " (k (x) e))",
         "(m lambda a a)", NULL},
        {"((_ k) ((k macro () ((_ (y) b) ((y binder) (b expr y))))) 1)", "(m and)",
         "y is declared as a binder, but the macro and"},
        {"((_ k e) ((k macro () ((_ a b)))) (twice k e))", "(m sum 1)", NULL},
        {"((_ k e) ((k macro () ((_ a b) ((a datum))))) (twice k e))", "", "uses it as a datum"},
        {"((_ k) ((k macro () ((_ a)))) (k 1))", "(m car)", "car is none"},
        {"((_ k) ((k macro () ((_ a)))) (k 1))", "(m plain)", "the macro plain has no shape"},
        {"((_ k x) ((k macro () ((_ a))) (x binder)) (lambda (x) (k x)))", "", "k is declared"},
        {"((_ k x) ((k macro () ((_ a))) (x binder)) (let-syntax ((j k)) (lambda (x) (j x))))",
         "(m sum sum)", NULL},
        {"((_ #(a)) () 1)", "", "vector"},
        {"((_ a) a)", "", "expected a rule"},
        {"((_ a) ((b binder)) a)", "", "not a variable of the pattern"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        World world = open_world(NULL);
        char text[512];

        snprintf(text, sizeof text, DEFINE("m", "%s") "%s", rows[i].rules, rows[i].uses);
        bool passed = hy_expand(world.ctx, world.env, forms_of(world, text)) != NULL;
        const char *message = passed ? "accepted" : hy_last_error(world.ctx)->message;
        if (rows[i].want ? !strstr(message, rows[i].want) : !passed)
            fail_msg("%s: %s", text, message);
        hy_close(world.ctx);
    }
}

typedef struct Growth {
    const char *start, *open, *middle, *close, *end;
} Growth;

static uint64_t work_at(const Growth *row, size_t depth)
{
    World world = open_world(NULL);
    char *text = malloc((depth + 4) * 128), *end = text;
    bool same = false;

    end += sprintf(end, "%s", row->start);
    for (size_t i = 0; i <= 2 * depth; i++)
        end += sprintf(end, "%s", i < depth ? row->open : i == depth ? row->middle : row->close);
    sprintf(end, "%s", row->end);
    hy_syntax *forms = forms_of(world, text);
    uint64_t before = hy_usage(world.ctx, HY_LIMIT_WORK);
    if (hy_alpha_equivalent(world.ctx, world.env, forms, forms, &same) != HY_OK || !same ||
        !hy_expand(world.ctx, world.env, forms))
        fail_msg("%s: %s", row->open, hy_last_error(world.ctx)->message);
    uint64_t work = hy_usage(world.ctx, HY_LIMIT_WORK) - before;
    free(text);
    hy_close(world.ctx);
    return work;
}

static void test_work_is_linear(void **state)
{
    static const Growth rows[] = {
        {"", "(bind x x ", "x", ")", ""},
        {"", "(steps ((x y) (y x)) (def z x) ", "z", ")", ""},
        {"(sum ", "1 ", "", "", ")"},
        {"(let* (", "(x x)", "", "", ") x)"},
        {"", "(begin ", "1", ")", ""},
        {"`", "(a ", ",x", ")", ""},
        {"", "(let-syntax ((m (shaped-rules () ((_ e) () (f e))))) (m ", "1", "))", ""},
        {"(define-syntax m (shaped-rules () ((_ x e) ((x binder) (e expr x)) (lambda (x) ",
         "(let ((t e)) ", "x", ")", ")))) (m a a)"},
    };

    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        uint64_t small = work_at(&rows[i], 1000), large = work_at(&rows[i], 10000);
        if (large > 15 * small) /* scopes get their indexes between the two sizes */
            fail_msg("%s: %.1f times the work", rows[i].open, (double)large / (double)small);
    }
}

static void *allocate_sparingly(void *block, size_t old_size, size_t new_size, void *data)
{
    size_t *left = data;

    if (new_size > old_size && (*left)-- == 0)
        return NULL;
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

/* One allocation fails, a later one each time. The same question must then get its answer. */
static void test_running_out_of_memory(void **state)
{
    (void)state;
    for (size_t failing = 0;; failing++) {
        size_t left = SIZE_MAX;
        World world = {hy_open(allocate_sparingly, &left), NULL};
        hy_syntax *forms = forms_of(world, R6RS DEFINE("m", "((_ (x ...) (e ...)) ((x binder))"
                                                            " (let ((x e) ...) (list x ...)))"));
        bool same = false;

        world.env = hy_env_new(world.ctx, 0);
        left = failing;
        hy_status status = hy_alpha_equivalent(world.ctx, world.env, forms, forms, &same);
        bool has_failed = left > failing;
        assert_true(status == HY_OK || (has_failed && status == HY_ERR_MEMORY));
        left = SIZE_MAX;
        assert_int_equal(hy_alpha_equivalent(world.ctx, world.env, forms, forms, &same), HY_OK);
        assert_true(same);
        hy_close(world.ctx);
        if (!has_failed) {
            assert_true(failing > 0);
            return;
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_standard_forms_have_shapes),
        cmocka_unit_test(test_macros_and_programs_are_compared),
        cmocka_unit_test(test_forms_of_a_host_have_shapes),
        cmocka_unit_test(test_free_variables),
        cmocka_unit_test(test_templates_and_uses_are_checked),
        cmocka_unit_test(test_work_is_linear),
        cmocka_unit_test(test_running_out_of_memory),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
