"""The tabs of the section editor. Each reads and writes some of a section's keys, in the file's form."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from trussrel_gui.errors import InputError
from trussrel_gui.model import concrete_presets as presets
from trussrel_gui.model.concrete import FLANGE_KEYS, BarSteel, Concrete, ConcreteSection, SectionScatter, TendonSteel
from trussrel_gui.model.fields import fields_of
from trussrel_gui.model.project import Project
from trussrel_gui.model.record import Record
from trussrel_gui.ui.forms import RecordForm, file_form
from trussrel_gui.ui.forms.line_editors import Combo
from trussrel_gui.ui.widgets import column, label

OWN = "Your own values"
_FLANGES = FLANGE_KEYS["box"]


class Page(QWidget):
    edited = Signal()
    curve: str | None = None  # the material whose curve is shown beside it

    def __init__(self, project: Project, keys: tuple[str, ...], about: str = "") -> None:
        super().__init__()
        self._keys = keys
        self.form = RecordForm(ConcreteSection, {}, project, keys)
        self.form.edited.connect(self.edited)
        self.setLayout(column(*[label(about, "muted", wrap=True)] * bool(about), self.form, None, margin=10))

    def show_section(self, section: ConcreteSection) -> None:
        self.form.set_values(section)

    def applied(self, section: ConcreteSection) -> None:
        """What was typed here is now in this section. The fields stay as they are, since typing may go on."""

    def changes(self) -> dict[str, Any]:
        """Raises `InputError` if something typed cannot be read."""
        entered = self.form.entered()
        return {key: entered[key] for key in self._keys}


class ShapePage(Page):
    def __init__(self, project: Project) -> None:
        super().__init__(project, ("id", "shape", "height", "web_width", "webs", *_FLANGES))
        self._section: ConcreteSection | None = None
        self.form.editors["shape"].edited.connect(self._shape_chosen)

    def show_section(self, section: ConcreteSection) -> None:
        self._section = section
        super().show_section(section)
        self._show_rows()

    def applied(self, section: ConcreteSection) -> None:
        self._section = section

    def changes(self) -> dict[str, Any]:
        changes = super().changes()
        used = (*FLANGE_KEYS[changes["shape"]], *["webs"] * (changes["shape"] == "box"))
        return changes | {key: None for key in ("webs", *_FLANGES) if key not in used}

    def _show_rows(self) -> str:
        shape = self.form.editors["shape"].value()
        self.form.set_shown("webs", shape == "box")
        for key in _FLANGES:
            self.form.set_shown(key, key in FLANGE_KEYS[shape])
        return shape

    def _shape_chosen(self) -> None:
        """Flanges that the shape needs get a first size, so that there is something to draw."""
        shape, section, editors = self._show_rows(), self._section, self.form.editors
        if self.form.signalsBlocked() or section is None:
            return
        webs = section.total_web_width
        usual = dict(zip(_FLANGES, (3 * webs, section.height / 5, 2 * webs, section.height / 5), strict=True))
        for key in FLANGE_KEYS[shape]:
            if not editors[key].text().strip():
                editors[key].set_value(round(usual[key], 3))
        count = max(section.web_count, 2) if shape == "box" else None
        editors["webs"].set_value(count)
        editors["web_width"].set_value(webs / (count or 1))
        self.edited.emit()


class MaterialPage(Page):
    """One material, with its presets."""

    def __init__(self, project: Project, key: str, record: type[Record], named: Mapping[str, Record]) -> None:
        QWidget.__init__(self)
        self.curve = self._key = key
        self._named = named
        self.preset = Combo()
        self.preset.setAccessibleName("Preset")
        self.preset.addItems([*named, OWN])
        self.form = RecordForm(record, {}, project)
        self.preset.textActivated.connect(self._preset_chosen)
        self.form.edited.connect(self._typed)
        self.setLayout(column(self.preset, self.form, None, margin=10, spacing=10))
        self._is_absent = False

    def show_section(self, section: ConcreteSection) -> None:
        material = getattr(section, self._key)
        self._is_absent = material is None
        self.form.set_values(material or next(iter(self._named.values())))
        self._name_preset()

    def changes(self) -> dict[str, Any]:
        return {} if self._is_absent else {self._key: self.form.entered()}

    def shown(self) -> dict[str, Any]:
        return self.form.entered()

    def _preset_chosen(self, name: str) -> None:
        if name in self._named:
            self.form.set_values(self._named[name])
            self._typed()

    def _typed(self) -> None:
        self._is_absent = False
        self._name_preset()
        self.edited.emit()

    def _name_preset(self) -> None:
        try:
            material = self.form.record()
        except InputError:
            material = None
        self.preset.setCurrentText(next((name for name, one in self._named.items() if one == material), OWN))


class ScatterPage(Page):
    """Shows the statistics that will be used, and stores only those that differ from the usual ones."""

    def __init__(self, project: Project) -> None:
        QWidget.__init__(self)
        self._keys = tuple(spec.key for spec in fields_of(SectionScatter))
        self._usual: dict[str, Any] = {}
        self.form = RecordForm(SectionScatter, {}, project)
        self.form.edited.connect(self.edited)
        about = "The bias is the mean over the value that you entered. The usual values follow Asp and Laaksonen."
        self.setLayout(column(label(about, "muted", wrap=True), self.form, None, margin=10))

    def show_section(self, section: ConcreteSection) -> None:
        plain = section.replace(random={})
        self._usual = {key: file_form(presets.scatter_of(plain, key)) for key in self._keys}
        self.form.set_values({key: file_form(presets.scatter_of(section, key)) for key in self._keys})

    def changes(self) -> dict[str, Any]:
        entered, own = self.form.entered(), {}
        for key in self._keys:
            # In the file an empty entry means the usual scatter, so "fixed" has to be spelt out.
            value = entered[key] or {"distribution": "constant", "bias": 1.0, "cov": 0.0}
            if value != self._usual[key]:
                own[key] = value | ({"source": ""} if value.get("source") == self._usual[key]["source"] else {})
        return {"random": own}


def make_pages(project: Project) -> dict[str, Page]:
    loads = "Type the moments, or describe the girder. Typed moments come first. Positive stretches the checked face."
    return {
        "Shape": ShapePage(project),
        "Layers": Page(project, ("tendons", "bars"), "Depths are from the top face. A tendon's force is after losses."),
        "Concrete": MaterialPage(project, "concrete", Concrete, presets.concretes()),
        "Bar steel": MaterialPage(project, "bar_steel", BarSteel, presets.bar_steels()),
        "Tendon steel": MaterialPage(project, "tendon_steel", TendonSteel, presets.tendon_steels()),
        "Loads": Page(project, ("sagging_moments", "hogging_moments", "girder"), loads),
        "Load factors": Page(project, ("load_factors",)),
        "Scatter": ScatterPage(project),
    }
