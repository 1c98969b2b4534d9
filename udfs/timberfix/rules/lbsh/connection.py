"""A steel plate on timber with a group of LBS HARDWOOD EVO screws, under the sheet's general principles."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from timberfix.rules import distances, ec3
from timberfix.rules.ec5 import brittle, defaults, design, spacing, splitting, thickness
from timberfix.rules.geometry import fit
from timberfix.rules.geometry import joint as geometry
from timberfix.rules.geometry.joint import MAIN, SIDE, Block, Borders, Distance, Member, Pattern
from timberfix.rules.interaction import LINEAR, QUADRATIC, Resistance
from timberfix.rules.lbsh import screw as lbsh
from timberfix.rules.limits import Limit
from timberfix.rules.maths import above, at_least, below, choose, cos, kN, max, min, sin
from timberfix.rules.timber import DENSEST, Timber
from timberfix.rules.working import Capacity, Working
from timberfix.tables import Release, Row

REACH = Limit("the screw ends in the timber", f"{lbsh.SHEET}, geometry")
ROOM = Limit("room for each screw and its head", f"{lbsh.SHEET}, geometry")
END_GRAIN = Limit("screws near the grain's direction", "EN 1995-1-1 8.7.2")
LEANING = Limit("distances along an inclined screw", "EN 1995-1-1 Figure 8.11.a")
DIRECTION = Limit("shear square to the screws", "geometry of alpha and epsilon")
LVL_LOAD = Limit("shear in LVL along the grain only", lbsh.SHEET)
DENSE = Limit("distances in dense timber without predrilling", lbsh.SHEET)
STEEL = Limit("tensile strength of the screw", lbsh.SHEET)
_AT_ANGLE = {at: {f"{name}_min": f"{name}_{at:g}" for name in distances.NAMES} for at in (0.0, 90.0)}


class Joint(NamedTuple):
    """Everything about the connection but its screw, its distances and its loads."""

    timber: Row
    rho: Timber
    t_plate: float
    n: float
    service_class: float
    duration: Row
    rows: float
    t_main: float | None
    alpha: float | None
    epsilon: float | None
    predrill: bool
    douglas: bool | None
    gamma_M: float | None
    gamma_M2: float | None
    one_side: float | None
    f_t0k: float | None
    f_vk: float | None


def resistance(w: Working, screw: Row, joint: Joint, given: distances.Given) -> Resistance:
    """Design shear and tension capacities of all the screws, combined quadratically; splitting; block shear."""
    joint = joint._replace(rows=fit.rows_or_one(w, joint.rows, joint.n, given["a2"]))
    epsilon = defaults.axis_angle(w, joint.epsilon)
    douglas = defaults.douglas_fir(w, joint.douglas, joint.timber["wood"])
    rho, screw = lbsh.density(w, joint.timber, joint.rho, epsilon), lbsh.described(w, screw)
    t, R_ax = lbsh.through_plate(w, screw, joint.timber, rho, joint.t_plate, epsilon)
    _scope(w, screw, joint, epsilon)
    n_row = fit.fasteners_in_a_row(w, joint.n, joint.rows)
    counts = {"a1": n_row, "a2": joint.rows}
    distances.leave_missing_open(w, given, lbsh.SHEET, counts)
    factors = design.factors(w, joint.service_class, joint.duration, joint.gamma_M)

    ends, run = {name: given[name] for name in ("a3t", "a3c")}, choose(_in_the_side(w, epsilon), t * cos(epsilon), 0.0)

    found = Resistance()
    shear = split = block = tension = None
    with found.concerning(w, "V"):
        alpha = _load_angle(w, joint, epsilon)
        R_v, mode = lbsh.shear(w, screw, joint.timber, rho, joint.t_plate, epsilon, t, R_ax)
        least = _least_distances(w, screw, joint, alpha, douglas)
        borders = geometry.borders_of(given, least)
        placed = _geometry(
            screw, joint, alpha, epsilon, geometry.pattern_of(n_row, joint.rows, given, least), borders, t
        )
        w.joint(placed)
        hint = "; without alpha the worse load direction is taken" if alpha is None else ""
        distances.require(w, given, least, "mm", lbsh.SHEET, hint)
        distances.leaning(w, LEANING, ends, run, least, "mm")
        n_v = _effective_number(w, screw, joint, alpha, n_row, given["a1"], least["a1"])
        shear = found.term("V", "V_R", "shear", factors.resistance(w, "V_R", (n_v * R_v, mode)))
        if capacity := _splitting(w, joint, placed, borders, t, factors):
            split = found.term("V", "V_split", "shear", capacity)
        if capacity := _block_shear(w, screw, joint, rho, placed, borders.a3t, t, factors):
            block = found.term("V", "V_block", "shear", capacity)
    t_main = _thickness(w, screw, joint, epsilon, t, douglas)
    with found.concerning(w, "T"):
        _require_room(w, screw, given, counts)
        spacing.verify_axial(w, screw["d"], given, counts, t_main)
        _leaning_in_tension(w, screw, given["a1"], n_row, ends, run, epsilon)
        tension = found.term("T", "T_R", "tension", _tension(w, screw, joint, R_ax, factors))
    found.require(QUADRATIC, f"{lbsh.SHEET}: root of the quadratic interaction", shear, tension)
    found.require(LINEAR, "EN 1995-1-1 eq. 8.2", split)
    found.require(LINEAR, brittle.BLOCK.clause, block)
    return found


def _scope(w: Working, screw: Row, joint: Joint, epsilon: float) -> None:
    w.unchecked(
        "the timber member, with its net section and its tension across the grain under T",
        "the steel plate and its holes",
        "a plug around the screws under T (EN 1995-1-1 8.7.2 (1)), and block shear in end grain",
        "a moment on the group, alternating loads (8.1.5) and slip",
        "corrosion",
    )
    thick = screw["t_thin"] is None or above(joint.t_plate, screw["t_thin"])
    w.unchecked("the effect of timber movement behind a thick plate", when=thick)
    w.unchecked("the diameter of the pilot holes", when=joint.predrill)
    w.unchecked("screws in the edge of LVL", when=joint.timber["wood"] == "LVL")
    unknown_softwood = joint.timber["wood"] == "softwood" and not (joint.predrill or joint.douglas)
    w.unchecked("eq. 8.19 for a species other than Douglas fir that splits easily", when=unknown_softwood)
    w.unchecked("the least number of screws", when=joint.n == 1)
    w.note("A connection usually needs two screws or more: see ETA-11/0030.", when=joint.n == 1)
    text = "The sheet gives the coating for atmospheres up to C4, and for timber with a pH above 4."
    w.note(text, when=joint.service_class == 3)
    shallow = w.tables.constants("ec5")["f_ax_angle"]
    text = "Under epsilon = {:g}°, see ETA-11/0030 for the number of screws, the distances and the load duration"
    w.leave_open(END_GRAIN, text, shallow, when=below(epsilon, shallow))


def _in_the_side(w: Working, epsilon: float) -> bool:
    """Whether the screws are taken to be in side grain. Nearer the grain, their distances are open as a whole."""
    return at_least(epsilon, w.tables.constants("ec5")["f_ax_angle"])


def _square(w: Working, symbol: str, length: float, epsilon: float) -> float:
    """In side grain, the depth that a length along the screws reaches."""
    if not w.may(_in_the_side(w, epsilon) & (epsilon < 90)):
        return length
    return w.let(symbol, choose(_in_the_side(w, epsilon), length * sin(epsilon), length), "mm", "square to the face")


def _leaning_in_tension(
    w: Working, screw: Row, a1: float | None, n_row: float, ends: distances.Given, run: float, epsilon: float
) -> None:
    """Table 8.6 measures a1 square to the axes, and the ends within the timber."""
    least = spacing.axial_distances(w, screw["d"])
    distances.leaning(w, LEANING, ends, run, least, "mm")
    if a1 is not None:
        apart, text = a1 * sin(epsilon), "In tension, the screws' axes are {:.4g} mm apart, and need {:g} mm"
        w.leave_open(LEANING, text, apart, least["a1"], when=(n_row > 1) & (run > 0) & below(apart, least["a1"]))


def _thickness(w: Working, screw: Row, joint: Joint, epsilon: float, reach: float, douglas: bool) -> float:
    """The timber's thickness square to its face, or without `t_main` the least that it can be."""
    t_main = joint.t_main
    if t_main is None:
        w.leave_open(REACH, "t_main is not given: the timber must be at least {:g} mm thick", reach)
        t_main = reach
    else:
        reason = "t_main = {:g} mm is less than the {:g} mm that {} reaches into the timber"
        w.require(REACH, at_least(t_main, reach), reason, t_main, reach, screw["code"])
    t_main = _square(w, "t_main_90", t_main, epsilon)
    if not joint.predrill:
        thickness.verify(w, screw["d"], joint.rho.rho, t_main, douglas)
    return t_main


