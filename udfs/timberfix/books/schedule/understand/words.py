"""The words that schedules are written in: English, German and French, and the symbols of analysis programs.

Patterns are matched against `spaced` text, or where their name says so against a heading's key or a unit.
"""

import re
import unicodedata
from itertools import product

_ACCENTS = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[A-Z]?[a-z]{2,}(?=[A-Z][a-z]{2})|[^\W_]+|[#€$£%]")


def folded(text: str) -> str:
    """Without accents and letter case."""
    return text.lower() if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold()))


def split(text: str) -> list[str]:
    return _WORD.findall(text)


def spaced(text: str) -> str:
    """The folded words of a text, with a space between them."""
    return folded(" ".join(split(text)))


def _any_of(words: str) -> re.Pattern[str]:
    """Whole words, in which `*` stands for any letters and `_` for a space."""
    choices = "|".join(words.split()).replace("*", r"\w*").replace("_", " ")
    return re.compile(rf"(?<!\S)(?:{choices})(?!\S)")


_COUNTS = product(
    ("", "# ", "# of ", "no of ", "number of ", "qty ", "qty of "),
    ("screws", "fasteners", "connectors"),
    ("", " per connection", " per joint", "/connection", "/joint", " per conn", "/conn"),
)
COMPONENTS = ("Vx", "Vy", "Vz", "V2", "V3")
OTHER_NAMES = {
    "code": "vis; type de vis; référence vis; produit; fixation; connecteur",
    "n": "; ".join(map("".join, _COUNTS)) + "; screw qty; screw count; fastener qty; fastener count; Schraubenanzahl"
    "; Anzahl Schrauben; Schrauben je Anschluss; Schrauben pro Anschluss; nombre; nb; quantité; qté; nombre de vis"
    "; nb de vis; nb vis; vis par assemblage; nombre de connecteurs",
    "V": "cisaillement; effort tranchant; effort de cisaillement; "
    + "; ".join(map("".join, product(COMPONENTS, ("", "Ed", "d")))),
    "T": "traction; effort de traction; arrachement; soulèvement",
    "N_c": "effort de compression",
    "rho": "classe de résistance; classe de bois; masse volumique",
    "timber": "essence; bois; type de bois",
    "G": "essence",
    "t_plate": "platine; épaisseur platine; épaisseur de platine; épaisseur de la platine; épaisseur plaque; plaque",
    "t_side": "épaisseur lame; épaisseur de lame; épaisseur latérale",
    "t_main": "épaisseur bois; épaisseur du bois",
    "rows": "files; nombre de files; nb de files; rangées",
    "service_class": "classe de service; CS",
    "duration": "durée; durée de chargement; durée de charge; classe de durée; classe de durée de chargement",
    "predrill": "pré-perçage; pré-percé; avant-trou",
    "end_grain": "bois de bout",
    "alpha": "angle effort fil",
    "b": "largeur du bois",
    "h": "hauteur du bois",
    "stainless": "inox",
}
"""Headings for an argument, beside those that it declares."""

VAGUE_COUNT_KEYS = ("qty", "quantity", "count", "anzahl", "nombre", "nb", "quantite", "qte")
"""These count either fasteners or connections."""
MARK_KEYS = (
    *("mark", "pos", "position", "posnr", "repere", "mk", "id", "ref", "reference", "tag", "label", "connection"),
    *("anschluss", "assemblage", "connectionid", "connectionno", "detail", "item", "name", "bezeichnung", "no", "nr"),
    "#",
)
"""Headings of the column that names a row, the likeliest first."""
CASE_KEY = re.compile(
    r"(load|output|governing|design|correspondingload)?(case|combination|combo|comb)s?(name|no|nr|id)?|loadcase/combo"
    r"|l[cfk]|co|loading|(zugehorige)?last(fall|falle|kombination)|kombination|cas(decharge)?|combinaison"
)
BASIS_KEY = re.compile(
    r"(case|load|combination)(type|basis|level)|limitstate|(design)?situation|grenzzustand|etatlimite"
)
"""Like a case's name, such a column may say that a row's loads are not design loads."""
GRADE_KEY = re.compile(r"(timber|wood)?(material|grade|class)|werkstoff|gute|materiau|classe")
PLACE_KEYS = {
    "member": re.compile(r"(member|bar|barre|stab|frame|beam|column|brace|link)(no|nr|n°|id|name|label)?"),
    "node": re.compile(r"(node|joint|knoten|n(oe|œ)ud|support)(no|nr|n°|id|name|label)?"),
    "unique name": re.compile("uniquename"),
    "story": re.compile("store?y"),
}
"""How analysis programs say where a force acts."""

