"""The ultimate and cracking moments of a section whose materials and depths are random."""

import math
from dataclasses import dataclass, replace

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.mechanics.concrete.bending import Failure, ultimate_moment, ultimate_or_nan
from trussrel_gui.mechanics.concrete.section import BentSection
from trussrel_gui.model.concrete import ConcreteSection, SectionScatter
from trussrel_gui.model.concrete_presets import mean_tensile_strength, scatter_of
from trussrel_gui.model.fields import fields_of
from trussrel_gui.probability.distributions import Distribution
from trussrel_gui.probability.random_vector import RandomVector, Variable
from trussrel_gui.progress import Progress
from trussrel_gui.results.result import Column, Row, Table
from trussrel_gui.studies.concrete.indices import Normal, ratio
from trussrel_gui.studies.concrete.settings import IndexSettings

BLOCK = 500  # small enough for the processor's cache
VARIABLE_NAMES = {spec.key: spec.meta.label for spec in fields_of(SectionScatter)}
_FCT = list(VARIABLE_NAMES).index("fct")
_LEAST_FACTOR = 0.02
_PRECISE = 0.1  # the standard error of a probability, over the probability


@dataclass(frozen=True)
class RandomSection:
    section: ConcreteSection
    nominal: BentSection
    failure: Failure

    @property
    def variables(self) -> list[Variable]:
        """Factors on the nominal values, in the order of `VARIABLE_NAMES`."""
        layers = len(self.section.bars) + len(self.section.tendons)
        variables = []
        for key, name in VARIABLE_NAMES.items():
            scatter = scatter_of(self.section, key)
            factor = Distribution(scatter.distribution, scatter.bias, scatter.bias * scatter.cov)
            variables.append(Variable(name, factor, layers if key == "depth" else 1, scatter.correlation))
        return variables

    @property
    def _fct(self) -> float:
        """No concrete is without tensile strength, whatever a design assumed."""
        concrete = self.section.concrete
        return concrete.fct or (0.0 if self.section.random.fct else mean_tensile_strength(concrete.fc))

    def moments(self, factors: list[Floats]) -> tuple[Floats, Floats]:
        """The ultimate and cracking moments for drawn factors. The first is NaN where there is no equilibrium."""
        drawn = dict(zip(VARIABLE_NAMES, factors, strict=True))
        fc, fy, fp, eps_pu, depth = (np.maximum(drawn[k], _LEAST_FACTOR) for k in ("fc", "fy", "fp", "eps_pu", "depth"))
        nominal, bars = self.nominal, len(self.section.bars)
        batch = replace(
            nominal,
            concrete=nominal.concrete.stronger(fc),
            fct=self._fct * np.maximum(drawn["fct"][:, 0], 0.0),
            bar_law=nominal.bar_law.stronger(fy),
            tendon_law=replace(nominal.tendon_law.stronger(fp), eps_pu=nominal.tendon_law.eps_pu * eps_pu),
            bar_depths=np.minimum(nominal.bar_depths * depth[:, :bars], nominal.height),
            tendon_depths=np.minimum(nominal.tendon_depths * depth[:, bars:], nominal.height),
        )
        return ultimate_or_nan(batch, self.failure).moment * drawn["model"][:, 0], batch.cracking_moment()

    def sample(self, count: int, seed: int, progress: Progress) -> "Sample":
        vector, generator = RandomVector(self.variables), np.random.default_rng(seed)
        ultimate, cracking, tensile = np.empty((3, count))
        for start in range(0, count, BLOCK):
            progress(start / count, "Sampling the section")
            u = generator.standard_normal((min(BLOCK, count - start), vector.dimension))
            block, factors = slice(start, start + BLOCK), vector.split(u)
            ultimate[block], cracking[block] = self.moments(factors)
            tensile[block] = np.maximum(factors[_FCT][:, 0], 0.0)
        crushed, ultimate = int(np.isnan(ultimate).sum()), np.nan_to_num(ultimate)
        return Sample(ultimate, cracking, crushed, self._true_cracking_index(ultimate - cracking, tensile))

    def _true_cracking_index(self, margins: Floats, tensile: Floats) -> float:
        """From each sample's exact chance of a tensile strength that closes its margin. NaN if that is imprecise.

        The long upper tail of the tensile strength governs this event, and a normal approximation misses it.
        """
        from scipy.special import ndtr, ndtri

        distribution, tensile_part = self.variables[_FCT].distribution, self._fct * self.nominal.gross.tension_modulus
        chances = (margins <= 0).astype(float)
        if tensile_part and not distribution.is_fixed:
            u = np.linspace(-12, 12, 2401)
            chances = ndtr(-np.interp(tensile + margins / tensile_part, distribution.value(u), u, right=np.inf))
        probability = chances.mean()
        is_precise = chances.std() / np.sqrt(len(chances)) < _PRECISE * probability
        return -float(ndtri(probability)) if is_precise else math.nan


