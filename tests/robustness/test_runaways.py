"""What never ends is stopped, with a diagnostic that says where."""

import re
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parent))
from runaways import NEEDING_TOMMATH, RUNAWAYS, by_procedure, is_explained, sharing  # noqa: E402

SMALL_WORK = ["--max-work", "1500k"]


def failure(hygiene, write, text, *arguments):
    done = hygiene(*arguments, write("main.scm", text).name)
    assert (done.returncode, done.stdout) == (1, "")
    assert len(done.stderr) < 5000
    return done.stderr


@pytest.mark.parametrize("name", RUNAWAYS)
def test_a_runaway_is_explained(name, hygiene, write):
    report = failure(hygiene, write, RUNAWAYS[name], "expand", *SMALL_WORK)
    assert is_explained(report) or name in NEEDING_TOMMATH and "tommath" in report, report


@pytest.mark.parametrize("name", list(RUNAWAYS)[::8])
@pytest.mark.parametrize("command", [["check"], ["step", "--format", "html", "-o", "page.html"]])
def test_a_runaway_ends_a_check(command, name, hygiene, write):
    assert "limit" in failure(hygiene, write, RUNAWAYS[name], *command, *SMALL_WORK)


@pytest.mark.parametrize("name", ["deepening by syntax-rules", "doubling by define-macro",
                                  "recursion", "consing", "a doubling string", "shared as code"])
def test_the_memory_limit_is_explained(name, hygiene, write):
    report = failure(hygiene, write, RUNAWAYS[name], "expand", "--max-memory", "8M")
    assert is_explained(report) and "memory limit" in report


@pytest.mark.parametrize("flags", [["--format", "json"], ["--target", "minimal"],
                                   ["--source-map", "map"], ["--separate", "--readable"]])
@pytest.mark.parametrize("name", ["shared as code", "shared as a constant"])
def test_each_output_is_limited(name, flags, hygiene, write):
    assert is_explained(failure(hygiene, write, RUNAWAYS[name], "expand", *SMALL_WORK, *flags))


@pytest.mark.parametrize("form", ["(syntax-error \"no\" x)", "(lambda (x) 1)", "(1 x . 2)"])
def test_a_message_is_short_whatever_is_shared(form, hygiene, write):
    report = failure(hygiene, write, sharing(form), "expand", *SMALL_WORK)
    assert report.startswith("main.scm:2:1: error:") and "limit" not in report


@pytest.mark.parametrize("command", ["expand", "run"])
def test_boxes_that_are_shared_meet_the_limit(command, hygiene, write):
    boxes = "".join(f"#{n + 1}=#&(#{n}# #{n}#)" for n in range(60))
    text = f"#!chezscheme\n(write '(#0=#&0 {boxes}))"
    report = failure(hygiene, write, text, command, "--target", "chez", *SMALL_WORK)
    assert re.match(r"main\.scm:2:\d+: error: the work limit", report)


@pytest.mark.parametrize("work", range(500, 510))
def test_an_endless_program_has_a_position(work, hygiene, write):
    text = "(define items (make-list 1000 0))\n(let again () (map values items) (again))"
    report = failure(hygiene, write, text, "run", "--max-work", f"{work * 3}k")
    assert re.match(r"main\.scm:2:\d+: error: the work limit", report)


@pytest.mark.parametrize("code", [
    "#0=(car #0#)", "#0=(#0#)", "#0=(begin #0#)", "#0=(begin 1 (if 1 #0#))", "#0=(lambda () #0#)",
    "#0=(define (f) #0# 1)", "#0=(let ((x #0#)) x)", "#0=(cond (1 #0#))", "#0=(delay #0#)",
    "#0=(list #1=(car 1) #1# #0#)", "#0=`(,#0#)",
])
def test_cyclic_code_is_called_so(code, hygiene, write):
    report = failure(hygiene, write, f"1\n{code}", "expand")
    assert report.startswith("main.scm:2:4: error: this code is cyclic")


@pytest.mark.parametrize("code", [
    "(list . #0=(1 . #0#))", "(lambda #0=(x . #0#) 1)", "(let #0=((x 1) . #0#) 1)",
    "(begin . #0=(1 . #0#))", "(cond . #0=((1 2) . #0#))", "(list . #0=((list . #0#)))",
    "`#0=(,1 . #0#)", "`#0=(,1 #0#)", "(define-syntax m (syntax-rules () ((_ . #0=(1 . #0#)) 1)))",
    "(define-syntax m (syntax-rules () ((_ x) #0=(x #0#))))", "(import #0=(only #0# car))",
    "(cond-expand (#0=(not #0#) 1))", "(define-values #0=(x . #0#) 1)", "(define #0=(#0#) 1)",
])
def test_other_cycles_are_refused_in_place(code, hygiene, write):
    assert failure(hygiene, write, f"1\n{code}", "expand", *SMALL_WORK).startswith("main.scm:2:")


def test_code_may_be_shared_and_may_quote_itself(hygiene, write):
    text = f"(write (+ #0=(* 1) {'#0# ' * 2000} #1=(length '#1#)))"
    assert hygiene("run", write("main.scm", text), check=True).stdout == "2003"


def test_a_transformer_may_make_a_cyclic_constant_but_not_cyclic_code(hygiene, expand, write):
    cycle = "(let ((x (list #'car 1))) (set-car! (cdr x) x) {})"
    report = failure(hygiene, write, by_procedure(cycle.format("x")), "expand")
    assert "this code is cyclic" in report
    text = by_procedure(cycle.format("#`(write '#,x)"))
    assert hygiene("run", write("core.scm", expand(text)), check=True).stdout == "#0=(car #0#)"


@pytest.mark.parametrize("text, other", [
    ('(include "main.scm")', ""),
    ('(include "other.scm")', '(list (include "./main.scm"))'),
    ('(define-library (a) (include-library-declarations "other.scm")) (import (a))',
     '(include-library-declarations "other.scm")'),
])
def test_a_file_that_includes_itself(text, other, hygiene, write):
    write("other.scm", other)
    assert re.match(r"\S+:1:\d+: error: .*itself", failure(hygiene, write, text, "expand"))
