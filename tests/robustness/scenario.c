#include "scenario.h"

#include <stdio.h>
#include <string.h>

#include "interpreter.h"

/* ---- The host's callbacks ---- */

static const struct {
    const char *path, *text;
} files[] = {
    {"lib/util/stack.sld", "(define-library (util stack) (export push! (rename size depth))"
                           " (import (scheme base)) (include \"stack-body.scm\"))"},
    {"lib/util/stack-body.scm",
     "(define (size s) (length s))"
     "(define-syntax push! (syntax-rules () ((_ x s) (set! s (cons x s)))))"},
    {"lib/util/names.sls", "(library (util names) (export getter) (import (rnrs))"
                           " (define (getter id) (datum->syntax id (string->symbol"
                           "   (string-append \"get-\" (symbol->string (syntax->datum id)))))))"},
};

static hy_syntax *load(hy_context *ctx, const char *path, void *data)
{
    (void)data;
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        if (strcmp(path, files[i].path) == 0)
            return hy_string(ctx, files[i].text, HY_TERMINATED);
    return hy_boolean(ctx, false);
}

static bool capture(int port, const char *text, size_t length, void *data)
{
    Host *host = data;
    size_t used = strlen(host->output);

    (void)port;
    snprintf(host->output + used, sizeof host->output - used, "%.*s", (int)length, text);
    return true;
}

static void release(void *pointer)
{
    ((Host *)pointer)->opaque_values--;
}

static hy_syntax *swap_macro(hy_context *ctx, hy_call *call, hy_syntax *form, void *data)
{
    (void)data;
    if (!hy_origin_of(ctx, call))
        return NULL;
    /* Where hy_match() fails, so does the macro, whatever it returns. */
    if (!hy_match(ctx, call, form, "(_ a b)", NULL))
        return hy_boolean(ctx, false);
    return hy_fill(ctx, call, "(let ((t a)) (set! a b) (set! b t))");
}

static hy_syntax *count_arguments(hy_context *ctx, hy_syntax *arguments, void *data)
{
    int64_t count = 0;

    (void)data;
    for (; hy_type_of(arguments) == HY_PAIR; arguments = hy_cdr(arguments))
        count++;
    return hy_integer(ctx, count);
}

static bool resolve(hy_context *ctx, hy_env *env, const char *name, const char *space, void *data)
{
    return strcmp(name, "window") != 0 || hy_define_variable(ctx, env, name, space, data) == HY_OK;
}

static bool observe(hy_context *ctx, const hy_step *step, void *data)
{
    const char *text = hy_write(ctx, step->after);

    if (!text || hy_colour(ctx, hy_car(step->after)) == 0)
        return false;
    capture(1, text, strlen(text), data);
    return true;
}

/* ---- Ways to play ---- */

static hy_syntax *read_text(Host *host, const char *text)
{
    return hy_read(host->ctx, text, HY_TERMINATED, "main.scm");
}

/* Count a lasting step if it succeeded. */
static bool advance(Host *host, hy_status status)
{
    host->done += status == HY_OK;
    return status == HY_OK;
}

static const char *rewrite(Host *host, const char *text)
{
    return hy_write(host->ctx, read_text(host, text));
}

static const char *build(Host *host, const char *text)
{
    hy_context *ctx = host->ctx;

    host->opaque_values++;
    if (!hy_opaque(ctx, host, release) ||
        hy_set_source(ctx, "host.c", text, HY_TERMINATED) != HY_OK)
        return NULL;
    hy_syntax *items[] = {
        hy_located(ctx, hy_symbol(ctx, text, HY_TERMINATED), "host.c", 3, 4),
        hy_string(ctx, text, HY_TERMINATED),
        hy_bytevector(ctx, "\1\2", 2),
        hy_integer(ctx, INT64_MAX),
        hy_real(ctx, 0.5),
        hy_character(ctx, 'x'),
    };
    hy_syntax *vector = hy_vector(ctx, items, sizeof items / sizeof *items);
    if (hy_keep(ctx, vector) != HY_OK)
        return NULL;
    hy_drop(ctx, vector);
    return hy_write(ctx, hy_cons(ctx, vector, hy_list(ctx, items, 1)));
}

