#!/usr/bin/env python3
"""Programs that never end, and how long the default limits take to stop each.

Each defines the macro m on its first line and uses it on its second. test_runaways.py runs them
under small limits.
"""

import argparse
import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

MOST_SECONDS = 10
ADDRESS_SPACE = 4_000_000_000

IMPORTS = """(import (except (rnrs) let-syntax) (rnrs mutable-pairs) (hygiene lisp)
 (only (scheme base) let-syntax make-list make-parameter parameterize open-output-string
  open-input-string vector-append) (only (hygiene classic) extend-syntax) (srfi 139)
 (srfi 211 explicit-renaming) (srfi 211 implicit-renaming) (srfi 211 syntactic-closures)
 (prefix (hygiene srfi-72) d:) (rnrs eval) (only (hygiene modules) module meta fluid-let-syntax))"""

# A macro in each system, from the template of what (m x) becomes.
SYSTEMS = {
    "syntax-rules": "(define-syntax m (syntax-rules () ((_ x) {plain})))",
    "syntax-case": "(define-syntax m (lambda (f) (syntax-case f () ((_ x) #'{plain}))))",
    "extend-syntax": "(extend-syntax (m) ((m x) {plain}))",
    "define-macro": "(define-macro (m x) `{unquoted})",
    "srfi-72": "(d:define-syntax (m x) (d:quasisyntax {unquoted}))",
    "explicit renaming":
        "(define-syntax m (er-macro-transformer (lambda (f r c) (define x (cadr f)) `{unquoted})))",
    "implicit renaming":
        "(define-syntax m (ir-macro-transformer (lambda (f i c) (define x (cadr f)) `{unquoted})))",
    "syntactic closures": "(define-syntax m (sc-macro-transformer (lambda (f e)"
                          " (define x (close-syntax (cadr f) e)) `{unquoted})))",
}

REWRITINGS = {
    "endless": "(m x)",
    "deepening": "(list (m x))",
    "growing": "(m (x))",
    "doubling": "(m (x x))",
    "forking": "(begin (m x) (m x))",
    "binding": "(let ((t x)) (m t))",
}

RULES = {
    "doubling a list": "((_ x ...) (m x ... x ...))",
    "lengthening a list": "((_ x ...) (m x ... 1))",
    "defining": "((_ x) (begin (define t x) (m t)))",
    "defining macros": "((_ x) (begin (define-syntax k (syntax-rules () ((_) x))) (m (k))))",
    "local macros": "((_ x) (let-syntax ((k (syntax-rules () ((_) x)))) (m k)))",
    "local transformers": "((_ x) (let-syntax ((k (lambda (f) 1))) (m x)))",
    "transformers in transformers": "((_ x) (let-syntax ((k (m x))) 1))",
    "modules": "((_ x) (module (t) (define t x) (m t)))",
    "meta definitions": "((_ x) (begin (meta define t 1) (m x)))",
    "fluid bindings": "((_ x) (fluid-let-syntax ((car (syntax-rules ()))) (m x)))",
    "bodies": "((_ x) (let () (define t x) (m t)))",
    "records": "((_ x) (begin (define-record-type t (fields a b)) (m x)))",
}

# m doubles its operand sixty times through sharing, and then puts it here.
SHARINGS = {
    "code": "x",
    "a constant": "'x",
    "a vector": "'#(x)",
    "a quasiquotation": "`x",
    "a template": "(let-syntax ((k (syntax-rules () ((_) 'x)))) (k))",
    "a pattern": "(let-syntax ((k (syntax-rules () ((_ x) 1)))) (k x))",
    "a syntax object": "#'x",
    "the data of a case": "(case 1 ((x) 1))",
}

