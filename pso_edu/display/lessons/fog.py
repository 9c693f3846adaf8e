"""Lesson 00: search a hidden landscape by hand."""

from functools import partial
from typing import Any

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets
from matplotlib.axes import Axes

from pso_edu import problems
from pso_edu.display.controls import asset, slider, toggle
from pso_edu.display.landscape import Landscape
from pso_edu.display.live import LiveFigure
from pso_edu.display.plots import draw_best, draw_particles
from pso_edu.display.style import COLOURS
from pso_edu.problem import Problem

__all__ = ["hidden_landscape", "search_by_clicking", "search_by_hand"]

FOG = "#E4E7EC"
Spot = tuple[float, float]


def hidden_landscape() -> Problem:
    """The ground under the fog. It is made here so that the lesson's code does not give the answer away."""
    return problems.rastrigin(2).shifted(to=[-2.6, 1.7])


class Pane(anywidget.AnyWidget):
    """Lies over the map, and sends each guess as a message, so that quick clicks are never merged."""

    _esm = asset("lessons/fog.js")
    _css = asset("lessons/fog.css")
    lower = traitlets.List(traitlets.Float()).tag(sync=True)
    upper = traitlets.List(traitlets.Float()).tag(sync=True)
    bounds = traitlets.List(traitlets.Float()).tag(sync=True)  # left, bottom, width, height, as shares


class FogMap(LiveFigure):
    """What `search_by_clicking` returns. `tried` holds the guesses so far."""

    def __init__(self, problem: Problem) -> None:
        landscape = Landscape.of(problem)
        self.problem = problem
        self.tried: list[Spot] = []
        self.pane = Pane(lower=problem.lower.tolist(), upper=problem.upper.tolist())
        super().__init__(
            lambda axes, lifted: _draw_search(axes, problem, landscape, self.tried, lifted),
            background=partial(_draw_fog, landscape),
            columns=2,
            height=4.0,
            lifted=toggle("lift the fog"),
            caption="A landscape in fog. The ring is your latest guess, and the star is your best.",
        )
        self.restart = widgets.Button(description="Start again")
        self.restart.on_click(self._forget)
        self.pane.on_msg(lambda _pane, message, _buffers: self.guess(*message["guess"]))
        self._bar.children = [*self._bar.children, self.restart]
        stack = widgets.Box([self.image, self.pane]).add_class("pso-fog-map")
        self.children = [stack if part is self.image else part for part in self.children]

    def guess(self, x1: float, x2: float) -> None:
        self.tried.append((x1, x2))
        self.refresh()

    def close(self) -> None:
        super().close()
        for part in (self.image, self.pane, self.restart):
            part.close()

    def _forget(self, _button: widgets.Button) -> None:
        self.tried.clear()
        self.refresh()

    def _update(self, /, **values: Any) -> str:
        message = super()._update(**values)
        self.pane.bounds = [float(share) for share in self.axes[0].get_position().bounds]
        return message


def search_by_clicking(problem: Problem) -> FogMap:
    """Each click on the map of a 2-D problem is one guess, and stays there with its cost."""
    return FogMap(problem)


def search_by_hand(problem: Problem) -> LiveFigure:
    """The same game, played with two sliders."""
    landscape = Landscape.of(problem)
    tried: list[Spot] = []

    def draw(axes: tuple[Axes, Axes], x1: float, x2: float, lifted: bool) -> str:
        if (x1, x2) not in tried:
            tried.append((x1, x2))
        return _draw_search(axes, problem, landscape, tried, lifted, tried.index((x1, x2)))

    x1, x2 = (
        slider(label, float(low), float(high), float(low + high) / 2, step=0.1)
        for label, low, high in zip(("across, x₁", "up, x₂"), problem.lower, problem.upper, strict=True)
    )
    x1.continuous_update = x2.continuous_update = False  # a guess for each release, not each point passed
    return LiveFigure(
        draw,
        background=partial(_draw_fog, landscape),
        columns=2,
        x1=x1,
        x2=x2,
        lifted=toggle("lift the fog"),
        caption="A landscape in fog. The ring is where you stand, and the star is your best guess.",
    )


def _draw_fog(landscape: Landscape, axes: tuple[Axes, Axes]) -> None:
    ground, history = axes
    ground.set(xlim=landscape.x[[0, -1]], ylim=landscape.y[[0, -1]], xlabel="$x_1$", ylabel="$x_2$")
    ground.set(facecolor=FOG, box_aspect=1)
    ground.grid(False)
    history.plot([], [], "o", ms=4, color=COLOURS["particle"], label="each guess")
    history.plot([], [], color=COLOURS["best"], label="best so far")
    history.set(ylim=(0, landscape.levels[-1]), xlabel="guess", ylabel="cost")
    history.locator_params(axis="x", integer=True)
    history.figure.legend(loc="outside upper right", ncols=2)


def _draw_search(
    axes: tuple[Axes, Axes],
    problem: Problem,
    landscape: Landscape,
    tried: list[Spot],
    lifted: bool,
    here: int = -1,
) -> str:
    ground, history = axes
    history.set_xlim(0, 20 * max(1, np.ceil(len(tried) / 20)) + 1)  # each change costs a whole redraw
    if lifted:
        landscape.draw(ground)
        ground.set_facecolor(FOG)
        if problem.optimum_location is not None:
            ground.plot(*problem.optimum_location, "x", ms=9, mew=2, color=COLOURS["particle"])
    revealed = " Paler ground is lower, and the cross is the true bottom." * lifted
    if not tried:
        if not lifted:
            ground.text(0.5, 0.6, "Click anywhere", ha="center", color="#555D6B", transform=ground.transAxes)
        return "No guesses yet." + revealed

    points = np.array(tried)
    costs = problem(points)
    draw_particles(ground, points)
    draw_best(ground, points[costs.argmin()])
    ground.plot(*points[here], "o", ms=16, mfc="none", mec=COLOURS["particle"])
    for point, cost in zip(points, costs, strict=True):
        crowd = (np.abs(points - point) < (problem.upper - problem.lower) / 12).all(axis=1)
        if cost == costs[crowd].min():  # in a crowd, only the best has room for its label
            ground.annotate(f"{cost:.0f}", point, xytext=(9, 5), textcoords="offset points", fontsize=9)
    count = np.arange(1, len(costs) + 1)
    history.plot(count, costs, "o", ms=4, color=COLOURS["particle"])
    history.plot(count, np.minimum.accumulate(costs), drawstyle="steps-post", color=COLOURS["best"])
    return f"Cost here: {costs[here]:.1f}. Guesses: {len(costs)}. Best so far: {costs.min():.1f}." + revealed
