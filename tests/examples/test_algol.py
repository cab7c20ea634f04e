"""The compiler for a language that looks like C. Its output is compiled with cc, and run."""

import re

import pytest


@pytest.fixture
def translate(run, build, write):
    return lambda text: run(build / "examples/hygiene-algol", write("main.alg", text).name)


@pytest.fixture
def run_c(run, write):
    def compile_and_run(text):
        run("cc", "-std=c11", "-pedantic-errors", write("main.c", text), "-o", "main", check=True)
        return run("./main", check=True).stdout

    return compile_and_run


@pytest.fixture
def execute(translate, run_c):
    def translate_and_run(text):
        done = translate(text)
        assert done.returncode == 0, done.stderr
        return run_c(done.stdout)

    return translate_and_run


def test_the_demo_prints_what_the_readme_says(execute, root):
    output = execute((root / "examples/algol/demo.alg").read_text())
    assert output == "swapped: 15 10\ndiscriminant: 50\nsum: 314\nmax: 1024\n"
    readme = (root / "examples/algol/README.md").read_text()
    assert all(f"    {line}\n" in readme for line in output.splitlines())


# The text around the macro, the macro in both languages, the right answer and the preprocessor's.
BESIDE_THE_PREPROCESSOR = {
    "an operand keeps its structure": (
        'MACRO\nint main() { int x = 5; int y = 2;'
        ' printf("%d", 2 * disc(x - y, x + y, x - y) * 5); }',
        "expression disc($a, $b, $c) => { $b * $b - 4 * $a * $c }",
        "#define disc(a, b, c) b * b - 4 * a * c", "130", "-18"),
    "a local inside an expression runs an effect once": (
        """MACRO
           int count = 4;
           int next() { count = count + 1; return count; }
           int main() { printf("%d", disc(3, next(), 2)); }""",
        "expression disc($a, $b, $c) => { int temp = $b; temp * temp - 4 * $a * $c }",
        "#define disc(a, b, c) ((b) * (b) - 4 * (a) * (c))", "1", "6"),
    "a macro's variable captures none of the user's": (
        """MACRO
           int main() {
               int temp = 10; int lo_temp = 15;
               if (temp < lo_temp) swap(lo_temp, temp);
               printf("%d %d", temp, lo_temp);
           }""",
        "statement swap($v, $w) => { { int temp = $v; $v = $w; $w = temp; } }",
        "#define swap(v, w) { int temp = (v); (v) = (w); (w) = temp; }", "15 10", "10 15"),
    "the user's variable captures none of a macro's": (
        """int errors = 0;
           MACRO
           int main() { { int errors = 7; complain(errors); } printf(" %d", errors); }""",
        'statement complain($code) => { errors += 1; printf("%d", $code); }',
        '#define complain(code) errors += 1; printf("%d", code);', "7 1", "8 0"),
    "local macros are transparent": (
        """int main() {
               int car = 1929;
               MACRO
               { int car = 1985; printf("%d", classic); }
           }""",
        "expression classic => { car }", "#define classic car", "1929", "1985"),
    "a macro ends with its block": (
        """int limit = 1;
           int main() { {
               MACRO
           } printf("%d", limit); }""",
        "expression limit => { 2 }", "#define limit 2", "1", "2"),
    "a macro's if takes no else of the user's": (
        'MACRO\nint main() { if (0) check(1); else printf("else"); }',
        'statement check($ok) => { if (!$ok) printf("failed"); }',
        '#define check(ok) if (!(ok)) printf("failed")', "else", ""),
}


@pytest.mark.parametrize("name", BESIDE_THE_PREPROCESSOR)
def test_beside_the_preprocessor(execute, run_c, name):
    program, ours, theirs, right, wrong = BESIDE_THE_PREPROCESSOR[name]
    assert execute(program.replace("MACRO", ours)) == right
    assert run_c("#include <stdio.h>\n" + program.replace("MACRO", theirs)) == wrong


SHOW = 'statement show $e => { printf("%d ", $e); }\n'

