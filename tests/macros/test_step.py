"""hygiene step."""

import os
import pty
import re

import pytest

EITHER = """(define-syntax either
  (syntax-rules () ((_ e) e) ((_ e more ...) (let ((t e)) (if t t (either more ...))))))
(define-macro (same e) e)
"""


@pytest.fixture
def step(hygiene, write):
    def step_text(text, *flags, **options):
        return hygiene("step", *flags, write("main.scm", EITHER + text).name, **options)

    return step_text


def macros_in(done):
    return re.findall(r"^\d+\. (\S+)", done.stdout, re.M)


def test_a_step_has_its_place_its_rule_and_its_colours(step):
    assert step("(either #f t)", check=True).stdout == (
        "1. either at main.scm:4:1, rule 2 at main.scm:2:31\n"
        "     (either #f t)\n"
        "  => (let#1 ((t#1 #f)) (if#1 t#1 t#1 (either#1 t)))\n\n"
        "2. either at main.scm:4:1, rule 1 at main.scm:2:21\n"
        "     (either#1 t)\n"
        "  => t\n"
    )


def test_a_keyword_that_holds_a_value_steps_to_it(hygiene):
    text = ("(import (only (rnrs) list) (hygiene srfi-72))"
            "(define-syntax sizes (list 3 4)) (define-syntax (m) sizes)")
    assert "sizes\n  => (3 4)\n" in hygiene("step", "-", input=text, check=True).stdout
    hygiene("step", "--format", "html", "-", input=text, check=True)


@pytest.mark.parametrize("flags, macros", [
    ([], ["same", "either"]),
    (["-m", "either"], ["either"]),
    (["--macro=same", "-m", "define-macro"], ["define-macro", "same"]),
    (["--built-in"], ["define-macro", "same", "either"]),
    (["-m", "none"], []),
])
def test_steps_are_chosen(step, flags, macros):
    done = step("(same (either 1))", *flags, check=True)
    assert macros_in(done) == macros
    assert ("no step to show" in done.stderr) == (not macros)


def test_the_steps_before_an_error_are_shown(step):
    done = step("(same (either))")
    assert (done.returncode, macros_in(done)) == (1, ["same"])
    assert "main.scm:4:7: error: no rule" in done.stderr


@pytest.mark.parametrize("operand", [
    "(list" + " 12345" * 5000 + ")",
    "(list " * 5000 + ")" * 5000,
    "'#0=(a #0# . #0#)",
    "'#(" + "x " * 5000 + ")",
    '"' + "é" * 5000 + '"',
], ids=["long", "deep", "cyclic", "vector", "string"])
def test_large_forms_are_cut_short(step, operand):
    text = step(f"(either {operand})", check=True).stdout
    assert "…" in text and "\ufffd" not in text and len(text) < 8000


def test_a_larger_size_shows_all_within_the_line(step):
    text = step("(either (list" + " 12345" * 100 + "))", "--size", "1000", check=True).stdout
    assert text.count("12345") == 200
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("size", ["0", "-1", "ten", "1e3", "99999999"])
def test_a_wrong_size_is_a_wrong_call(step, size):
    done = step("1", "--size", size)
    assert done.returncode == 2 and "not a size" in done.stderr


@pytest.mark.parametrize("refusal, shown", [("", b"(\033[36mlet#1\033[0m "), ("1", b"(let#1 ")])
def test_a_terminal_gets_colours(step, refusal, shown):
    ours, theirs = pty.openpty()
    step("(either 1 2)", stdout=theirs, env={"TERM": "xterm", "NO_COLOR": refusal}, check=True)
    os.close(theirs)
    text = b""
    while b"=> 2" not in text:
        text += os.read(ours, 4096)
    os.close(ours)
    assert shown in text


@pytest.fixture
def library(write):
    write("lib.sls", "(library (lib) (export two) (import (rnrs))"
          " (define-syntax one (syntax-rules () ((_) 1)))"
          " (define-syntax two (syntax-rules () ((_) (+ (one) (one))))) (one))")
    return "(import (lib))\n(two)\n(list (either 1)\n (same 2))"


@pytest.mark.parametrize("flags, macros", [
    ([], ["one", "two", "one", "one", "either", "same"]),
    (["--own"], ["two", "one", "one", "either", "same"]),
    (["--line", "5"], ["two", "one", "one"]),
    (["--line=6"], ["either"]),
    (["--line", "5", "-m", "one"], ["one", "one"]),
    (["--line", "1"], []),
])
def test_steps_are_chosen_by_their_place(step, library, flags, macros):
    assert macros_in(step(library, *flags, check=True)) == macros


@pytest.mark.parametrize("name, hint", [("eihter", "; did you mean either?"), ("other-name", "")])
def test_a_misspelt_macro_gets_a_hint(step, name, hint):
    done = step("(same (either 1))", "-m", name, "-m", "same", check=True)
    assert done.stderr == f"hygiene: no macro called {name} takes a step{hint}\n"


@pytest.mark.parametrize("flags", [["--line", "0"], ["--format", "json"], ["-o", "out"],
                                   ["--format", "html", "-o", "main.scm"]])
def test_wrong_calls(step, flags):
    assert step("1", *flags).returncode == 2
