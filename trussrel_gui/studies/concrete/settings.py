"""Settings that the concrete studies share."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from trussrel_gui.mechanics.concrete.bending import Failure
from trussrel_gui.model.concrete import Bending, ConcreteSection
from trussrel_gui.model.concrete_loads import Girder, Moments
from trussrel_gui.model.project import Project, by_id
from trussrel_gui.model.record import Count, Id, Meta, NonNegative, Positive, Record, Share
from trussrel_gui.studies.settings import Seed

FAILURE_NAMES = {
    "strain_limited": "The first strain limit of concrete, bars or tendons",
    "crushing": "Concrete crushing, whatever the steel's strain",
    "tendon_increment": "The first strain limit, with at most 0.5% added to the tendons",
}
_BENDING_NAMES = {"sagging": "Sagging: the bottom is stretched", "hogging": "Hogging: the top is stretched"}
_OWN = "Leave it out to use the loads that are saved with the section."
_SAMPLED = "If empty, it is found by sampling the section."

FailureCriterion = Annotated[Failure, Meta("Failure criterion", choices=FAILURE_NAMES)]
Samples = Annotated[Count, Field(ge=200, le=5_000_000), Meta("Sampled sections", "count", page="uncertainty")]
FrequentMoment = Annotated[
    NonNegative | None,
    Meta(
        "Frequent moment",
        "moment",
        "With secondary but not primary prestress. If empty, it is combined from the loads.",
        page="loads",
    ),
]
TargetPeriod = Annotated[
    Positive,
    Field(ge=1, le=1000),
    Meta("Reference period", "years", "Of the target. The loads' maxima are taken over it.", page="target"),
]
PermanentFactor = Annotated[Positive, Meta("Factor on permanent load", "factor", "In the check.", page="target")]
TrafficFactor = Annotated[
    Positive,
    Meta("Least factor on traffic", "factor", "On its yearly maximum: 1.1, or 1.0 in the milder check.", page="target"),
]


class SectionSettings(Record):
    section: Annotated[Id, Meta("Section", page="loads")]
    bending: Annotated[Bending, Meta("Bending", choices=_BENDING_NAMES, page="loads")] = "sagging"
    moments: Annotated[Moments | None, Meta("Typed moments, for this analysis", help=_OWN, page="loads")] = None
    girder: Annotated[Girder | None, Meta("Girder, for this analysis", help=_OWN, page="loads")] = None

    @model_validator(mode="after")
    def _has_one_source_of_loads(self) -> Self:
        if self.moments and self.girder:
            raise ValueError("give typed moments or a girder, not both")
        return self


class IndexSettings(SectionSettings):
    """For the studies that need the bias and scatter of the section's moments."""

    failure: FailureCriterion = "strain_limited"
    samples: Samples = 10_000
    ultimate_bias: Annotated[
        Positive | None, Meta("Bias of the ultimate moment", "factor", _SAMPLED, page="uncertainty")
    ] = None
    ultimate_cov: Annotated[
        Share | None, Meta("COV of the ultimate moment", "factor", _SAMPLED, page="uncertainty")
    ] = None
    cracking_bias: Annotated[
        Positive | None, Meta("Bias of the cracking moment", "factor", _SAMPLED, page="uncertainty")
    ] = None
    cracking_cov: Annotated[
        Share | None, Meta("COV of the cracking moment", "factor", _SAMPLED, page="uncertainty")
    ] = None
    seed: Seed = 0

    @model_validator(mode="after")
    def _has_whole_pairs(self) -> Self:
        for name in ("ultimate", "cracking"):
            if (getattr(self, f"{name}_bias") is None) != (getattr(self, f"{name}_cov") is None):
                raise ValueError(f"give both the bias and the COV of the {name} moment, or neither")
        return self


def needs_section(project: Project) -> str | None:
    return None if project.concrete_sections else "Add a concrete section first, from the Model menu."


def usual_bending(section: ConcreteSection) -> Bending:
    """The bending that the tendons are placed for."""
    if bool(section.sagging_moments) != bool(section.hogging_moments):
        return "sagging" if section.sagging_moments else "hogging"
    low = sum(tendon.A * (tendon.depth - section.height / 2) for tendon in section.tendons)
    return "sagging" if low >= 0 else "hogging"


def lacks_loads(project: Project, settings: dict[str, Any]) -> str | None:
    section, bending = by_id(project.concrete_sections)[settings["section"]], settings["bending"]
    is_given = settings.get("moments") or settings.get("girder") or settings.get("frequent_moment") is not None
    if is_given or section.girder or getattr(section, f"{bending}_moments"):
        return None
    return f'Section "{section.id}" has no {bending} loads of its own. Include typed moments or a girder here.'


def usual_settings(project: Project) -> dict[str, Any]:
    if not project.concrete_sections:
        return {}
    section = project.concrete_sections[0]
    return {"section": section.id, "bending": usual_bending(section)}
