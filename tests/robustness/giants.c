#include "giants.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEPTH "(define (depth x n) (if (pair? x) (depth (car x) (+ n 1)) n))"
#define TICK "(define n 0) (define (f) (set! n (+ n 1)) n)"
#define MACRO(rules) "(define-syntax m (syntax-rules () " rules "))"
#define R6RS(libraries) "(import (rnrs) " libraries ")"
#define MODULES R6RS("(hygiene modules)")
#define R7RS "(import (scheme base) (scheme write))"
#define SHAPED \
    "(define-syntax m (shaped-rules () ((_ x e b) ((x binder) (b expr x)) (let ((x e)) b))))"
#define HOST(clauses) "(host h (version 1) (extends script) " clauses ")"
#define MINIMAL "(host h (version 1) (extends minimal))"
#define LET_FORM HOST("(form let () ((_ ((x e) ...) b ...) ((x binder) (b body x))))")
#define LET_STAR_FORM \
    HOST("(form let* () ((_ ((x e) ...) b ...) ((x binder) (e expr (before x)) (b body x))))")

const Giant giants[] = {
    {"deep calls", "(write {(+ 1 }0{)})", NULL},
    {"a long call", "(write (+{ 1}))", NULL},
    {"a deep constant", DEPTH "(write (depth '{(}a{)} 0))", NULL},
    {"a long constant", "(write (length '({ a})))", NULL},

    /* Data */
    {"deep vectors",
     "(define (f x n) (if (vector? x) (f (vector-ref x 0) (+ n 1)) n)) (write (f '{#(}a{)} 0))",
     NULL},
    {"deep quotes", "(define (f x n) (if (pair? x) (f (cadr x) (+ n 1)) n)) (write (f '{'}a 0))",
     NULL},
    {"deep tails", "(write (length '{(a . }(){)}))", NULL},
    {"deep comments", "{#;}{a }{#|}{|#}(write $)", NULL},
    {"deep labels", DEPTH "(write (depth '{#$=(}a . #1#{)} 0))", NULL},
    {"many labels", "(write (length '({(#$=(a) #$#)})))", NULL},
    {"many symbols", "(write (length '({ s$})))", NULL},
    {"deep boxes",
     "(define p (open-output-string)) (write '{#&}0 p)"
     "(write (quotient (string-length (get-output-string p)) 2))",
     HOST("(lexemes \"#&\")")},
    {"boxes in deep lists", "(write (if (equal? '{#&(}a{)} '{#&(}a{)}) $))",
     HOST("(lexemes \"#&\")")},
    {"many keywords", "(write (length '({ #:k$})))", HOST("(lexemes \"#:\")")},
    {"a deep eval", "(write (eval '{(+ 1 }0{)} (environment '(rnrs))))", NULL},
    {"a deep eval in a transformer",
     "(define-macro (m e) (eval e (environment '(rnrs)))) (write (m {(+ 1 }0{)}))", NULL},
    {"deep modules", MODULES "{(module (x) }(define x $){)} (write x)", NULL},
    {"many modules",
     MODULES "(module m0 (x) (define x $)) {(module m$ (x) (import m^))}"
             "(import m$) (write x)",
     NULL},
    {"deep meta", MODULES "{(meta begin }(define x $){)} (define-syntax (m f) x) (write m)", NULL},
    {"a long and-let*", R6RS("(srfi 2)") "(write (and-let* ((x 0) {(x (+ x 1))}) x))", NULL},
    {"a long cut", R6RS("(srfi 26)") "(write ((cute +{ 1 <>}){ 0}))", NULL},
    {"a long string", "(write (string-length \"{\\x3bb;}\"))", NULL},
    {"a long name", "(define {x} $) (write {x})", NULL},
    {"unwritable symbols", DEPTH "(write (depth '{(}|a b|{)} 0))", NULL},

    /* Core and derived forms */
    {"deep operators", TICK "(define (g) (f) g) {(}g{)} (write n)", NULL},
    {"deep lambdas", "(define (f g) (if (procedure? g) (f (g)) g)) (write (f {(lambda () }${)}))",
     NULL},
    {"deep lets", "(define x 0) (write {(let ((x (+ x 1))) }x{)})", NULL},
    {"deep initializers", "(write {(let ((x (+ 1 }0{))) x)})", NULL},
    {"deep named lets", "(define x 0) (write {(let k ((x (+ x 1))) }x{)})", NULL},
    {"deep bodies", "(define x0 0) (write {(let () (define x$ (+ x^ 1)) }x${)})", NULL},
    {"deep procedures", "{(define (f) }(define (f) $){ (f))} (write (f))", NULL},
    {"deep conditionals", TICK "{(if (f) }(write n){)}", NULL},
    {"deep begins", TICK "{(begin (f) }(write n){)}", NULL},
    {"deep assignments", TICK "(define x 0) {(set! x }(set! n $){)} (write n)", NULL},
    {"deep cond-expands", "{(cond-expand (r7rs }(write $){))}", NULL},
    {"a deep requirement", "(cond-expand ({(not (not }r7rs{))} (write $)))", NULL},
    {"a long body", "(let () " TICK "{ (f)} (write n))", NULL},
    {"many definitions", "(let () (define x0 0) {(define x$ (+ x^ 1))} (write x$))", NULL},
    {"many globals", "(define x0 0) {(define x$ (+ x^ 1))} (write x$)", NULL},
    {"many formals", "(write ((lambda ({ x$}) x$){ $}))", NULL},
    {"many captures", "(write (length ((let ({(x$ 1)}) (lambda () (list{ x$}))))))", NULL},
    {"many clauses", "(write ((case-lambda {(() 0)} ((x) x)) $))", NULL},
    {"a long let*", "(write (let* ((x0 0) {(x$ (+ x^ 1))}) x$))", NULL},
    {"a long letrec", "(write (letrec ({(x$ (lambda () $))}) (x$)))", NULL},
    {"a long let-values", "(write (let-values ({((x$) $)}) x$))", NULL},
    {"a long let*-values", "(write (let*-values (((x) 0) {((x) (+ x 1))}) x))", NULL},
    {"a long define-values", "(define-values ({ x$}) (values{ $})) (write x$)", NULL},
    {"a long do", "(do ({(x$ $ 0)}) (#t (write x$)))", NULL},
    {"a long and", TICK "(and{ (f)} (write n))", NULL},
    {"a long or", TICK "(or{ (not (f))} (write n))", NULL},
    {"a long cond", TICK "(cond {((not (f)) => car)} (else (write n)))", NULL},
    {"a long case", "(write (case $ {(($) $)}))", NULL},
    {"a long guard", R7RS "(write (guard (e {((eqv? e $) $)}) (raise $)))", NULL},
    {"a long parameterize", "(define p (make-parameter 0)) (parameterize ({(p 1)}) (write $))",
     NULL},
    {"a wide R7RS record",
     R7RS "(define-record-type t (make{ x$}) t? {(x$ get$)}) (write (get$ (make{ $})))", NULL},
    {"a wide R6RS record",
     R6RS("") "(define-record-type t (fields{ x$})) (write (t-x$ (make-t{ $})))", NULL},
    {"a deep quasiquote", DEPTH "(write (depth `{(},(+){)} 0))", NULL},
    {"a long quasiquote", "(define x 1) (write (length `({ ,x})))", NULL},
    {"many splices", "(define x '(1)) (write (length `({ ,@x})))", NULL},
    {"nested quasiquotes", "(define x {`}{,}(write $))", NULL},
    {"alternating quasiquotes", "(write {`,}$)", NULL},

    /* Macros */
    {"deep macro uses", MACRO("((_ e) (+ 1 e))") "(write {(m }0{)})", NULL},
    {"a deep template", DEPTH MACRO("((_ x) '{(}x{)})") "(write (depth (m a) 0))", NULL},
    {"a deep pattern", MACRO("((_ {(}x{)}) x)") "(write (m {(}${)}))", NULL},
    {"deep ellipses", DEPTH MACRO("((_ {(}x{ ...)}) '{(}x{ ...)})") "(write (depth (m {(}a{)}) 0))",
     NULL},
    {"a long ellipsis", MACRO("((_ (a b) ...) (+ b ...))") "(write (m{ (a 1)}))", NULL},
    {"many pattern variables", MACRO("((_{ x$}) (+{ x$}))") "(write (m{ 1}))", NULL},
    {"many repeated variables", MACRO("((_ ({ x$}) ...) (+ (+{ x$}) ...))") "(write (m ({ 1})))",
     NULL},
    {"many literals", "(define-syntax m (syntax-rules ({ k$}) ((_{ k$}) $))) (write (m{ k$}))",
     NULL},
    {"many rules", MACRO("{((_ $) $)}") "(write (m $))", NULL},
    {"a chain of macros",
     "(define-syntax m0 (syntax-rules () ((_) $)))"
     "{(define-syntax m$ (syntax-rules () ((_) (m^))))} (write (m$))",
     NULL},
    {"deep local macros", R6RS("") "{(let-syntax ((m (syntax-rules () ((_) $)))) }(write (m)){)}",
     NULL},
    {"many syntax-case clauses",
     "(define-syntax m (lambda (f) (syntax-case f () {((_ $) $)}))) (write (m $))", NULL},
    {"a long with-syntax",
     "(define-syntax m (lambda (f) (with-syntax ({(x$ 1)}) #'(+{ x$})))) (write (m))", NULL},
    {"a deep quasisyntax",
     DEPTH "(define-syntax m (lambda (f) #`'{(}#,1{)})) (write (depth (m) 0))", NULL},
    {"a long quasisyntax", "(define-syntax m (lambda (f) #`(+{ #,1}))) (write (m))", NULL},
    {"deep syntax in a transformer",
     DEPTH "(define-syntax m (lambda (form) (let ((x (syntax->datum form)))"
           " (and (equal? x (syntax->datum form)) (datum->syntax #'m (list 'quote (cadr x)))))))"
           "(write (depth (m {(}a{)}) 0))",
     NULL},
    {"deep syntax at run time",
     R6RS("") DEPTH
     "(write (depth (syntax->datum (syntax-case #'{(}a{)} () ({(}x{)} #'{(}x{)}))) 0))",
     NULL},
    {"deep kept syntax",
     "(define-syntax m (let ((kept #f)) (lambda (form) (syntax-case form ()"
     " ((_ e) (begin (set! kept #'e) 0)) ((_) kept))))) (m {(+ 1 }0{)}) (write (m))",
     NULL},
    {"many kept identifiers",
     "(define-syntax m (let ((kept '())) (lambda (form) (syntax-case form ()"
     " ((_ e) (begin (set! kept (cons #'e kept)) 0)) ((_) #`(+ #,@kept))))))"
     "(define x 1) {(m x)} (write (m))",
     NULL},
    {"a long history",
     "(define n 0) {(set! n (+ n 1))} (define-syntax m (lambda (f) n)) (write (m))", NULL},
    {"a long row of changes",
     "(define p (list 0)) (define (f) (set-car! p (+ (car p) 1))) {(f)}"
     "(define-syntax m (lambda (f) (car p))) (write (m))",
     NULL},
    {"a deep change",
     "(define n 0) (if n (set! n {(+ 1 }n{)})) (define-syntax m (lambda (f) n))"
     "(write (m))",
     NULL},
    {"deep Lisp macros", "(define-macro (m e) `(+ 1 ,e)) (write {(m }0{)})", NULL},
    {"deep explicit renaming",
     R6RS("(srfi 211 explicit-renaming)") "(define-syntax m (er-macro-transformer"
                                          " (lambda (f r c) `(,(r '+) 1 ,(cadr f)))))"
                                          "(write {(m }0{)})",
     NULL},
    {"an inserted word beside a deep operand",
     R6RS("(srfi 211 explicit-renaming)") "(define-syntax m (er-macro-transformer (lambda (f r c) "
                                          "(if (memq (cadr f) (list 't)) (cadr (caddr f)) 0))))"
                                          "(define-syntax k (syntax-rules () ((_ e) (m t (0 (+ 1 "
                                          "e))))))"
                                          "(write {(k }0{)})",
     NULL},
    {"deep anonymous macros",
     R6RS("(hygiene shapes)") "(write {((shaped-rules () ((_ e) () (+ 1 e))) }0{)})", NULL},
    {"many renamed names",
     R6RS("(srfi 211 explicit-renaming)") "(define-syntax m (er-macro-transformer"
                                          " (lambda (f r c) `(,(r 'quote) ,(r '({ s$}))))))"
                                          "(write (length (m)))",
     NULL},
    {"deep implicit renaming",
     R6RS("(srfi 211 implicit-renaming)") "(define-syntax m (ir-macro-transformer"
                                          " (lambda (f i c) `(+ 1 ,(cadr f))))) (write {(m }0{)})",
     NULL},
    {"deep syntactic closures",
     R6RS("(srfi 211 syntactic-closures)") "(define-syntax m (sc-macro-transformer"
                                           " (lambda (f e) `(+ 1 ,(close-syntax (cadr f) e)))))"
                                           "(write {(m }0{)})",
     NULL},
    {"deep SRFI 72 macros",
     R6RS("(prefix (hygiene srfi-72) d:)") "(d:define-syntax (m e) (d:quasisyntax (+ 1 ,e)))"
                                           "(write {(m }0{)})",
     NULL},
    {"a deep SRFI 72 template",
     R6RS("(prefix (hygiene srfi-72) d:)") DEPTH "(d:define-syntax (m e) (d:quasisyntax '{(},e{)}))"
                                                 "(write (depth (m a) 0))",
     NULL},
    {"a deep macroexpand-all",
     R6RS("(hygiene lisp)") "(define-macro (m e) (macroexpand-all e))"
                            "(write (let ((x 0)) (m {(let ((x (+ x 1))) }x{)})))",
     NULL},
    {"deep symbol macros",
     R6RS("(hygiene lisp)") "(define x0 $) {(symbol-macrolet ((x$ x^)) }(write x$){)}", NULL},
    {"deep syntax parameters",
     R6RS("(srfi 139)") "(define-syntax-parameter k (syntax-rules ()))"
                        "(write {(syntax-parameterize ((k (syntax-rules () ((_) $)))) }(k){)})",
     NULL},
    {"a chain of aliases", R6RS("(srfi 212)") "(define x0 $) {(alias x$ x^)} (write x$)", NULL},

    {"deep shaped macros",
     R6RS("(hygiene shapes)") SHAPED "(define x 0) (write {(m x (+ x 1) }x{)})", NULL},
    {"a deep shaped template",
     R6RS("(hygiene shapes)") "(define-syntax m (shaped-rules () ((_ e) () {(+ 1 }e{)})))"
                              "(write (m 0))",
     NULL},
    {"deep alpha-equivalence",
     R6RS("(hygiene shapes)") SHAPED
     "(define-syntax k (lambda (f) (and (alpha-equivalent? (cadr f) (caddr f))"
     " (length (free-variables (cadr f))))))"
     "(write (k {(m x g$ }x{)} {(m y g$ }y{)}))",
     NULL},

    /* Libraries */
    {"a deep import set", "(import {(only }(scheme write){ write)}) (write $)", NULL},
    {"deep renamings", "(import {(rename }(only (scheme write) write){ (write write))}) (write $)",
     NULL},
    {"many import sets", "(import{ (scheme write)}) (write $)", NULL},
    {"a deep version", "(import (rnrs {(and }(6){)})) (write $)", NULL},
    {"many exports",
     "(define-library (a) (export{ x$}) (import (scheme base)) (begin {(define x$ $)}))"
     "(import (scheme write) (rename (only (a){ x$}){ (x$ y$)})) (write y$)",
     NULL},
    {"a chain of libraries",
     "(define-library (a 0) (export x) (import (only (scheme base) define)) (begin (define x $)))"
     "{(define-library (a $) (export x) (import (a ^)))} (import (scheme write) (a $)) (write x)",
     NULL},
    {"many imported libraries",
     "{(define-library (a $))} (import (scheme write){ (a $)}) (write $)", NULL},
    {"a long library name",
     "(define-library ({ a}) (export x) (import (scheme base)) (begin (define x $)))"
     "(import (scheme write) ({ a})) (write x)",
     NULL},

    /* Hosts */
    {"deep host forms", "(define x 0) (write {(let ((x (+ x 1))) }x{)})", LET_FORM},
    {"a wide host form", "(write (let ({(x$ $)}){ x$}))", LET_FORM},
    {"a sequential host form", "(write (let* ((x0 0) {(x$ (+ x^ 1))}) x$))", LET_STAR_FORM},
    {"deep source names", "(let ((x 0)) " MACRO("((_) x)") "(write {(let ((x (+ x 1 (m)))) }x{)}))",
     HOST("(names source)")},
    {"sequential source names", "(write (let* ((x 0) {(x (or #f (+ x 1)))}) x))",
     HOST("(names source) (form let* () ((_ ((x e) ...) b ...)"
          " ((x binder) (e expr (before x)) (b body x))))")},
    {"many mixed parameters", "(write (let* ((x 0) {(x (+ x 1))}) x))",
     HOST("(form let* () ((_ (p ...) b ...)"
          " ((p one-of x (x e)) (x fixed-binder) (e expr (before x)) (b body x))))")},
    {"deep conditional definitions", "(let () {(when #t (define x$ $) }x${)} (write x$))",
     HOST("(allow conditional-definitions)")},
    {"deep inner bodies", "(define x0 0) (write {(when #t (define x$ (+ x^ 1)) }x${)})",
     HOST("(allow inner-bodies)")},
    {"deep namespaces", "(write {(let ((abs 0)) (abs }${))})",
     HOST("(namespaces function (operator function))")},
    {"lowered definitions", "(let () (define x0 0) {(define x$ (+ x^ 1))} (write x$))", MINIMAL},
    {"lowered clauses", "(write ((case-lambda {(() 0)} ((x) x)) $))", MINIMAL},
};

const size_t giant_count = sizeof giants / sizeof *giants;

enum { LONGEST_NUMBER = 20 };

static char *copy_round(char *end, const char *text, size_t length, size_t round)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '$' || text[i] == '^')
            end += snprintf(end, LONGEST_NUMBER + 1, "%zu", round - (text[i] == '^'));
        else
            *end++ = text[i];
    }
    return end;
}

char *make_giant(const Giant *giant, size_t size)
{
    size_t room = 1, rounds = 1;

    for (const char *at = giant->text; *at; at++) {
        rounds = *at == '{' ? size : *at == '}' ? 1 : rounds;
        room += rounds * (*at == '$' || *at == '^' ? LONGEST_NUMBER : 1);
    }
    char *program = malloc(room), *end = program;
    if (!program)
        return NULL;
    for (const char *at = giant->text; *at;) {
        size_t length = strcspn(at, "{}");
        for (size_t round = at[length] == '}' ? 1 : size; round <= size; round++)
            end = copy_round(end, at, length, round);
        at += length + (at[length] != '\0');
    }
    *end = '\0';
    return program;
}