def _require_room(w: Working, screw: Row, given: distances.Given, counts: distances.Counts) -> None:
    """What no assessment can relax. In shear the least distances ask for more."""
    reason = "{} = {:g} mm leaves no room: {} needs at least {:g} mm"
    for name, distance in given.items():
        if distance is not None:
            least = screw["d_K"] if name in distances.SPACINGS else screw["d"]
            holds = at_least(distance, least) | (counts.get(name) == 1)
            w.require(ROOM, holds, reason, name, distance, screw["code"], least)


def _tension(w: Working, screw: Row, joint: Joint, R_ax: float, factors: design.Factors) -> Capacity:
    n_ax = spacing.effective_axial_number(w, joint.n)
    thread = factors.resistance(w, "R_axd", (kN(w, "R_axk", R_ax), "thread withdrawal"))
    w.applied(STEEL)
    gamma_M2 = ec3.partial_factor(w, "gamma_M2", joint.gamma_M2)
    steel = w.failure("R_tensd", screw["f_tens"] / gamma_M2, "kN", lbsh.SHEET, "steel tension")
    one, mode = w.least("R_td", (thread, steel), "kN", lbsh.SHEET)
    return w.let("T_R", n_ax * one, "kN", "EN 1995-1-1 8.7.2, all screws"), mode


