"""The built add-in in pyOpenVBA's interpreter and in-memory Excel, calling Python through xlwings' CallUDF.

Stood in for here: the two DLL entry points, COM's conversion of values, the call from a cell into VBA,
the delivery of application events, and the members that pyOpenVBA lacks.
"""

import time
from functools import cache
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba._a1 import Area
from pyopenvba.apps.excel import ExcelApplication, _io
from pyopenvba.apps.excel._calc import as_vba
from pyopenvba.apps.excel._engine_book import model_value, scalar
from pyopenvba.apps.excel._io import save_workbook
from pyopenvba.apps.excel._model import Application, Range, Workbook, Workbooks, Worksheet
from pyopenvba.apps.excel._validation import Validation
from pyopenvba.formula._calc import evaluator, nodes, values
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method
from pyopenvba.interpreter._parse import parse_module
from pyopenvba.interpreter._runtime import ModuleRuntime
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, VBAInt, error

from tests.hosts.excel import com

NULL, DIV0, VALUE, REF, NAME, NUM, NA, SPILL = map(VBAErrorValue, (2000, 2007, 2015, 2023, 2029, 2036, 2042, 2045))
ERRORS = {"#DIV/0!": DIV0, "#VALUE!": VALUE, "#REF!": REF, "#NAME?": NAME, "#NUM!": NUM, "#N/A": NA}
OMITTED = MISSING

_DLL = """
Public Dll As Object
Public Function LoadLibraryW(ByVal widePath)
    LoadLibraryW = Dll.Load(widePath)
End Function
Public Function XLPyDLLActivateAuto(ByRef server, ByVal commandLine, ByVal activation)
    server = Dll.Start(commandLine)
    If server = "" Then Set server = Dll Else XLPyDLLActivateAuto = -2147467259
End Function
"""


def to_python(value):
    """A VARIANT as pywin32 delivers it."""
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(to_python(item) for item in value.items)
        return tuple(tuple(to_python(value.get([row, column])) for column in spans[1]) for row in spans[0])
    if isinstance(value, VBAErrorValue):
        return com.status(value.number)
    if value is MISSING:
        return com.MISSING
    assert not isinstance(value, VBAObject), "no Excel object may reach Python"
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


def to_variant(value):
    """A Python result as pywin32 sends it."""
    if isinstance(value, list):
        if not isinstance(value[0], list):
            return VBAArray([(0, len(value) - 1)], items=[to_variant(item) for item in value])
        by_column = [to_variant(cell) for column in zip(*value, strict=True) for cell in column]
        return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)
    assert type(value) in (float, str, bool, int), f"COM cannot carry {value!r}"
    return VBAInt(value, "Long") if type(value) is int else value


class Dll(VBAObject):
    """xlwings' DLL, and the server that it starts."""

    def __init__(self, server):
        self.server = server
        self.present, self.start_failure = True, ""
        self.ended = {}  # The error that each command line's Python gives since it ended.
        self.loaded, self.commands, self.calls = [], [], []

    @method
    def Load(self, path):
        self.loaded.append(path)
        return VBAInt(int(self.present), "Long")

    @method
    def Start(self, command):
        self.commands.append(command)
        return self.start_failure

    @method
    def CallUDF(self, module, name, arguments):
        if self.commands[-1] in self.ended:
            raise error(self.ended[self.commands[-1]], "The RPC server is unavailable.")
        self.calls.append(name)
        arguments = to_python(arguments)
        try:
            result = self.server.CallUDF(module, name, arguments)
        except Exception as failure:
            raise error(-2147467259, f"Unexpected Python Error: {failure!r}") from failure
        return to_variant(result)


class Control(VBAObject):
    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


def _add(owner, name, action, parameters=(), setter=None):
    kind = "method" if parameters else "property"
    owner._vba_members[name.lower()] = MemberSpec(name, kind, action, setter, parameters=parameters)


_add(Application, "Caller", lambda app: app.simulated.caller)
_add(Application, "CalculateFull", lambda app: app.simulated.calculate_full())
_add(Application, "OnTime", lambda app, _, name: app.simulated.on_time(name), ("EarliestTime", "Procedure"))
_add(
    Application,
    "MacroOptions",
    lambda app, *options: app.simulated.macro_options(*options),
    ("Macro", "Description", "Category", "ArgumentDescriptions"),
)
_add(Application, "DefaultFilePath", lambda app: app.simulated.documents)
_add(Application, "International", lambda app, _: app.simulated.country, ("Index",))
_add(Application, "GetOpenFilename", lambda app, *_: app.simulated.chosen_file, ("FileFilter", "Title"))


def _open(books, path):
    books.Open(str(path)).opened_with = books.application.vba_get("AutomationSecurity")