static hy_core *expand_program(Host *host, const char *text)
{
    return hy_expand_text(host->ctx, text, HY_TERMINATED, "main.scm");
}

static const char *to_scheme(Host *host, const char *text)
{
    return hy_core_to_text(host->ctx, expand_program(host, text), HY_FORMAT_SCHEME);
}

static const char *to_json(Host *host, const char *text)
{
    return hy_core_to_text(host->ctx, expand_program(host, text), HY_FORMAT_JSON);
}

static const char *to_separate_unit(Host *host, const char *text)
{
    hy_set_loader(host->ctx, load, NULL);
    if (host->done == 0 && !advance(host, hy_add_library_path(host->ctx, "lib")))
        return NULL;
    if (hy_set_linking(host->ctx, HY_LINK_SEPARATE | HY_LINK_READABLE) != HY_OK)
        return NULL;
    const char *result = to_scheme(host, text);
    hy_set_linking(host->ctx, 0);
    return result;
}

static const char *to_source_map(Host *host, const char *text)
{
    host->output[0] = '\0';
    return hy_core_write(host->ctx, expand_program(host, text), HY_FORMAT_SOURCE_MAP, capture,
                         host) == HY_OK
               ? host->output
               : NULL;
}

static const char *to_data(Host *host, const char *text)
{
    return hy_write(host->ctx, hy_core_to_syntax(host->ctx, expand_program(host, text)));
}

static const char *to_minimal_host(Host *host, const char *text)
{
    if (host->done == 0 && !advance(host, hy_describe(host->ctx, hy_target(host->ctx, "minimal"))))
        return NULL;
    return to_scheme(host, text);
}

/* The text begins with the description. */
static const char *to_own_host(Host *host, const char *text)
{
    hy_context *ctx = host->ctx;
    hy_syntax *forms = read_text(host, text);

    if (!forms || (host->done == 0 && !advance(host, hy_describe(ctx, hy_car(forms)))))
        return NULL;
    return hy_core_to_text(ctx, hy_expand_program(ctx, hy_cdr(forms)), HY_FORMAT_SCHEME);
}

static const char *flatten(Host *host, const char *text)
{
    const hy_flat *flat = hy_flatten(host->ctx, expand_program(host, text));

    host->output[0] = '\0';
    if (flat)
        capture(1, flat->bytes, (size_t)flat->starts[flat->text_count], host);
    return flat ? host->output : NULL;
}

static const char *watch(Host *host, const char *text)
{
    host->output[0] = '\0';
    hy_set_observer(host->ctx, observe, host);
    return expand_program(host, text) ? host->output : NULL;
}

static const char *follow_shapes(Host *host, const char *text)
{
    hy_context *ctx = host->ctx;
    hy_syntax *forms = read_text(host, text);
    hy_env *env = forms ? hy_env_new(ctx, 0) : NULL;
    bool equivalent;

    if (hy_alpha_equivalent(ctx, env, forms, forms, &equivalent) != HY_OK)
        return NULL;
    return equivalent ? hy_write(ctx, hy_free_variables(ctx, env, forms)) : "not equivalent";
}

static const char *run(Host *host, const char *text)
{
    host->output[0] = '\0';
    hy_set_output(host->ctx, capture, host);
    return hy_run(host->ctx, read_text(host, text), NULL) == HY_OK ? host->output : NULL;
}

static const char *run_with_files(Host *host, const char *text)
{
    hy_set_loader(host->ctx, load, NULL);
    if (host->done == 0 && !advance(host, hy_add_library_path(host->ctx, "lib")))
        return NULL;
    return run(host, text);
}

static const char *diagnose(Host *host, const char *text)
{
    if (expand_program(host, text))
        return "no error";
    const hy_error *error = hy_last_error(host->ctx);
    return error->status == HY_ERR_MEMORY || error->status == HY_ERR_LIMIT ? NULL : error->message;
}

