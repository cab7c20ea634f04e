"""Macros that Python functions transform."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from . import _c as c
from ._c import c_string, lib
from ._callback import callback
from ._data import Origin
from ._ellipses import binding_patterns
from ._errors import Error
from ._meaning import Meaning, look_up
from ._session import Session
from ._syntax import Syntax, build, note_place, origin_of, read, to_native, wrap

T = TypeVar("T")
Macro = Callable[["MacroCall"], object]

_THE_FORM: Any = object()


class MacroCall:
    """The use of a macro that a Python function is transforming. It ends when that returns.

    Its methods take Syntax or data. A Symbol in data, as in the function's result, means what it
    does where the macro was defined.
    """

    def __init__(self, form: Syntax) -> None:
        self.form = form
        self._session = form._handle.session
        self._running: list[int] = []  # the hy_call; in a list, which a copy of this would share
        self._matched: list[str] = []  # the patterns

    def _use(self, action: Callable[[int, int], T]) -> T:
        def checked(ctx: int) -> T:
            if not self._running:
                raise ValueError("the macro call has ended")
            return action(ctx, self._running[0])

        return self._session.call(checked)

    @property
    def origin(self) -> Origin:
        """Where the user's text has this use or the one that led to it, and its template."""
        return self._use(lambda ctx, call: origin_of(self._session, call))

    def match(self, pattern: str, syntax: object = _THE_FORM, *, literals: str = "") -> bool:
        """Whether the form, or `syntax`, matches a syntax-case pattern.

        A match binds the pattern's variables for fill(), beside those of earlier matches.
        """
        subject = self.form if syntax is _THE_FORM else syntax
        matches = self._use(lambda ctx, call: bool(lib.hy_match(
            ctx, call, build(self._session, subject, call), c_string(pattern), c_string(literals))))
        if matches:
            self._matched.append(pattern)
        return matches

    def fill(self, template: str, /, **variables: object) -> Syntax:
        """Fill a template from what match() has bound, and from further pattern variables.

        A list serves an ellipsis that has no matched variable to repeat.
        """
        for name, patterns in self._binding_patterns(template, variables):
            any(self.match(pattern, variables[name]) for pattern in patterns)
        return self._use(
            lambda ctx, call: wrap(self._session, lib.hy_fill(ctx, call, c_string(template))))

    def _binding_patterns(self, template: str,
                          variables: dict[str, object]) -> list[tuple[str, list[str]]]:
        def parse(ctx: int, call: int) -> list[Any]:
            return [to_native(self._session, read(self._session, text, "<template>"))
                    for text in [template, *self._matched]]

        if not variables or "..." not in template:
            return [(name, [name]) for name in variables]
        data, *matched = self._use(parse)
        return list(binding_patterns(data, matched, variables))

    def rename(self, syntax: object) -> Syntax:
        """`syntax` with each name meaning what it does where the macro was defined."""
        return self._use(lambda ctx, call: wrap(
            self._session, lib.hy_rename(ctx, call, build(self._session, syntax))))

    def inject(self, syntax: object) -> Syntax:
        """`syntax` with each name as if the macro's user had written it: this breaks hygiene."""
        return self._use(lambda ctx, call: wrap(
            self._session, lib.hy_inject(ctx, call, build(self._session, syntax))))

    def same_binding(self, a: object, b: object) -> bool:
        """free-identifier=?: whether two identifiers refer to one binding."""
        return self._use(lambda ctx, call: bool(lib.hy_same_binding(
            ctx, call, build(self._session, a, call), build(self._session, b, call))))

    def lookup(self, name: object, *, space: str | None = None,
               key: object = None) -> Meaning | None:
        """What an identifier means where the macro is used. A str is taken for a Symbol."""
        return self._use(lambda ctx, call: look_up(self._session, call, call, name, space, key))

    def error(self, message: str, culprit: object = _THE_FORM) -> Error:
        """An Error to raise, with the position of the form or of `culprit`, and the macro uses."""
        def record(ctx: int, call: int) -> Error:
            subject = build(self._session, self.form if culprit is _THE_FORM else culprit, call)
            lib.hy_fail(ctx, subject, c_string(message))
            return self._session.last_error()

        return self._use(record)


@callback(c.hy_macro_fn)
def transform(session: Session, ctx: int, call: int, form: int, key: int) -> int:
    use = MacroCall(wrap(session, form))
    try:
        use._running.append(call)
        result = session.objects[key](use)
        # False too, so that `call.match(...) and call.fill(...)` cannot expand into #f by mistake.
        return 0 if result is None or result is False else build(session, result, call)
    except Exception as exception:
        note_place(session, exception, form, "in this use of a macro")
        raise
    finally:
        use._running.clear()
