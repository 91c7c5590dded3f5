"""Recognises the headings that people give to columns, in a few languages."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import product

from trussrel_gui.importers.roles import kind_of, roles

_NODE = "node nodes joint joints point pt knoten noeud nodo nudo no"
_MEMBER = "member members element elements elem bar bars beam frame stab barre barra elemento membro asta"
_NUMBER = "id no nr num number name label tag mark ref sn # nummer numero"
_FIRST, _SECOND = "i 1 a start from first begin near inicial anfang debut", "j 2 b end to second far final ende fin"
_CASE = "case loadcase lc outputcase loadpattern pattern casename lastfall cas caso"
_KIND = "kind casekind deadorlive"
_DIRECTION = "direction dir richtung direccion direcao 1x2y 1x2y3z"
_UNIT_WORD = r"(?:[mc]?m|ft|in|inch|inches|feet|met(?:er|re)s)\^?[234]?|k?n|kips?|lbf?|lbs|[kmg]?pa|[kp]si|n/mm\^?2"
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_TRAILING_UNIT = re.compile(rf"(.*?\w)(?: in |[\s_,/]+)({_UNIT_WORD})", re.IGNORECASE)
_ONLY_UNIT = re.compile(rf"[(\[]?({_UNIT_WORD}|kn/m\^?3|%|-|text|unitless|yes/no|degrees)[)\]]?", re.IGNORECASE)


def _pairs(first: str, second: str) -> str:
    return " ".join(f"{one}{two} {two}{one}" for one, two in product(first.split(), second.split()))


def _named(nouns: str) -> str:
    return f"{nouns} {_pairs(nouns, _NUMBER)}"


def _end(words: str, more: str) -> str:
    alone = " ".join(word for word in words.split() if word not in ("1", "2", "a", "b"))
    pairs = _pairs(_NODE + " n end", words)
    return f"{alone} {more} {pairs} {' '.join(f'{pair}id {pair}no' for pair in pairs.split())}"


def _by_axis(axis: str) -> dict[str, str]:
    return {
        f"nodes.{axis}": _pairs(axis, "coord coords coordinate coordinates pos position global koordinate coordenada")
        + " xorr" * (axis == "x"),
        f"supports.fix_{axis}": _pairs(f"{axis} u{axis}", "fix fixed fixity restraint restrained support constraint"),
        f"loads.f{axis}": f"p{axis} {_pairs(f'{axis} f{axis}', 'load force last kraft carga')}",
    }


_SYNONYMS = {
    "nodes.id": f"{_named(_NODE)} {_NUMBER}",
    "members.id": f"{_named(_MEMBER)} {_NUMBER}",
    "members.start": _end(_FIRST, "von anfangsknoten startknoten origin"),
    "members.end": _end(_SECOND, "bis nach endknoten"),
    "members.section": _named("section crosssection profile shape property querschnitt profil seccion secao"),
    "members.material": _named("material mat grade werkstoff materiau"),
    "members.group": "layer category gruppe groupe grupo",
    "members.K": "kfactor effectivelengthfactor",
    "sections.id": f"{_named('section profile shape querschnitt profil')} {_NUMBER}",
    "sections.A": "area ag grossarea sectionarea crosssectionarea crosssectionalarea flache aire",
    "sections.r": "rmin radiusofgyration imin",
    "sections.An": "netarea anet ae",
    "sections.I": "inertia momentofinertia",
    "materials.id": f"{_named('material grade werkstoff')} {_NUMBER}",
    "materials.E": "modulus emodulus elasticmodulus youngsmodulus youngmodulus modulusofelasticity emodul",
    "materials.fy": "yield yieldstrength yieldstress",
    "materials.fu": "ultimatestrength tensilestrength",
    "supports.node": _named(_NODE),
    "supports.fixed": "support supports supporttype restraint restraints restraintcode fixity lager appui apoyo apoio",
    "supports.direction": _DIRECTION,
    "loads.node": _named(_NODE),
    "loads.case": _CASE,
    "loads.kind": _KIND,
    "loads.direction": _DIRECTION,
    "loads.value": "load force magnitude last kraft carga charge",
    "forces.member": f"{_named(_MEMBER)} id name label mark",
    "forces.case": _CASE,
    "forces.kind": _KIND,
    "forces.force": "axial axialforce memberforce normalforce n p f fx nx normalkraft effortnormal",
    "forces.sense": "tc ct nature tensioncompression tensionorcompression state",
    **{role: words for axis in "xyz" for role, words in _by_axis(axis).items()},
}


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("œ", "oe"))
    return "".join(letter for letter in letters if letter.isalnum() or letter == "#")


@cache
def _known() -> dict[str, dict[str, str]]:
    """For each spelling, the role that it has in each kind of table."""
    known: dict[str, dict[str, str]] = {}
    for role, meaning in roles().items():
        own = [role.partition(".")[2], meaning.spec.meta.label if meaning.spec else ""]
        for word in filter(None, map(_plain, (*own, *_SYNONYMS.get(role, "").split()))):
            known.setdefault(word, {}).setdefault(kind_of(role), role)
    return known


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit: "X (mm)", "x_mm" and "X in mm" all give X and mm."""
    text = " ".join(unicodedata.normalize("NFKC", heading[:200]).split())
    if brackets := _BRACKETED.findall(text):
        return " ".join(_BRACKETED.sub(" ", text).split()), brackets[-1].strip()
    if _plain(text) not in _known() and (trailing := _TRAILING_UNIT.fullmatch(text)):
        return trailing[1], trailing[2]
    return text, ""


@lru_cache(maxsize=4096)
def meanings(heading: str) -> dict[str, str]:
    """The heading's role in each kind of table that could have it."""
    plain = _plain(split_heading(heading)[0])
    whole = _known().get(_plain(heading[:200]), {}) if "(" in heading and len(plain) > 2 else {}  # "Node (i)"
    return whole or _known().get(plain) or _known().get(plain.strip("#"), {})


def is_serial(heading: str) -> bool:
    """Whether the column may merely count the rows."""
    return _plain(heading) in ("no", "nr", "#", "sn")


def unit_alone(text: str) -> str | None:
    """The unit, if that is all that a cell under a heading holds; "" for a word that stands for none."""
    found = _ONLY_UNIT.fullmatch(unicodedata.normalize("NFKC", text))
    return found and ("" if found[1].casefold() in ("-", "text", "unitless", "yes/no") else found[1])
