"""PSO that draws its random pulls along the valley it is in, not along the axes of the box.

The idea is that of Liu, Wang, Yang and Tang, "An Adaptive Framework to Tune the Coordinate Systems in
Evolutionary Algorithms". This is a simpler form: one coordinate system, learnt from the personal bests.
"""

import math
from functools import cached_property

import numpy as np

from .. import topologies
from ..extending import option, require_memory, vectorized
from ..particle import Particle
from .inertia import InertiaSwarm
from .principal_axes import PrincipalAxes

MOST_DIMENSIONS = 100  # beyond this a covariance takes longer to learn than a run lasts


class RotatedSwarm(InertiaSwarm):
    """The inertia rule in the principal axes B of the personal bests, so a slanted valley costs little more.

    size           by default `usual_size(d)`: 30 in 5 dimensions, 38 in 10, 50 in 20
    topology       by default `Random(6)`; with `Global()` the bests crowd together too soon to show a shape
    learning_rate  the weight of the present generation in the covariance; 0 keeps the axes of the box.
                   By default 20/d², between 0.02 and 1; and 0 above 100 dimensions

    Turning the pulls takes N·d² operations a generation and d² numbers of memory.
    """

    w = 0.65
    c1 = c2 = 1.3
    topology = topologies.Random(6)
    size = option(lambda swarm: usual_size(swarm.problem.dimensions), whole=True)
    learning_rate = option(lambda swarm: usual_rate(swarm.problem.dimensions), at_least=0, at_most=1)

    @cached_property
    def axes(self) -> PrincipalAxes:
        return PrincipalAxes(self.problem.upper - self.problem.lower)

    @vectorized
    def next_velocity(self, p: Particle) -> np.ndarray:
        """v ← w·v + B·[φ₁∘Bᵀ(b − x) + φ₂∘Bᵀ(h − x)]"""
        own = self.axes.components(p.my_best_location - p.current_location)
        social = self.axes.components(self.neighbourhood_best(p) - p.current_location)
        pull = self.c1 * self.random(p) * own + self.c2 * self.random(p) * social
        return self.w * p.current_velocity + self.axes.vector(pull)

    @vectorized
    def step(self) -> None:
        if self.learning_rate:
            with np.errstate(all="ignore"):
                self.axes.learn(self.particles.my_best_location, self.learning_rate)
        super().step()

    def check_options(self) -> None:
        super().check_options()
        if self.learning_rate:
            d = self.problem.dimensions
            require_memory(6 * d**2, f"A covariance in {d} dimensions", "Use learning_rate=0")


def usual_size(dimensions: int) -> int:
    """10 + 9√d particles, and at most 100."""
    return min(round(10 + 9 * math.sqrt(dimensions)), 100)


def usual_rate(dimensions: int) -> float:
    return min(max(20 / dimensions**2, 0.02), 1.0) if dimensions <= MOST_DIMENSIONS else 0.0
