"""The swarm of `minimize`: a rotated swarm in which some particles probe one axis in place of flying."""

import math
from typing import Any

import numpy as np

from .. import topologies
from ..extending import option, vectorized
from ..particle import Particle
from ..problem import Problem
from .principal_axes import PrincipalAxes
from .rotated import MOST_DIMENSIONS, RotatedSwarm

FLIGHT = ("current_location", "current_velocity", "current_fitness")
LEAST_SHARE, MOST_SHARE = 0.05, 0.9  # neither kind of move dies out, so either can come back
ANYWHERE = 0.3  # the chance that a probe is uniform


class ProbingSwarm(RotatedSwarm):
    """Flying suits slanted valleys, and probing suits variables that act alone. It finds out which pays.

    A probe is the particle's own best with one axis changed, mostly by the step of differential evolution.
    The particle remembers a good probe, and then flies on from where it was.

    share       the chance that a particle probes, at first. Today's chance is `present_share`
    adaptation  how fast that chance follows the gains; 0 holds it. With both at 0, nobody probes
    caution     how much the covariance narrows towards the worst flights, as in active CMA-ES
    boundary    by default "halfway"
    topology    by default `Random(0.7·d)`, with at least 6 and at most 14
    """

    w, c1, c2 = 0.59, 1.28, 1.44
    boundary = "halfway"
    size = option(lambda swarm: usual_size(swarm.problem.dimensions), whole=True)
    learning_rate = option(lambda swarm: usual_rate(swarm.problem.dimensions), at_least=0, at_most=1)
    caution = option(0.3, at_least=0, at_most=1)
    share = option(0.25, at_least=0, at_most=1)
    adaptation = option(0.1, at_least=0, at_most=1)

    def __init__(self, problem: Problem, size: int | None = None, **options: Any) -> None:
        if type(self).topology is RotatedSwarm.topology and isinstance(problem, Problem):
            options.setdefault("topology", topologies.Random(usual_informants(problem.dimensions)))
        super().__init__(problem, size, **options)
        self.axes = PrincipalAxes(problem.upper - problem.lower, centre_rate=0.65)
        self.shift: Any = 0.0  # how far the gains have moved the share
        self.probing = np.zeros(np.shape(self.particles.current_fitness), dtype=bool)

    @property
    def present_share(self) -> Any:
        return self.share + self.shift

    @vectorized
    def next_location(self, p: Particle, velocity: np.ndarray) -> np.ndarray:
        """A probe, or x + v."""
        return np.where(self.probing[p.index, ..., None], self.probe(p), p.current_location + velocity)

    @vectorized
    def probe(self, p: Particle) -> np.ndarray:
        """b, with one axis set to b₁ + F·(b₂ − b₃) from three random bests, or else anywhere."""
        lower, upper, d = self.problem.lower, self.problem.upper, self.problem.dimensions
        three = (len(self) * np.moveaxis(self.random_uniform(p, 3), -1, 0)).astype(int)
        b1, b2, b3 = (self.pick_rows(self.particles.my_best_location, number) for number in three)
        axis, coin, kind, place = np.moveaxis(self.random_uniform(p, 4), -1, 0)[..., None]
        f = np.where(coin < 0.5, 0.5, 1.0)
        value = np.where(kind < ANYWHERE, lower + place * (upper - lower), b1 + f * (b2 - b3))
        return np.where(np.arange(d) == np.floor(d * axis), value, p.my_best_location)

    @vectorized
    def take_turn(self, who: slice) -> None:
        """Those that probe keep their flight."""
        p = self[who]
        super().take_turn(who)
        self.revise(p, where=self.probing[who], **{name: getattr(p, name) for name in FLIGHT})

    @vectorized
    def step(self) -> None:
        before = self.particles
        self.probing = self.random_uniform(before) < self.present_share
        super().step()
        with np.errstate(all="ignore"):
            if self.adaptation:
                self.adapt(np.abs(self.particles.my_best_fitness - before.my_best_fitness))
            if self.caution and self.learning_rate:
                self.learn_from_failures()

    @vectorized
    def adapt(self, gains: np.ndarray) -> None:
        """share ← share + adaptation·(P/(P + F) − share), for the mean gains P of probes and F of flights."""
        probes, flights = (mean_of(gains, kind) for kind in (self.probing, ~self.probing))
        deserved, share = probes / (probes + flights), self.present_share
        moved = np.clip(share + self.adaptation * (deserved - share), LEAST_SHARE, MOST_SHARE)
        self.shift = np.where(np.isfinite(deserved), moved - self.share, self.shift)

    @vectorized
    def learn_from_failures(self) -> None:
        """The worst third of the flights went up the valley's sides, so they show where it is narrow."""
        p, flying = self.particles, ~self.probing
        count = np.ceil(flying.sum(axis=0) / 3)
        costs = np.where(flying, self.problem.cost(p.current_fitness), -np.inf)
        worst = (-costs).argsort(axis=0, kind="stable").argsort(axis=0) < count
        centre = (p.my_best_location / len(self)).cumsum(axis=0)[-1]
        self.axes.shun(p.current_location - centre, self.caution * worst / np.maximum(count, 1))


def usual_size(dimensions: int) -> int:
    """8 + 7.4√d particles, and at most 100."""
    return min(round(8 + 7.4 * math.sqrt(dimensions)), 100)


def usual_informants(dimensions: int) -> int:
    """Few keep the swarm out of traps, but in many dimensions it must hurry."""
    return min(max(round(0.7 * dimensions), 6), 14)


def usual_rate(dimensions: int) -> float:
    return min(max(29 / dimensions**2, 0.03), 1.0) if dimensions <= MOST_DIMENSIONS else 0.0


def mean_of(gains: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """NaN if none was chosen. A running sum adds in the same order for one swarm as for a batch."""
    return np.where(chosen & np.isfinite(gains), gains, 0.0).cumsum(axis=0)[-1] / chosen.sum(axis=0)
