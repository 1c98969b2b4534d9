"""The xlwings functions: one for each declared worksheet function, and one for each ribbon command.

Values cross "raw", because xlwings' own converters turn errors into blanks and lose a range's direction.
"""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings as xw

from timberfix.errors import TableError
from timberfix.functions import CellError, Function, call, registry
from timberfix.hosts.excel import explanation, jobs, reference, templates, wire
from timberfix.hosts.excel.opening import changes
from timberfix.hosts.excel.page import Page
from timberfix.hosts.excel.pins import HeldReleases
from timberfix.hosts.excel.signatures import signature

_releases = HeldReleases()
_dialogue = jobs.Dialogue()


def _exposed(function: Callable[..., Any], helps: dict[str, str] | None = None) -> Callable[..., Any]:
    for name in inspect.signature(function).parameters:
        xw.arg(name, "raw", doc=(helps or {}).get(name, name))(function)
    xw.func(xw.ret("raw")(function))
    return function


def _worksheet_function(function: Function) -> Callable[..., Any]:
    def compute(_pin: str | None, *given: object) -> object:
        try:
            release = _releases.release(_pin or "")
        except TableError as error:
            return wire.to_excel(CellError(error.code, str(error)))
        return wire.to_excel(call(function.name, [wire.from_excel(value) for value in given], release))

    shown = signature(function)
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    names = ["_pin", *(parameter.name for parameter in shown.parameters)]
    compute.__name__ = compute.__qualname__ = shown.name
    compute.__doc__ = shown.description
    compute.__annotations__ = {}
    compute.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [inspect.Parameter(name, kind, default=None) for name in names]
    )
    return _exposed(compute, dict(shown.parameters))


globals().update({name: _worksheet_function(function) for name, function in registry().items()})


def _steps_or_message(lay_out: Callable[[], Page | str]) -> object:
    try:
        page = lay_out()
    except TableError as error:
        page = f"Every Timberfix formula in this workbook gives {error.code}, because {error}."
    return [[page]] if isinstance(page, str) else page.steps


@_exposed
def tables_token() -> object:
    """Text that changes whenever the tables in use do."""
    return [[_releases.token()]]


@_exposed
def explain_page(pin: str, calls: Any, caption: str, shown: object, down: int, across: int) -> object:
    """The working for the calls that a cell's formula made."""
    return _steps_or_message(lambda: explanation.page(_releases.release(pin), calls, caption, shown, (down, across)))


@_exposed
def template_page(pin: str, name: str) -> object:
    """A sheet that uses one function."""
    return _steps_or_message(lambda: templates.page(registry()[name], _releases.release(pin)))


@_exposed
def self_check_page() -> object:
    """Every documented example as a live formula."""
    return _steps_or_message(reference.self_check)


@_exposed
def help_page() -> object:
    """The list of functions."""
    return _steps_or_message(reference.function_list)


@_exposed
def changes_page(
    name: str, full_name: str, computed_early: bool, autosave_stopped: bool, names: Any, before: Any, after: Any
) -> object:
    """The values of a workbook just opened that differ from the saved ones."""
    book = changes.Opened(name, full_name, computed_early, autosave_stopped, names or (), before or (), after or ())
    return _steps_or_message(lambda: changes.page(book))


@_exposed
def start_job(tag: str, book: Any, documents: str, user: str, country: int) -> object:
    """A job's first order."""
    return [list(_dialogue.start(jobs.job(jobs.Request(tag, jobs.Book(*book), documents, user, country))))]


@_exposed
def continue_job(answer: object, problem: str) -> object:
    """The job's next order."""
    return [list(_dialogue.answer(answer, problem))]


@_exposed
def stop_job() -> object:
    """Ends the job under way."""
    return [list(_dialogue.stop())]
