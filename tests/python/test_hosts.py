"""What interpreters, compilers and editors need: top levels, names, output and findings."""

import gc
import io
import json
import operator
import weakref
from collections import ChainMap

import pytest

import hygiene
from hygiene import (Begin, Call, Clause, Constant, Context, CopyOf, Define, Error, Global, If,
                     Lambda, Letrec, Local, Opaque, Position, Range, Set, Symbol)

LIBRARY = """(define-library (util) (export one) (import (scheme base))
               (begin (define one (list 1))))"""


def evaluate(node, scope):
    match node:
        case Constant(value):
            return value
        case Local(variable) | Global(variable):
            return scope[variable.unique_name]
        case Define(variable, value) | Set(variable, value):
            scope[variable.unique_name] = evaluate(value, scope)
        case If(test, yes, no):
            branch = no if evaluate(test, scope) is False else yes
            return branch and evaluate(branch, scope)
        case Lambda([Clause(parameters, rest, body)]):
            def procedure(*values):
                names = [each.unique_name for each in parameters]
                more = {rest.unique_name: [*values[len(names):]]} if rest else {}
                return evaluate(body, ChainMap(dict(zip(names, values)) | more, scope))
            return procedure
        case Call(procedure, operands):
            return evaluate(procedure, scope)(*[evaluate(each, scope) for each in operands])
        case Begin() | Letrec():
            return [evaluate(each, scope) for each in node.children][-1]


def test_the_host_evaluates_transformers():
    scope = {"car": lambda pair: pair[0], "cdr": lambda pair: pair[1:], "+": operator.add,
             "list": lambda *items: [*items], "apply": lambda f, *rest: f(*rest[:-1], *rest[-1]),
             "cons": lambda head, tail: [head, *tail], "live": 40,
             "pair?": lambda value: isinstance(value, list) and value != [],
             "vector?": lambda value: False, "null?": lambda value: value == [],
             "vector-ref": lambda vector, index: vector.items[index],
             "list->vector": hygiene.Vector, "not": lambda value: value is False}
    ctx = Context(evaluator=lambda forms: [evaluate(each, scope) for each in forms][-1])
    env = ctx.environment()
    env.expand("""(define-syntax m (lambda (x) (syntax-case x ()
                    ((_ e) #`(lambda (t) (e t #,(+ live 2)))))))""")
    outer = env.expand("(lambda (t) (m t))")[-1].clauses[0]
    inner = outer.body.clauses[0]
    assert inner.body == Call(Local(*outer.parameters), (Local(*inner.parameters), Constant(42)))
    del scope["live"]
    with pytest.raises(KeyError) as caught:
        env.expand("\n(m 1)", "f")
    assert caught.value.__notes__[0].startswith("f:2:1")
    with pytest.raises(Error):
        env.expand("(m)")


def test_procedures_cross_both_ways(env):
    env.define_procedure("twice", lambda f: lambda value: f(f(value)))
    text = "(let-syntax ((m (lambda (x) ((twice (lambda (n) (* n 3))) 2)))) (m))"
    assert env.expand(text) == [Constant(18)]
    assert env.expand([Symbol("quote"), print])[0].value is print


def test_lisp_macros(env):
    env.define_lisp_macro("with-it", lambda form: [Symbol("lambda"), [Symbol("it")], form[1]])
    [clause] = env.expand("(with-it it)")[0].clauses
    assert clause.body.variable is clause.parameters[0]


def test_a_constant_stays_itself(ctx, env):
    original = (1, 2)
    assert env.expand([Symbol("quote"), CopyOf([1, 2], original)])[0].value == Opaque(original)
    held = {1}
    ctx.syntax([Opaque(held), Opaque(held)])
    held = weakref.ref(held)
    gc.collect()
    assert held() is not None
    ctx.collect()
    assert held() is None


def test_shared_top_levels():
    ctx = Context(loader=lambda path: LIBRARY if path.endswith(".sld") else None, library_path=".")
    first = ctx.environment(serves_libraries=True)
    [definition, _] = first.expand("(import (util)) one")[-2:]
    [reference] = ctx.environment(beside=first).expand("(import (util)) one")
    assert reference.variable is definition.variable
    first.define_syntax("m", "(syntax-rules () ((_) 1))")
    assert ctx.environment(beside=first, inherits=True).expand("(m)") == [Constant(1)]
    assert ctx.expand("(import (scheme base)) (m)")[-1] == Constant(1)
    assert [each.name for each in ctx.exports("(util)")] == ["one"]
    with pytest.raises(ValueError, match="another context"):
        Context().environment(beside=first)


