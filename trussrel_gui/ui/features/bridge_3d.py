"""Makes a 3D bridge from the plane truss."""

from PySide6.QtWidgets import QCheckBox, QFormLayout

from trussrel_gui.model.integrity import check_integrity
from trussrel_gui.model.project import Project
from trussrel_gui.ui.widgets import action
from trussrel_gui.ui.workbench import Workbench

ORDER = 55
_ABOUT = (
    "The truss is doubled, its joints become rigid, and a floor joins the two. Each truss keeps the loads of the plane "
    "one. Self-weight will now include the floor's steel, so take any allowance for it out of the deck loads."
)


def install(bench: Workbench) -> None:
    tip = "Two trusses with floor beams, stringers and bracing"
    make = action(bench.widget, "Make a &3D bridge…", lambda: _ask(bench), tip=tip)

    def enable() -> None:
        make.setEnabled(bool(bench.document.project.members) and bench.document.project.dimensions == 2)

    bench.document.changed.connect(enable)
    enable()
    bench.add_action("Model", make)


def _without_deck_load(project: Project, name: str) -> Project:
    """Only from cases with self-weight, which then takes its place."""
    cases = (
        case.replace(deck_loads=tuple(load for load in case.deck_loads if load.name != name))
        if case.self_weight
        else case
        for case in project.load_cases
    )
    return project.replace(load_cases=tuple(cases))


def _ask(bench: Workbench) -> None:
    from trussrel_gui.model.spatial.bridge import spatial_bridge
    from trussrel_gui.model.spatial.options import BridgeOptions, suggested_options
    from trussrel_gui.model.templates.bridge import FLOOR_ALLOWANCE
    from trussrel_gui.ui.canvas.drawing import Drawing
    from trussrel_gui.ui.forms import FormDialog, RecordForm

    document = bench.document
    form = RecordForm(BridgeOptions, suggested_options(document.project), document.project)

    take_out = QCheckBox(f"Take out the deck load “{FLOOR_ALLOWANCE}”, which would count twice")
    take_out.setChecked(True)
    plane, lighter = document.project, _without_deck_load(document.project, FLOOR_ALLOWANCE)
    if lighter != plane and isinstance(rows := form.layout(), QFormLayout):
        rows.insertRow(0, take_out)

    def apply() -> None:
        bridge = spatial_bridge(lighter if take_out.isChecked() else plane, BridgeOptions().replace(**form.values()))
        check_integrity(bridge)
        document.edit("Make a 3D bridge", lambda _: bridge)
        document.show_run(None)  # it is of members that no longer exist
        Drawing.of(bench).look_from("3d")

    dialog = FormDialog("Make a 3D bridge", form, apply, bench.widget, _ABOUT)
    dialog.setProperty("manual", "3d-models.md")
    dialog.open()
