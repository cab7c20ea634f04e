"""Elk with hygienic macros: loaded files, the REPL, and its own objects."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

CONFORMANCE = Path(__file__).resolve().parent.parent / "conformance"
sys.dont_write_bytecode = True
sys.path.insert(0, str(CONFORMANCE))
from cases import MAIN, read_cases  # noqa: E402
from elk_libraries import LIBRARIES  # noqa: E402

# Elk's continuations copy the C stack, and it frees nothing at exit.
ASAN = {
    "ASAN_OPTIONS": "exitcode=99:replace_intrin=0:detect_leaks=0:detect_stack_use_after_return=0"
}
SWAP = "(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))\n"


@pytest.fixture
def elk(run, build):
    def run_elk(*arguments, **options):
        return run(build / "examples/hygiene-elk", *arguments, env=ASAN, **options)

    return run_elk


@pytest.fixture
def repl(elk):
    """The lines that the REPL prints for some input, without its prompts."""

    def interact(text, *flags):
        output = elk(*flags, input=text, check=True).stdout
        return [line for line in output.replace("> ", "").splitlines() if line]

    return interact


@pytest.mark.parametrize("flags", [[], ["-h", "500"]], ids=["plain", "small-heap"])
def test_the_demo(flags, elk, root):
    output = elk(*flags, root / "examples/elk/demo.scm", check=True).stdout
    assert output == '(2 1)\n"3 rounds"\n(2)\n'


COUNTER = """(define-library (counter) (export next!) (import (scheme base))
  (begin (define n 0) (define (next!) (set! n (+ n 1)) n)))"""

ONE_WORLD = [
    ("(define t (list 1)) (set-car! t 42) (define-syntax m (lambda (x) (car t))) (write (m))",
     "42"),
    ('(define id (begin (display "t") 7)) (define-syntax m (lambda (x) id)) (write (m))', "t7"),
    ('(define-syntax m (lambda (x) (format #f "~s" (sort (list 2 1) <)))) (write (m))', '"(1 2)"'),
    ("""(import (counter)) (write (next!)) (write (eval '(next!) (environment '(counter))))
        (write (next!))""", "123"),
    ("(write (let ((x 5)) (eval 'x (the-environment))))", "5"),
    ("(write (let ((when 1) (car 2)) (eval '(list when car))))", "(1 2)"),
    ("(define (f) (square 2)) (write (f)) (define (square x) 'mine) (write (f))", "4mine"),
    ("(define (cons . x) 0) (define (map . x) 0) (write `(,(cons) ,@(list (map))))", "(0 0)"),
    ("(define (f) (later 1)) (define-macro (later x) `',x) (write (f))", "1"),
    ("(define (f) (both 1 2)) (define both begin) (write (list (f) (both 3)))", "(2 3)"),
    ("(write (let ((a)) (letrec ((b) (c 1)) (let* ((d)) (list a b c d)))))", "(() () 1 ())"),
    ("(define-macro (m x) x) (write (list (macro? m) (macro-expand '(m 1))))", "(#t 1)"),
    ("(define m (macro (x) `',x)) (write (m (when)))", "(when)"),
    ("""(define-syntax point (syntax-rules () ((_ x) (define-structure point x))))
        (require 'struct) (point x) (write (point-x (make-point 1)))""", "1"),
    ("(define v (vector 1)) (write (eq? v (eval `(car (list ',v)))))", "#t"),
    ("""(import (srfi 213) (only (hygiene modules) make-compile-time-value)) (define l (list 1))
        (define-property l l l) (define-syntax v (make-compile-time-value l))
        (define-syntax m (lambda (x) (lambda (get) (and (eq? (get #'l #'l) l) (eq? (get #'v) l)))))
        (write (m))""", "#t"),
    ("""(import (only (r7rs-drafts macro-fascicle) identifier-defined?))
        (define-syntax m (lambda (x) (syntax-case x () ((_ a) (identifier-defined? #'a)))))
        (write (list (m car) (m tilde-expand) (m square) (m nothing)))""", "(#t #t #t #f)"),
    ("(define r (list 1)) (set-cdr! r r) (write (eq? r (eval `',r)))", "#t"),
    ("(write (guard (e (#t (error-object-message e))) (vector-ref (vector) 0)))",
     '"vector-ref: argument out of range: 0"'),
]

# Each leaves a transformer, and so a call of the library.
ESCAPES = [
    ("(define out #f) (write (call/cc (lambda (k) (set! out k) (use '(out 'jumped)))))", "jumped"),
    ("(define it (list 1)) (write (guard (e (#t (eq? e it))) (use '(raise it))))", "#t"),
    ("(write (guard (e (#t e)) (guard (e (#f 0)) (use '(use '(raise 1))))))", "1"),
    ("""(write (call/cc (lambda (k) (fluid-let ((error-handler (lambda (who . rest) (k who))))
                                      (use '(car 0))))))""", "car"),
    ("""(define (say x) (lambda () (write x))) (define out #f)
        (call/cc (lambda (k) (set! out k) (dynamic-wind (say 1)
          (lambda () (use '(dynamic-wind (say 2) (lambda () (out 0)) (say 3)))) (say 4))))""",
     "1234"),
]
USE = "(define (use code) (eval `(let-syntax ((m (lambda (x) ,code))) (m)) (global-environment)))"