def test_reflection(ctx):
    env = ctx.environment(empty=True)
    env.import_("(only (scheme base) define else if lambda)")
    [definition] = env.expand("(define x 1)")
    assert [(each.name, each.kind, each.is_imported) for each in env.names()] == [
        ("define", "form", True), ("else", "auxiliary", True), ("if", "form", True),
        ("lambda", "form", True), ("x", "variable", False)]
    assert env.lookup("x").variable is definition.variable and env.lookup("y") is None
    env.forget("x")
    assert env.lookup("x") is None

    seen = []
    env.define_macro("m", lambda call: seen.append(call.lookup(call.form[1])) or call.form[1])
    [clause] = env.expand("(lambda (v) (m v))")[0].clauses
    assert seen[0].variable is clause.parameters[0]
    assert str(clause.body) == seen[0].variable.unique_name


def test_properties(env):
    env.expand("(import (srfi 213)) (define x 1) (define key 2) (define-property x key '(a 1))")
    assert env.lookup("x", key="key").property == [Symbol("a"), 1]


def test_source_names():
    target = "(host h (version 1) (extends script) (names source))"
    assert str(*hygiene.expand("(lambda (x) x)", target=target)) == "(lambda (x) x)"


def test_separate_output():
    ctx = Context(loader=lambda path: LIBRARY if path.endswith(".sld") else None, library_path=".",
                  separate=True)
    library = ctx.expand_library("(util)").interface
    program = ctx.expand("(import (scheme base) (util)) (car one)")
    assert library == hygiene.Interface(("util",), {}, {"one": "one"})
    assert program.interface == hygiene.Interface(None, {("util",): {"one": "one@util"}}, {})
    assert not any(isinstance(each, Define) for each in program)
    assert hygiene.expand("1").interface is None


def test_text_of_the_whole(command):
    text = "(define (f x) (let ((y x)) y))"
    forms, file = hygiene.expand(text, "<stdin>", readable=True), io.BytesIO()
    assert forms.to_text() == command(text, "--readable").stdout
    assert json.loads(forms.to_text("source-map"))["sources"] == ["<stdin>"]
    forms.write(file, "json")
    assert file.getvalue().decode() == forms.to_text("json")
    file.close()
    with pytest.raises(ValueError, match="closed file"):
        forms.write(file)
    with pytest.raises(ValueError, match="unknown format"):
        forms.to_text("xml")


def stretch(line, column, end):
    return Range(Position("f", line, column), Position("f", line, end))


def test_ranges(ctx):
    [form] = ctx.expand("(define-syntax m (syntax-rules () ((_ x) (lambda (t) x))))\n(m abc)", "f")
    assert form.origin == (stretch(2, 1, 8), stretch(1, 42, 56))
    assert form.clauses[0].body.origin == (stretch(2, 4, 7), None)
    assert form.clauses[0].parameters[0].origin.range == stretch(2, 1, 8)

    ctx.set_source("f", "if then")
    syntax = ctx.syntax([Symbol("if")], *stretch(1, 1, 8))
    assert syntax.origin.range == stretch(1, 1, 8)
    with pytest.raises(Error) as caught:
        ctx.expand([syntax])
    assert (caught.value.text, caught.value.end.column, caught.value.end_offset) == (
        "if then", 8, 8)


def test_a_macro_knows_where_it_is_used(env):
    origins = []
    env.define_macro("here", lambda call: origins.append(call.origin) or 0)
    env.expand("(define-syntax m (syntax-rules () ((_) (here))))\n(m)", "f")
    assert origins == [(stretch(2, 1, 4), stretch(1, 40, 46))]


def test_warnings():
    warnings = []
    hygiene.expand("(fluid-let ((x 1)) x)", target="minimal", warner=warnings.append)
    assert [(each.severity, each.line) for each in warnings] == [("warning", 1)]


def test_all_errors_and_bindings(ctx, env):
    findings = ctx.check("(if)\n(lambda (x) (lambda) x x)", "f")
    assert [(each.line, each.column) for each in findings.errors] == [(1, 1), (2, 13)]
    [x] = [each for each in findings.bindings if each.name == "x"]
    assert (x.kind, x.binder, x.references) == (
        "variable", stretch(2, 10, 11), (stretch(2, 22, 23), stretch(2, 24, 25)))
    assert len(env.check(ctx.read("(define y 1) (if) (if)")).errors) == 2
    assert env.lookup("y") is None

    findings = ctx.check("(import (rnrs)) (define-record-type p (fields x)) p-x", "f")
    [made] = [each for each in findings.bindings if each.name == "p-x"]
    assert made.is_made and [(part.offset, part.length) for part in made.parts] == [(0, 1), (2, 1)]
