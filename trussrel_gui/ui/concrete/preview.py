"""The section drawn to scale, with its first figures or a material's curve."""

from PySide6.QtWidgets import QWidget

from trussrel_gui.errors import AnalysisError, InputError
from trussrel_gui.mechanics.concrete.bending import ultimate_moment
from trussrel_gui.model.concrete import ConcreteSection
from trussrel_gui.model.units import UnitSystem
from trussrel_gui.results.result import Result
from trussrel_gui.results.text import amount, in_units, worded
from trussrel_gui.studies.concrete.pictures import material_plots, section_picture
from trussrel_gui.studies.concrete.settings import SectionSettings, usual_bending
from trussrel_gui.studies.concrete.subject import checked_subject, low_tensile_strength
from trussrel_gui.ui.forms import Notice
from trussrel_gui.ui.results.picture_view import PictureView
from trussrel_gui.ui.widgets import clear, column, holding, label, with_role


def _with_quick_traffic(section: ConcreteSection) -> ConcreteSection:
    """Some vehicles take seconds to move over many spans, and the girder's faults show as well under this one."""
    girder = section.girder
    return section.replace(girder=girder.replace(vehicle="Eurocode LM1", own_vehicle=None)) if girder else section


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.picture, self.figures, self.notice = PictureView(titled=False), label(wrap=True), Notice()
        self._curve = column()
        self.curve = holding(self._curve)
        box = column(self.picture, self.curve, column(self.figures, margin=8), self.notice, spacing=0)
        box.setStretchFactor(self.picture, 1)
        box.setStretchFactor(self.curve, 1)
        self.setLayout(column(with_role(holding(box), "paper")))

    def show_section(self, section: ConcreteSection, material: str | None, system: UnitSystem) -> None:
        bending, plots = usual_bending(section), {}
        self.figures.clear()
        try:
            plots = material_plots(section) if material else {}
            subject = checked_subject(
                _with_quick_traffic(section), SectionSettings(section=section.id, bending=bending)
            )
            state = subject.intact
            moments = {
                "decompression": float(state.decompression_moment()),
                "cracking": float(state.cracking_moment()),
                "ultimate": ultimate_moment(state, "strain_limited"),
            } | ({"frequent load": subject.loads.frequent} if subject.loads and not subject.girder else {})
        except (InputError, AnalysisError) as error:
            self.notice.say(worded(f"It cannot be analysed: {error}", system))
        else:
            listed = ", ".join(f"{name} {amount(moment, 'moment')}" for name, moment in moments.items())
            self.figures.setText(worded(f"Intact, in {bending}: {listed}.", system))
            self.notice.say(worded(" ".join((*subject.warnings, *low_tensile_strength(section))), system), caution=True)
        drawn = Result("", "info", True, pictures=(section_picture(section),))
        self.picture.set_picture(in_units(drawn, system).pictures[0])
        clear(self._curve)
        self.curve.setVisible(material in plots)
        self.picture.setVisible(material not in plots)
        if material in plots:
            from trussrel_gui.ui.results.plot_view import PlotView

            self._curve.addWidget(PlotView(plots[material], system))
