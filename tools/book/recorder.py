"""Run one lesson, and record each of its widgets at every setting that the book offers.

It runs in a process of its own: python -m tools.book.recorder LESSON FOLDER
"""

import io
import json
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import ipywidgets as widgets
import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from nbformat import NotebookNode
from PIL import Image

from pso_edu.display import COLOURS, Panel
from pso_edu.display.landscape import Landscape
from pso_edu.display.lessons.fog import FOG, FogMap
from pso_edu.display.player import Playground
from pso_edu.display.still import still_of
from pso_edu.lessons import find_lessons, read_notebook, student_edition
from pso_edu.saving import is_widget
from tools.book.files import as_script, store, store_picture
from tools.book.packing import pack_run
from tools.book.plans import SETTINGS, Plan, tables_of

INDEX = "widgets.json"
FOG_STEP = 0.05  # about a pixel and a half of the map


def record_lesson(lesson: str, folder: Path) -> None:
    cells = student_edition(read_notebook(find_lessons([lesson])[0])).cells
    places = [place for place, cell in enumerate(cells) if any(map(is_widget, cell.get("outputs", ())))]
    tables = tables_of(lesson)
    if len(tables) != len(places):
        sys.exit(f"It has {len(places)} widgets, but {SETTINGS.name} has {len(tables)} [[{lesson}]] tables.")
    shell: Any = InteractiveShell.instance(ipython_dir=".", user_ns={})
    for formatter in ("ipython_display_formatter", "mimebundle_formatter"):
        getattr(shell.display_formatter, formatter).enabled = False  # the stills are saved already
    records: list[dict[str, Any]] = []

    def run(cell: NotebookNode) -> Any:
        outcome = shell.run_cell(cell.source)
        outcome.raise_error()
        return outcome.result

    for place, cell in enumerate(cells[: places[-1] + 1]):
        if place in places:
            try:
                records.append(record_widget(partial(run, cell), tables[len(records)], folder))
            except ValueError as error:
                sys.exit(f"Widget {len(records) + 1}: {error}")
        elif cell.cell_type == "code":
            run(cell)
    (folder / INDEX).write_text(json.dumps(records), "utf-8")


def record_widget(make: Callable[[], Any], table: dict[str, Any], folder: Path) -> dict[str, Any]:
    """What static/widgets.js needs to stand in for the panel. The files that it names go into `folder`."""
    panel: Any = make()
    if not isinstance(panel, Panel):
        raise ValueError("a widget must be the last line of its cell")
    if isinstance(panel, FogMap):
        return _record_fog(panel, folder)
    plan = Plan.of(panel.controls, table)
    record: dict[str, Any] = {
        "caption": panel.caption,
        "controls": [control.description for control in panel.controls.values()],
        "opening": next(iter(plan.values)),
        "rows": plan.rows,
        "sliders": plan.sliders,
    }
    if isinstance(panel, Playground):
        moment = {"frame": panel.player.frame, "picked": panel.player.picked}
        still = still_of(panel.recording, Landscape.of(panel.recording.problem), **moment)
        record |= {"kind": "playground", "still": store_picture(folder, still), **moment}
    elif max(plan.seeds.values()) > 1:
        raise ValueError("only a playground has seeds")
    views: dict[str, list[dict[str, Any]]] = {}
    for reseeds in range(max(plan.seeds.values())):
        if reseeds:
            panel.new_seed.click()
        for setting, values in plan.values.items():
            if reseeds < plan.seeds[setting]:
                panel = make() if table.get("afresh") and not isinstance(panel, Playground) else panel
                _set(panel, values)
                views.setdefault("|".join(setting), []).append(_view_of(panel, folder))
    if not isinstance(panel, Playground):
        record |= {"kind": "figure", "still": views["|".join(record["opening"])][0]["picture"]}
    return record | {"views": views}


def _set(panel: Panel, values: dict[str, Any]) -> None:
    """Move all the controls, and only then redraw: a setting on the way may be refused, or remembered."""
    with patch.object(panel, "refresh") as asked:
        for name, control in panel.controls.items():
            setattr(control, "label" if isinstance(control, widgets.Dropdown) else "value", values[name])
    if asked.called:
        panel.refresh()
    if panel.message.startswith("⚠"):
        raise ValueError(f"it refuses {values}: {panel.message}")


def _view_of(panel: Any, folder: Path) -> dict[str, Any]:
    if not isinstance(panel, Playground):
        return {"picture": store_picture(folder, panel.figure.picture()), "message": panel.message}
    landscape = _store_landscape(folder, panel.player.landscape)
    arrows = [panel.recording.arrows(particle) for particle in range(panel.player.scene["rows"])]
    run = as_script(pack_run(panel.player.scene | {"problem_number": landscape}, arrows))
    return {"run": store(folder, run, ".js"), "message": panel.message}


@cache
def _store_landscape(folder: Path, png: bytes) -> str:
    Image.open(io.BytesIO(png)).save(webp := io.BytesIO(), "WEBP", lossless=True)
    return store(folder, as_script(webp.getvalue()), ".js")


def _record_fog(panel: FogMap, folder: Path) -> dict[str, Any]:
    """No page can call the objective, so it gets the cost at each point of a fine grid."""
    problem = panel.problem
    ends = np.ceil(problem.lower / FOG_STEP), np.floor(problem.upper / FOG_STEP)
    x, y = (FOG_STEP * np.arange(first, last + 1) for first, last in zip(*ends, strict=True))
    costs = problem(np.stack(np.meshgrid(x, y), axis=-1))
    return {
        "kind": "fog",
        "caption": panel.caption,
        "still": store_picture(folder, panel.figure.picture()),
        "ground": _store_landscape(folder, Landscape.of(problem).png()),
        "lower": problem.lower.tolist(),
        "upper": problem.upper.tolist(),
        "optimum": np.asarray(problem.optimum_location).tolist(),
        "colours": {**COLOURS, "fog": FOG},
        "axes": [x.round(6).tolist(), y.round(6).tolist()],
        "costs": costs.round(1).tolist(),
    }


if __name__ == "__main__":
    record_lesson(sys.argv[1], Path(sys.argv[2]))