# What a transformer does. BIG is a list that is exponential through sharing.
BIG = "(do ((i 0 (+ i 1)) (x '() (cons x x))) ((= i 60) x))"
COMPUTATIONS = {
    "recursion": "(let f () (+ 1 (f)))",
    "consing": "(let f ((x '())) (f (cons 1 x)))",
    "a tree": "(let f ((n 60)) (if (= n 0) '() (cons (f (- n 1)) (f (- n 1)))))",
    "vectors": "(let f ((x '())) (f (cons (make-vector 1000 0) x)))",
    "symbols": "(let f ((n 0) (x '())) (f (+ n 1) (cons (string->symbol (number->string n)) x)))",
    "a hashtable": "(do ((t (make-eqv-hashtable)) (n 0 (+ n 1))) (#f) (hashtable-set! t n n))",
    "continuations": "(let f () (+ 1 (call/cc (lambda (k) (f)))))",
    "winds": "(let f () (dynamic-wind list f list))",
    "handlers": "(let f () (guard (e (#t (f))) (car 1)))",
    "nested guards": "(let f () (guard (e (#f 1)) (f)))",
    "a huge vector": "(make-vector 2000000000 0)",
    "a huge list": "(make-list 1000000000000 0)",
    "a huge string": r"(make-string 1000000000000 #\a)",
    "a doubling string": '(let f ((s "ab")) (f (string-append s s)))',
    "a doubling symbol": '(let f ((s "ab")) (string->symbol s) (f (string-append s s)))',
    "a string port": '(let ((p (open-output-string))) (let f () (display "abcdefgh" p) (f)))',
    "writing what is shared": f"(write {BIG} (open-output-string))",
    "a message of what is shared":
        f"(error 'm \"\" (call-with-string-output-port (lambda (p) (display {BIG} p))))",
    "a string that is shared": r"(list #'quote (make-list 100000 (make-string 100000 #\a)))",
    "garbage beside much that is alive":
        "(let ((x (make-list 10000000 0))) (let f () (make-list 100 x) (f)))",
    "macroexpand": "(macroexpand-all '(m 1))",
    "eval": "(let ((x '(lambda (x) (eval `(,x ',x) (environment '(rnrs) '(rnrs eval))))))"
            " (eval `(,x ',x) (environment '(rnrs) '(rnrs eval))))",
    "eval in a transformer in eval":
        "(let f () (eval `(let-syntax ((k (,f))) 1) (environment '(rnrs))))",
}

NEEDING_TOMMATH = {
    "a huge power": "(expt 7 100000000000)",
    "a power of a power": "(expt 10 (expt 10 30))",
    "a huge shift": "(bitwise-arithmetic-shift 1 100000000000)",
    "a huge exponent": '(string->number "#e1e1000000000")',
    "squaring": "(let f ((n 3)) (f (* n n)))",
    "a factorial": "(let f ((n 1) (p 1)) (f (+ n 1) (* n p)))",
    "a harmonic sum": "(let f ((n 1) (s 0)) (f (+ n 1) (+ s (/ n))))",
    "long numerals": "(let f ((n 3)) (number->string n) (f (* n n)))",
    "roots": "(let f ((n 3)) (exact-integer-sqrt n) (f (* n n n)))",
}

# What a transformer does over and over.
REPETITIONS = {
    "nothing": "#f",
    "floats": "(sin (* 1.5 (sqrt 2.5)))",
    "ratios": "(+ 1/3 (* 1346269/832040 2/7))",
    "complex numbers": "(expt 1.5+2i 0.5+i)",
    "printing floats": "(number->string 1.2345678901234567e-300)",
    "parsing floats": '(string->number "1.2345678901234567e-300")',
    "reading": '(read (open-input-string "(a #(b 1.5) . c)"))',
    "writing": "(write '(a #(b 15) \"c\") (open-output-string))",
    "case": '(string-ci=? (string-upcase "straße") "STRASSE")',
    "normalizing": '(string-normalize-nfc "straße ǆ é")',
    "sorting": "(list-sort < '(5 3 8 1 9 2 7))",
    "apply": "(apply + (map car '((1) (2) (3))))",
    "values": "(call-with-values (lambda () (values 1 2)) cons)",
    "escapes": "(call/cc (lambda (k) (k 1)))",
    "errors": "(guard (e (#t e)) (vector-ref '#(1) 2))",
    "parameters": "(let ((p (make-parameter 1))) (parameterize ((p 2)) (p)))",
    "record types": "(let () (define-record-type t (fields a)) (t-a (make-t 1)))",
    "equal": "(equal? '(a (b #(c)) \"d\") (list 'a '(b #(c)) \"d\"))",
    "hashing": "(equal-hash '(a 1.5 \"b\"))",
    "gensym": "(gensym)",
    "temporaries": "(generate-temporaries '(1 2 3))",
    "stripping": "(datum->syntax #'m (syntax->datum form))",
    "matching": "(syntax-case form () ((a b ...) #'(b ... a)))",
    "comparing names": "(free-identifier=? #'car #'cdr)",
    "large vectors": "(make-vector 100000 0)",
    "large strings": "(make-string 1000)",
    "looking for a file": '(file-exists? "absent")',
    "expanding": "(macroexpand-all '(let ((x 1)) (cond (x 2))))",
}


