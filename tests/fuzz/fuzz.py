#!/usr/bin/env python3
"""Replay a fuzz target's findings and seeds; then, if asked, fuzz it. See README.md."""

import argparse
import re
import subprocess
import sys
import tempfile
from itertools import cycle
from pathlib import Path

HERE = Path(__file__).resolve().parent
CASES = HERE.parent / "conformance"
SCHEME = HERE.parent.parent / "src/scheme"

sys.dont_write_bytecode = True
sys.path.append(str(CASES))
from cases import MAIN, read_cases  # noqa: E402

LONGEST_INPUT = 8192


def own_seeds(prefix: str) -> list[str]:
    return [file.read_text("utf-8") for file in sorted(HERE.glob(f"seeds/{prefix}-*"))]


def seeds(target: str) -> list[str]:
    cases = [case for file in sorted(CASES.rglob("*.cases")) for case in read_cases(file)]
    programs, own = [case.files[MAIN] for case in cases], own_seeds(target)
    if target == "host":
        hosts = [file.read_text("utf-8") for file in sorted(SCHEME.glob("targets/*.scm"))]
        hosts += [text[:text.index("\n(")] for text in own]
        return own + [host + program for host, program in zip(cycle(hosts), programs[::3])]
    if target == "environments":
        return own + [start + program for start, program in zip(cycle(own), programs[::8])]
    return own_seeds("program") + programs[::4 if target in ("lua", "command") else 1]


def dictionary() -> str:
    """The tokens listed here, and every name that a built-in library exports."""
    libraries = (file.read_text("utf-8") for file in sorted(SCHEME.glob("libraries/*.scm")))
    names = set(re.findall(r"[a-z][-\w!?*<=>/+]*", re.sub(r";.*", "", "\n".join(libraries))))
    return (HERE / "scheme.dict").read_text() + "".join(f'"{name}"\n' for name in sorted(names))


def succeeds(*command: str | Path) -> bool:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode != 0:
        print(*done.stderr.splitlines()[-60:], f"exit {done.returncode}", sep="\n")
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="BUILD/tests/fuzz/fuzz-TARGET")
    parser.add_argument("flags", nargs=argparse.REMAINDER, help="for libFuzzer; with none, replay")
    args = parser.parse_args()
    program = args.program.resolve()
    target = program.name.removeprefix("fuzz-")

    # The corpus starts afresh, so that a fixed seed gives the same inputs each time.
    with tempfile.TemporaryDirectory() as temporary:
        corpus, words = Path(temporary, "corpus"), Path(temporary, "words.dict")
        corpus.mkdir()
        words.write_text(dictionary())
        for number, text in enumerate(seeds(target)):
            (corpus / f"seed-{number}").write_text(text, "utf-8")
        findings = sorted(HERE.glob(f"findings/{target}-*"))
        if not succeeds(program, *findings, *sorted(corpus.iterdir())):
            return 1
        flags = [f"-dict={words}", f"-artifact_prefix={program.parent}/{target}-", "-timeout=20",
                 f"-max_len={LONGEST_INPUT}", "-reload=0", *args.flags]
        if target == "command":
            flags.append("-close_fd_mask=3")  # discard what the command prints
        if args.flags and not succeeds(program, *flags, corpus):
            return 1
    print(f"{len(findings) + 1} passed, 0 failed")
    return 0


if __name__ == "__main__":
    sys.exit(main())
