"""Many random variables as one map from independent standard normal variables u to their values."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.errors import InputError, some_of
from trussrel_gui.probability.distributions import Distribution, Family
from trussrel_gui.probability.nataf import normal_correlation


@dataclass(frozen=True)
class Variable:
    """`count` values of one distribution, every pair of which has the Pearson coefficient `correlation`."""

    name: str
    distribution: Distribution
    count: int = 1
    correlation: float = 0.0


@dataclass(frozen=True)
class _Group:
    columns: slice
    dimensions: slice
    tie: float  # the correlation of the underlying normal variables

    def normals(self, u: Floats) -> Floats:
        own = u[:, self.dimensions]
        if self.tie in (0, 1):
            return own
        if self.tie > 0:
            return math.sqrt(self.tie) * own[:, :1] + math.sqrt(1 - self.tie) * own[:, 1:]
        mean = own.mean(axis=1, keepdims=True)
        return math.sqrt(1 - self.tie) * (own - mean) + math.sqrt(max(1 + (own.shape[1] - 1) * self.tie, 0)) * mean


class RandomVector:
    """`pairs` holds (name, name, Pearson coefficient) for variables whose `count` is 1.

    A fixed variable takes no dimension of u, and a fully correlated group takes one.
    """

    def __init__(self, variables: Sequence[Variable], pairs: Sequence[tuple[str, str, float]] = ()) -> None:
        self.variables = tuple(variables)
        self._edges = np.cumsum([0, *(variable.count for variable in variables)])
        self._means = np.repeat([float(one.distribution.mean) for one in variables], np.diff(self._edges))
        self._groups: list[_Group] = []
        owners: list[int] = []
        columns: dict[Family, list[int]] = defaultdict(list)
        parameters = np.zeros((2, self._edges[-1]))
        for number, variable in enumerate(variables):
            if variable.distribution.is_fixed or not variable.count:
                continue
            own = slice(self._edges[number], self._edges[number + 1])
            tie = _tie(variable)
            width = 1 if tie == 1 else variable.count + (tie > 0)
            self._groups.append(_Group(own, slice(len(owners), len(owners) + width), tie))
            owners += [number] * width
            columns[variable.distribution.family] += range(own.start, own.stop)
            parameters[:, own] = np.array(variable.distribution.parameters)[:, None]
        self.owners = np.array(owners, dtype=np.intp)  # the variable that each dimension of u belongs to
        self.dimension = len(owners)
        self._families = [(family, np.array(where), parameters[:, where]) for family, where in columns.items()]
        self._is_plain = self.dimension == len(self._means) and not any(group.tie for group in self._groups)
        self._paired, self._root = self._correlation_root(pairs)

    def values(self, u: Floats) -> Floats:
        """From (samples, dimension) to (samples, all the variables' values in order)."""
        if self._paired:
            u = u.copy()
            u[:, self._paired] = u[:, self._paired] @ self._root
        normals = u
        if not self._is_plain:
            normals = np.zeros((len(u), len(self._means)))
            for group in self._groups:
                normals[:, group.columns] = group.normals(u)
        values = np.empty(normals.shape, order="F")
        values[:] = self._means
        with np.errstate(over="ignore"):  # of slopes far out in a tail, which are not used
            for family, where, parameters in self._families:
                values[:, where] = family.value_and_slope(normals[:, where], *parameters)[0]
        return values

    def split(self, u: Floats) -> list[Floats]:
        """One array of (samples, count) for each variable."""
        return np.split(self.values(u), self._edges[1:-1], axis=1)

    def by_variable(self, shares: Floats) -> Floats:
        """Add up a number for each dimension of u into one for each variable."""
        return np.bincount(self.owners, shares, len(self.variables)).astype(float)

    def _correlation_root(self, pairs: Sequence[tuple[str, str, float]]) -> tuple[list[int], Floats]:
        """The symmetric root, so that no result depends on the order in which the variables are listed."""
        numbers = {variable.name: number for number, variable in enumerate(self.variables)}
        ties = {}
        for first, second, pearson in pairs:
            one, other = numbers[first], numbers[second]
            distributions = self.variables[one].distribution, self.variables[other].distribution
            if tie := normal_correlation(*distributions, pearson, f"{first} and {second}"):
                ties[one, other] = tie
        involved = sorted({number for pair in ties for number in pair})
        place = {number: position for position, number in enumerate(involved)}
        matrix = np.eye(len(involved))
        for (one, other), tie in ties.items():
            matrix[place[one], place[other]] = matrix[place[other], place[one]] = tie
        sizes, shapes = np.linalg.eigh(matrix)
        if involved and sizes[0] < -1e-8:
            names = [self.variables[involved[at]].name for at in np.flatnonzero(np.abs(shapes[:, 0]) > 1e-3)]
            raise InputError(f"The correlations among {some_of(names)} contradict each other; they cannot all hold.")
        root = (shapes * np.sqrt(np.where(sizes > 1e-12, sizes, 0))) @ shapes.T
        return np.searchsorted(self.owners, involved).tolist(), root


def _tie(variable: Variable) -> float:
    if variable.count == 1:
        return 0.0
    tie = normal_correlation(variable.distribution, variable.distribution, variable.correlation, variable.name)
    if tie < -1 / (variable.count - 1) - 1e-9:
        raise InputError(
            f"{variable.name}: {variable.count} values cannot all have a correlation of {variable.correlation:g} "
            "with each other."
        )
    return tie
