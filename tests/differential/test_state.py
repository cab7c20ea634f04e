"""In random scripts that change their variables, transformers see what Chez Scheme's do."""

import random

import pytest

PRELUDE = """(define-syntax show (syntax-rules () ((_ e) (begin (write e) (newline)))))
(define a (list 0 0)) (define b (list 1 1)) (define m 0) (define n 1)"""


class Script:
    """It prints only what transformers saw: on Chez Scheme their changes reach run time too."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pairs, self.numbers = ["a", "b"], ["m", "n"]
        self.procedures, self.macros, self.last = [], [], []
        forms = [self.form(f"x{i}") for i in range(self.random.randrange(8, 40))]
        self.text = "\n".join([PRELUDE, *forms, *self.last])

    def pair(self, *local):
        return self.random.choice(self.pairs + list(local))

    def number(self, *local):
        choices = [self.random.choice(self.numbers), f"(car {self.pair(*local)})"]
        if self.procedures:
            choices.append(f"({self.random.choice(self.procedures)} {self.pair(*local)})")
        return f"(+ {self.random.randrange(9)} {self.random.choice(choices)})"

    def change(self, *local):
        number, pair = self.number(*local), self.pair(*local)
        return self.random.choice([
            f"(set! {self.random.choice(self.numbers)} {number})", f"(set! {self.pair()} {pair})",
            f"(let ((t {number})) (set-car! {pair} t))", f"(set-car! {pair} 10)", number, number])

    def definition(self, name):
        change = self.change("x")
        names, text = self.random.choice([
            (self.numbers, f"(define {name} {self.number()})"),
            (self.pairs, f"(define {name} {self.pair()})"),
            (self.pairs, f"(define {name} (list {self.number()} 0))"),
            (self.procedures, f"(define ({name} x) {change} {self.number('x')})"),
            (self.procedures, f"(define {name} (let ((s 0)) (lambda (x) (set! s (+ s 1)) s)))"),
            (self.procedures, f"(define {name} #f) (if #t (set! {name} (lambda (x) {change} 0)))")])
        names.append(name)
        return text

    def form(self, name):
        kind = self.random.randrange(12)
        if kind == 10:
            return f"(let-syntax ((k (lambda (form) (list #'show {self.number()})))) (k) 1)"
        if kind == 11:
            return self.random.choice(["(define-syntax again (lambda (form) 1)) (again)",
                                       f"(define {self.pair()} (list {self.number()} 1))"])
        if kind < 2:
            return self.change()
        if kind < 5:
            return self.definition(name)
        if kind < 7 or not self.macros:
            self.macros.append(name)
            return f"""(define-syntax {name} (let ((x {self.pair()}))
                (lambda (form) {self.change('x')} (list #'show {self.number('x')})))) ({name})"""
        use = f"({self.random.choice(self.macros)})"
        if kind < 9:
            return self.random.choice([use, f"(if #t {use})"])
        self.last.append(f"({name})")
        return f"(define ({name}) {use})"


@pytest.mark.parametrize("seed", range(20))
def test_a_random_script_prints_what_it_does_on_chez_scheme(hygiene, run, write, seed):
    script = write("main.scm", Script(seed).text)
    expected = run("chezscheme", "--script", script, check=True).stdout
    assert hygiene("run", script, check=True).stdout == expected


@pytest.mark.parametrize("work", ["(current-jiffy)", "(let loop () (loop))"])
def test_a_form_that_changes_nothing_that_is_wanted_need_not_run(hygiene, write, work):
    script = write("main.scm", f"""
        (define table (list 1 2)) (define size (length table)) (define uses 0) (define total 0)
        (define results (make-vector size 0))
        (define (next!) (set! uses (+ uses 3)) uses)
        (define first (+ {work} (car table)))
        (define overtaken (+ {work} uses))
        (do ((i 0 (+ i 1))) ((= i size))
          (vector-set! results i {work})
          (set! total (+ total (list-ref table i))))
        (let ((own (make-vector 1))) (vector-set! own 0 (cons table {work})))
        (define-macro (get) `'(,@table ,(next!)))
        (define-macro (unused) total)
        (write (get))""")
    assert hygiene("expand", script, check=True).stdout.endswith("(write '(1 2 3))\n")


def test_a_long_form_that_was_given_up_is_an_error_where_it_is_needed(hygiene, write):
    done = hygiene("expand", write("main.scm", """(define p (list 1))
        (define late (do ((i 0 (+ i 1))) ((= i 100000000) (car p))))
        (set-car! p 2) (define-macro (now) (car p)) (now)
        (define-macro (get) late) (get)"""))
    assert done.returncode == 1
    assert "main.scm:4:35: error: the transformer needs" in done.stderr
    assert "main.scm:2:9: note: this is the form" in done.stderr


@pytest.mark.parametrize("form, reason", [
    ("(when (current-jiffy) (set! data 0))", "current-jiffy is not available"),
    ("(display (sort! (list-copy data) <))", "sort! has no value"),
    ("(put! (vector 0) (cons data (exit 1)))", "exit: cannot be called"),
    ("(let ((v (vector 0))) (let loop () (put! v data) (loop)))", "it takes long"),
])
def test_a_change_that_cannot_be_run_is_one_warning(hygiene, write, form, reason):
    done = hygiene("expand", write("main.scm", f"""(define data (list 3 1 2))
        (define (put! v x) (vector-set! v 0 x))
        {form}
        (define-macro (size) (length data)) (size) (write (size))"""), check=True)
    assert done.stdout.endswith("(write 3)\n") and done.stderr.count("warning:") == 1
    assert "main.scm:3:9: warning: transformers miss" in done.stderr and reason in done.stderr


def test_checking_forgets_an_expansion_that_was_taken_back(hygiene, write):
    done = hygiene("check", write("main.scm", """(import (scheme base) (srfi 211 define-macro))
        (define (one) 1) (define-macro (m) (one))
        (define (f) (let ((y 1)) (later (x y) x)))
        (m)
        (define-syntax later (syntax-rules () ((_ binding e) (let (binding) e))))"""))
    assert (done.returncode, done.stderr) == (0, "")