def _add_on_file(owner, name, action, *others):
    def on_file(it, path, *_):
        return action(it, it.application.simulated.host_path(path))

    _add(owner, name, on_file, ("Filename", *others))


_add_on_file(Workbook, "FollowHyperlink", lambda book, path: book.application.simulated.shown.append(path))
_add_on_file(Workbook, "SaveCopyAs", save_workbook)
_add_on_file(Workbook, "SaveAs", lambda book, path: book.SaveAs(str(path)), "FileFormat")
_add_on_file(Workbooks, "Open", _open)


def _add_setting(owner, name, attribute, default):
    _add(
        owner, name, lambda it: getattr(it, attribute, default), setter=lambda it, value: setattr(it, attribute, value)
    )


def _enable_calculation(sheet, enabled):
    for cell in sheet.cells_.values():
        cell.stale = cell.stale or (enabled and bool(cell.formula))


_add_setting(Application, "AutomationSecurity", "security", VBAInt(1, "Long"))
_add_setting(Workbook, "IsAddin", "is_addin", False)
_add_setting(Workbook, "AutoSaveOn", "autosave", False)
_add_setting(Workbook, "FileFormat", "file_format", VBAInt(51, "Long"))
_add(Worksheet, "EnableCalculation", lambda _: True, setter=_enable_calculation)
_add(Workbook, "LinkSources", lambda book, _: to_variant(book.links) if hasattr(book, "links") else EMPTY, ("Type",))
_add(
    Workbook,
    "ChangeLink",
    lambda book, old, new, _: book.links.__setitem__(book.links.index(old), new),
    ("Name", "NewName", "Type"),
)

_built_in_add = Validation._vba_members["add"]


def _add_validation(validation, kind, style, operator, first, second):
    """pyOpenVBA has no list from another sheet, so such a list is only recorded."""
    if first is MISSING or "!" not in first:
        return _built_in_add.getter(validation, kind, style, operator, first, second)
    validation.target.sheet.book.application.simulated.lists[validation.target.vba_get("Address")] = first
    return _built_in_add.getter(validation, kind, style, operator, "recorded", second)


_add(Validation, "Add", _add_validation, _built_in_add.parameters)
_built_in_call = evaluator.Context._call


def _call(context, node):
    excel = getattr(context.book.book.application, "simulated", None)
    if excel and node.name.lower().startswith("_xludf."):
        return values.NAME
    if excel is None or excel.vba.module("tfFunctions").procedure(node.name) is None:
        return _built_in_call(context, node)
    return excel.call_from_cell(context, node)


evaluator.Context._call = _call


def _argument(context, node):
    """An argument of a formula, as Excel hands it to VBA."""
    if isinstance(node, nodes.Missing):
        return MISSING
    value = context.evaluate(node)
    if isinstance(value, values.Reference):
        sheet = context.book.book.sheet_named(value.areas[0].sheet)
        return Range(sheet, [Area(a.top, a.left, a.bottom, a.right, sheet.name) for a in value.areas])
    if not isinstance(value, values.Array):
        return as_vba(model_value(value))
    items = [as_vba(model_value(cell)) for column in zip(*value.rows, strict=True) for cell in column]
    return VBAArray([(1, value.width)] if value.height == 1 else [(1, value.height), (1, value.width)], items=items)


_built_in_read = _io._read_cells
_help_cells = {}


def _read_cells(sheet, rows, *others):
    """The add-in's sheet of help is long, and is only ever read: every Excel shares its cells."""
    if sheet.name == "_IntelliSense_" and rows in _help_cells:
        sheet.cells_.update(_help_cells[rows])
        return
    _built_in_read(sheet, rows, *others)
    if sheet.name == "_IntelliSense_":
        _help_cells[rows] = dict(sheet.cells_)


_io._read_cells = _read_cells


@cache
def _parsed_modules(addin):
    with ExcelFile(addin) as built:
        return [_parsed(name, source) for name, source in built.vba_modules().items()]


@cache
def _parsed(name, source):
    kind = "standard" if name[:2] == "tf" else "document"
    module = parse_module(source.replace("WithEvents ", ""), name=name, kind=kind)
    module.declares.clear()
    return module