@dataclass(frozen=True)
class Sample:
    ultimate: Floats
    cracking: Floats
    crushed: int  # how many sections had no equilibrium; their ultimate moment is zero
    true_cracking_index: float


def fitted_normal(values: Floats) -> Normal:
    squares = (values - values.mean()) ** 2
    count = len(values)
    variance = float(squares.sum() / (count - 1)) if np.ptp(values) else 0.0
    return Normal(float(values.mean()), variance, variance / count, float(squares.var() / count))


@dataclass(frozen=True)
class Resistance:
    """A section's nominal moments, and their distributions."""

    nominal_ultimate: float
    nominal_cracking: float
    ultimate: Normal
    cracking: Normal
    crushed: int = 0
    true_cracking_index: float = math.nan

    @property
    def ultimate_bias(self) -> float:
        return ratio(self.ultimate.mean, self.nominal_ultimate)

    @property
    def cracking_bias(self) -> float:
        return ratio(self.cracking.mean, self.nominal_cracking)

    def ultimate_like(self, nominal: float) -> Normal:
        """Another ultimate moment with the same bias and COV."""
        return self.ultimate.times(nominal / self.nominal_ultimate) if self.nominal_ultimate else Normal(nominal)

    def cracking_like(self, nominal: float) -> Normal:
        return self.cracking.times(nominal / self.nominal_cracking) if self.nominal_cracking else Normal(nominal)

    @property
    def warnings(self) -> tuple[str, ...]:
        crushed = f"{self.crushed} sampled sections crush under their own prestress; they count as having no strength."
        return (crushed,) if self.crushed else ()


def resistance_from(random: RandomSection, sample: Sample) -> Resistance:
    nominal = ultimate_moment(random.nominal, random.failure), float(random.nominal.cracking_moment())
    fitted = fitted_normal(sample.ultimate), fitted_normal(sample.cracking)
    return Resistance(*nominal, *fitted, sample.crushed, sample.true_cracking_index)


def is_sampled(settings: IndexSettings) -> bool:
    return settings.ultimate_bias is None or settings.cracking_bias is None


def resistance_of(
    section: ConcreteSection, state: BentSection, settings: IndexSettings, progress: Progress
) -> Resistance:
    """With the typed bias and COV where there are any, and otherwise by sampling."""
    if is_sampled(settings):
        random = RandomSection(section, state, settings.failure)
        found = resistance_from(random, random.sample(settings.samples, settings.seed, progress))
    else:
        nominal = ultimate_moment(state, settings.failure), float(state.cracking_moment())
        found = Resistance(*nominal, Normal(0.0), Normal(0.0))
    if settings.ultimate_bias is not None:
        typed = Normal.with_cov(settings.ultimate_bias * found.nominal_ultimate, settings.ultimate_cov or 0.0)
        found = replace(found, ultimate=typed, crushed=0, true_cracking_index=math.nan)
    if settings.cracking_bias is not None:
        typed = Normal.with_cov(settings.cracking_bias * found.nominal_cracking, settings.cracking_cov or 0.0)
        found = replace(found, cracking=typed, true_cracking_index=math.nan)
    return found


def scatter_table(section: ConcreteSection) -> Table:
    rows: list[Row] = []
    for key, name in VARIABLE_NAMES.items():
        scatter = scatter_of(section, key)
        rows.append(
            {
                "variable": name,
                "distribution": scatter.distribution.capitalize(),
                "bias": scatter.bias,
                "cov": scatter.cov,
                "source": scatter.source,
            }
        )
    columns = (
        Column("variable", "Variable"),
        Column("distribution", "Distribution"),
        Column("bias", "Bias", "factor"),
        Column("cov", "COV", "factor"),
        Column("source", "Source"),
    )
    return Table("variables", "Random variables of the section", columns, rows)
