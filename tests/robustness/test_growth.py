"""Time is linear, by the instructions that valgrind counts: a loop may miss the library's meter."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from shapes import SHAPES

sys.path.append(str(Path(__file__).parents[1] / "bench"))
from workloads import WORKLOADS  # noqa: E402

PROGRAMS = SHAPES | {name: (make, size // 50) for name, (make, size, _) in WORKLOADS.items()}


@pytest.fixture(scope="module")
def instructions(build, options, tmp_path_factory):
    """For each program, those to read, expand and print it at the sizes 1, n and 10n."""
    if options["b_sanitize"] != "none":
        pytest.skip("valgrind cannot run a sanitized program")
    folder = tmp_path_factory.mktemp("growth")
    files = {}
    for name, (make, n) in PROGRAMS.items():
        for size in 1, n, 10 * n:
            files[f"{name}-{size}.scm"] = name
            (folder / f"{name}-{size}.scm").write_text(make(size))
    done = subprocess.run(["valgrind", "-q", "--tool=callgrind", "--dump-after=hy_close",
                           "--callgrind-out-file=count", build / "tests/robustness/measure",
                           *files], cwd=folder, capture_output=True, text=True, timeout=500,
                          env=os.environ | {"MALLOC_PERTURB_": "0"})  # which Meson sets
    assert done.returncode == 0, done.stderr
    counts = {name: [] for name in PROGRAMS}
    for number, name in enumerate(files.values(), 1):
        dump = (folder / f"count.{number}").read_text()
        counts[name].append(int(re.search(r"^totals: (\d+)", dump, re.M)[1]))
    return counts


@pytest.mark.parametrize("name", PROGRAMS)
def test_ten_times_the_input_takes_about_ten_times_the_instructions(name, instructions):
    fixed, small, large = instructions[name]
    assert 5 < (large - fixed) / (small - fixed) < 15


def test_everyday_code_takes_under_40_bytes_for_a_byte_of_source(run, write, build):
    make, size, _ = WORKLOADS["everyday"]
    text = make(size)
    done = run(build / "tests/robustness/measure", write("main.scm", text), check=True)
    assert int(done.stdout) < 40 * len(text)


def test_the_default_limits_let_a_heavy_metaprogram_through(hygiene):
    done = hygiene("run", Path(__file__).with_name("fibonacci.scm"), check=True)
    assert done.stdout == "17711"