_FORCE = r"(?:[kKM]|da)?N|(?i:kn|dan|lb[fs]?|kips?|kgf|tonf|tf|kp|pounds?|(?:kilo)?newtons?)|k"
FORCE_UNIT = re.compile(
    rf"(?:{_FORCE})(?:[ ·⋅*./-]*(?i:mm|cm|m|in|ft)[2²]?)?|(?i:(?:in|ft)[ ·.-]*(?:lbf?s?|kips?|k)|[pk][ls]f)"
)
"""Of a force or a moment, also one that is spread."""
FORCE_IN_CELL = re.compile(rf"(?!\d\d? ?N$)[~≈±+−-]?\s*[\d.,' ]*[1-9][\d.,' ]*\s*(?!k$)(?:{FORCE_UNIT.pattern})")
"""`3N` is more likely a grid line."""
FORCE_IN_TEXT = re.compile(
    r"(?<![\w.,/-])(?:(?=[\d.,]{0,9}[1-9])[\d.,]{1,12} ?(?i:kn|dan|lb[fs]?|kips?|kgf|(?:ft|in)[ ·.-]?(?:lb[fs]?|kips?))"
    r"|[1-9]\d{2,9} N)(?i:[ ·⋅.-]?(?:mm|cm|m|in|ft))?(?![\w/])"
)
"""A force or a moment with its unit. One that is spread, such as a floor's 2 kN/m², is no load on a connection."""
FORCE_SYMBOL = re.compile(r"(?!MM|MC|PT$)[VFNPTRHQGM](?i:(?:[xyzhvtc123]|ax)?(?:[esr]?[dk]|u|max|min)?)|[DLWS]L")
MOMENT_KEY = re.compile(r"m[txyz123]?(e?d)?|.*(moment|torsion|torque).*")
SCALING_KEY = re.compile(r"e[xyz]?|.*(eccentric|exzentri|excentr|ausmitte).*|(un|loads?)?factored")
"""Such a column holds no force, but says that the forces are not all there is."""
MULTIPLIER_KEY = re.compile(r"(load|last|safety|dynamic|impact)?(fa[ck]tor|multiplier|coefficient)")
MASS = _any_of("weight mass *gewicht masse poids")
AXIAL_KEY = re.compile(r"[np]x?(e?d|u)?|f[x1]|.*(axial|normal).*")
FORCE = _any_of(
    "loads? forces? shear* tension* uplift axial compression reactions? moments? torsion* torque thrust pull* "
    "withdrawal lateral horizontal vertical demand actions? dead live imposed snow wind seismic self gravity *kraft "
    "*krafte *last *lasten zug druck *moment einwirkung* efforts? charges? cisaillement traction tranchant"
)
RESISTANCE = _any_of(
    "capacit* resistances? resistant* allowable strength [vtnfm]?_?[a-z]{0,2}_?r[dk] [vtn]_?r *tragfahigkeit* "
    "*widerstand*"
)
COUNT = _any_of(
    "screws fasteners bolts nails dowels connectors fixings qty quantity count pcs (?:no|number|#)_of per each "
    "*anzahl schrauben stuck stk nombre nb qte quantite vis boulons pointes"
)
CONNECTIONS = _any_of(
    "(?:connection|joint)_(?:count|qty|quantity) connections joints locations instances occurrences off anschlusse "
    "assemblages"
)
CONDITION = _any_of(
    "mc exposure exposed environment* conditions? service moisture humid* wet damp climate temp* fire treat* incis*"
    " corros* fatigue duration k_?mod c_?[dmt] *feucht* klima* umgebung* bewitter* nutzung* brand* exposition "
    "ambiance milieu feu duree"
)
CONDITION_IN_CELL = _any_of(
    "wet damp moist humide? green unseasoned exterior external outdoors? outside exposed submerged marine hot nass "
    "feucht aussen* bewittert exterieure? mouille"
)
SETTING_IN_CELL = re.compile(
    r"y|yes|true|ja|oui|si|ano|tak|i{2,3}|iv|(?:r|rei|ei|f) ?(?:15|30|45|60|90|120)|perman\w+|standig|e[sx]ter[ni]\w+"
    r"|(?:long|lang|lung|larg|medi|mittel|short|kurz|kort)\w{0,2}(?: term| terme)?"
)
"""A yes, a class or a duration: under a heading in any language, such a cell sets something."""
IS_WET = dict.fromkeys(("wet", "nass", "feucht", "humide"), "yes") | dict.fromkeys(("dry", "trocken", "sec"), "no")
AS_BY_DEFAULT = _any_of(
    "no n false none normal dry interior internal indoors? heated side side_grain asd nein trocken innen non sec "
    "interieure? design factored uls ultimate"
)
"""What a column of conditions may hold and change nothing."""
BOOKKEEPING = _any_of(
    "cost* price* rate amount [€$£] eur usd gbp chf comments? remarks? notes? description drawings? dwg drg sheet "
    "page rev revision date by status ref reference id rfi utili[sz]ation ratio unity uc dcr ur check* result* "
    "verdict shear_?wall (?:load|wind|snow)_(?:zone|path) total_(?:screws|fasteners|qty) live_open supplier "
    "client contractor ordered delivered installed done manufacturer "
    "*preis *kosten *bemerkung* kommentar* hinweis* beschreibung zeichnung* plan* blatt datum "
    "ausnutzung* nachweis prix cout* montant commentaires? remarques? observations? indice taux"
)
"""A heading with such a word is harmless, unless it names a force."""
OUR_OWN = _any_of("live_(?:utili[sz]ation|status|open|notes)")
"""A template's columns, which hold the check's own words."""
PEOPLE = _any_of("by drawn designer engineer checke[dr] approved initials bearbeiter gepruft par")
"""Under such a heading, ASD and ELS are initials."""
ABOUT_A_FORCE = _any_of(
    "utili[sz]ation ratio unity uc dcr ur ausnutzung* taux ref$ id$ wall zone path live_(?:status|open|notes)"
)
"""With such a word too, it holds no force after all."""
HARMLESS = _any_of(
    "serial mark pos position no nr n° # number item index line row tag label name type detail section level lvl floor "
    "store?y elevation grid* axis location zone area room bay block building site job project phase stage lot package"
    " order sku member beam joist rafter purlin post column wall truss frame bar node joint support elem* station "
    "step* size length width depth height span diameter weight mass volume finish colou?r coating material hours? "
    "lead_time co2e? carbon "
    "week year drawn designer engineer approved issued? version x y z *geschoss ebene etage achse* raster ort lage "
    "raum bauteil stab knoten stelle typ *lange breite hohe gewicht nummer repere niveau axe trame zone local element"
    " barre n(?:oe|œ)ud longueur largeur hauteur poids numero"
)
"""The same, unless it also has a word for a force, a count or a condition."""

