"""The joints' random values in a collapse analysis."""

from collections.abc import Iterator

import numpy as np

from trussrel_gui.mechanics.nonlinear.joints import Joints
from trussrel_gui.studies.collapse.draws import Group


def joint_groups(joints: Joints) -> Iterator[Group]:
    users = {variable: mode.joint for mode in joints.modes for variable in mode.variables if mode.joint}
    for variable, joint in users.items():
        for index, scatter in enumerate(variable.scatters):
            if scatter and (places := np.flatnonzero(variable.scatter_index == index)).size:
                where = joint.places[places[0]] if joint.cut else f"of {joint.owners[places[0]]}"
                yield Group(variable.key, f"{variable.label}, {where}", scatter, places, len(variable.nominal))
