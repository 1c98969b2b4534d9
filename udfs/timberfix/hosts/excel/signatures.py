"""Each declared function as Excel and VBA must see it. What they would reject is refused here."""

import keyword
import re
import unicodedata
from functools import cache
from typing import NamedTuple

from timberfix.errors import TimberfixError
from timberfix.functions import Function, most_arguments, registry

LONGEST_TEXT = 255
MOST_PARAMETERS = 60

# The reserved identifiers of [MS-VBAL] 3.3.5.2, with Local.
_RESERVED_WORDS = """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl cdec cdecl
    cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal declare defbool
    defbyte defcur defdate defdbl defdec defint deflng deflnglng deflngptr defobj defsng defstr defvar dim do doevents
    double each else elseif empty end endif enum eqv erase event exit false fix for friend function get global gosub
    goto if imp implements in input inputb int integer is lbound len lenb let like lineinput local lock long longlong
    longptr loop lset me mod new next not nothing null on open option optional or paramarray preserve print private
    pset public put raiseevent redim rem resume return rset scale seek select set sgn shared single spc static stop
    string sub tab then to true type typeof ubound unlock until variant wend while with withevents write xor
"""
_RESERVED = frozenset(_RESERVED_WORDS.split())
# The wrappers use the first; xlwings puts the calling cell in the second.
_TAKEN = frozenset({"computecell", "caller"})

_IDENTIFIER = re.compile(r"(?!VB_)[A-Z][A-Z0-9_]{0,253}", re.IGNORECASE | re.ASCII)
# No built-in function, cell reference or procedure of the add-in has an underscore, so one is required.
_FUNCTION_NAME = re.compile(r"(?!R\d|C\d|RC\d)[A-Z][A-Z0-9]*_[A-Z0-9_]+")
_SYMBOLS = {"≤": "<=", "≥": ">=", "−": "-", "≈": "~", "≠": "<>", "√": "sqrt", "→": "->", "⊥": "perp.", "∥": "par."}


class Parameter(NamedTuple):
    """An argument under a name that VBA and Python both accept."""

    name: str
    help: str


class Signature(NamedTuple):
    """What Insert Function shows."""

    name: str
    description: str
    parameters: tuple[Parameter, ...]


def signatures() -> list[Signature]:
    """The signature of every declared function."""
    return [signature(function) for function in registry().values()]


def signature(function: Function) -> Signature:
    """One function's signature. A function about other functions has room for the longest of them."""
    name = function.name
    if not (_FUNCTION_NAME.fullmatch(name) and _IDENTIFIER.fullmatch(name)) or name in ("PIN_NAME", "ADDIN_FILE"):
        raise TimberfixError(
            f"Excel or VBA would reject or misread the name {name!r}: use capitals, digits and an underscore, "
            "as in KKF_LATERAL, and do not begin like an R1C1 reference"
        )
    declared = [Parameter(arg.name, arg.help) for arg in function.args]
    if function.variadic:
        numbers = range(1, most_arguments() + 1)
        declared += [Parameter(f"arg{number}", f"Argument {number} of that function.") for number in numbers]
    if len(declared) > MOST_PARAMETERS:
        raise TimberfixError(f"{name} has {len(declared)} arguments, and VBA allows {MOST_PARAMETERS}")

    taken = {*_RESERVED, *_TAKEN, name.lower()}
    parameters = []
    for parameter in declared:
        spelt = parameter.name
        while spelt.lower() in taken or keyword.iskeyword(spelt):  # VBA ignores case, so d and D clash.
            spelt += "_"
        if not _IDENTIFIER.fullmatch(spelt):
            raise TimberfixError(f"VBA would reject the argument name {parameter.name!r} of {name}")
        taken.add(spelt.lower())
        parameters.append(Parameter(spelt, _help(parameter.help, f"{parameter.name} in {name}")))
    return Signature(name, _help(function.summary, name), tuple(parameters))


def _help(text: str, subject: str) -> str:
    spelt = text if text.isascii() else "".join(map(_in_code_page, text))
    if not 0 < len(spelt) <= LONGEST_TEXT:
        raise TimberfixError(
            f"the help for {subject} has {len(spelt)} characters with its symbols spelt out, "
            f"and Excel takes 1 to {LONGEST_TEXT}"
        )
    if not spelt.isprintable() or spelt.encode("cp1252", "replace").decode("cp1252") != spelt:
        raise TimberfixError(f"the help for {subject} has a character that Insert Function cannot show: {spelt!r}")
    return spelt


@cache
def _in_code_page(character: str) -> str:
    """Excel keeps a description in the VBA project's code page, where α would become a question mark."""
    if character.isprintable() and character.encode("cp1252", "ignore"):
        return character
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if greek:
        letter = greek[2].replace("LAMDA", "LAMBDA")
        return letter.lower() if greek[1] == "SMALL" else letter.title()
    return _SYMBOLS.get(character) or unicodedata.normalize("NFKC", character)