def _load_angle(w: Working, joint: Joint, epsilon: float) -> float | None:
    """The shear's angle to the grain, if it is known. Square to the screws, it cannot be under 90° − epsilon."""
    alpha, lvl = joint.alpha, joint.timber["wood"] == "LVL"
    if alpha is None:
        return w.default("alpha", 0.0, "°", "the only direction that the sheet gives for LVL") if lvl else None
    if lvl:
        w.require(LVL_LOAD, alpha == 0, "alpha = {:g}°: LVL is given for a load along the grain only", alpha)
    text = "Shear on screws at epsilon = {:g}° is at least {:g}° to the grain, not alpha = {:g}°"
    w.require(DIRECTION, _in_the_side(w, epsilon) | at_least(alpha + epsilon, 90), text, epsilon, 90 - epsilon, alpha)
    text += ": enter the part along the screws as T"
    w.leave_open(DIRECTION, text, epsilon, 90 - epsilon, alpha, when=below(alpha + epsilon, 90))
    return alpha


def _least_distances(w: Working, screw: Row, joint: Joint, alpha: float | None, douglas: bool) -> distances.Distances:
    """The least distances in shear."""
    if not joint.predrill:
        dense = w.tables.constants("ec5")["rho_dense"]
        w.leave_open(DENSE, lbsh.DENSE_TIMBER, dense, when=above(joint.rho.rho, dense))
    if alpha is None:
        rule = partial(_for_any_direction, w) if w.records else w.tables.derived(_once_for_each_size)
        return rule(screw["d"], joint.predrill, douglas)
    return lbsh.spacing(w, screw, alpha, joint.predrill, "steel", douglas)


def _once_for_each_size(tables: Release) -> Callable[..., distances.Distances]:
    """Where no step is kept, checks share these distances, which would take a quarter of each one's time."""
    return cache(partial(_for_any_direction, Working(tables)))


def _for_any_direction(w: Working, d: float, predrill: bool, douglas: bool) -> distances.Distances:
    """Each distance has its greatest value at 0° or at 90°."""
    found = []
    for degrees, symbols in _AT_ANGLE.items():
        alpha = w.default(f"alpha_{degrees:g}", degrees, "°", "alpha is not given, so the worse direction is taken")
        found.append(lbsh.spacing(w.named(**symbols), {"d": d}, alpha, predrill, "steel", douglas))
    along, across = found
    return {name: w.let(f"{name}_min", max(along[name], across[name]), "mm", "the worse") for name in along}


def _effective_number(
    w: Working, screw: Row, joint: Joint, alpha: float | None, n_row: float, a1: float | None, a1_min: float
) -> float:
    """The screws that count in shear. A row along the grain reduces only the load component along it."""
    alpha = 0.0 if alpha is None else alpha
    in_rows = (n_row > 1) & (alpha < 90)
    if not w.may(in_rows):
        return w.let("n_v", joint.n, "", "EN 1995-1-1 8.3.1.1 (8): no row along the load")
    if a1 is None:
        a1 = w.let(
            "a1", max(a1_min, spacing.closest_row_spacing(w, screw["d"])), "mm", "not given: the least permitted"
        )
        w.note("a1 is taken as {:.4g} mm, the least permitted.", a1, when=in_rows)
    # The sheet's n_ef table starts at 4 d for every screw, predrilled or not.
    n_ef = spacing.effective_number(w, n_row, a1, screw["d"], predrill=True, unused=alpha == 90)
    if not w.may(alpha > 0):
        return w.let("n_v", joint.rows * n_ef, "", f"{lbsh.SHEET}, load along the grain")
    n_v = choose(alpha < 90, min(joint.n, joint.rows * n_ef / cos(alpha)), joint.n)
    return w.let("n_v", n_v, "", "EN 1995-1-1 8.1.2 (5)")


