"""The girder that is checked against OpenSees: it cracks off midspan, and its slab yields but survives the fracture."""

from pathlib import Path

from trussrel_gui.mechanics.assembly import assemble
from trussrel_gui.mechanics.loading import nodal_loads
from trussrel_gui.model.girder.twin_box import TwinBox
from trussrel_gui.model.loads import LoadCase, NodalLoad
from trussrel_gui.model.project import by_id
from trussrel_gui.studies.girder.new_girder import new_girder

ANSWERS = Path(__file__).with_name("grillage.json")
FRACTURE, WATCHED = ("F1A", "F1B"), "A3"
RISE_TIME, DURATION, DAMPING = 0.03, 0.8, 0.02


def girder():
    project = new_girder(TwinBox(span=24.0, panels=7, fractures=(10.5,), box_depth=1.3, fracture_length=0.3))
    wheels = {"A2": 40.0, "A3": 90.0, "B3": 70.0, "B4": 50.0, "C3": 40.0, "D5": 30.0}
    live = LoadCase(id="Live", kind="live", loads=tuple(NodalLoad(node=at, fy=-one) for at, one in wheels.items()))
    return project.replace(load_cases=(project.load_cases[0], live), analyses=())


def weights(project, case):
    loads = nodal_loads(assemble(project), by_id(project.load_cases)[case])
    return {node.id: -load for node, load in zip(project.nodes, loads[:, 1].tolist(), strict=True) if load}
