"""Programs whose naive expansion is linear in n, each for one way in which ours might not be.

SHAPES has each generator with a small n at which its fault, if it came back, would show at 10n.
"""

from collections.abc import Callable

Generator = Callable[[int], str]
SHAPES: dict[str, tuple[Generator, int]] = {}
R6RS = "(import (rnrs))\n"


def shape(n: int) -> Callable[[Generator], Generator]:
    def register(generator: Generator) -> Generator:
        SHAPES[generator.__name__] = (generator, n)
        return generator
    return register


def each(n: int, template: str) -> str:
    """The template n times, with @i for 0, 1, ... and @j for 1, 2, ..."""
    return " ".join(template.replace("@i", str(i)).replace("@j", str(i + 1)) for i in range(n))


def nested(n: int, innermost: str = "1") -> str:
    return "(m " * n + innermost + ")" * n


def by_cases(clauses: str, use: str) -> str:
    return f"{R6RS}(define-syntax m (lambda (form) (syntax-case form () {clauses}))) {use}"


def by_rules(rules: str, use: str) -> str:
    return f"{R6RS}(define-syntax m (syntax-rules () {rules})) {use}"


def in_transformer(code: str) -> str:
    return f"{R6RS}(define-syntax m (lambda (form) {code})) (m)"


# ---- Scopes ----

@shape(60)
def nested_regions(n: int) -> str:
    """Every lookup passes the barriers and the fluid bindings around it."""
    level = ("(let () (import-only (only (rnrs) let define syntax-rules)"
             " (only (hygiene modules) import-only fluid-let-syntax)) (define x@i 1)"
             " (fluid-let-syntax ((x@i (syntax-rules ()))) ")
    return f"(import (rnrs) (hygiene modules)) {each(n, level)} 1 {'))' * n}"


@shape(25)
def module_of_deep_functions(n: int) -> str:
    """Each procedure is deep enough for an index, and they must share that of the wide body."""
    def procedure(i: int) -> str:
        uses = " ".join(f"v{(i + k) % n}" for k in range(12))
        return f"(define (f{i} y0) (let* ({each(32, '(y@j y@i)')}) (list {uses})))"
    return f"{R6RS}(let () {each(4 * n, '(define v@i 0)')} {' '.join(map(procedure, range(n)))} 1)"


@shape(12)
def module_with_macro(n: int) -> str:
    """The same, where a recursive macro makes the depth."""
    def procedure(i: int) -> str:
        return f"(define (f{i}) (m {' '.join(f'v{(i + k) % (8 * n)}' for k in range(48))}))"
    return by_rules("((_ e) e) ((_ a . r) (let ((t a)) (m . r)))",
                    f"(let () {each(8 * n, '(define v@i 0)')} "
                    f"{' '.join(map(procedure, range(n)))} 1)")


@shape(150)
def one_symbol_in_many_colours(n: int) -> str:
    return by_rules("((_ () all) (list . all)) ((_ (a . r) all) (let ((x a)) (m r (x . all))))",
                    f"(m ({each(n, '@i')}) ())")


@shape(100)
def definitions_under_local_macros(n: int) -> str:
    """The body gains bindings while the indexes below it are in use."""
    return (f"{R6RS}(let () {each(n, '(define-syntax k@i (syntax-rules () ((_ a) (define a))))')}"
            f"{each(n, '(let-syntax () (k@i x@i)')}{')' * n} 1)")


# ---- Chains of marks ----

@shape(100)
def class_chain(n: int) -> str:
    """Each generated macro hands an identifier to the next one's template, and binds it too."""
    return by_rules("""((_ name root)
                        (begin (define description (list root (lambda (root) root)))
                               (define-syntax name (syntax-rules () ((_ sub) (m sub root))))))""",
                    f"(define object 0) (m c0 object) {each(n, '(c@i c@j)')}")


@shape(150)
def origin_chain(n: int) -> str:
    """A continuation's keyword goes through a local macro's template at each step."""
    return by_rules("""((_ k ()) 1)
                       ((_ k (x . r))
                        (let-syntax ((next (syntax-rules () ((_ s) (k k s))))) (next r)))""",
                    f"(m m ({each(n, '@i')}))")


@shape(150)
def kept_chain(n: int) -> str:
    """An identifier is stored and inserted again at each use."""
    return (R6RS + """(define-syntax m
      (let ((last #f))
        (lambda (form)
          (syntax-case form () ((_ x) (begin (set! last #'x) #'x)) ((_) #`(m #,last))))))
      (define object 0) (m object)""" + "(m)" * n)


# ---- Patterns and templates ----

@shape(200)
def splice_rest(n: int) -> str:
    return by_cases("((_) 0) ((_ a . r) #`(if a 1 (m #,@#'r)))", f"(m {each(n, '@i')})")