/* A limit that ends the expansion is among the findings, and is no failure. */
static const char *check_all(Host *host, const char *text)
{
    hy_context *ctx = host->ctx;
    const hy_findings *found = hy_check(ctx, NULL, hy_string(ctx, text, HY_TERMINATED), "main.scm");

    if (!found)
        return NULL;
    for (size_t i = 0; i < found->diagnostic_count; i++)
        if (found->diagnostics[i]->status == HY_ERR_LIMIT)
            return "a true account";
    return found->error_count == 7 && found->binding_count > 10 ? "a true account" : "a false one";
}

static hy_status furnish_environment(Host *host)
{
    hy_context *ctx = host->ctx;

    switch (host->done) {
    case 0:
        host->env = hy_env_new(ctx, HY_ENV_EMPTY | HY_ENV_STRICT);
        return host->env ? HY_OK : hy_last_error(ctx)->status;
    case 1:
        return hy_import(ctx, host->env, "(rename (rnrs) (lambda fn))");
    case 2:
        return hy_define_macro(ctx, host->env, "swap!", swap_macro, NULL);
    case 3:
        return hy_define_procedure(ctx, host->env, "tally", count_arguments, NULL);
    case 4:
        return hy_define_syntax(ctx, host->env, "three", "(lambda (form) (tally 'a 'b 'c))");
    case 5:
        return hy_define_library(ctx, host->env, "(app)");
    default:
        return hy_set_resolver(ctx, host->env, resolve, NULL);
    }
}

static hy_syntax *read_form_for_environment(Host *host, const char *text)
{
    enum { FURNISHINGS = 7 };

    while (host->done < FURNISHINGS)
        if (!advance(host, furnish_environment(host)))
            return NULL;
    return hy_car(read_text(host, text));
}

static const char *in_environment(Host *host, const char *text)
{
    hy_syntax *form = read_form_for_environment(host, text);
    hy_core *core = hy_expand(host->ctx, host->env, hy_list(host->ctx, &form, 1));

    return hy_write(host->ctx, hy_core_to_syntax(host->ctx, core));
}

static const char *one_step(Host *host, const char *text)
{
    hy_syntax *form = read_form_for_environment(host, text);

    return hy_write(host->ctx, hy_expand_step(host->ctx, host->env, form));
}

/* A second environment, which inherits, expands the form; the result is what it means by `f`. */
static const char *beside_environment(Host *host, const char *text)
{
    hy_context *ctx = host->ctx;
    hy_syntax *form = read_form_for_environment(host, text);
    hy_env *env =
        form ? hy_env_beside(ctx, host->env, HY_ENV_INHERITS | HY_ENV_SERVES_LIBRARIES) : NULL;

    if (!env || hy_forget(ctx, host->env, "window", NULL) != HY_OK ||
        hy_import(ctx, env, "(only (hygiene script) library import)") != HY_OK ||
        !hy_expand(ctx, env, hy_list(ctx, &form, 1)) || !hy_names(ctx, env, NULL, NULL) ||
        !hy_names(ctx, env, "(far)", NULL))
        return NULL;
    const hy_meaning *meaning = hy_lookup(ctx, env, hy_symbol(ctx, "f", HY_TERMINATED), NULL, NULL);
    hy_collect(ctx);
    return meaning ? hy_variable_unique_name(ctx, meaning->variable) : NULL;
}

static const char *tie(Host *host, const char *text)
{
    hy_context *ctx = host->ctx;
    hy_syntax *again = hy_opaque(ctx, host, NULL);
    hy_syntax *list = hy_cons(ctx, hy_vector(ctx, &again, 1), read_text(host, text));
    hy_syntax *link = hy_cons(ctx, again, list);

    return hy_write(ctx, hy_tie(ctx, list, hy_list(ctx, &link, 1)));
}

static hy_syntax *second_element(hy_context *ctx, hy_syntax *arguments, void *data)
{
    (void)ctx, (void)data;
    return hy_car(hy_cdr(hy_car(arguments)));
}

