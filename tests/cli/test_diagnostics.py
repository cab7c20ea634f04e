"""What the command says of a faulty program, and what `run` does."""

import os
import pty
import re

import pytest

MACROS = """(define-syntax inner (syntax-rules () ((_ x) (if))))
(define-syntax outer (syntax-rules () ((_ x) (inner x))))
(display (outer 1))
"""


def test_an_error_shows_its_line_and_the_macro_uses(hygiene, write):
    write("a.scm", MACROS)
    done = hygiene("expand", "a.scm")
    lines = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (1, "")
    assert lines[0].startswith("a.scm:3:10: error: ")
    assert lines[1:3] == ["(display (outer 1))", "         ^~~~~~~~~"]
    assert lines[-2:] == ["a.scm:2:46: note: in the expansion of inner",
                          "a.scm:3:10: note: in the expansion of outer"]


def test_standard_input_has_a_name(hygiene):
    assert hygiene("expand", "-", input="\n (a").stderr.startswith("<stdin>:2:2: error: unclosed")


@pytest.mark.parametrize("command", ["expand", "check"])
@pytest.mark.parametrize("wrong", ["()", "2", "#t"])
@pytest.mark.parametrize("form", ["(import  {} (rnrs))", "(library {} (export) (import))"])
def test_a_constant_as_a_library_name_has_a_position(hygiene, command, wrong, form):
    done = hygiene(command, "-", input=form.format(wrong))
    assert done.stderr.startswith(f"<stdin>:1:10: error: {wrong} is not the name of a library")


def test_an_error_in_the_last_call_of_a_program_has_a_position(hygiene):
    done = hygiene("run", "-", input="1 (apply vector-map car '(1))")
    assert done.stderr.startswith("<stdin>:1:3: error: vector-map")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_included_files_may_be_saved_in_any_way(expand, write, encoding, line_end):
    text = '; é\n(display "λ\n😀")\n'
    write("part.scm", text.replace("\n", line_end).encode(encoding))
    assert '"λ\\n😀"' in expand('(include "part.scm")')


