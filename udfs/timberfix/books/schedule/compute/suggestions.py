"""What would make a failing connection pass all its cases: another product, or a greater number, and nothing else."""

from functools import cache

import numpy as np

from timberfix.books.schedule.compute.batch import Family, Trial
from timberfix.books.schedule.compute.cases import Loads
from timberfix.books.schedule.compute.connections import Connections
from timberfix.books.schedule.read.table import Column, Flags, Floats, Ints, distinct
from timberfix.functions.kinds import Quantity
from timberfix.rules.interaction import passes

_MOST_TIMES = 10
"""A number is sought up to this many times the given one."""
_TRIES_AT_ONCE = 500_000


class Adviser:
    """Case `i` is of the connection `which[i]`, and the cases of one owner stand together."""

    def __init__(self, family: Family, connections: Connections, which: Ints, loads: Loads, owners: Ints) -> None:
        firsts, self._which = distinct([which])
        self._family, self._connections, self._loads = family, connections.take(which[firsts]), loads
        starts = np.diff(owners, prepend=owners[0] - 1) != 0
        self._owners, self._starts = np.cumsum(starts) - 1, np.flatnonzero(starts)
        self._firsts = self._which[self._starts]
        check, tables = family.check, family.tables
        self._alternatives = cache(lambda code: check.alternatives(code, tables))
        self._product = cache(lambda code: check.products.find(tables, code, "code"))

    def advice(self, utilisation: Floats) -> Column:
        """The text beside each case."""
        products, numbers = self._products(), self._numbers(utilisation)
        codes, shapes, _ = self._connections.take(self._firsts)
        firsts, places = distinct([products.codes, numbers, codes.codes, shapes.codes])
        texts = Column.of(self._text(codes.at(at), shapes.at(at), products.at(at), int(numbers[at])) for at in firsts)
        return Column(texts.codes[places][self._owners], texts.values)

    def _tried(self, connections: Connections, which: Ints, rows: Ints) -> Trial:
        return Trial(self._family, connections, which, {name: sizes[rows] for name, sizes in self._loads.items()}).run()

    def _products(self) -> Column:
        """The lightest product that passes with the fewest limits open, as the `_SELECT` functions choose it."""
        given = self._connections.codes
        lists = {place: self._alternatives(given.values[place]) for place in np.unique(given.codes).tolist()}
        codes = Column.of(code for listed in lists.values() for code in listed).values
        best, fewest = np.zeros(len(self._starts), np.int32), np.full(len(self._starts), np.inf)
        places = {code: place for place, code in enumerate(codes)}
        for turn in range(max(map(len, lists.values()))):
            others = np.zeros(len(given.values), np.int32)
            for place, listed in lists.items():
                if (
                    turn < len(listed)
                    and self._product(listed[turn])["code"] != self._product(given.values[place])["code"]
                ):
                    others[place] = places[listed[turn]]
            connections = self._connections._replace(codes=Column(others[given.codes], codes))
            owners = np.flatnonzero(self._hopeful(connections, fewest))
            if len(owners):
                rows, starts = self._cases_of(owners)
                tried = self._tried(connections, self._which[rows], rows)
                left_open = _count(np.bitwise_or.reduceat(tried.limits, starts))
                better = np.logical_and.reduceat(passes(tried.utilisation), starts) & (left_open < fewest[owners])
                owners = owners[better]
                best[owners], fewest[owners] = connections.codes.codes[self._firsts[owners]], left_open[better]
        return Column(best, codes)

    def _hopeful(self, connections: Connections, fewest: Floats) -> Flags:
        """The owners that a product may serve better. Where many share a connection, it is tried once with no load."""
        hopeful: Flags = (connections.codes.codes[self._firsts] > 0) & (fewest > 0)
        if self._family.check.directed or hopeful.sum() < 4 * len(connections.codes.codes):
            return hopeful
        some = np.flatnonzero(connections.codes.codes)
        bare = Trial(self._family, connections, some, dict.fromkeys(self._loads, np.zeros(len(some)))).run()
        least = np.full(len(connections.codes.codes), np.inf)
        least[some] = np.where(np.isnan(bare.utilisation), np.inf, _count(bare.limits))
        return hopeful & (least[self._firsts] < fewest)

    def _cases_of(self, owners: Ints) -> tuple[Ints, Ints]:
        """The cases of each of these owners in turn, and where each one's start among them."""
        if len(self._starts) == len(self._owners):
            return owners, np.arange(len(owners))
        sizes = np.diff(self._starts, append=len(self._owners))[owners]
        starts = np.cumsum(sizes) - sizes
        return np.repeat(self._starts[owners] - starts, sizes) + np.arange(sizes.sum()), starts

    def _numbers(self, utilisation: Floats) -> Ints:
        """Each owner's least number, or 0."""
        check, best = self._family.check, np.zeros(len(self._starts), np.int64)
        kind = check.args[check.names.index("n")].kind if "n" in self._connections.numbers else None
        if not isinstance(kind, Quantity):
            return best
        given = self._connections.numbers["n"][self._firsts]
        most = np.minimum(given * _MOST_TIMES, kind.high)
        next_try = self._after(given, np.maximum.reduceat(utilisation, self._starts))
        turn = 0
        while len(owners := np.flatnonzero((next_try <= most) & (best == 0))):
            width = max(1, min(2**turn, _TRIES_AT_ONCE * len(self._starts) // (len(owners) * len(self._owners))))
            numbers = np.minimum(next_try[owners, None] + np.arange(width), most[owners, None])
            worst = self._with_numbers(np.repeat(owners, width), numbers.ravel()).reshape(numbers.shape)
            least = np.where(passes(worst), numbers, np.inf).min(axis=1)
            best[owners] = np.where(least < np.inf, least, 0)
            next_try[owners] = self._after(numbers, worst).max(axis=1)
            turn += 1
        return best

    def _after(self, numbers: Floats, utilisation: Floats) -> Floats:
        """The least number that may pass. A group is no stronger than in proportion, but for its lever arms."""
        if self._family.check.directed and "M" in self._loads and self._loads["M"].any():
            return numbers + 1
        following: Floats = np.fmax(numbers + 1, np.ceil(numbers * utilisation - 1e-9))
        return following

    def _with_numbers(self, owners: Ints, numbers: Floats) -> Floats:
        rows, starts = self._cases_of(owners)
        numbers = np.repeat(numbers, np.diff(starts, append=len(rows)))
        firsts, which = distinct([self._which[rows], numbers.astype(np.int64)])
        connections = self._connections.take(self._which[rows[firsts]])
        connections.numbers["n"] = numbers[firsts]
        worst: Floats = np.maximum.reduceat(self._tried(connections, which, rows).utilisation, starts)
        return worst

    def _text(self, code: str, shape: tuple[object, ...], product: str, number: int) -> str:
        names = self._family.check.names
        if product and self._product(product).get("L", 0) > self._product(code).get("L", 0):
            if "t_main" not in names:
                product += " (longer: its fit is not checked)"
            elif shape[names.index("t_main") - 1] is None:
                product += " (longer: its fit is not checked, as t_main is blank)"
        if options := [product] * bool(product) + [f"n = {number}"] * (number > 0):
            return f"use {' or '.join(options)}"
        tried = ["other product"] * (len(self._alternatives(code)) > 1)
        tried += [f"n up to {_MOST_TIMES} times this"] * ("n" in names)
        return f"no {' and no '.join(tried)} passes" if tried else ""


def _count(bits: Ints) -> Ints:
    values, places = np.unique(bits, return_inverse=True)
    return np.array([int(value).bit_count() for value in values], np.int64)[places]
