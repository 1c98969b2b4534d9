"""Rows as they will be checked, and whether they bear out what a text claims."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from timberfix.books.schedule.read.table import Column, plain_number
from timberfix.books.schedule.understand import products
from timberfix.books.schedule.understand.claims import LOAD, NOT_DESIGN, Claim
from timberfix.errors import OutOfRange, TimberfixError
from timberfix.functions import Check
from timberfix.rules.working import Working
from timberfix.tables import Release

_DRY = 20
"""The most moisture, in per cent, that leaves timber in service class 2."""


@dataclass
class Rows:
    """Some rows of one check, by their arguments' `values`."""

    check: Check
    values: Mapping[str, Column]
    tables: Release
    are_cases: bool = False
    _borne: dict[tuple[str, str, bool], Any] = field(default_factory=dict, init=False)

    def _read(self, name: str, value: Any) -> Any:
        """None for a blank, and for what is no value of that argument."""
        kind = self.check.args[self.check.names.index(name)].kind
        try:
            return None if value is None else kind.read(value, name, Working(self.tables))
        except TimberfixError:
            return None

    def where(self, name: str, test: Callable[[Any], bool]) -> Any:
        """The rows that give an argument, and whose value passes a test."""
        if name not in self.values:
            return np.False_
        return self.values[name].where(lambda value: (read := self._read(name, value)) is not None and test(read))

    @property
    def factored(self) -> Any:
        """The rows that need factored loads."""
        return self.where("method", lambda method: method != "ASD") | ("method" not in self.check.names)

    @property
    def permanent(self) -> Any:
        def name(value: Any) -> Any:
            return value if isinstance(value, str) else value["duration"]

        return self.where("duration", lambda value: name(value) in ("permanent", "dead", "dead load"))

    def bear_out(self, claim: Claim) -> Any:
        if (key := (claim.subject, claim.value, claim.is_fallback)) not in self._borne:
            self._borne[key] = np.asarray(self._bear_out(*key))
        return self._borne[key]

    def _bear_out(self, subject: str, value: str, is_fallback: bool) -> Any:
        number = plain_number(value) or 0
        match subject:
            case _ if subject == LOAD:
                return False
            case _ if subject == NOT_DESIGN:
                return ~self.factored
            case "gamma_F":
                return ~self.factored | (number > 1)
            case "service_class" | "wet":
                return self._in_class(3 if subject == "wet" else int(number))
            case "moisture" | "C_M":
                return self._in_class(3) | (number <= _DRY if subject == "moisture" else number >= 1)
            case "end_grain":
                along = self.where("epsilon", lambda angle: angle < 90)
                return along | self.where("end_grain", bool) | self.where("grain", lambda grain: grain == "end")
            case "toe_nail":
                return (
                    self.where("epsilon", lambda angle: angle < 90)
                    | self.where("toe_nail", bool)
                    | self.where("skewed", bool)
                )
            case "k_mod" | "C_D":
                return self._within_factor(subject, number)
            case "code":
                is_product = products.family_of(value, self.tables) is not None
                return not is_product or self._have("code", products.code_of(value, self.tables), is_fallback)
        return self._have(subject, value, is_fallback)

    def _in_class(self, least: int) -> Any:
        if "service_class" in self.check.names:
            return self.where("service_class", lambda number: int(number) >= least)
        return self.where("wet", bool) | (least < 3)

    def _within_factor(self, name: str, most: float) -> Any:
        """The rows whose duration gives no greater factor. One of another design code says nothing."""
        if ("service_class" in self.check.names) != (name == "k_mod"):
            return True
        if name == "C_D":
            return self.factored | self.where("duration", lambda row: row["C_D"] <= most)

        def within(number: int) -> Any:
            is_small = self.where("duration", lambda row: row[f"class_{number}"] <= most)
            return is_small & self.where("service_class", lambda own: own == number)

        return within(1) | within(2) | within(3)

    def _have(self, name: str, text: str, is_fallback: bool) -> Any:
        """Fewer fasteners or a lighter timber than is said are on the safe side."""
        if name not in self.check.names:
            return True
        arg, number = self.check.args[self.check.names.index(name)], plain_number(text)
        value = number if number is not None and arg.kind.numeric else text.replace(",", ".")
        try:
            said = arg.kind.read(value, name, Working(self.tables))
        except OutOfRange:  # No row can have it. So large a count is of the whole job's fasteners.
            return name == "n" and bool(number)
        except TimberfixError:
            return True
        if name == "rho":
            grades = (one for one in self.check.names if one in ("rho", "rho_side", "rho_2", "rho_header"))
            found = [self.where(one, lambda own: own.rho <= said.rho) for one in grades]
        else:
            found = [self.where(name, lambda own: own <= said if name in ("n", "G") else _is_same(own, said))]
        is_given = self.where(name, lambda _: True)
        default = self._read(name, arg.default) or False
        if name.startswith("gamma_M"):
            default = self.tables.constants("ec5" if name == "gamma_M" else "ec3")[name]
        is_default = not arg.required and said == default
        return np.any(np.broadcast_arrays(*found, is_given & is_fallback, ~is_given & is_default), axis=0)


def _is_same(one: Any, other: Any) -> bool:
    return bool(
        np.isclose(one, other, rtol=1e-3) if isinstance(one, float) and isinstance(other, float) else one == other
    )
