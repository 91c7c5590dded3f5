"""Against the one-at-a-time solver, which is itself checked against OpenSees."""

from dataclasses import replace

import numpy as np
import pytest

from tests.bridges import reference_case
from trussrel_gui.mechanics.assembly import assemble
from trussrel_gui.mechanics.batch_statics import BatchStructure
from trussrel_gui.mechanics.statics import Structure


def with_counters(project):
    x = {node.id: node.x for node in project.nodes}
    members = [one.replace(tension_only=one.group == "web" and x[one.start] != x[one.end]) for one in project.members]
    return project.replace(members=tuple(members))


@pytest.mark.parametrize(
    ("case", "change"),
    [
        ("crossed36-rigid", None),
        ("crossed36-3d", None),
        ("crossed36-tendon", None),
        ("crossed36-tendon", with_counters),
    ],
)
def test_each_sample_is_solved_as_it_would_be_alone(case, change):
    project = (change or (lambda same: same))(reference_case(case))
    assembly, rng, count = assemble(project), np.random.default_rng(1), 6
    stiffness = assembly.stiffness * rng.lognormal(0, 0.3, (count, len(assembly.stiffness)))
    dead, live = np.zeros((2, count, assembly.size))
    dead[:, assembly.dofs[:, 1]] = -rng.uniform(0, 100, (count, len(assembly.dofs)))
    # Uplift, so that counters change sides and the tendon goes slack.
    live[:, assembly.dofs[:, 1]] = (
        rng.normal(0, 100, (count, len(assembly.dofs))) + np.linspace(-200, 300, count)[:, None]
    )
    prestress = rng.uniform(0, 50, (count, len(project.tendons)))
    batch = BatchStructure(assembly).equilibrium(stiffness, dead, live, prestress)
    slack = set()
    for n in range(count):
        alone = Structure(replace(assembly, stiffness=stiffness[n])).equilibrium(dead[n], live[n], prestress[n])
        assert batch.displacements[n] == pytest.approx(alone.displacements, abs=1e-6)
        assert batch.forces[n] == pytest.approx(alone.forces, abs=1e-2)
        slack.add(alone.slackness)
    assert (len(slack) > 1) == bool(project.tendons)
