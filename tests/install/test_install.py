"""Each way to get the library into a program works outside the checkout."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

RELEASED = Path(__file__).with_name("released")
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]


@pytest.fixture(scope="module")
def staged(build, tmp_path_factory):
    """The folder that stands for / after `meson install`."""
    folder = tmp_path_factory.mktemp("staged")
    command = ["meson", "install", "--no-rebuild", "--quiet", "-C", build, "--destdir", folder]
    subprocess.run(command, check=True)
    return folder


@pytest.fixture
def prefix(staged, options):
    return staged / Path(options["prefix"]).relative_to("/")


@pytest.fixture
def libdir(prefix, options):
    return prefix / options["libdir"]


@pytest.fixture
def pkg_config(run, prefix, libdir):
    def flags(*wanted):
        command = ["pkg-config", f"--define-variable=prefix={prefix}", *wanted, "libhygiene"]
        environment = {"PKG_CONFIG_PATH": str(libdir / "pkgconfig")}
        return run(*command, env=environment, check=True).stdout.split()

    return flags


@pytest.fixture
def first(root, tmp_path):
    return shutil.copy(root / "examples/first/first.c", tmp_path)


@pytest.fixture
def check_first(run, scheme):
    """Run a build of first.c. Its output defines f, which is the identity only under hygiene."""

    def check(program, **options):
        core = run(program, check=True, **options).stdout
        assert "either" not in core
        assert scheme("guile-script", core + "(display (f 7))") == "7"

    return check


@pytest.mark.parametrize("compiler", ["cc -std=c99", "c++ -std=c++11 -x c++"])
def test_shared_library_through_pkg_config(compiler, run, first, pkg_config, libdir, check_first):
    flags = pkg_config("--cflags", "--libs")
    run(*compiler.split(), *STRICT, first, *flags, "-o", "first", check=True)
    assert "[libhygiene.so.0]" in run("readelf", "-d", "first", check=True).stdout
    check_first("./first", env={"LD_LIBRARY_PATH": str(libdir)})


def test_static_library_through_pkg_config(run, first, pkg_config, check_first):
    flags = pkg_config("--static", "--cflags", "--libs")
    run("cc", "-static", first, *flags, "-o", "first", check=True)
    check_first("./first")


def test_versions_agree(run, pkg_config, prefix):
    [version] = pkg_config("--modversion")
    assert f'#define HY_VERSION "{version}"' in (prefix / "include/libhygiene.h").read_text()
    assert version in run(prefix / "bin/hygiene", "--version", check=True).stdout


def test_installed_command_runs_the_example(run, root, prefix):
    done = run(prefix / "bin/hygiene", "run", root / "examples/first/swap.scm", check=True)
    assert done.stdout == "(2 1)\n"


@pytest.mark.parametrize("lua, version", [("luajit", "5.1"), ("lua5.4", "5.4")])
def test_lua_module_finds_its_library(lua, version, run, root, prefix, tmp_path):
    """Even in a prefix that has moved, and of which the system knows nothing."""
    shutil.copy(root / "examples/lua/compile.lua", tmp_path)
    environment = {"LUA_PATH": f"{prefix}/share/lua/{version}/?.lua", "HYGIENE_LIBRARY": "",
                   "LUA_CPATH": f"{prefix}/lib/lua/5.4/?.so"}
    done = run(lua, "compile.lua", env=environment, check=True)
    assert done.stdout == "2 1\n120\n(* 6 7) is 42\n"
    script = 'require("hygiene") print(io.open("/proc/self/maps"):read("*a"))'
    assert str(prefix.resolve()) in run(lua, "-e", script, env=environment, check=True).stdout


def symbols(run, *arguments):
    """The pairs of kind and name that nm lists."""
    return re.findall(r"^\w* +(\w) (\w+)", run("nm", *arguments, check=True).stdout, re.M)


def exports(run, libdir):
    """The version of each symbol that the shared library defines."""
    listed = run("nm", "-D", "--defined-only", libdir / "libhygiene.so", check=True).stdout
    return dict(re.findall(r"^\w+ [^A] (\w+)@*(.*)", listed, re.M))


def declared_versions(header):
    """The version of each function, by the "Since" of the comment before it."""
    versions = {}
    for text, name in re.findall(r"(/\*\*(?:(?!\*/).)*\*/\n)?^HY_API [^(]*?(\w+)\(",
                                 header.read_text(), re.M | re.S):
        since = re.search(r"Since (\d+\.\d+)", text)
        versions[name] = "LIBHYGIENE_" + (since[1] if since else "0.1")
    return versions


def test_the_header_the_map_and_the_exports_agree(root, run, prefix, libdir):
    declared = declared_versions(prefix / "include/libhygiene.h")
    nodes = re.findall(r"^(\S+) \{\nglobal:(.*?)^(?:local:|\})",
                       (root / "src/libhygiene.map").read_text(), re.M | re.S)
    mapped = [(name, version) for version, names in nodes for name in re.findall(r"(\S+);", names)]
    assert sorted(mapped) == sorted(declared.items())
    assert exports(run, libdir) == declared
    assert len(declared) <= 115


def test_the_first_version_has_the_functions_of_its_release(run, libdir):
    first = {name for name, version in exports(run, libdir).items() if version == "LIBHYGIENE_0.1"}
    assert first == set(declared_versions(RELEASED / "libhygiene.h"))
    assert len(first) == 88


def test_a_program_of_the_first_release_runs_unchanged(run, libdir):
    """client.txt is what it printed with 0.1.0, whose library had no symbol versions. A stub stands
    for that library at link time."""
    names = [name for name, version in exports(run, libdir).items() if version == "LIBHYGIENE_0.1"]
    run("cc", "-shared", "-fPIC", "-Wl,-soname,libhygiene.so.0", "-o", "old.so", "-xc", "-",
        input="".join(f"void {name}(void) {{}}" for name in names), check=True)
    run("cc", RELEASED / "client.c", "old.so", "-o", "client", check=True)
    assert "LIBHYGIENE" not in run("readelf", "-V", "client", check=True).stdout
    printed = run("./client", env={"LD_LIBRARY_PATH": str(libdir)}, check=True).stdout
    assert printed == (RELEASED / "client.txt").read_text()


def test_library_has_no_packed_relocations(run, libdir):
    """glibc before 2.36 cannot load them."""
    assert "(RELR)" not in run("readelf", "-d", libdir / "libhygiene.so", check=True).stdout


def test_static_library_keeps_to_its_prefixes(run, libdir):
    names = [name for _, name in symbols(run, "-g", "--defined-only", libdir / "libhygiene.a")]
    assert "hy_open" in names
    assert [name for name in names if not name.startswith(("hy_", "hyi_"))] == []


def test_library_has_no_writable_global(run, libdir):
    table = run("objdump", "-t", libdir / "libhygiene.a", check=True).stdout
    objects = re.findall(r" O (\S+)\s+\w+ (.*)", table)
    assert objects
    assert [o for o in objects if not o[0].startswith((".rodata", ".data.rel.ro"))] == []


def test_library_never_prints_or_exits(run, libdir):
    used = {name for _, name in symbols(run, "-D", "--undefined-only", libdir / "libhygiene.so")}
    assert "realloc" in used
    assert not used & {"abort", "exit", "__assert_fail", "printf", "puts", "stdout", "stderr"}


@pytest.fixture
def single_file(build, tmp_path):
    for name in "libhygiene.c", "libhygiene.h":
        shutil.copy(build / name, tmp_path)
    return "libhygiene.c"


def test_single_file_with_a_bare_compiler(run, single_file, first, check_first):
    assert run("cc", "-c", single_file, check=True).stderr == ""
    run("cc", "-I.", first, "libhygiene.o", "-lm", "-o", "first", check=True)
    check_first("./first")


def test_single_file_with_the_optional_libraries(run, single_file):
    features = ["-DHY_WITH_TOMMATH", "-DHY_WITH_UTF8PROC"]
    run("cc", "-std=c11", "-Wall", "-Werror", "-fsyntax-only", *features, single_file, check=True)


def test_meson_subproject(run, root, tmp_path, first, check_first):
    shutil.copy(root / "tests/install/parent/meson.build", tmp_path)
    ignored = shutil.ignore_patterns(".*", "build", "build-*", "tests")
    shutil.copytree(root, tmp_path / "subprojects/libhygiene", ignore=ignored)
    run("meson", "setup", "--buildtype=plain", "--force-fallback-for=libhygiene", "--prefix=/",
        "out", check=True)
    run("meson", "install", "-C", "out", "--destdir", tmp_path / "staged", check=True, timeout=500)
    installed = [path for path in (tmp_path / "staged").rglob("*") if not path.is_dir()]
    assert installed == [tmp_path / "staged/bin/first"]
    check_first(installed[0])

    run("meson", "setup", "--reconfigure", "-Dlibhygiene:install=enabled", "out", check=True)
    plan = json.loads(run("meson", "introspect", "--installed", "out", check=True).stdout)
    assert {"libhygiene.so.0", "libhygiene.h", "hygiene"} <= {Path(p).name for p in plan.values()}