def _geometry(
    screw: Row, joint: Joint, alpha: float | None, epsilon: float, pattern: Pattern, borders: Borders, reach: float
) -> geometry.Joint:
    plate = Member(SIDE, Distance(joint.t_plate, joint.t_plate))
    timber = Member(MAIN, Distance(joint.t_main, reach), 0.0, borders)
    fastener = geometry.Fastener("screw", screw["d"], screw["L"], screw["d_K"], epsilon)
    return geometry.Joint("mm", fastener, pattern, (plate, timber), alpha, shear_only=True)


def _splitting(
    w: Working, joint: Joint, placed: geometry.Joint, borders: Borders, reach: float, factors: design.Factors
) -> Capacity | None:
    """The shear at which the member splits. Its depth is a4t + (rows − 1) · a2 + a4c."""
    alpha, pattern, epsilon = placed.alpha, placed.pattern, placed.fastener.axis
    across, side = alpha is None or alpha > 0, _in_the_side(w, epsilon)
    text = "Splitting not checked: in end grain, t_main is not the member's width"
    w.leave_open(splitting.SPLITTING, text, when=across & choose(side, False, True))
    across = across & side
    if not w.may(across):
        return None
    a2, a4t, a4c, b, rows = pattern.a2.given, borders.a4t.given, borders.a4c.given, joint.t_main, joint.rows
    missing = distances.missing({"a2": a2, "a4t": a4t, "a4c": a4c, "t_main": b}, {"a2": rows})
    unless = "" if alpha is not None else ", nor alpha = 0"
    w.leave_open(
        splitting.SPLITTING, "Splitting not checked: {} not given{}", missing, unless, when=across & (missing != "")
    )
    if a4t is None or b is None or (a2 is None and rows > 1):
        return None
    if a4c is None:
        a4c = w.let("a4c", borders.a4c.least, "mm", "not given: the least permitted; a deeper member splits sooner")
    hardwood = joint.timber["wood"] != "softwood"
    w.infer("eq. 8.4 for splitting is for softwood, and is used for hardwood too.", when=across & hardwood)
    b = _square(w, "t_main_90", b, epsilon)
    splitting.reached(w, reach * sin(epsilon), b, when=across)
    fit.doubt_one_side(w, joint.one_side, borders, pattern.width, "mm", when=across)
    F_90 = brittle.split(w, b, a4t, None if a2 is None else pattern.width, a4c, joint.n)
    R_90 = factors.resistance(w, "R_90d", (kN(w, "R_90k", F_90), "splitting"))
    return brittle.splitting_shear(w, R_90, alpha, joint.one_side, when=side)


def _block_shear(
    w: Working,
    screw: Row,
    joint: Joint,
    rho: float,
    placed: geometry.Joint,
    a3t: Distance,
    reach: float,
    factors: design.Factors,
) -> Capacity | None:
    """The shear that tears a block or a plug out towards the loaded end. Annex A has nothing for end grain."""
    pattern, epsilon, d = placed.pattern, placed.fastener.axis, screw["d"]
    along = 1.0 if placed.alpha is None else cos(placed.alpha)
    acts = (joint.n > 1) & (along > 0) & _in_the_side(w, epsilon)
    strengths = brittle.block_strengths(w, pattern, a3t, joint.rho, joint.f_t0k, joint.f_vk, when=acts)
    if strengths is None:
        return None
    f_h = lbsh.embedment_strength(w, screw, joint.timber, rho, epsilon)
    f_h = brittle.plug_embedment(w, f_h, rho, joint.timber["rho_max"] or DENSEST)
    t_ef = brittle.plug_behind_plate(w, reach, d, screw["M_y"], f_h, joint.t_plate, screw["t_thick"])
    if w.may(epsilon < 90):
        w.infer(
            "an inclined screw's block is as deep as its lengths reach square to the face.", when=acts & (epsilon < 90)
        )
        reach, t_ef = (
            w.let(f"{name}_90", t * sin(epsilon), "mm", "square to the face")
            for name, t in (("t", reach), ("t_ef", t_ef))
        )
    (F_bs, mode), depth = brittle.block_or_rows(w, pattern, a3t.value, d, reach, t_ef, *strengths)
    w.joint(placed.with_block(MAIN, Block(depth)))
    R_bs = factors.resistance(w, "R_bsd", (kN(w, "R_bsk", F_bs), mode))
    return brittle.carrying(w, "V_block", R_bs, along, "V along the grain, towards the end", when=acts)