@pytest.mark.parametrize("settings, coloured", [
    ({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False),
])
def test_colour_on_a_terminal(hygiene, settings, coloured):
    screen, terminal = pty.openpty()
    hygiene("expand", "-", input="(a]", stderr=terminal,
            env={"TERM": "xterm", "NO_COLOR": "", **settings})
    os.write(terminal, b"end")
    shown = ""
    while not shown.endswith("end"):
        shown += os.read(screen, 10000).decode().replace("\r", "")
    os.close(screen)
    os.close(terminal)
    assert ("\x1b[" in shown) == coloured
    assert re.sub("\x1b.*?m", "", shown) == hygiene("expand", "-", input="(a]").stderr + "end"


@pytest.mark.parametrize("flag, step", [("--max-work", "(m x)"), ("--max-memory", "(m (x))")])
def test_a_runaway_meets_the_limit(hygiene, flag, step):
    text = f"(define-syntax m (syntax-rules () ((_ x) {step})))\n(m 1)"
    done = hygiene("expand", flag, "8M", "-", input=text)
    assert done.returncode == 1
    assert done.stderr.startswith(f"<stdin>:2:1: error: the {flag[6:]} limit of 8")
    assert "in the expansion of m" in done.stderr and flag in done.stderr


def test_a_program_cannot_wait_on_a_pipe(hygiene, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    done = hygiene("expand", "-", input='(include "pipe")')
    assert done.returncode == 2 and "not a regular file" in done.stderr


@pytest.mark.parametrize("text, status, output, errors", [
    ('(display "a\\x0;b")', 0, "a\0b", ""),
    ('(display 1) (display 2 (current-error-port))', 0, "1", "2"),
    ('(display 1) (exit 7) (display 2)', 7, "1", ""),
    ('(exit #f)', 1, "", ""),
    ('(display 1) (error "oops" 2)', 1, "1", "error: .*oops"),
    ('(display 1) (if)', 1, "", "error: "),
])
def test_run(hygiene, text, status, output, errors):
    imports = "(import (scheme base) (scheme write) (scheme process-context))"
    done = hygiene("run", "-", input=imports + text)
    assert (done.returncode, done.stdout) == (status, output)
    assert re.search(errors or "^$", done.stderr)


FOR = """(import (rnrs))
(define-syntax for (syntax-rules (in from to)
  ((_ x in items e) 1) ((_ (x from a to b) e ...) 2)))
(define-syntax pick (lambda (x) (syntax-case x (else)
  ((_ (else e)) 1) ((_ (a b) #(c) ...) (identifier? #'a) 2))))
"""


@pytest.mark.parametrize("use, rule, place, wanted", [
    ("(for x on y z)", "1 comes", "6:8", "at operand 2 it wants the literal in, but finds on"),
    ("(for (x from 1 2) z)", "2 comes", "6:16", "operand 1 it wants the literal to, but finds 2"),
    ("(for x in y)", "1 comes", "6:1", "at operand 4 it wants e, but (for x in y) ends"),
    ("(for x in y z 5)", "1 comes", "6:15", "at operand 5 it wants the list to end, but finds 5"),
    ("(let ((in 1)) (for x in y z))", "1 comes", "6:22", "literal in, which is shadowed"),
    ("(let ((else 1)) (pick (else 1) 2))", "1 comes", "6:24", "literal else, which is shadowed"),
    ("(pick (a b) #(1) (2))", "2 comes", "6:18", "at operand 3 it wants #(c), but finds (2)"),
    ("(pick (1 2))", "2 matches, but its fender is false", "6:1", "in the expansion"),
])
def test_the_nearest_rule_is_shown(hygiene, use, rule, place, wanted):
    errors = hygiene("expand", "-", input=FOR + use).stderr
    assert f"note: rule {rule}" in errors
    assert re.search(f"^<stdin>:{place}: note: .*{re.escape(wanted)}", errors, re.M), errors


def test_unequal_sequences_are_named(hygiene):
    errors = hygiene("expand", "-", input="(define-syntax m (syntax-rules ()\n"
                     "((_ (a ...) (b ...)) '(0 (a b) ...))))\n(m (1 2) (3))").stderr
    assert errors.startswith("<stdin>:3:1: error: ") and "a has 2, and b has 1" in errors
    assert "<stdin>:2:26: note: this template repeats a and b" in errors


def test_an_error_shows_the_form_that_a_template_made(hygiene):
    errors = hygiene("expand", "-", input="(define-syntax m (syntax-rules ()\n"
                     "((_ v e) (let (v e) v))))\n(m x 5)").stderr
    assert "<stdin>:2:10: note: this template made (let (x 5) x)" in errors


@pytest.mark.parametrize("code, wanted", [
    ("(syntax-case x () ((_) 1))", "syntax-case; it is exported by (rnrs syntax-case)"),
    ("(lenght x)", "lenght; did you mean length?"),
])
def test_an_unbound_name_in_a_transformer_of_r7rs(hygiene, code, wanted):
    text = f"(import (scheme base))\n(define-syntax m (lambda (x) {code}))\n(m)"
    assert hygiene("expand", "-", input=text).stderr.startswith(
        f"<stdin>:2:31: error: unbound identifier {wanted}")


def test_run_shows_the_chain_of_calls(hygiene):
    text = """(define (depth n) (if (= n 0) (car n) (+ 1 (depth (- n 1)))))
(define (outer) (list (depth 1000)))
(define (ping n) (if (= n 0) (outer) (+ 1 (pong n))))
(define (pong n) (+ 1 (ping (- n 1))))
(display (ping 50))"""
    notes = re.findall(r"^(.*note: .*)", hygiene("run", "-", input=text).stderr, re.M)
    assert notes[:2] == ["<stdin>:1:44: note: in depth, called from here 1000 times",
                         "<stdin>:2:23: note: in depth, called from here"]
    assert "note: ... 95 more calls ..." in notes
    assert notes[-1] == "<stdin>:5:10: note: in ping, called from here"
