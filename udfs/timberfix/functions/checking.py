"""The `_CHECK` functions, whose resistance is computed apart from the loads, and the `_SELECT` search over them."""

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import Any

from timberfix.errors import OutOfRange, TimberfixError
from timberfix.functions.declaration import Arg, Example, Function, Values
from timberfix.functions.kinds import Load, Named
from timberfix.rules.designations import Designations
from timberfix.rules.interaction import Resistance, passes
from timberfix.rules.maths import fixed
from timberfix.rules.timber import Timber
from timberfix.rules.working import Noting, Watching, Working
from timberfix.tables import Release, Row


class Check(Function):
    """A function that gives a connection's utilisation. Its body takes the arguments by name and gives a `Resistance`.

    `weight` orders the products that could replace one another: those that agree in the column `same`. The body of a
    `directed` check gets the loads too, because its resistance depends on their ratios.
    """

    def __init__(
        self,
        name: str,
        category: str,
        summary: str,
        args: Sequence[Arg],
        *,
        basis: str,
        limits: str,
        example: Example,
        weight: Callable[[Row], float] | None = None,
        same: str = "",
        cases: Sequence[Values] = (),
        directed: bool = False,
    ) -> None:
        super().__init__(
            name, category, summary, args, unit="", basis=basis, limits=limits, example=example, cases=cases
        )
        if not isinstance(args[0].kind, Named) or args[0].name != "code":
            raise TypeError(f"{name} must take a product code first")
        self.products = args[0].kind.index
        self.loads = tuple(arg.name for arg in args if isinstance(arg.kind, Load))
        self.directed = directed
        self._unseen = () if directed else self.loads
        self._weight, self._same = weight, same

    def codes(self, tables: Release) -> list[str]:
        """The codes of the family."""
        return self.products.names(tables)

    def alternatives(self, code: str, tables: Release) -> list[str]:
        """The codes that could stand in for one, itself included, lightest first."""
        given = self.products.find(tables, code, "code")
        if isinstance(self.products, Designations):
            return self.products.nearby(tables, given)
        return [row["code"] for row in self._by_weight(tables) if row.get(self._same) == given.get(self._same)]

    def resistance(self, values: Sequence[Any], tables: Release) -> Resistance:
        """The resistance and its notes, from all the arguments in order. Only a `directed` check reads the loads."""
        w = Noting(tables)
        found = self.resistance_of(w, self.connection(w, values))
        found.notes, found.open = tuple(w.notes), tuple(w.open)
        return found

    def connection(self, w: Working, values: Sequence[Any]) -> Values:
        """The arguments as their kinds read them, with 0 for each load that the body does not see."""
        padded = [*values, *[None] * (len(self.names) - len(values))]
        for load in self._unseen:
            padded[self.names.index(load)] = 0.0
        return dict(zip(self.names, self._read(w, padded), strict=True))

    def resistance_of(self, w: Working, values: Values) -> Resistance:
        """The resistance, from arguments that have been read."""
        seen = values.copy()
        for load in self._unseen:
            seen.pop(load, None)
        found: Resistance = self._body(w, seen)
        return found

    def lightest(self, w: Working, values: Values) -> str:
        """The code of the lightest product that passes with the least left open, from arguments that have been read."""
        tried: dict[str, float] = {}
        left_open: dict[str, int] = {}
        refused: dict[str, TimberfixError] = {}
        bare = {
            name: one._replace(rho=fixed(one.rho)) if type(one) is Timber else fixed(one)
            for name, one in values.items()
        }
        rows = {row["code"]: row for row in self._by_weight(w.tables)}
        for code, row in rows.items():
            trial = Watching(w.tables)
            try:
                tried[code] = self._utilisation(trial, bare | {"code": row})
            except TimberfixError as refusal:
                refused[code] = refusal
                continue
            if passes(tried[code]):
                left_open[code] = len(trial.limits)
                if not trial.limits:
                    break
        if not left_open:
            raise _none_passes(tried, refused)
        best = min(left_open, key=left_open.__getitem__)
        for code in takewhile(best.__ne__, tried):
            why = "leaves more open" if code in left_open else "fails"
            w.datum(f"u_{code}", tried[code], "", f"{self.name}: lighter, but {why}")
        self._utilisation(w, values | {"code": rows[best]})
        return best

    def _by_weight(self, tables: Release) -> list[Row]:
        rows = [self.products.find(tables, code, "code") for code in self.codes(tables)]
        return sorted(rows, key=self._weight) if self._weight else []

    def _utilisation(self, w: Working, values: Values) -> float:
        found = self.resistance_of(w, values)
        w.resisted(found)
        verdict = found.verdict(values, w)
        w.loaded(values)
        return w.governed(verdict)

    def _run(self, w: Working, values: Sequence[Any]) -> float:
        return self._utilisation(w, dict(zip(self.names, self._read(w, values), strict=True)))


def _none_passes(failed: dict[str, float], refused: dict[str, TimberfixError]) -> TimberfixError:
    if failed:
        best = min(failed, key=failed.__getitem__)
        return OutOfRange(f"no screw that fits passes: the best, {best}, has a utilisation of {failed[best]:.3f}")
    refusals = list(refused.items())
    code, refusal = refusals[len(refusals) // 2]
    if len({str(error) for error in refused.values()}) == 1:
        return refusal
    return OutOfRange(f"no screw fits; with {code}, for one: {refusal}")


def steel_volume(screw: Row) -> float:
    """d²·L, which orders screws by weight."""
    return float(screw["d"] ** 2 * screw["L"])


def selecting(args: Sequence[Arg], after: str) -> list[Arg]:
    """A check's arguments for its `_SELECT`: no code, and the main member's thickness required after `after`."""
    t_main = next(arg for arg in args if arg.name == "t_main")._replace(required=True)
    others = [arg for arg in args if arg.name not in ("code", "t_main")]
    others.insert([arg.name for arg in others].index(after) + 1, t_main)
    return others