_LOADS = (
    r"(?:loads?|loading|forces?|actions?|reactions?|shears?|values?"
    r"|\w*last(?:en)?|\w*krafte|werte|einwirkungen|charges?|efforts?|valeurs?"
    r"|carichi|cargas|laster|belastingen)"
)
_BELOW_DESIGN = (
    r"(?:characteristic|charakteristisch\w*|caracteristiques?|service(?! class| condition)|working|nominal|allowable"
    r"|specified|cara[ct]teristic[aio]s?|karakteristi\w+|representatieve)(?! dens| streng| capac| resis| size)"
)
_SURELY_NOT_DESIGN = (
    r"(?:un|non|not) ?factored|not (?:been |yet )factored|to be factored|els|gzg|asd|lin ?static|sin mayorar"
    r"|(?:sls|serviceability)(?! deflection| vibration)|(?<!\d )gk qk"
    r"|non ponder\w+|gebrauchs\w+|(?:not|no) design (?:loads|values)|keine bemessung\w+|ohne (?:teil)?sicherheit\w*"
    r"|apply (?:\w+ ){0,2}(?:load|partial) factors?|multiply (?:\w+ ){0,2}loads|^characteristic$"
    r"|(?:without|excluding|exclude|before|no|not include) (?:load|partial|safety)(?: safety)? factors"
)
NOT_DESIGN = re.compile(
    rf"(?<!not )\b(?:{_SURELY_NOT_DESIGN}|{_BELOW_DESIGN} (?:\w+ )?{_LOADS}"
    rf"|{_LOADS} (?:(?!not |nicht |classe |dry |wet |for )\w+ ){{0,4}}{_BELOW_DESIGN})\b"
)
"""In running text."""
_NOT_DESIGN_LABEL = re.compile(rf"\b(?:{_SURELY_NOT_DESIGN}|{_BELOW_DESIGN}|char|quasi permanent)(?=\d*\b)")
_CHARACTERISTIC = re.compile(r"[VTFNGQ](?:[_, ]?(?:[vtcxyz]|ax))?[_, ]?E?k\b")


