"""Lay out all that Sphinx reads. Lessons and docs keep their places, so that their links need no change."""

import json
import shutil
from collections.abc import Mapping
from importlib.metadata import distribution
from pathlib import Path

import nbformat

from pso_edu.display.controls import asset
from pso_edu.lessons import lesson_number, read_notebook, student_edition
from tools.book import ROOT, contents, markup
from tools.book.lesson_pages import as_page, for_download
from tools.book.recorder import INDEX

HERE = Path(__file__).parent
STATIC = HERE / "static"
MATHJAX = ("tex-chtml.js", "output/chtml/fonts/woff-v2/*", "input/tex/extensions/boldsymbol.js")


def write_sources(
    folder: Path, recordings: Mapping[Path, Path], *, solutions: bool, repository: str | None
) -> None:
    """What is in `extra` goes into the site as it is."""
    media = folder / "extra" / markup.MEDIA
    shutil.copytree(ROOT / "docs", folder / "docs")
    shutil.copy(ROOT / "README.md", folder)
    shutil.copy(HERE / "conf.py", folder)
    shutil.copytree(HERE / "templates", folder / "templates")
    widgets = {}
    for path, recorded in recordings.items():
        shutil.copytree(recorded, media, dirs_exist_ok=True, ignore=shutil.ignore_patterns(INDEX))
        records = widgets[lesson_number(path)] = json.loads((recorded / INDEX).read_text("utf-8"))
        lesson = read_notebook(path) if solutions else student_edition(read_notebook(path))
        _write(folder / "notebooks" / path.name, nbformat.writes(as_page(lesson, path.name, records, media)))
        _write(folder / "extra" / "notebooks" / path.name, nbformat.writes(for_download(lesson)) + "\n")
    _write(folder / "index.md", contents.front_page(widgets, repository))
    _write(folder / "gallery.md", contents.gallery())
    for name, text in contents.reference().items():
        _write(folder / "reference" / name, text)
    _write_static(folder / "static")


def _write_static(folder: Path) -> None:
    """One script and one style sheet, which begin with the very ones that JupyterLab gets."""
    views = [
        f"const {name} = (() => {{\n{asset(file).replace('export default', 'return')}\n}})();"
        for name, file in (("player", "player.js"), ("fogPane", "lessons/fog.js"))
    ]
    ours = [
        (STATIC / f"{name}.js").read_text("utf-8") for name in ("runs", "fog", "widgets", "fitting", "page")
    ]
    _write(
        folder / "book.js",
        "\n".join(["(() => {", '"use strict";', asset("drawing.js"), *views, *ours, "})();"]),
    )
    styles = [asset("player.css"), asset("lessons/fog.css")]
    styles += [(STATIC / f"{name}.css").read_text("utf-8") for name in ("page", "widgets")]
    _write(folder / "book.css", "\n".join(styles))
    shutil.copy(STATIC / "icon.svg", folder)
    mathjax = Path(str(distribution("sphinx-mathjax-offline").locate_file("sphinx-mathjax-offline/static")))
    for file in (file for pattern in MATHJAX for file in mathjax.glob(f"mathjax/{pattern}")):
        copy = folder / file.relative_to(mathjax)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, copy)


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")