def program(definition: str, use: str = "(m 1)") -> str:
    return f"{' '.join(IMPORTS.split())} {definition}\n{use}\n"


def by_rules(rules: str, use: str = "(m 1)") -> str:
    return program(f"(define-syntax m (syntax-rules () {rules}))", use)


def by_procedure(body: str) -> str:
    return program(f"(define-syntax m (lambda (form) {body}))")


def sharing(template: str) -> str:
    rules = f"((_ () x) {template}) ((_ (t . more) x) (m more (x x)))"
    return by_rules(rules, f"(m ({'t ' * 60}) 1)")


RUNAWAYS = {
    **{f"{kind} by {system}":
       program(macro.format(plain=template, unquoted=template.replace("x", ",x")))
       for system, macro in SYSTEMS.items() for kind, template in REWRITINGS.items()},
    "an identifier macro": program("(define-syntax m (identifier-syntax m))", "(list m)"),
    "a symbol macro": program("", "(symbol-macrolet ((m (car m))) m)"),
    "a syntax parameter": program(
        "(define-syntax-parameter k (syntax-rules ()))"
        "(define-syntax m (syntax-rules ()"
        " ((_) (syntax-parameterize ((k (syntax-rules ()))) (m)))))",
        "(m)"),
    "a top-level form that a transformer depends on":
        "(define n 0) (define (f) (set! n 1) (f)) (define v (f))"
        " (define-syntax m (lambda (form) (+ n v)))\n(m)",
    **{name: by_rules(rules) for name, rules in RULES.items()},
    **{f"shared as {name}": sharing(template) for name, template in SHARINGS.items()},
    **{name: by_procedure(body) for name, body in (COMPUTATIONS | NEEDING_TOMMATH).items()},
    **{f"a loop of {name}": by_procedure(f"(let f () {body} (f))")
       for name, body in REPETITIONS.items()},
}


def is_explained(report: str) -> bool:
    """Whether it names a limit at a position, and leads back to the use of m."""
    return bool(re.match(r"main\.scm:\d+:\d+: error: .*\blimit\b", report)
                and re.search(r"main\.scm:2:\d+: note: in the expansion of m\n", report))


def confine() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    resource.setrlimit(resource.RLIMIT_CPU, (2 * MOST_SECONDS, 2 * MOST_SECONDS))


def stops_in_time(name: str, command: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.scm").write_text(RUNAWAYS[name], "utf-8")
        with subprocess.Popen([*command, "main.scm"], cwd=folder, preexec_fn=confine, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
            report = process.stderr.read() if process.stderr else ""
            _, status, usage = os.wait4(process.pid, 0)
    seconds, code = usage.ru_utime + usage.ru_stime, os.waitstatus_to_exitcode(status)
    passed = code == 1 and seconds < MOST_SECONDS and is_explained(report)
    message = report.partition("\n")[0].partition("error: ")[2] or f"exit {code}"
    print(f"{'ok  ' if passed else 'FAIL'} {seconds:5.2f} s {usage.ru_maxrss >> 10:5} MiB"
          f"  {name}: {message[:90]}", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="a regular expression for their names")
    parser.add_argument("hygiene", type=Path, help="BUILD/hygiene")
    parser.add_argument("flags", nargs=argparse.REMAINDER, help="for hygiene expand")
    args = parser.parse_args()
    command = [str(args.hygiene.resolve()), "expand", *args.flags]
    results = [stops_in_time(name, command) for name in RUNAWAYS if re.search(args.only, name)]
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
