"""Seeded Latin hypercube draws: each input takes every one of its evenly spaced quantiles once, in its own order."""

import hashlib
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from estimation.uncertainty.records import LOGNORMAL, NORMAL, TRIANGULAR, UNIFORM

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]

# The ends of a 95 % interval.
ENDS = (0.025, 0.975)


class Sampler:
    """Draws are multiples of the typed value. Those with the same `name` rise and fall together."""

    def __init__(self, seed: int, draws: int) -> None:
        self.seed, self.draws = seed, draws
        self._shares = (np.arange(draws) + 0.5) / draws
        unit, flat = NormalDist(), 2 * self._shares - 1
        self._shapes = {
            NORMAL: np.array([unit.inv_cdf(share) for share in self._shares]) / unit.inv_cdf(ENDS[1]),
            UNIFORM: flat,
            TRIANGULAR: np.sign(flat) * (1 - np.sqrt(1 - np.abs(flat))),
        }

    def around(self, name: str, distribution: str, width: float) -> Floats:
        """`width` is the ± as a fraction."""
        if distribution == LOGNORMAL:
            return self._shuffled(name, (1 + width) ** self._shapes[NORMAL])
        return self._shuffled(name, 1 + width * self._shapes[distribution])

    def mean_of_runs(self, name: str, runs: int, standard_error: float) -> Floats:
        """Student's t with one degree of freedom fewer than the runs. `standard_error` is a fraction of the mean."""
        # With t = √ν tan θ, the density is proportional to cos θ to the power ν − 1, on a finite interval.
        freedom, edges = runs - 1, np.linspace(-np.pi / 2, np.pi / 2, 4001)
        cumulative = np.append(0, np.cumsum(np.cos((edges[1:] + edges[:-1]) / 2) ** (freedom - 1)))
        angles = np.interp(self._shares, cumulative / cumulative[-1], edges)
        return self._shuffled(name, 1 + standard_error * np.sqrt(freedom) * np.tan(angles))

    def _shuffled(self, name: str, quantiles: Floats) -> Floats:
        # Seeded by name, so that adding a range leaves the draws of every other input as they were.
        digest = hashlib.sha256(f"{self.seed} {name}".encode()).digest()
        return quantiles[np.random.default_rng(int.from_bytes(digest[:16])).permutation(self.draws)]