/* The program's own output is not evaluated, so it may be expanded again after a failure. */
static const char *on_own_evaluator(Host *host, const char *text)
{
    hy_context *ctx = host->ctx;

    if (!host->interpreter && !(host->interpreter = attach_interpreter(ctx)))
        return NULL;
    if (host->done == 0 && !advance(host, hy_describe(ctx, read_text(host, INTERPRETER_HOST("")))))
        return NULL;
    hy_env *env = hy_env_new(ctx, 0);
    hy_syntax *procedure = env ? hy_procedure(ctx, second_element, NULL, NULL) : NULL;
    if (hy_define_lisp_macro(ctx, env, "same", procedure) != HY_OK ||
        !hy_copy_of(ctx, read_text(host, "copy"), hy_opaque(ctx, host, NULL)))
        return NULL;
    return hy_write(ctx, hy_core_to_syntax(ctx, hy_expand(ctx, env, read_text(host, text))));
}

/* ---- The scenarios ---- */

const Scenario scenarios[] = {
    {"reading", rewrite,
     "#!fold-case [A |b c| \"\\x3bb;\" #\\space] #;skipped #| nested #| |# |#"
     "#0=(1/2 -1.5e3 123456789012345678901234567890 #u8(1) #(`,@x) . #0#)",
     "123456789012345678901234567890 #u8(1)"},
    {"building", build, "hi", "(#(hi \"hi\" #u8(1 2) 9223372036854775807 0.5 #\\x) hi)"},
    {"syntax-rules", run,
     "(import (scheme base) (scheme write))"
     "(define-syntax flat (syntax-rules (to) ((_ #(a ...) ... to z) '(a ... ... z))))"
     "(define (f x) (define y (* x 2)) (let-syntax ((m (syntax-rules () ((_) y)))) (m)))"
     "(write (let loop ((i 0)) (if (< i 3) (loop (+ i 1)) `(,(f i) ,@(flat #(1 2) #(3) to 4)))))",
     "(6 1 2 3 4)"},
    {"control and records", run,
     "(import (scheme base) (scheme write) (scheme lazy) (scheme case-lambda))"
     "(define-record-type point (make-point x) point? (x point-x))"
     "(define p (make-parameter 1))"
     "(define-values (a . b) (values 1 2))"
     "(write (list (guard (e (#t e)) (dynamic-wind list (lambda () (raise 'up)) list))"
     "  (parameterize ((p 2)) (p)) (force (delay (point-x (make-point 3))))"
     "  (call/cc (lambda (k) (for-each k '(4)))) ((case-lambda ((x) x) (r r)) a b)))",
     "(up 2 3 4 (1 (2)))"},
    {"modules", run,
     "(import (rnrs) (hygiene modules))"
     "(meta define n 2)"
     "(module m (x get) (define x 1) (define-syntax (get form) #'x) (export (rename (x y))) x)"
     "(define-syntax v (make-compile-time-value n))"
     "(define-syntax (two form) (lambda (lookup) (lookup #'v)))"
     "(write (list two (let () (import-only (alias m (y z))) z)"
     "  (let () (import m) (fluid-let-syntax ((x (lambda (form) 3))) get))))",
     "(2 1 3)"},
    {"data procedures", run,
     "(import (rnrs))"
     "(define table (make-hashtable equal-hash equal?))"
     "(do ((i 0 (+ i 1))) ((= i 40)) (hashtable-set! table (number->string i) (/ i 4)))"
     "(write (list (hashtable-ref table \"6\" #f) (list-sort < '(3 1 2)) (string-upcase \"a\")"
     "  (utf8->string (string->utf8 \"b\")) (vector-length (make-vector 5000 0)) (sqrt 2.25)))",
     "(3/2 (1 2 3) \"A\" \"b\" 5000 1.5)"},
#ifdef HY_WITH_TOMMATH
    {"big integers", run, "(write (quotient (expt 10 400) (gcd (expt 10 379) (expt 20 400))))",
     "1000000000000000000000"},
#endif
    {"libraries", run_with_files,
     "(import (scheme base) (scheme write) (prefix (util stack) s:))"
     "(define s '()) (cond-expand ((library (util stack)) (s:push! 'a s)) (else))"
     "(write (list s (s:depth s)))",
     "((a) 1)"},
    {"syntax-case", run_with_files,
     "(import (rnrs) (for (util names) expand))"
     "(define-syntax getters (lambda (form) (syntax-case form ()"
     "  ((_ name ...) (with-syntax (((get ...) (map getter #'(name ...)))"
     "                              ((t ...) (generate-temporaries #'(name ...))))"
     "    #`(begin (define t 'name) ... (define (get) (cons t #,(+ 1 2))) ...))))))"
     "(getters a b) (write (list (get-a) (get-b)))",
     "((a . 3) (b . 3))"},
    {"the state of a top level", run,
     "(define p (list 0)) (define (next!) (display 'n) (set-car! p (+ (car p) 1)) (car p))"
     "(define (f) (later (x) x)) (define (g) (later . (() 0))) (define (h) (later () . 0))"
     "(define a (next!)) (set! a (+ a (next!))) (define old (car p)) (next!)"
     "(define-syntax show (lambda (form) (list #'write (+ a (car p))))) (show)"
     "(define-syntax later (syntax-rules () ((_ . rest) 1)))"
     "(define-syntax get (lambda (form) old)) (write (list (get) (f)))",
     "nnn6(2 1)"},
    {"Lisp macros", run,
     "(import (rnrs) (hygiene lisp))"
     "(define-macro (either a b) (let ((t (gensym))) `(,(alias let) ((,t ,a)) (if ,t ,t ,b))))"
     "(define-macro (early e) (macroexpand-all e))"
     "(write (symbol-macrolet ((no (not 1))) (macrolet ((two () 2)) (early (either no (two))))))",
     "2"},
    {"inserted words", run,
     "(import (rnrs) (srfi 211 explicit-renaming))"
     "(define-syntax a (er-macro-transformer (lambda (f r c) `',(memq (cadr f) (cddr f)))))"
     "(define-syntax b (syntax-rules () ((_ x ...) (a t x ... t))))"
     "(write (b #(u) t))",
     "(t)"},
    {"anonymous macros", run,
     "(import (rnrs) (hygiene shapes))"
     "(write ((shaped-rules () ((_ k) ((k macro () ((_ b) ()))) (k 1)))"
     "        (shaped-rules () ((_ b) () (list b)))))",
     "(1)"},
    {"renaming and closures", run,
     "(import (rnrs) (srfi 211 explicit-renaming) (srfi 211 implicit-renaming)"
     "  (srfi 211 syntactic-closures))"
     "(define-syntax a (er-macro-transformer (lambda (f r c) `(,(r 'list) ,(c (cadr f) (r "
     "'car))))))"
     "(define-syntax b (ir-macro-transformer (lambda (f i c) `(let ((,(i 'it) 1)) ,(cadr f)))))"
     "(define-syntax c (sc-macro-transformer (lambda (f e)"
     "  `(let ((that 2)) ,(make-syntactic-closure e '(that) (cadr f))))))"
     "(write (list (a car) (b it) (c (+ that 1))))",
     "((#t) 1 3)"},
    {"SRFI 72 and extend-syntax", run,
     "(import (rnrs) (prefix (hygiene srfi-72) d:) (only (hygiene classic) extend-syntax))"
     "(d:define-syntax (with-it e) (d:quasisyntax"
     "  (let ((,(d:make-capturing-identifier (d:syntax here) 'it) 1)) ,e)))"
     "(extend-syntax (twice) ((twice e ...) (list e ... e ...)))"
     "(write (with-it (twice it)))",
     "(1 1)"},
    {"parameters and properties", run,
     "(import (rnrs) (srfi 139) (srfi 212) (srfi 213))"
     "(define-syntax-parameter it (syntax-rules ())) (define key) (alias first car)"
     "(define-property first key 5)"
     "(define-syntax get (lambda (f) (capture-lookup (lambda (lookup) (lookup #'first #'key)))))"
     "(write (syntax-parameterize ((it (syntax-rules () ((_) (get))))) (list (it) (first '(6)))))",
     "(5 6)"},
    {"shapes", follow_shapes,
     "(import (rnrs) (hygiene shapes))"
     "(define-syntax for (shaped-rules (in)"
     "  ((_ x in items b ...) ((x binder) (b body x)) (map (lambda (x) b ...) items))))"
     "(define (f y) (for n in y (let* ((m n)) `(,(abs m)))))",
     "(map abs)"},
    {"an observer", watch, "(define-syntax m (syntax-rules () ((_ x) (list x)))) (m (m 1))",
     "(list (m 1))(list 1)"},
    {"flat arrays", flatten, "(define (marker x) (set! x '(1.5 \"s\" . #0=#(a #0#))))", "marker"},
    {"a host's forms and namespaces", to_own_host,
     "(host lisp (version 1) (extends minimal) (features lisp)"
     "  (namespaces function (operator function) (define function))"
     "  (form labels () ((_ ((f (x ...) d ...) ...) b ...)"
     "    ((f (binder function)) (x binder) (d body f x) (b body f))))"
     "  (form defvar () ((_ x e) ((x definition))))"
     "  (library (lisp io) (variables (function print)) (forms labels defvar))"
     "  (environment (import (scheme base) (lisp io)) (unknown error)))"
     "(define-syntax m (syntax-rules () ((_ e) (labels ((f (f) (f e))) (f 1)))))"
     "(defvar f '#0=(1 . #0#)) (define (f) (m (cond-expand (lisp (print f)))))",
     "(labels"},
    {"source names and a loose grammar", to_own_host,
     "(host loose (version 1) (extends minimal) (names source)"
     "  (allow empty-list final-definition conditional-definitions)"
     "  (form lambda* () ((_ (p ...) b ...)"
     "    ((p one-of x (x e)) (x fixed-binder) (e expr (before x)) (b body x)))))"
     "(define-syntax m (syntax-rules () ((_) (or a ()))))"
     "(lambda* (a (t a)) (when a (define marker (m))) (define list '(A)))",
     "(lambda* (a (t a))"},
    {"lexemes and SRFIs", to_own_host,
     "#!chezscheme (host h (version 1) (extends script) (variants h) (macros while)"
     " (lexemes \"#!eof\" \"#&\" \"#:\" \"#{\") (library (srfi 1) (variables last length)))"
     "(import (scheme base) (srfi 1) (srfi 26) (srfi 211 define-macro))"
     "(define-macro (final . forms) (last forms))"
     "(cond-expand ((library (scheme cxr)) (final 0 (cut length '(#!eof #&(a) #{g u})))))",
     "'(#!eof #&(a) #{g u})"},
    {"eval", run_with_files,
     "(define (in form) (eval form (interaction-environment))) (in '(define x 1))"
     "(write (guard (e (#t x)) (environment '(util :1))))"
     "(write (eval '(depth '(a b)) (environment '(util stack) '(only (rnrs) quote))))",
     "12"},
    {"eval in a transformer", to_data,
     "(define-syntax m (lambda (form) (eval '(let-syntax ((k (lambda (x) 6))) (* (k) 7))"
     "  (environment '(rnrs))))) (list (m))",
     "(list 42)"},
    {"a cyclic constant", tie, "a", "#0=(#(#0#) a)"},
    {"text with support code", to_scheme,
     "(import (rnrs)) (define-record-type cell (fields (mutable v)))"
     "(write (syntax-case #'(1 2) () ((a b) (syntax->datum #'(b a \"marker\")))))",
     "marker"},
    {"kept syntax, properties and old values", to_scheme,
     "(import (scheme base) (r7rs-drafts macro-fascicle))"
     "(define a \"marker\") (define b a) (set! a 0) (define-property a a (vector #f))"
     "(define-syntax m (lambda (form) (let ((cell (identifier-property #'a #'a))) (syntax-case "
     "form ()"
     " ((_ e) (begin (vector-set! cell 0 (list #'e)) a)) ((_) #`(list #,b #,@(vector-ref cell "
     "0)))))))"
     "(let ((x 1)) (m (- x)) (let ((x 2)) (m)))",
     "marker"},
    {"JSON", to_json, "(define (f y . z) (do () ((launch y)) (set! y '#(1.5 \"s\" #\\a))))",
     "\"launch\""},
    {"core forms as data", to_data, "(when ready (launch 1))", "(if ready (launch 1))"},
    {"a separate library", to_separate_unit,
     "(library (top) (export f depth) (import (scheme base) (util stack))"
     "  (define (f s) (let loop ((n 1)) (push! n s) (make-parameter s))) (f (depth '())))",
     "(let loop ((n 1))"},
    {"a source map", to_source_map, "(list \"\xF0\x9F\x98\x80\" car)",
     "\"names\":[\"list\",\"car\"]"},
    {"a described host", to_minimal_host,
     "(import (scheme base) (scheme case-lambda))"
     "(define (f) (define g (case-lambda ((x) 'marker) (r (g 1)))) (let-values (((a) (g))) a))",
     "marker"},
    {"an environment", in_environment,
     "(begin (define-syntax id (syntax-rules () ((_ e) e)))"
     "  (define (f t u) (swap! t u) (id (window (three)))))",
     "(window 3)"},
    {"an environment beside another", beside_environment,
     "(begin (library (far) (export f) (import) (define (f) (window))) (import (far)) (f))",
     "f@far"},
    {"the host's evaluator", on_own_evaluator,
     "(define kept #f)"
     "(define (twice x) (syntax-case (list x) () (((_ a ...)) #'(a ... a ...))))"
     "(define-syntax m (lambda (x) (set! kept (or kept x)) #`(f #,@(twice kept))))"
     "(define-syntax n (syntax-rules () ((_) (lambda (t) (same (m t))))))"
     "(g (m 1) (n))",
     "(f 1 1)))"},
    {"one step", one_step, "(swap! x y)", "(let ((t x)) (set! x y) (set! y t))"},
    {"large data and long chains of marks", to_data,
     "(define-syntax pad (lambda (f) (let ((d (syntax->datum (cons (make-list 120 0) (cdr f)))))"
     "  (datum->syntax (car f) (cadr (syntax->datum (datum->syntax (car f) d)))))))"
     "(define-syntax on (syntax-rules () ((_ x ()) (pad x))"
     "  ((_ x (a . r)) (let-syntax ((n (syntax-rules () ((_) (list x (on x r)))))) (n)))))"
     "(on marker (1 2 3 4 5 6 7 8 9 10))",
     "marker"},
    {"a check", check_all,
     "(import (only (nowhere) thing) (rnrs) (prefix (rnrs lists) s:))\n"
     "(define-record-type point (fields x))\n"
     "(define-syntax m (lambda (x) (syntax-case x (in) ((_ a in b) #'(s:memq a b)))))\n"
     "(define (f p)\n  (let ((unused 1)) (thing p))\n"
     "(define g #z)\n"
     "(f (m (point-x g) on g) (lamda (x) x))\n"
     "(f (if) lisst)",
     "a true account"},
    {"a read error", diagnose, "(list \"caf\xe9\")", "UTF-8"},
    {"an error in a macro", diagnose,
     "(import (scheme base)) (define-syntax m (syntax-rules () ((_) (lisst 1)))) (m)", "lisst"},
};

const size_t scenario_count = sizeof scenarios / sizeof *scenarios;

hy_status play_scenario(Host *host, const Scenario *scenario)
{
    const char *result = scenario->play(host, scenario->text);

    if (result && strstr(result, scenario->wanted))
        return HY_OK;
    if (!result && hy_last_error(host->ctx)->status != HY_OK)
        return hy_last_error(host->ctx)->status;
    fprintf(stderr, "%s: wanted %s in: %s\n", scenario->name, scenario->wanted,
            result ? result : "a failure with no error");
    return HY_ERR_USAGE;
}
