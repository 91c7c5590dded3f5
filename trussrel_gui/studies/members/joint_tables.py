"""The tables that a result has where joints are modelled."""

from collections.abc import Iterable, Iterator

import numpy as np

from trussrel_gui.arrays import Bools
from trussrel_gui.mechanics.joints.strengths import Amount, Strength, connection_strengths, governing, gusset_strengths
from trussrel_gui.mechanics.mode import TENSION
from trussrel_gui.model.joints import Connection, Gusset
from trussrel_gui.model.project import Project, by_id
from trussrel_gui.model.structure import Material
from trussrel_gui.results.result import Column, Figure, Row, Table
from trussrel_gui.results.text import amount
from trussrel_gui.studies.members.indices import MemberIndices


def working_words(working: Iterable[str | Amount]) -> str:
    return "".join(part if isinstance(part, str) else amount(*part) for part in working)


def joint_figures(project: Project, governs: Bools) -> list[Figure]:
    figure = Figure("joint_governs", "Members whose joint governs", int(governs.sum()), "count")
    return [figure] if project.joints_in_use else []


def checks_of(joint: Connection | Gusset, steel: Material, by_code: bool = False) -> Iterator[tuple[str, Strength]]:
    """Each check, with the way in which it is loaded."""
    if isinstance(joint, Connection):
        for one in sorted(governing(connection_strengths(joint, steel, by_code)), key=lambda one: -one.sense):
            yield "tension" if one.sense == TENSION else "compression", one
    else:
        for along, words in ((True, "along the chord"), (False, "across the chord")):
            yield from ((words, one) for one in gusset_strengths(joint, steel, along))


def strengths_table(project: Project, by_code: bool = False) -> Table:
    materials = by_id(project.materials)
    rows: list[Row] = [
        {
            "id": joint.id,
            "loaded": loaded,
            "mode": one.name,
            "strength": one.nominal,
            "working": working_words(one.working),
        }
        for joint in project.joints_in_use
        for loaded, one in checks_of(joint, materials[joint.material], by_code)
    ]
    columns = (
        Column("id", "Connection or gusset"),
        Column("loaded", "Loaded"),
        Column("mode", "Check"),
        Column("strength", "Nominal strength", "force"),
        Column("working", "Working"),
    )
    return Table("joint_strengths", "Joint strengths", columns, rows, note="With no resistance factors.")


def joint_indices(indices: MemberIndices, target: float) -> Table:
    """The lowest index of each member's end, and of each gusset."""
    names, lowest = indices.assembly.element_ids, dict[tuple[int, int], tuple[float, Row]]()
    for check in indices.joints_only.checks:
        states, joint = check.states, check.states.mode.joint
        assert joint is not None
        strength, effect = states.strength_and_effect(np.ones_like(states.means), check.rows)
        for row, element in enumerate(states.elements.tolist()):
            beta, node = float(check.points.beta[row]), joint.nodes[element]
            key = indices.assembly.node_index[node], -1 if joint.cut else element
            if key not in lowest or beta < lowest[key][0] - 1e-9:
                lowest[key] = (
                    beta,
                    {
                        "id": node,
                        "member": None if joint.cut else names[element],
                        "joint": joint.owners[element],
                        "beta": beta if check.points.converged[row] else None,
                        "mode": f"{joint.check} {joint.places[element]}".removesuffix(f" at {node}"),
                        "force": float(effect[row]),
                        "strength": float(strength[row]),
                        "governs": bool(beta <= indices.beta[element] + 1e-6),
                    },
                )
    columns = (
        Column("id", "Node"),
        Column("member", "End of member", help="Empty for the whole gusset."),
        Column("joint", "Connection or gusset"),
        Column("beta", "Index", "index", at_least=target),
        Column("mode", "Governing mode"),
        Column("force", "Nominal demand", "force"),
        Column("strength", "Nominal strength", "force"),
        Column("governs", "Governs its member"),
    )
    return Table("joints", "Joint indices", columns, [lowest[key][1] for key in sorted(lowest)], "nodes")
