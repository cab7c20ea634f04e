"""Where results go: -o, --depfile, and writes that fail."""

import os
import resource

import pytest

PROGRAM = '(display "new")'


@pytest.fixture(autouse=True)
def program(write):
    write("main.scm", PROGRAM)


def test_a_new_file_follows_the_umask(hygiene, tmp_path):
    assert hygiene("expand", "main.scm", "-o", "out", umask=0o027, check=True).stdout == ""
    assert (tmp_path / "out").read_text() == hygiene("expand", "main.scm").stdout
    assert (tmp_path / "out").stat().st_mode & 0o777 == 0o640


def test_an_old_file_keeps_its_permissions(hygiene, write):
    out = write("out", "old")
    out.chmod(0o751)
    hygiene("expand", "main.scm", "-o", "out", check=True)
    assert "new" in out.read_text() and out.stat().st_mode & 0o777 == 0o751


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_is_followed(hygiene, write, exists):
    real = write("folder/real", "old")
    if not exists:
        real.unlink()
    link = real.with_name("link")
    link.symlink_to("real")
    hygiene("expand", "main.scm", "-o", "folder/link", check=True)
    assert link.is_symlink() and "new" in real.read_text()


@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1"])
def test_standard_output_is_appended_to(hygiene, write, name):
    log = write("log", "old\n")
    with log.open("a") as stream:
        hygiene("expand", "main.scm", "-o", name, stdout=stream, check=True)
    assert log.read_text() == "old\n" + hygiene("expand", "main.scm").stdout


def test_a_named_pipe_is_written_in_place(hygiene, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    hygiene("expand", "main.scm", "-o", "pipe", check=True)
    assert b"new" in os.read(reader, 1000)
    os.close(reader)


def allow_only_tiny_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (4, 4))


@pytest.mark.parametrize("text, limit, status", [
    ("(if)", None, 1),
    (PROGRAM, allow_only_tiny_files, 2),
])
def test_a_failure_leaves_the_old_file(hygiene, write, tmp_path, text, limit, status):
    write("main.scm", text)
    out = write("out", "old")
    assert hygiene("expand", "main.scm", "-o", "out", preexec_fn=limit).returncode == status
    assert out.read_text() == "old"
    assert sorted(os.listdir(tmp_path)) == ["main.scm", "out"]


@pytest.mark.parametrize("flag, path, words", [
    ("-o", "none/out", "cannot write none/out"),
    ("-o", ".", "Is a directory"),
    ("-o", "./main.scm", "will not overwrite"),
    ("--depfile", "main.scm", "will not overwrite"),
])
def test_a_bad_destination_has_status_2(hygiene, tmp_path, flag, path, words):
    done = hygiene("expand", "main.scm", flag, path)
    assert done.returncode == 2 and words in done.stderr
    assert (tmp_path / "main.scm").read_text() == PROGRAM


@pytest.mark.parametrize("flag", ["-o", "--depfile", "--source-map"])
def test_no_result_overwrites_an_included_file(hygiene, tmp_path, flag):
    (tmp_path / "outer.scm").write_text('(include "inner.scm")')
    (tmp_path / "inner.scm").write_text("1")
    done = hygiene("expand", "outer.scm", flag, "inner.scm")
    assert done.returncode == 2 and "will not overwrite" in done.stderr
    assert (tmp_path / "inner.scm").read_text() == "1"


@pytest.mark.parametrize("arguments", ["expand main.scm", "run main.scm", "--help"])
def test_lost_output_is_reported(hygiene, write, arguments):
    with write("out", "").open("w") as stream:
        done = hygiene(*arguments.split(), stdout=stream, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (1, 1)))
    assert done.returncode == 2 and "cannot write the standard output" in done.stderr


def test_the_depfile_names_each_file_once(hygiene, write, tmp_path):
    write("lib/a.sld", '(define-library (a) (import (scheme base)) (include "a b#$.scm"))')
    write("lib/a b#$.scm", "1")
    write("part.scm", "2")
    write("main.scm", '(import (scheme base) (a)) (include "part.scm" "part.scm")')
    hygiene("expand", "-L", "lib", "main.scm", "-o", "out", "--depfile", "d", check=True)
    assert (tmp_path / "d").read_text() == (
        "out: lib/a\\ b\\#$$.scm lib/a.sld main.scm part.scm\n"
        "lib/a\\ b\\#$$.scm:\nlib/a.sld:\nmain.scm:\npart.scm:\n")


BUILD_FILES = {
    "make": ("Makefile", "out:\n\t{}\n-include out.d\n"),
    "ninja": ("build.ninja", "rule r\n  command = {}\n  depfile = out.d\nbuild out: r\n"),
}


@pytest.mark.parametrize("tool", BUILD_FILES)
@pytest.mark.parametrize("name", ["part.scm", "%3a1.scm", "a b#$(c),~é.scm"])
def test_build_tools_follow_the_depfile(run, write, hygiene_path, tmp_path, tool, name):
    def rebuilds():
        write("log", "")
        run(tool, check=True)
        return (tmp_path / "log").read_text() != ""

    file, rules = BUILD_FILES[tool]
    command = f"echo ran >log && '{hygiene_path}' expand main.scm -o out --depfile out.d"
    write(file, rules.format(command))
    write("main.scm", f'(include "{name}")')
    part = write(name, "1")
    assert rebuilds() and not rebuilds()
    part.unlink()
    write("main.scm", PROGRAM)
    assert rebuilds() and not rebuilds()


def test_a_target_with_a_percent_sign_is_refused(hygiene):
    done = hygiene("expand", "main.scm", "-o", "out%", "--depfile", "d")
    assert done.returncode == 2 and "cannot name the file out%" in done.stderr


@pytest.mark.parametrize("flags", [[], ["--format", "json"]])
def test_a_late_fault_in_a_long_output_prints_nothing(hygiene, write, flags):
    write("main.scm", "(define-macro (m) (list 'quote car))" + PROGRAM * 5000 + "(m)")
    done = hygiene("expand", "main.scm", *flags)
    assert (done.returncode, done.stdout) == (1, "") and "no written form" in done.stderr


@pytest.mark.parametrize("last, words", [
    ("'(1 #u8(2))", "no written form"),
    ("(define-macro (m) (list 'quote (eof-object))) (m)", "no written form"),
    ("(|a b|)", "no written form"),
    ("(IF)", "would take the variable IF"),
])
def test_nor_does_what_only_the_target_cannot_read(hygiene, write, last, words):
    write("host.scm", "(host h (version 1) (extends minimal))")
    write("main.scm", PROGRAM * 5000 + last)
    done = hygiene("expand", "main.scm", "--target", "host.scm")
    assert (done.returncode, done.stdout) == (1, "") and words in done.stderr


@pytest.mark.parametrize("name", ["a\nb", "a;b", "a=b", "a&b", "a'b"])
def test_a_name_cannot_become_code_in_the_depfile(hygiene, write, tmp_path, name):
    write(name, PROGRAM)
    done = hygiene("expand", name, "-o", "out", "--depfile", "d")
    assert done.returncode == 2 and "cannot name" in done.stderr
    assert not (tmp_path / "d").exists() and not (tmp_path / "out").exists()
