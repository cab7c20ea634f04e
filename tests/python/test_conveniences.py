"""What a Python programmer reaches for, and the slips that the package forgives."""

import dataclasses
import inspect
import os
import sys

import pytest

import hygiene
from hygiene import Call, Constant, Dotted, Error, Symbol, Vector

PROGRAM = """(import (scheme base) (scheme case-lambda))
(define-record-type p (make x) p? (x p-x))
(define (f x . more) (define (g) (set! x 'a) (if x "yes")) (g more car))
(case-lambda ((a) 1) (b 2))"""


def test_syntax_is_indexed(ctx):
    form, vector, empty, atom = ctx.read("(a (b c) 3) #(x y) () a")
    assert (len(form), str(form[1][-1]), form[2].to_data()) == (3, "c", 3)
    assert [str(each) for each in [*form[1:], *reversed(vector)]] == ["(b c)", "3", "y", "x"]
    assert empty and atom and len(empty) == 0
    with pytest.raises(IndexError):
        form[3]
    with pytest.raises(TypeError):
        atom[0]


def test_walk():
    forms = hygiene.expand("(if a (f 1) 2) (lambda (x) 3)")
    assert [type(node).__name__ for node in hygiene.walk(forms)] == (
        "If Global Call Global Constant Constant Lambda Clause Constant".split())
    [deep] = hygiene.expand("(" * 5000 + "f" + ")" * 5000)
    assert len([*hygiene.walk(deep)]) == 5001


def test_any_node_becomes_data():
    nodes = [*hygiene.walk(hygiene.expand(PROGRAM))]
    assert len({type(node) for node in nodes}) == 16
    for node in nodes:
        made, expanded = dataclasses.replace(node).to_data(), node.to_data()
        assert made == expanded, node
    [call] = hygiene.expand("(f x)")
    assert Call(call, (Constant([1]), Constant(2))).to_data() == [
        [Symbol("f"), Symbol("x")], [Symbol("quote"), [1]], 2]


def test_bare_decorators(env):
    @env.macro
    def one(call):
        return 1

    @env.procedure
    def two():
        return 2

    assert env.expand("(one) (let-syntax ((m (lambda (x) (two)))) (m))") == [
        Constant(1), Constant(2)]
    assert (one(None), two()) == (1, 2)
    with pytest.raises(TypeError):
        env.macro(3)


def test_what_was_read_is_several_forms(ctx, env):
    forms = ctx.read("f 1 2")
    assert env.expand(forms) == env.expand("f 1 2") == ctx.expand(forms)
    assert env.expand(forms[1:]) == [Constant(1), Constant(2)]
    assert env.expand(ctx.read("")) == []
    assert env.expand([*forms]) == env.expand(ctx.read("(f 1 2)")[0].unwrap()) == env.expand(
        "(f 1 2)")
    assert env.alpha_equivalent(forms, "f 1 2") and str(env.step(forms[:1])) == "f"


@pytest.mark.parametrize("template, variables, filled", [
    ("(list xs ...)", dict(xs=[1, 2]), "(list 1 2)"),
    ("(list xs ...)", dict(xs=()), "(list)"),
    ("#(xs ... xs ...)", dict(xs=[[1], [2]]), "#((1) (2) (1) (2))"),
    ("((f xs ys) ...)", dict(f=0, xs=[1, 2], ys=[3, 4]), "((0 1 3) (0 2 4))"),
    ("((xs ys ...) ...)", dict(xs=[1, 2], ys=[[3], [4, 5]]), "((1 3) (2 4 5))"),
    ("((e ys ...) ...)", dict(ys=[3, 4]), "((a 3 4) (b 3 4))"),
    ("(((ts e) ...) ts ...)", dict(ts=[1, 2]), "(((1 a) (2 b)) 1 2)"),
    ("(whole e ...)", dict(whole=[1, 2]), "((1 2) a b)"),
    ("((whole e) ...)", dict(whole=[1, 2]), "(((1 2) a) ((1 2) b))"),
    ("(... (whole ...))", dict(whole=[1, 2]), "((1 2) ...)"),
])
def test_a_list_serves_an_ellipsis(env, template, variables, filled):
    env.define_macro("m", lambda call: call.match("(_ e ...)") and call.fill(template, **variables))
    assert str(env.step("(m a b)")) == filled


@pytest.mark.parametrize("variables", [dict(xs=1, ys=2), dict(xs=[1], ys=[1, 2])])
def test_what_cannot_serve_an_ellipsis(env, variables):
    env.define_macro("m", lambda call: call.fill("((xs ys) ...)", **variables))
    with pytest.raises(Error, match="pattern variable"):
        env.step("(m)")


@pytest.mark.parametrize("use", ["(m)", "(outer)", "(calls)"])
def test_an_exception_names_the_use(env, use):
    env.define_macro("m", lambda call: 1 / 0)
    env.define_procedure("p", lambda: 1 / 0)
    env.define_syntax("outer", "(syntax-rules () ((_) (list (m))))")
    env.define_syntax("calls", "(lambda (x) (p))")
    with pytest.raises(ZeroDivisionError) as caught:
        env.expand(f"(f\n {use})", "main.scm")
    [note] = caught.value.__notes__
    assert note.startswith("main.scm:2:2: ")


def test_cycles_go_in(ctx):
    ring, vector = Dotted([1], None), Vector([])
    ring.tail = ring
    vector.items += [vector, ring]
    assert str(ctx.syntax(vector)) == "#0=#(#0# #1=(1 . #1#))"


def test_expand_spells_out_the_options():
    """So a type checker sees one that is misspelt."""
    options = dict(inspect.signature(hygiene.expand).parameters)
    del options["program"], options["file"]
    assert options == dict(inspect.signature(hygiene.Context).parameters)


def test_the_module_is_the_command(run, hygiene_path):
    path = {"PATH": f"{hygiene_path.parent}:{os.environ['PATH']}"}
    done = run(sys.executable, "-m", "hygiene", "run", "-", input="(display 1) (exit 3)", env=path)
    assert (done.stdout, done.returncode) == ("1", 3)


def test_an_interpreter_gains_macros(root, run):
    folder = root / "examples/python"
    assert run(sys.executable, folder / "textbook.py", check=True).stdout == "120\n"
    done = run(sys.executable, folder / "with_macros.py", folder / "macros.scm", check=True)
    assert done.stdout == "(2 1)\n3\n2\n1\n(6 1)\n"

    recipe = (folder / "with_macros.py").read_text().split("import sys\n")[1].split("# That is")[0]
    assert len([*filter(None, recipe.splitlines())]) < 20
    assert recipe.strip() + "\n```" in (root / "docs/python.md").read_text()
