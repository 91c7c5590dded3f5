"""The section that a study is about, with its loads and with what is impossible or doubtful in it."""

from dataclasses import dataclass

from trussrel_gui.errors import InputError, some_of
from trussrel_gui.mechanics.concrete.bending import Failure, ruptured_steel, ultimate
from trussrel_gui.mechanics.concrete.section import BentSection, bent
from trussrel_gui.model.concrete import Bending, ConcreteSection
from trussrel_gui.model.concrete_presets import mean_tensile_strength
from trussrel_gui.model.project import Project, by_id
from trussrel_gui.results.text import amount
from trussrel_gui.studies.concrete.girder_moments import GirderMoments, girder_moments
from trussrel_gui.studies.concrete.load_model import Loads
from trussrel_gui.studies.concrete.settings import SectionSettings

# With no loads given, self-weight may yet relieve the face that the prestress squeezes, but not by more than this.
_MOST_UNRELIEVED_STRESS = 1.5

SECTION_ASSUMPTIONS = (
    "Sections stay plane, and the tendons are bonded and lie inside the concrete.",
    "Decompression and cracking are worked out on the gross concrete outline, with no ducts.",
    "The cracked section has no concrete tension. A tendon's strain is its prestrain plus the section's strain.",
    "Lost tendon steel carries nothing. Every layer loses the same share, and the rest keeps its stress.",
)
NOT_CHECKED = (
    "Shear, torsion, fatigue and anchorage zones.",
    "Other sections of the girder, and the redistribution of moments along it.",
    "Unbonded or external tendons, and the re-anchoring of broken ones.",
)


@dataclass(frozen=True)
class Subject:
    section: ConcreteSection
    bending: Bending
    intact: BentSection
    loads: Loads | None
    girder: GirderMoments | None  # if the loads were worked out
    warnings: tuple[str, ...]

    def needed_loads(self) -> Loads:
        if self.loads is None:
            raise InputError(
                f'section "{self.section.id}" has no {self.bending} loads. Type its moments or describe its girder, '
                "in the section's Loads tab or in this analysis."
            )
        return self.loads


def subject_of(project: Project, settings: SectionSettings) -> Subject:
    section = by_id(project.concrete_sections)[settings.section]
    return checked_subject(section, settings)


def checked_subject(section: ConcreteSection, settings: SectionSettings) -> Subject:
    intact = bent(section, settings.bending)
    loads, worked = _loads(section, settings)
    warnings = (*_prestress_doubts(section, intact, loads), *_material_doubts(section, intact))
    return Subject(section, settings.bending, intact, loads, worked, warnings + (worked.warnings if worked else ()))


def _loads(section: ConcreteSection, settings: SectionSettings) -> tuple[Loads | None, GirderMoments | None]:
    own = section.sagging_moments if settings.bending == "sagging" else section.hogging_moments
    if moments := settings.moments or (None if settings.girder else own):
        return Loads(moments, section.load_factors, "The moments were typed in."), None
    if girder := settings.girder or section.girder:
        worked = girder_moments(section, girder, settings.bending)
        return worked.loads, worked
    return None, None


def _prestress_doubts(section: ConcreteSection, intact: BentSection, loads: Loads | None) -> list[str]:
    fc, force = section.concrete.fc, float(intact.prestress_force)
    alone = max(intact.face_stresses(0.0))
    # Loads that crush the compressed face are for the ultimate check to find; here only the prestress is on trial.
    relieved = min(alone, max(intact.face_stresses(loads.sustained))) if loads else alone
    if force / intact.gross.area >= fc or relieved > fc * (1.0 if loads else _MOST_UNRELIEVED_STRESS):
        raise InputError(
            f'the prestress force of {force:.0f} kN crushes section "{section.id}": it squeezes the concrete to '
            f"{relieved / 1e3:.1f} MPa, and the strength fc is {fc / 1e3:.1f} MPa."
        )
    doubts = []
    if relieved > 0.6 * fc:
        doubts.append(
            f"The prestress{'' if loads else ' alone'} squeezes a face to {amount(relieved, 'stress')}, "
            f"which is {amount(relieved / fc, 'percent')} of the concrete's strength. "
            + ("It crushes the section unless a permanent moment relieves it." if relieved > fc else "Check the force.")
        )
    if (opposite := intact.face_stresses(float(intact.cracking_moment()))[0]) > 0.6 * fc:
        doubts.append(
            f"At the cracking moment the compressed face is at {amount(opposite, 'stress')}. Concrete is not elastic "
            "there, so the decompression and cracking moments are rough."
        )
    if force and intact.decompression_moment() <= 0:
        doubts.append(
            "The tendons lie so near the compressed face that they stretch the face being checked. "
            "Check that the bending is the one that this section is meant for."
        )
    return doubts


def _material_doubts(section: ConcreteSection, intact: BentSection) -> list[str]:
    doubts = []
    most = 0.9 * section.tendon_steel.fp01 if section.tendon_steel else 0.0
    if high := [str(number) for number, stress in enumerate(intact.prestresses, 1) if stress > most]:
        doubts.append(
            f"The stress in tendon layer {some_of(high)} is above 90% of the proof stress. "
            "Check that the force is the one after losses."
        )
    if intact.concrete.eps_cu > intact.concrete.plasticity * intact.concrete.eps_c1:
        doubts.append(
            "The concrete's curve falls to zero stress before the crushing strain. "
            "Check that its modulus and strains belong to its strength."
        )
    return doubts


def low_tensile_strength(section: ConcreteSection) -> tuple[str, ...]:
    mean = mean_tensile_strength(section.concrete.fc)
    if section.concrete.fct >= 0.95 * mean:
        return ()
    return (
        f"The tensile strength of {amount(section.concrete.fct, 'stress')} is below this concrete's mean of "
        f"{amount(mean, 'stress')}. That makes cracks seem to come early, which is unsafe here. Use the mean.",
    )


def rupture_warnings(section: BentSection, failure: Failure) -> tuple[str, ...]:
    broken = ruptured_steel(section, ultimate(section, failure)) if failure == "crushing" else []
    if not broken:
        return ()
    return (
        f"When the concrete crushes, the {some_of(broken)} are past their rupture strain, so this ultimate moment "
        "would not be reached. The strain-limited criterion stops at rupture.",
    )
