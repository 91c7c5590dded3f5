"""A formula and its variables as a limit state."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from trussrel_gui.arrays import Floats
from trussrel_gui.probability.formula import Term, parse_formula
from trussrel_gui.probability.limit_state import LimitState
from trussrel_gui.probability.random_vector import RandomVector, Variable


@dataclass(frozen=True)
class FormulaState:
    term: Term
    vector: RandomVector  # only the variables that the formula uses

    @staticmethod
    def of(term: Term, variables: Sequence[Variable], pairs: Sequence[tuple[str, str, float]]) -> "FormulaState":
        used = term.names()
        kept = [pair for pair in pairs if pair[0] in used and pair[1] in used]
        return FormulaState(term, RandomVector([one for one in variables if one.name in used], kept))

    @staticmethod
    def parse(text: str, variables: Sequence[Variable], pairs: Sequence[tuple[str, str, float]] = ()) -> "FormulaState":
        RandomVector(variables, pairs)  # contradictory correlations are refused even if the formula needs only some
        return FormulaState.of(parse_formula(text, [one.name for one in variables]), variables, pairs)

    def margin(self, u: Floats, term: Term | None = None) -> Floats:
        """NaN where the formula is undefined."""
        columns = dict(zip((one.name for one in self.vector.variables), self.vector.values(u).T, strict=True))
        with np.errstate(all="ignore"):
            return np.broadcast_to((term or self.term).evaluate(columns.__getitem__), len(u))

    @property
    def limit_state(self) -> LimitState:
        modes = [partial(self.margin, term=mode) for mode in self.term.modes()]
        return LimitState(self.margin, self.vector.dimension, modes if len(modes) > 1 else ())
