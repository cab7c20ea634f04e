"""The C of the guides to embedding is that of compiled examples, and their sessions are real."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
README = (ROOT / "README.md").read_text()
GUIDE = (ROOT / "docs/embedding.md").read_text() + (ROOT / "docs/evaluator.md").read_text()
SOURCES = [ROOT / "examples/first/first.c", ROOT / "examples/elk/elk.c",
           *(ROOT / "examples/embedding").glob("*.c")]


def blocks(language, text=GUIDE):
    found = re.findall(rf"^```{language}\n(.*?)^```", text, flags=re.M | re.S)
    assert found
    return found


@pytest.mark.parametrize("code", blocks("c", README + GUIDE), ids=lambda code: code.splitlines()[0])
def test_the_code_is_compiled(code):
    assert any(code in source.read_text() for source in SOURCES)


@pytest.mark.parametrize("session", blocks("console"), ids=lambda session: session[2:50])
def test_the_sessions_are_real(session, run, build):
    command, _, output = session.replace("\\\n", "").partition("\n")
    program, *arguments = shlex.split(command.removeprefix("$ build/"))
    assert run(build / program, *arguments, check=True).stdout == output


def test_the_first_program_prints_what_the_readme_shows(run, build):
    printed = run(build / "examples/hygiene-first", check=True).stdout
    assert f"./a.out\n{printed}```" in README


@pytest.mark.parametrize("line, message", [
    ("(oops)", "unbound identifier oops"),
    ("(set! + 1)", "an operator is not a variable"),
    ("(+ 1)", "two operands"),
    ("(while #t 1)", "not a number"),
    ("(define (f) 1)", "lambda"),
    pytest.param("(+ 1 " * 300 + "1" + ")" * 300, "too deeply", id="deep"),
])
def test_the_calculator_outlives_an_error(line, message, run, build):
    done = run(build / "examples/hygiene-calculator", "(define n 6)", line, "(* n 7)", check=True)
    assert message in done.stdout and done.stdout.endswith("\n42\n")