def below_design(label: str) -> str:
    """The word in a load's heading, its group or its case which says that it is no design load; empty if none."""
    if found := _NOT_DESIGN_LABEL.search(spaced(label)):
        typed = re.search(found[0].replace(" ", r"[\W_]*"), label, re.IGNORECASE)
        return (typed or found)[0]
    return symbol[0] if (symbol := _CHARACTERISTIC.match(label)) else ""


DESIGN = _any_of("design factored uls ultimate lrfd bemessung* gzt elu calcul")
DESIGN_LOAD = re.compile(rf"{DESIGN.pattern}|\b[vtnfmp] ?[a-z]? ?(?:e?d|u)\b")
"""In a load's heading, as in `V_Ed`."""

_NOT = r"(?<!\bnot )(?<!\bno )(?<!\bnon )(?<!\bnever )(?<!\bnicht )(?<!\bkein )(?<!\bpas )"
SCALES = re.compile(
    rf"{_LOADS} (?:\w+ ){{0,4}}(?:be (?:multiplied|increased|doubled|scaled)"
    r"|(?:zu )?(?:multiplizieren|erhohen)|a majorer)"
    rf"|\b(?:increase|double|scale) (?:\w+ ){{0,2}}{_LOADS}|\b(?:add|plus|zuzuglich|zzgl|ajouter) [\d ]+%(?! (?:\w+ )?"
    r"(?:wast|spare|vat|tax|mwst|verschnitt))"
    rf"|\b{_LOADS} (?:are |is |has |have )?(?:doubled|exclude|excludes|do not include|per (?:m|metre|meter|foot|ft)\b)"
)
SERVICE_CLASS = re.compile(
    r"(?:\b(?:service class(?:es)?|nutzungsklasse|nkl|classe de service) ?|\bsc |(?<=\w )(?<!to )(?<!at )sc)([123])\b"
)
WET = re.compile(
    rf"{_NOT}\b(?:wet(?! room| bar| wall| riser| dry| no\b)|submerged|unsheltered|outdoors? uncovered|unseasoned"
    r"|green (?:timber|lumber|oak)|fully exposed"
    r"|exposed to (?:the )?(?:weather|rain)|nass|bewittert|aux intemperies)\b"
)
CLIMATE = re.compile(rf"{SERVICE_CLASS.pattern}|{WET.pattern}|\b(?:dry|internal|interior|innen|interieur)\b")
END_GRAIN = re.compile(rf"{_NOT}\b(?:(?:in|into|im|ins|en) |^)(?:the )?(?:end ?grain|hirnholz|bois de bout)\b")
TOE_NAILED = re.compile(rf"{_NOT}\btoe ?(?:nail|screw)(?:ed|s)?\b(?! no\b)")
FIRE = re.compile(r"\b(?:fire|brand\w*|feuer\w*|feu) (?:\w+ ){0,2}(?:(?:r|rei|f) ?\d{2,3}\b|\d{2,3} ?min)")
ALL_PERMANENT = re.compile(
    rf"\b(?:(?:{_LOADS}|duration|kled|duree) (?:(?!not )\w+ ){{0,2}}(?:permanent\w*|standig)"
    rf"|{_NOT}(?:permanent|standige) (?:{_LOADS}|duration))\b"
)
_PERMANENT = "dead self_?weight sw s?dl eigen(?:gewicht|last) standige? poids_propre"
_IMPOSED = "live imposed ll nutzlast* verkehr* exploitation"
_WEATHER = "snow wind* schnee* neige vent seismic earthquake"
PERMANENT = _any_of(rf"{_PERMANENT} permanente? \d{{0,3}}(?:gk?|d)\d?")
VARIABLE = _any_of(rf"{_IMPOSED} {_WEATHER} variable veranderlich* medium short \d{{0,3}}(?:[qswle]k?|lr)\d?")
"""In the name of a load case, or in a sentence on the loads."""
_ACTION = _any_of(f"{_PERMANENT} {_IMPOSED} {_WEATHER} variable").pattern
SINGLE_ACTION = re.compile(
    r"(?:l[cf]|load case|lastfall) ?\d+|(?:[gqdlswe]k?|lr|[lsw]l)(?: ?[xyz\d])?|\d \d\d? ?(?:x )?[qlsw]k?"
    rf"|(?:l[cf] ?\d+ |\d+ )?(?:roof |floor )?{_ACTION}(?: loads?)?(?: [xyz\d])?"
)
"""The whole name of a load case that is no combination: `snow`, `LC2`, `Q`, or `1.5Q` without the permanent load."""
ONLY_PERMANENT = re.compile(
    rf"(?:\d \d\d? ?(?:x )?(?:gk?|d)|{_any_of(f'{_PERMANENT} permanente?').pattern})(?: loads?)?"
)

