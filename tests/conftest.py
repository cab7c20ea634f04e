"""Fixtures for all pytest folders: the command, and the Schemes that run its output.

Meson sets HYGIENE to the command's path and HYGIENE_BUILD to the build folder. Without them the
tests use build/ in the checkout.
"""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("HYGIENE_BUILD", ROOT / "build")).resolve()
HYGIENE = Path(os.environ.get("HYGIENE", BUILD / "hygiene")).resolve()
SCHEMES = {
    "chez": ["chezscheme", "--program"],
    "chez-script": ["chezscheme", "--script"],
    "guile": ["guile", "--no-auto-compile", "--r7rs"],
    "guile-r6rs": ["guile", "--no-auto-compile", "--r6rs"],
    "guile-script": ["guile", "--no-auto-compile"],
    "tinyscheme": ["tinyscheme"],
    "elk": ["elk", "-l"],
}


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def build():
    """The build folder."""
    return BUILD


@pytest.fixture(scope="session")
def options():
    """The options of that build, by name."""
    listed = json.loads((BUILD / "meson-info/intro-buildoptions.json").read_text())
    return {option["name"]: option["value"] for option in listed}


@pytest.fixture(scope="session")
def hygiene_path():
    return HYGIENE


@pytest.fixture
def write(tmp_path):
    """write(name, text or bytes) makes a file in the test's folder, and returns its path."""

    def write_file(name, contents):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    return write_file


@pytest.fixture
def run(tmp_path):
    """run(program, argument...) gives a CompletedProcess, from the test's folder.

    Output is text, unless `input` is bytes. With `check`, a failure fails the test and shows the
    output. `env` adds to the environment. Other keywords are those of subprocess.run.
    """

    def run_program(*command, input="", check=False, env=None, **options):
        defaults = dict(cwd=tmp_path, timeout=120, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        if isinstance(input, str):
            defaults.update(encoding="utf-8", errors="replace")
        words = [str(word) for word in command]
        environment = {**os.environ, "LC_ALL": "C.UTF-8", **(env or {})}
        done = subprocess.run(words, input=input, env=environment, **{**defaults, **options})
        if check and done.returncode != 0:
            pytest.fail(f"{' '.join(words)}: exit {done.returncode}\n{done.stdout}\n{done.stderr}")
        return done

    return run_program


@pytest.fixture
def hygiene(run):
    """hygiene(argument...) runs the command, with the keywords of `run`."""
    return lambda *arguments, **options: run(HYGIENE, *arguments, **options)


@pytest.fixture
def expand(hygiene, write):
    """expand(text, flag...) gives the expansion of a program, which must succeed."""

    def expand_text(text, *flags):
        return hygiene("expand", *flags, write("main.scm", text).name, check=True).stdout

    return expand_text


@pytest.fixture
def scheme(run, write):
    """scheme(name, text) gives what one of SCHEMES prints for a program, which must succeed."""
    return lambda name, text: run(*SCHEMES[name], write("core.scm", text), check=True).stdout