@pytest.mark.parametrize("text, output", ONE_WORLD)
def test_there_is_one_world(text, output, elk, write):
    write("counter.sld", COUNTER)
    assert elk(write("main.scm", text), check=True).stdout == output


@pytest.mark.parametrize("text, output", ESCAPES)
def test_an_escape_arrives_as_itself(text, output, elk, write):
    program = write("main.scm", f"{USE} {text} (use 0)")
    assert elk(program, check=True).stdout == output


@pytest.mark.parametrize("name", LIBRARIES)
def test_elks_libraries_do_what_they_do_in_elk(name, elk, run, write):
    program, typed = write("main.scm", LIBRARIES[name]), "(define x 1) (+ x 1) (car x) ! x"
    wanted = run("elk", "-l", program, input=typed, check=True).stdout
    assert wanted and elk(program, input=typed, check=True).stdout == wanted


# The R7RS cases that are left out, by what they need.
NEEDS = {
    "datum labels, block comments or a lexeme of R7RS in the reader": [
        "dialects/guile-keywords-and-srfis", "hygiene/cyclic-operand",
        "reported/comments-at-list-edges", "reported/string-continuation-before-closing-quote",
        "text/r7rs-ranges"],
    "positions inside a form": [
        "exact/included-definitions-through-a-macro", "kept/include-has-the-context-of-the-name"],
    "a write that spells out unquote": ["review/keywords-as-variables"],
    "ratios": ["numbers/r7rs-numbers", "r7rs-syntax/r5rs-library-stands-alone"],
    "procedures of (scheme char) or on ports": [
        "dialects/a-requirement-looks-at-imports-and-versions", "evaluator-r7rs/r7rs-ports",
        "evaluator-r7rs/the-current-output-port-is-a-parameter",
        "r7rs-syntax/cond-expand-requirements"],
    "a whole program, where load takes a form at a time": [
        "review/procedure-runs-before-an-import-is-redefined",
        "toplevel-state/a-later-macro-in-a-program"],
    "the built-in evaluator, to run the calls in an unfinished library or module": [
        "toplevel-state/a-later-definition-in-a-module", "toplevel-state/in-a-library"],
    "the built-in evaluator, to take a use for a list or an alias for its symbol": [
        "macros/low-level-and-presyntax", "macros-inserted/a-recognised-word-keeps-its-meaning",
        "macros-inserted/renaming-keeps-variables-of-one-spelling-apart"],
}
LEFT_OUT = {name for names in NEEDS.values() for name in names}
CASES = [
    case
    for path in sorted(CONFORMANCE.glob("*.cases"))
    for case in read_cases(path)
    if case.dialect == "r7rs" and case.prints and not case.options and case.name not in LEFT_OUT
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_r7rs_cases(case, elk, write):
    for name, text in case.files.items():
        write(name, text)
    output = elk(MAIN, check=True).stdout.replace("\\.", ".")  # Elk escapes each dot in a symbol
    assert output.strip() == "\n".join(case.prints).strip()


VALUES = [
    ("'(1 -2.5 #\\a \"s\\n\" #t #f () #(a #(b)) . c)",
     '(1 -2.5 #\\a "s\\n" #t #f () #(a #(b)) . c)'),
    ("'(2147483648 -123456789012345678901234567890)",
     "(2147483648 -123456789012345678901234567890)"),
    ("(sort '(3 1 2) <)", "(1 2 3)"),
    ("(inexact? 2.0)", "#t"),
    ("(eval (list 'quote (string->symbol \"A b\")))", "A\\ b"),
    ("(char->integer (string-ref (eval (string (integer->char 233))) 0))", "233"),
    ("(let ((port (current-input-port))) (eq? port (eval `(let ((p ,port)) p))))", "#t"),
    ("(eval `(let-syntax ((m (lambda (x) #'(,car '(1 2))))) (m)))", "1"),
    ("(let-syntax ((m (lambda (x) #`(list #,(+ 1 2) #,@(list 4 5))))) (m))", "(3 4 5)"),
    ("(let* ((x 1) (get (lambda () x))) (list (fluid-let ((x 2)) (get)) (get)))", "(2 1)"),
    ("(let ((x 1)) (unwind-protect (set! x 2) (set! x (* x 5))) x)", "10"),
    ("(define (f) (error \"no\" 1)) (guard (e (#t (error-object-irritants e))) (f))", "(1)"),
    ("(define (load x) x) (define (list . x) 0) (load `(,(list)))", "(0)"),
    ("(require 'struct) (define-structure point x) (point-x (make-point 4))", "4"),
    ("(define (twice x) (* 2 x)) (define-syntax m (lambda (x) (twice 21))) (m)", "42"),
]


@pytest.mark.parametrize("text, value", VALUES)
def test_values(text, value, repl):
    assert repl(text)[-1] == value


def test_macros_reach_nested_loads_and_come_back(elk, write):
    write("outer.scm", SWAP + '(load "lib/inner.scm") (show t u)')
    write("lib/inner.scm", """(define t 1) (define u 2) (swap! t u)
      (set! load-path (cons "lib" load-path)) (load 'innermost.scm)""")
    write("lib/innermost.scm",
          "(define-syntax show (syntax-rules () ((_ x ...) (write (list x ...)))))")
    assert elk("outer.scm", check=True).stdout == "(2 1)"


def test_an_error_in_a_loaded_file_names_its_line_and_stops(elk, write):
    write("outer.scm", '(load "inner.scm") (display "after")')
    write("inner.scm", SWAP + "; a comment\n\n(swap! only-one)")
    done = elk("outer.scm")
    assert done.returncode == 1
    assert "inner.scm:4:" in done.stdout and "swap!" in done.stdout
    assert "after" not in done.stdout


FAILURES = [
    ("(swap! 1)", "<stdin>:3:"),
    ("(cond-expand (else (define-syntax swap! (syntax-rules ())) (if)))", "if"),
    ("(let-syntax ((m (lambda (x) (car 1)))) (m))", "car"),
    ("(car 1)", "car: wrong argument type"),
    ("unheard-of", "unbound variable"),
    ("(error \"it broke\" 1 \"x\")", 'error: it broke 1 "x"'),
    ("(error 'who \"it is ~s\" 1)", "who: it is 1"),
    ("(parameterize ((p 2)) (car (p)))", "car: wrong argument type"),
    ("(parameterize ((p 2)) (let down () (+ 1 (down))))", "Out of stack space"),
    ("(load \"missing.scm\")", "not found"),
    ("#z", "read"),
    ("(let ((x (list 1 2 3))) (set-cdr! (cddr x) (cdr x)) (eval x))", "circular"),
    ("(let ((x (list 1))) (set-car! x x) (eval x))", "too deeply"),
    ("(let-syntax ((m (lambda (x) (syntax-violation 'm \"no\" x)))) (m))", "<stdin>:3:"),
    ("(let-syntax ((m (lambda (x) (let down () (+ 1 (down)))))) (m))", "Out of stack space"),
    ("(let ((k #f)) (let-syntax ((m (lambda (x) (call/cc (lambda (c) (put 'a 'k c) 0))))) (m))"
     "  ((get 'a 'k) 0))", "cannot return after it was left"),
    ("(import (scheme base)) (bytevector 1)", "lacks"),
]


@pytest.mark.parametrize("text, message", FAILURES)
def test_the_repl_outlives_an_error(text, message, repl):
    lines = repl(f"""{SWAP} (define p (make-parameter 1))
      {text}
      (let ((t 2) (u (p))) (swap! t u) (list t u))""")
    assert message in "\n".join(lines[1:-1])
    assert lines[-1] == "(1 2)"


def test_opaque_values_follow_the_collector(repl):
    text = """
      (do ((i 0 (+ i 1))) ((= i 300))
        (eval `(define-syntax kept (syntax-rules () ((_) '(,i ,(lambda () (list i)) #(,car)))))
              (global-environment))
        (make-vector 1000 0)
        (collect))
      (collect)
      (list (car (kept)) ((cadr (kept))) (eq? car (vector-ref (caddr (kept)) 0)))"""
    assert repl(text)[-1] == "(299 (299) #t)"


def test_many_calls_of_a_transformer_do_not_strain_the_collector(repl):
    text = """(define-macro (m x) x) (set! garbage-collect-notify? #t)
      (do ((i 0 (+ i 1))) ((= i 3000) 'done) (eval '(m 1) (global-environment)))"""
    lines = repl(text)
    assert lines[-1] == "done" and len(lines) < 220  # a line for each collection


def test_conversion_survives_collections_in_its_midst(repl):
    text = """
      (define (tree n)
        (if (= n 0) (list "leaf" 1.5 car) (cons (vector (tree (- n 1)) 'x) (tree (- n 1)))))
      (define big (tree 11))
      (do ((i 0 (+ i 1)) (same #t (and same (equal? big (eval `',big))))) ((= i 20) same))"""
    assert repl(text)[-1] == "#t"


@pytest.mark.parametrize("body", ["(do () (#f))", "#'(forever)"], ids=["in-elk", "in-the-library"])
def test_an_interrupt_ends_an_expansion(body, build):
    pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    with subprocess.Popen(build / "examples/hygiene-elk", env=ASAN, **pipes) as process:
        process.stdin.write(f"""(define-syntax forever (syntax-rules () ((_) (forever))))
          (define-syntax spin (lambda (x) (print 'spinning) (flush-output-port) {body}))
          (spin)\n""")
        process.stdin.flush()
        assert "spinning" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert any("Interrupt!" in line for line in process.stdout)
        assert "42" in process.communicate("(+ 20 22)", timeout=60)[0]