_DISTANCE = "(dist(ance)?|abstand)"
SUBJECT_KEYS = {
    "(screw|fastener|connector|row|schrauben|achs|reihen)?(spacing|pitch|abstand)|entraxe|espacement": "a1 a2 centre",
    f"(un)?(loaded)?(end|hirnholz){_DISTANCE}|distance(en|de|au)(bout|extremite)": "a3t a3c",
    f"(un)?(loaded)?(edge|rand){_DISTANCE}|distance(au|de)(bord|rive)|pince": "a4t a4c edge",
    "(load|force|grain|screw|kraftfaser)?(angle|winkel|inclination|inclinaison)(tograin)?|theta|θ": "alpha epsilon",
    "(in)?endgrain|hirnholz|boisdebout|grain": "end_grain grain epsilon",
    "asd/?lrfd|lrfd(/?asd)?|design(basis|format)": "method",
    "wet(use|condition)|wet/dry|dry/wet|moisture(content|condition)?|mc|(service|exposure)conditions?": "wet",
    "exposure|cm": "wet",
    "ct|servicetemp": "temperature",
    "[yg]m|(partial|material)(safety)?factor|teilsicherheitsbeiwert|coefficientpartiel": "gamma_M",
    "side(member)?(species|material|g|sg)|gs": "side",
    "(joist|beam|post)?thickness|t[m2]|epaisseur": "t_main",
    "predrill(ing)?|pilotholes|vorbohr(en|ung)": "predrill",
    "nrows?": "rows",
    "(beam|joist|post|timber)?width|(balken|holz)?breite|largeur": "b t_main",
    "(beam|joist|post|timber)?depth|(balken|holz)hohe": "h",
}
"""Headings' keys, and the optional arguments that each may stand for."""

DITTO = frozenset(('"', "''", "〃", "”", "“", "„", '-"-', "do", "do.", "dto", "dto.", "ditto", "dito", "idem", "same"))
IS_A_DITTO = "is a ditto mark, which would mean something else once the rows are sorted; type the value itself"
