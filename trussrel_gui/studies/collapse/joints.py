"""The joints' random values in a collapse analysis."""

from collections.abc import Iterator

import numpy as np

from trussrel_gui.mechanics.nonlinear.joints import GUSSET_KEY, Joints
from trussrel_gui.model.project import by_id
from trussrel_gui.studies.collapse.draws import Group


def joint_groups(joints: Joints) -> Iterator[Group]:
    users = {variable: mode.joint for mode in joints.modes for variable in mode.variables if mode.joint}
    for variable, joint in users.items():
        for index, scatter in enumerate(variable.scatters):
            if scatter and (places := np.flatnonzero(variable.scatter_index == index)).size:
                name = f"{variable.label}, of {joint.owners[places[0]]}"
                yield Group(variable.key, name, scatter, places, len(variable.nominal))
    project = joints.assembly.project
    for gusset in project.gussets:
        nodes = np.flatnonzero([node.gusset == gusset.id for node in project.nodes])
        steel = by_id(project.materials)[gusset.material].random
        for key, label, own in (
            ("fy", "Plate fy", steel.fy),
            ("fu", "Plate fu", steel.fu),
            ("gusset_shear", "Shear model", gusset.random.gusset_shear),
        ):
            if own and nodes.size:
                yield Group(GUSSET_KEY + key, f"{label}, of gusset {gusset.id}", own, nodes, len(project.nodes))
