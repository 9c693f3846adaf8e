"""The rotated swarm: its equation, its axes, and what they buy on a slanted valley."""

import numpy as np
import pytest

from pso_edu import InertiaSwarm, ProbingSwarm, Problem, RotatedSwarm, problems, replicate, topologies
from pso_edu.variants.principal_axes import PrincipalAxes


def slanted_valley(d):
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(d, d))).Q
    steepness = np.logspace(0, 6, d)
    return Problem(lambda x: ((x - 1) @ turn) ** 2 @ steepness, -5, 5, d, vectorized=True)


def test_agrees_with_a_plain_loop():
    lower, upper, size = np.array([-1.0, 0, 10]), np.array([2.0, 0.5, 90]), 7
    problem, width = Problem(lambda x: (x[0] - x[1]) ** 2 + abs(x[2] - 40), lower, upper), upper - lower
    draws = []

    class Watched(RotatedSwarm):
        def random(self, p):
            draws.append(super().random(p))
            return draws[-1]

    swarm = Watched(problem, size, seed=1, learning_rate=0.3, topology=topologies.Global(), boundary="none")
    covariance, centre = np.eye(3) / 3, swarm.particles.my_best_location.mean(axis=0)
    for _ in range(6):
        before, h = swarm.particles, swarm.best_location
        gaps = [(p.my_best_location - centre) / width for p in before]
        scatter = sum(np.outer(gap, gap) for gap in gaps)
        covariance = 0.7 * covariance + 0.3 * scatter / np.trace(scatter)
        centre = 0.8 * centre + 0.2 * before.my_best_location.mean(axis=0)
        draws.clear()
        swarm.step()
        for i, p in enumerate(before):
            velocity = 0.65 * p.current_velocity
            for axis, r1, r2 in zip(np.linalg.eigh(covariance)[1].T, *draws[2 * i : 2 * i + 2], strict=True):
                pull = 1.3 * r1 * (p.my_best_location - p.current_location) + 1.3 * r2 * (
                    h - p.current_location
                )
                velocity = velocity + (pull / width) @ axis * axis * width
            np.testing.assert_allclose(swarm[i].current_velocity, velocity, atol=1e-9)


def test_the_last_axis_lies_along_a_line_of_points():
    axes = PrincipalAxes(np.ones(2))
    axes.learn(np.outer([-2, -1, 0, 3], [3, 4]), rate=1)
    np.testing.assert_allclose(abs(axes.components(np.array([3.0, 4.0]))), [0, 5], atol=1e-12)
    np.testing.assert_allclose(axes.vector(axes.components(np.array([1.0, -7.0]))), [1, -7])


def test_without_learning_it_is_the_inertia_swarm():
    options = dict(size=9, w=0.6, c1=1.2, c2=1.7, topology=topologies.Ring(2), seed=3)
    rotated = RotatedSwarm(problems.ackley(4), learning_rate=0, **options).run(20)
    np.testing.assert_allclose(rotated.curve, InertiaSwarm(problems.ackley(4), **options).run(20).curve)


def test_the_units_of_the_variables_do_not_matter():
    valley, units = slanted_valley(3), 2.0 ** np.array([-300, 0, 700])
    rescaled = Problem(lambda x: valley(x / units), -5 * units, 5 * units, vectorized=True)
    curves = [RotatedSwarm(problem, seed=1).run(30).curve for problem in (valley, rescaled)]
    np.testing.assert_array_equal(*curves)


def test_turning_the_axes_is_what_solves_a_slanted_valley():
    turned, fixed = (
        replicate(RotatedSwarm, slanted_valley(5), 250, 8, seed=1, learning_rate=rate) for rate in (None, 0)
    )
    assert np.median(turned.best_fitness) < 1e-8
    assert np.median(fixed.best_fitness) > 1e-2


@pytest.mark.parametrize(("size", "d"), [(1, 1), (1, 3), (9, 1), (4, 4), (3, 7), (20, 13)])
@pytest.mark.parametrize("update", ["synchronous", "asynchronous"])
def test_a_replicate_is_the_single_run(size, d, update):
    options = dict(size=size, update=update, initial_velocity="random")
    runs = replicate(
        RotatedSwarm, problems.rosenbrock(d) if d > 1 else problems.sphere(1), 8, 3, 1, **options
    )
    alone = RotatedSwarm(runs.problem, seed=runs.seed_of(2), **options).run(8)
    np.testing.assert_array_equal(runs[2].particles.current_location, alone.particles.current_location)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("lower", "upper", "options"),
    [
        ([0, 1e20, 0], [1, 1e20, 1], {}),
        ([2, 2], [2, 2], {}),
        ([0, 0], [1, 1], {"initial_locations": [[0.5, 0.5]] * 4}),
        ([-8e307] * 2, [8e307] * 2, {}),
        ([0, 0], [1e-320, 1], {}),
        ([0, 0], [1, 1], {"w": 50, "boundary": "none"}),
    ],
    ids=["fixed axis", "all fixed", "collapsed", "huge", "tiny", "exploding"],
)
def test_the_axes_stay_orthonormal(lower, upper, options):
    swarm = RotatedSwarm(Problem(lambda x: -abs(x[0]), lower, upper), seed=1, **options)
    swarm.run(40)
    np.testing.assert_allclose(
        swarm.axes.directions @ swarm.axes.directions.T, np.eye(len(lower)), atol=1e-12
    )
    assert np.isfinite(swarm.particles.current_location).all()


def test_many_dimensions_build_no_covariance():
    swarm = RotatedSwarm(problems.sphere(50_000), 3, seed=1)
    swarm.step()
    assert swarm.axes.directions is None
    with pytest.raises(MemoryError, match="learning_rate=0"):
        RotatedSwarm(problems.sphere(50_000), 3, learning_rate=0.1)


@pytest.mark.parametrize("rate", [-0.1, 2, np.nan, "fast"])
def test_refuses_a_bad_learning_rate(rate):
    with pytest.raises((TypeError, ValueError), match="learning_rate"):
        RotatedSwarm(problems.sphere(2), learning_rate=rate)


@pytest.mark.parametrize("kind", [RotatedSwarm, ProbingSwarm])
@pytest.mark.parametrize("size", [None, 12])
def test_the_size_is_a_whole_number(kind, size):
    swarm = kind(problems.sphere(5), size)
    assert list(range(swarm.size)) == [particle.index for particle in swarm]
