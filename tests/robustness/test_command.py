"""The command's own code, when memory runs out and when the input is huge."""

import itertools
import json
import re
import resource

import pytest

# Each copy of the text is so large that the library asks the allocator for it.
TEXT = "x" * 3000
LIBRARY = f"""(library (lib) (export either) (import (rnrs))
  (define-syntax either (lambda (x) (syntax-case x () ((_ a b) #'(let ((t a)) (if t t b))))))
  (either "{TEXT}" '#(1)))"""
PROGRAM = f'(import (rnrs) (lib)) (lambda (t) (either "{TEXT}" (either t 2)))'
PAGE = ["step", "--format", "html"]
NOTHING_REFUSED = 77


@pytest.fixture
def program(write):
    write("lib.sls", LIBRARY)
    return write("main.scm", PROGRAM).name


def data_of(page):
    return json.loads(re.search('type="application/json">(.*?)</script>', page, re.S)[1])


def test_undisturbed(hygiene, program):
    """The build that collects at every safe point runs this one."""
    data = data_of(hygiene(*PAGE, program, check=True).stdout)
    nodes = data["nodes"]
    assert [nodes[nodes[step[6]][3]][3] for step in data["steps"][:-1]] == ["let"] * 3
    assert "=> (let#3 ((t#3 t)) (if#3 t#3 t#3 2))" in hygiene("step", program, check=True).stdout


@pytest.mark.parametrize("arguments", [
    PAGE, ["step"], ["check", "--format", "json"],
    ["expand", "--depfile", "-", "--source-map", "/dev/stdout", "-o", "out"],
], ids=" ".join)
def test_each_allocation_fails(arguments, run, build, program, tmp_path):
    command = [build / "tests/robustness/rationed", *arguments, program]
    whole = run(*command, check=True).stdout
    for number in itertools.count(1):
        done = run(*command, env={"REFUSE": str(number)})
        if done.returncode == NOTHING_REFUSED:
            break
        is_whole = done.returncode == 0 and done.stdout == whole
        assert is_whole or done.returncode == 1 and "out of memory" in done.stderr, number
        assert not list(tmp_path.glob(".hygiene-*")), number
    assert number > 10


def on_a_small_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (256 << 10, 256 << 10))


@pytest.mark.parametrize("arguments", [PAGE, ["step", "--size", "1000000"]], ids=" ".join)
def test_a_million_deep(arguments, hygiene, options):
    depth = 10**6 if options["optimization"] in ("2", "3") else 10**5
    text = f"(define-syntax m (syntax-rules () ((_ x) 'x))) (m {'(' * depth}a{')' * depth})"
    shown = hygiene(*arguments, "-", input=text, preexec_fn=on_a_small_stack, check=True).stdout
    assert shown.count('["p",') > depth if arguments == PAGE else "=> '((((" in shown