# The body of main, and what it shows.
BODIES = [
    ("show 1 + 2 * 3 - 4 / 2; show 7 - 2 - 1; show - 2 * - 3; show 1 << 2 + 1 | 1", "5 4 6 9"),
    ("int a; int b; a = b = 'A'; show a++ + b--; show a - b; show (a) = 3", "130 2 3"),
    ("int n; show 0 && n++; show 2 || n++; show 2 && 3; show n", "0 1 1 0"),
    ("int x = 1; { show x; int x = x + 1; show x; } show x", "1 2 1"),
    ("for (int i = 0; i < 3; i++) if (i == 0) show 7; if (0) show 1; else if (0) {} else show 3",
     "7 3"),
    ("int i = 9; for (int i = 0;; i++) { if (i == 2) break; show i; } show i", "0 1 9"),
    ("int i; do { show i++; } while (i < 2); for (; i < 3;) show i++", "0 1 2"),
    ("int x = { int y = 3; y * y } - 1; show x; show 1 + ({ while (x > 2) x--; x })", "8 3"),
    ("while (1) show ({ break; 1 }); show 1 + ({ return 0; }); show 2", ""),
    # No word is reserved, here or by C, and what macros insert keeps its meaning.
    ("int while = 2; int goto = 0; int t0 = 5; for (; goto < while; goto++) show t0", "5 5"),
    ("int if = 1; int old = 2; int printf = 3; show if && old++; show old + printf", "1 6"),
    ("int @ = 1; int $x = 2; show $x + (@)", "3"),
    ("int x_1 = 1; int x = 2; { int int = 3; show x_1 + x + int++ }", "6"),
    ("{ infixl 200 $a + $b => { $a - $b } show 2 * 5 + 1; int n = 1; n += 2; show n }"
     "show 2 * 5 + 1", "8 3 11"),
    ("infixr 110 $a minus $b => { $a - $b } show 9 minus 4 minus 1", "6"),
    ("postfix $n ! => { int f = 1; for (int i = $n; i; i--) f *= i; f } int f = 3; show f ! !",
     "720"),
    ("prefix twice $e => { $e; $e } int n; show twice n++ * 10; show n", "10 2"),
    ("infixl 5 $e where ($x = $v) => { int $x = $v; $e } show x * x where (x = 1 + 2)", "9"),
    ("statement var $x := $e => { int $x = $e; int spare = 0; } int spare = 1; var a := spare + 1;"
     "show a + spare", "3"),
    ("statement all($e...) => { show $e; ... } all(1, 2 + 3); all()", "1 5"),
    ("expression cond($t -> $e, $more...) => { if ($t) $e; else cond($more...); } | cond() => { 0 }"
     "show cond(0 -> 1, (1 < 2) -> 3 + 4)", "7"),
    ("statement try { $a... } unless ($t) => { if (!$t) { $a... } } try { show 1 } unless (0)",
     "1"),
    ("statement folder $name $op => { expression $name($a) => { $a }"
     "                                | $name($a, $b......) => { $a + $op * $name($b......) } }"
     "folder digits 5 + 5; show digits(1, 2, 3)", "321"),
    ("statement pick on => { show 1 } | pick $other => { show 2 } pick on; int on; pick on", "1 2"),
]


def test_statements_and_expressions(execute):
    functions = "".join(f"int f{i}() {{ {body} }}\n" for i, (body, _) in enumerate(BODIES))
    calls = "".join(f'f{i}(); puts("");' for i in range(len(BODIES)))
    lines = execute(f"{SHOW}{functions} int main() {{ {calls} }}").splitlines()
    assert [line.strip() for line in lines] == [shown for _, shown in BODIES]


def test_the_names_of_a_file_are_in_scope_throughout(execute):
    assert execute(SHOW + """
        statement counter $name => { int count = 0; int $name() { return count += 1; } }
        counter a; counter b;
        int for = a() + a();
        int main() { show even(10); show for; show a(); show b(); }
        int even(int n) { return n == 0 || odd(n - 1); }
        int odd(int n) { return n != 0 && even(n - 1); }""") == "1 3 3 1 "


# The error is at the @.
ERRORS = [
    ("int main() { return @y; }", "unbound identifier y"),
    ("int main() { { int y; } for (;;) { 1 + @y; } }", "unbound identifier y"),
    ("expression m => { y }\nint main() { int y; 1 + @m; }", "unbound identifier y"),
    ("int main() { { prefix no $a => { 0 } } no @x; }", "expected an operator"),
    ("int main() { int x; x @*- 1; }", "expected an operator"),
    ("int main() { 1 @2; }", "expected an operator"),
    ("int main() { 1 @+; }", "an expression is missing"),
    ("int main() { 1 + @while; }", "expected an expression"),
    ("int main() { @else 1; }", "expected an expression"),
    ("int main() { 1 + @(2, 3); }", "expected one expression"),
    ("int main() { 1 @= 2; }", "expected the name of a variable"),
    ("int main() { @for (1, 2) {} }", "fits no pattern of the macro"),
    ("int main() { @while {} }", "expected while (TEST)"),
    ("int main() { @if (1) if (0) 1; else 2; }", "use braces"),
    ("int main() { @break; }", "in no loop"),
    ("int main() { @int f() {} }", "expected int NAME"),
    ("int f(int a, int @a) {} int main() {}", "twice"),
    ("int f() {} int @f() {} int main() {}", "twice"),
    ("int main() {}\n@puts(1);", "expected a declaration"),
    ("@int f() {}", "unbound identifier main"),
    ("statement @m(1);", "expected a pattern"),
    ("@statement => {}", "expected the name"),
    ("infixl @$a + $b => {}", "expected a precedence"),
    ("infixl 1 $a @+ => {}", "wrong number of operands"),
    ("expression a => {} | @b => {}", "the first rule"),
    ("expression m($a, @$a) => {}", "twice"),
    ("expression @m" + "(" * 99 + ")" * 99 + " => {}", "nested too deeply"),
    ("int main() @{", "never closed"),
    ("int main() { (@}", "closes none"),
    ('int main() { /* é */ @"a\\"\n }', "no end"),
    ("@/* *", "no end"),
    ("int x = @2147483648;", "no number"),
    ("int x = @[1];", "begins no token"),
]


