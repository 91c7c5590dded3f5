"""The four papers' published values beside ours. A value that cannot be reproduced has no tolerance."""

import math
from statistics import mean

from tests.bridges import analyse, bar, column, nodes, reference_case, scatter, triangle
from tests.concrete import GIRDERS, PLACES, girder_section, loaded_section, study
from trussrel_gui.studies.concrete.indices import redundancy_index
from trussrel_gui.studies.redundancy.settings import RedundancySettings
from trussrel_gui.verification.comparison import Comparison

UNBOUNDED = math.inf
_LAYOUTS = {"plain": "bare", "straight": "straight", "one-drape": "one drape", "two-drape": "two drapes"}
_GROUP_MEANS = {
    "diagonal": (16.09, 15.47, 15.84, 14.48),
    "vertical": (13.25, 12.95, 16.81, 14.48),
    "top chord": (13.44, 13.44, 11.82, 12.94),
    "bottom chord": (11.19, 16.67, 14.29, 17.79),
}
_FORCES = {  # with the paper's signs reversed
    "1": (-3295.41, -3295.41, -3321.38, -3322.06),
    "3": (2856.02, 2856.02, 1516.24, -473.21),
    "38": (-6288.00, -6288.00, -6340.27, -6333.34),
    "53": (6189.75, 2228.76, 2606.37, -936.86),
}
_OUT_OF_BALANCE = {("38", "one drape"), ("38", "two drapes"), ("53", "two drapes")}
_TABLE_9 = {  # remaining area, and the intact and damaged indices
    ("B20", "sagging"): (1.31, 8.53, 9.88),
    ("B20", "hogging"): (0.31, 15.40, 4.54),
    ("B30", "sagging"): (1.53, 3.62, 7.88),
    ("B30", "hogging"): (0.87, 10.34, 8.67),
    ("B40", "sagging"): (0.97, 4.47, 2.88),
    ("B40", "hogging"): (0.50, 15.11, 10.52),
}


def _beside(quantity, item, source, published, ours, tolerance=UNBOUNDED):
    return Comparison("", "", quantity, item, source, published, ours, tolerance)


def pratt():
    for at, (case, layout) in enumerate(_LAYOUTS.items()):
        project = reference_case(f"pratt64-{case}")
        forces = column(analyse(project, "static", cases=["total"]), "members", "force")
        for member, published in _FORCES.items():
            limit = UNBOUNDED if (member, layout) in _OUT_OF_BALANCE else 0.03
            yield _beside(f"Force in member {member} (kN)", layout, "Table 2", published[at], forces[member], limit)
        result = analyse(project, "member_reliability", cases=["total"], buckling="euler", load_model="net_force")
        betas = column(result, "members", "beta")
        for group, published in _GROUP_MEANS.items():
            own = [betas[one.id] for one in project.members if one.group == group and betas[one.id] is not None]
            yield _beside(f"Mean index, {group}", layout, "Table 3", published[at], mean(own), 0.1 * published[at])


def kudsi_and_fu():
    modified = {1: 4.6, 2: 4.5, 3: 4.7, 8: 4.7}
    lost = {9: 4.6, 10: -0.9, 11: -1.5, 12: 4.6, 13: 2.8, 14: 0.9}
    for element, beta in (modified | lost).items():
        published = "non-redundant" if element in (10, 11, 14) else "very redundant"
        item = f"element {element} {'lost' if element in lost else 'modified'}, index {beta}"
        yield _beside("Class", item, "Table 1", published, RedundancySettings(buckling="aisc").class_of(beta), 0)


def miao_and_ghosn():
    """Twin bars of N(250, 25) kN under 230 kN have an index of 0.80 once one is lost."""
    twins = triangle(
        nodes=nodes(A=(0, 3), B=(0, 0)),
        members=[bar("A", "B"), bar("B", "A")],
        supports=[{"node": "A", "fixed": ["x", "y"]}, {"node": "B", "fixed": ["x"]}],
        materials=[{"id": "steel", "E": 200e6, "fy": 250e3, "random": {"fy": scatter("normal", 0.1)}}],
        load_cases=[{"id": "live", "kind": "live", "loads": [{"node": "B", "fy": -230}]}],
    )
    hazard = {"hazard": "any", "hazard_probability": 1, "remove": ["BA"], "damage_probability": 0.0228, "sudden": False}
    risk = analyse(twins, "collapse_risk", live="live", buckling="aisc", collapse="first_loss", hazards=[hazard])
    yield _beside(
        "Overall index", "0.80 after a damage of probability 2.28%", "Section 8.1", 2.59, risk.value("beta"), 0.03
    )


def asp_and_laaksonen():
    moments = {"M_Rk": ("Characteristic", "ultimate_moment"), "M_Rd": ("Design", "design_moment")}
    for name, bending in PLACES:
        case, place = GIRDERS["cases"][f"{name}_{bending}"], f"{name} {bending}"
        capacity = study(girder_section(name, bending), "section_capacity", bending, failure="crushing")
        for symbol, (kind, key) in moments.items():
            entry, ours = case["table8_MNm"][symbol], capacity.value(key) / 1e3
            limit = entry["rel_tol"] * entry["value"]
            yield _beside(f"{kind} ultimate moment (MN·m)", place, "Table 8", entry["value"], ours, limit)
        table = {key: entry["value"] for key, entry in case["table11_12"].items()}
        typed = {"ultimate_bias": table["lambda_MR"], "ultimate_cov": table["V_MR"]}
        typed |= {"cracking_bias": table["lambda_cr"], "cracking_cov": table["V_cr"]}
        loss = study(loaded_section(name, bending), "tendon_loss", bending, failure="crushing", **typed)
        remaining, intact, _ = _TABLE_9[name, bending]
        yield _beside("Remaining area at cracking", place, "Table 9", remaining, loss.value("remaining_at_cracking"))
        yield _beside("Intact index", place, "Table 9", intact, loss.value("beta_intact"))
    for place, published in zip([PLACES[at] for at in (1, 3, 4, 5)], (1.42, 6.20, 2.81, 3.29), strict=True):
        ours = redundancy_index(*_TABLE_9[place][1:])
        yield _beside("Redundancy index of the printed indices", " ".join(place), "Table 9", published, ours, 0.015)