class Excel:
    """Excel with the add-in loaded and one empty workbook open."""

    def __init__(self, addin, server):
        self.app = ExcelApplication.open(addin, with_vba=False)
        self.model, self.vba = self.app.application, self.app.interpreter
        self.model.simulated = self
        self.addin = self.model._this_workbook = self.app.workbook
        self.addin.is_addin = True
        self.caller, self.seconds, self.full_calculations = REF, 100.0, 0
        self.when_idle, self.described, self.lists, self.hidden_refuses = [], {}, {}, False
        self.documents, self.country, self.chosen_file, self.shown, self.statuses = "", 44.0, False, [], []
        self.host_path = Path  # Finds the file that a path from Python names.

        for parsed in _parsed_modules(addin):
            self.vba.modules[parsed.name.lower()] = ModuleRuntime(parsed, self.vba)
        self.vba.bind_document("ThisWorkbook", self.addin)
        self.dll = Dll(server)
        self.app.add_module(_DLL, name="StandIn")
        self.vba.initialise()
        self.vba.module("StandIn").variables["dll"].set(self.dll)
        self.vba._intrinsics = self.vba._intrinsics | {
            "strptr": lambda _, args, named: args[0],
            "timer": lambda *_: self.seconds,
        }
        self.book = self.app.add_workbook()

    def skip_describing(self):
        """As after Excel's first idle moment, when the add-in has filled in Insert Function. That is slow."""
        self.vba.module("tfStart").variables["described"].set(True)
        return self

    def on_time(self, procedure):
        self.when_idle.append(procedure)
        self.statuses.append(self.model.status_bar)

    def calculate_full(self):
        self.full_calculations += 1
        for book in self.app.workbooks():
            book.calculator.rebuild()
            book.calculator.calculate_all()

    def call_from_cell(self, context, node):
        arguments = [_argument(context, argument) for argument in node.args]
        sheet = context.book.book.sheet_named(context.sheet)
        outer, self.caller = self.caller, sheet.vba_get("Cells", [context.row, context.column])
        try:
            result = self.vba.run(node.name, arguments)
        finally:
            self.caller = outer
        if not isinstance(result, VBAArray):
            return scalar(result)
        (top, bottom), (left, right) = result.bounds
        rows, columns = range(top, bottom + 1), range(left, right + 1)
        return values.Array([[scalar(result.get([row, column])) for column in columns] for row in rows])

    def range(self, address, book=None):
        return (book or self.book).active_sheet.vba_get("Range", [address])

    def put(self, address, rows):
        """Fills cells from a top left corner."""
        corner = self.range(address)
        for down, row in enumerate(rows):
            for across, value in enumerate(row):
                typed = f"'{value}" if isinstance(value, str) else EMPTY if value is None else value
                corner.vba_get("Offset", [down, across]).vba_set("Value2", typed)

    def enter(self, address, formula, book=None):
        """Enters a formula, and returns its value."""
        self.range(address, book).vba_set("Formula2", formula)
        return self.value(address, book)

    def value(self, address, book=None):
        return self.app.sheet(book.active_sheet.name if book else 1, workbook=book or self.book).value(address)

    def name(self, name, refers_to, book=None):
        (book or self.book).names_.vba_get("Add", [name, refers_to])

    def event(self, name):
        """Raises an application event for the workbook, then lets Excel go idle."""
        known = {"Workbook": self.book, "Object": self.book.active_sheet, "Range": self.range("A1"), "Boolean": False}
        arguments = [known[one.declared] for one in self.vba.module("ThisWorkbook").procedure(f"App_{name}").params]
        self.vba.run(f"App_{name}", arguments, module="ThisWorkbook")
        self.idle()

    def idle(self):
        while self.when_idle:
            if self.when_idle[-1].endswith("PollJob"):
                time.sleep(0.05)  # Excel waits a second.
            self.vba.run(self.when_idle.pop().removeprefix("'timberfix.xlam'!"))

    def click(self, callback, tag=""):
        """Presses a ribbon button. Returns the rows of the sheet that is then in front."""
        self.vba.run(f"tfRibbon.{callback}", [Control(tag)])
        return self.front()

    def job(self, tag, *typed):
        """Presses a job's button, answers its input boxes, and waits. Returns its last message."""
        self.vba.answers[:] = typed
        self.click("OnJob", tag)
        self.idle()
        return self.messages[-1] if self.messages else None

    def open(self, path):
        """Opens a workbook, without the event."""
        self.book = self.app.open_workbook(path)

    def front(self):
        """The rows of the sheet that is in front."""
        book = self.app.workbook
        return self.app.sheet(book.active_sheet.name, workbook=book).rows()

    def computed(self):
        """How many worksheet function calls have reached Python."""
        return sum(name.isupper() for name in self.dll.calls)

    @property
    def messages(self):
        return [prompt for _, prompt, _, _ in self.app.dialogs]

    def macro_options(self, macro, description, category, helps):
        if self.hidden_refuses and self.addin.is_addin:
            raise error(1004, "Cannot edit a macro on a hidden workbook.")
        self.described[macro] = (description, category, () if helps is MISSING else to_python(helps))