@pytest.mark.parametrize("text, message", ERRORS)
def test_errors_point_into_the_users_text(translate, text, message):
    before = text[:text.index("@")].split("\n")
    line, column = len(before), len(before[-1]) + 1
    text = text.replace("@", "")
    done = translate(text)
    first, source, caret = done.stderr.splitlines()[:3]
    assert done.returncode == 1
    assert first.startswith(f"main.alg:{line}:{column}: error: ") and message in first
    assert (source, caret) == (text.split("\n")[line - 1], "^".rjust(column))


def test_line_directives_lead_the_c_compiler_back(translate, run, write):
    done = translate("""int f(int a) { return a; }
        expression broken => { f() }
        int main() {
            for (;;)
                f(1,
                  2);
            1 +
                broken;
        }""")
    errors = run("cc", "-c", write("main.c", done.stdout)).stderr
    assert re.findall(r"^main\.alg:(\d+):\d+: error", errors, re.MULTILINE) == ["5", "8"]


def in_main(text):
    return f'int main() {{ int x; {text}; printf("%d", x); }}'


# Each prints n.
GROWING = {
    "statements": lambda n: in_main("x++;" * n),
    "declarations": lambda n: in_main("int x = x + 1;" * n),
    "operands": lambda n: in_main("x = 0" + " + 1" * n),
    "parentheses": lambda n: in_main("x = " + "(1 + " * n + "0" + ")" * n),
    "loops": lambda n: in_main("for (int i; i < 1; i++) { x++;" * n + "}" * n),
    "loops without braces": lambda n: in_main("for (int i; i < 1; i++) " * n + f"x = {n}"),
    "arms": lambda n: in_main("if (x) 0; else " * n + f"x = {n}"),
    "uses": lambda n: "expression up($e) => { int t = $e; t + 1 }"
                      + in_main("x = " + "up(" * n + "0" + ")" * n),
    "uses in a row": lambda n: "expression one => { 1 }" + in_main("x = 0" + " + one" * n),
    "local macros": lambda n: in_main("".join(f"expression m => {{ {i} }} x = m + 1;"
                                              for i in range(n))),
    "functions": lambda n: "int f0() { return 0; }"
                           + "".join(f"int f{i + 1}() {{ return f{i}() + 1; }}" for i in range(n))
                           + in_main(f"x = f{n}()"),
}


@pytest.mark.parametrize("name", GROWING)
def test_long_and_deep_programs_run(execute, name):
    assert execute(GROWING[name](300)) == "300"


@pytest.fixture
def instructions(run, build, options, write):
    if options["b_sanitize"] != "none":
        pytest.skip("valgrind cannot run a sanitized program")

    def count(text):
        done = run("valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=count",
                   build / "examples/hygiene-algol", write("main.alg", text), check=True)
        return int(re.search(r"I +refs: +([\d,]+)", done.stderr)[1].replace(",", ""))

    return count


def test_time_is_linear(instructions):
    """One program has all the shapes, each in a block or among the functions."""
    def program(n):
        return "".join(make(n).replace("int main()", f"int main{i}()")
                       for i, make in enumerate(GROWING.values())) + in_main("")

    fixed, small, large = (instructions(program(n)) for n in (1, 50, 500))
    assert 8 < (large - fixed) / (small - fixed) < 12


@pytest.mark.parametrize("name", ["parentheses", "loops", "arms", "uses"])
def test_depth_needs_no_stack(run, build, write, name):
    run("sh", "-c", 'ulimit -s 256 && "$0" "$1" > /dev/null', build / "examples/hygiene-algol",
        write("main.alg", GROWING[name](10000)), check=True)