@shape(200)
def helper_splices_its_result(n: int) -> str:
    return by_cases("""((_ x ...)
                        (let loop ((l #'(list x ...)))
                          (syntax-case l () (() '()) ((a r ...) #`(a #,@(loop #'(r ...)))))))""",
                    f"(m {each(n, '@i')})")


@shape(200)
def early_mismatch(n: int) -> str:
    """The first rule fails at the first of many elements."""
    return by_rules("((_ (k v) ...) 0) ((_ a . r) (m . r))", f"(m {each(n, '@i')})")


@shape(200)
def vector_patterns(n: int) -> str:
    """A wide vector fails a short pattern at each step, and the steps walk its elements."""
    return by_rules("""((_ 0 #(x ...)) (m #(x ...) x ...)) ((_ #() . r) 0) ((_ v a) 1)
                       ((_ v a r ...) (m v r ...))""", f"(m 0 #({each(n, '@i')}))")


# ---- Stripping ----

@shape(110)
def strip_to_test(n: int) -> str:
    return by_cases("((_ e) (if (number? (syntax->datum #'e)) #'e #'(list e)))", nested(n))


@shape(110)
def strip_and_wrap(n: int) -> str:
    return by_cases("((k e) (datum->syntax #'k (list 'list (syntax->datum #'e))))", nested(n))


@shape(110)
def strip_what_was_built(n: int) -> str:
    return in_transformer(f"(do ((i 0 (+ i 1)) (e #'1 #`(list #,e))) ((= i {n}) e)"
                          "  (syntax->datum e))")


@shape(250)
def vector_through_define_macro(n: int) -> str:
    return f"(define-macro (m k e) (if (= k 0) 0 `(m ,(- k 1) ,e))) (m {n} #({each(n, 'a@i')}))"


# ---- The evaluator's closures ----

@shape(100)
def nested_lambdas_in_transformer(n: int) -> str:
    """The innermost uses all the variables."""
    lambdas = f"{each(n, '(lambda (x@i)')} (list {each(n, 'x@i')}){')' * n}"
    return in_transformer(f"(length {'(' * n}{lambdas}{' 1)' * n})")


@shape(150)
def wide_closure_never_called(n: int) -> str:
    return (f"{R6RS}(define-syntax m (let ({each(n, '(v@i 1)')})"
            f"  (lambda (form) (lambda () (list {each(n, 'v@i')})) 1)))" + "(m)" * n)


# ---- The state of a top level ----

@shape(40)
def changes_between_uses(n: int) -> str:
    return ("(define n 0) (define (next!) (set! n (+ n 1)) n) (define-syntax m (lambda (form) n))"
            + each(n, "(define a@i (next!)) (m) (set! n (- n 1)) (write (m))"))


@shape(40)
def many_macros_over_one_chain_of_procedures(n: int) -> str:
    return f"""(define p (list 0)) (define (f0 x) (set-car! p x))
      {each(n, '(define (f@j x) (if (not x) (f@i x)))')}
      {each(n, f'(f{n} @i) (define-syntax m@i (lambda (form) (f{n} 1) (car p))) (m@i)')}"""


@shape(100)
def calls_among_assignments(n: int) -> str:
    return ("(define n 0) (define (next!) (set! n (+ n 1))) (define-syntax m (lambda (form) n))"
            + each(n, "(set! n 1) (next!)") + "(m)")


@shape(40)
def uses_before_inserted_definitions(n: int) -> str:
    return """(define (one) 1) (define-syntax m (lambda (form) (one)))
      (define-syntax k (syntax-rules () ((_) (begin (define (f) t) (m) (define t 1)))))
      """ + "(k)" * n


@shape(40)
def uses_before_later_macros(n: int) -> str:
    return ("(define (one) 1) (define-syntax m (lambda (form) (one)))"
            + each(n, "(define (f@i) (k@i)) (m) (define-syntax k@i (syntax-rules () ((_) 1)))"))


# ---- Properties and libraries ----

@shape(100)
def properties_of_one_name(n: int) -> str:
    return f"""(import (rnrs) (srfi 213))
      (define x 1) {each(n, '(define k@i 0) (define-property x k@i @i)')}
      (define-syntax m (lambda (form) (lambda (lookup) (lookup #'x (cadr form)))))
      {each(n, '(m k@i)')}"""


@shape(25)
def only_from_wide_library(n: int) -> str:
    user = "(library (l@i) (export) (import (only (w) f@i) (only (prefix (w) w:) w:f@i)))"
    return f"""(library (w) (export {each(n, 'f@i')}) (import (rnrs)) {each(n, '(define f@i 0)')})
      {each(n, user)} (import (rnrs) {each(n, '(l@i)')})"""


@shape(40)
def only_from_wide_module(n: int) -> str:
    return f"""(import (chezscheme)) (module w ({each(n, 'f@i')}) {each(n, '(define f@i 0)')})
      {each(n, '(let () (import (only w f@i)) f@i)')}"""
