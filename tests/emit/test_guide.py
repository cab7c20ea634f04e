"""The sessions of docs/compilers.md are real."""

import re


def test_the_sessions_are_real(root, run, write, hygiene_path):
    guide = (root / "docs/compilers.md").read_text()
    sessions = "".join(re.findall(r"^```console\n(.*?)^```", guide, flags=re.M | re.S))
    steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", sessions, flags=re.M)
    assert len(steps) > 4
    for command, output in steps:
        if command.startswith("cat "):
            write(command.split()[1], output)
        else:
            command = command.replace("hygiene ", f"'{hygiene_path}' ")
            assert run("sh", "-c", command, check=True).stdout == output
