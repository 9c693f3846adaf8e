"""A lesson as a page: its solutions folded, its widgets live, and nothing that asks for a kernel."""

import base64
import io
import re
import textwrap
from collections.abc import Iterable, Iterator
from copy import deepcopy
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, v4
from PIL import Image

from pso_edu.lessons import has_tag
from pso_edu.saving import is_widget
from tools.book import markup
from tools.book.files import store_picture

MEDIA = f"../{markup.MEDIA}/"
NOTICE = """<div class="pso-notice">

On this page the cells have already been run. The pictures are live, but most have buttons in place of
sliders, for the settings that the text asks you to try. Where your own code would fly, a stand-in does.
To change the code, or have your answers checked,
<a href="{name}" download>download the notebook</a> and [install the course](../index.md#do-the-exercises).

</div>"""
ONLY_IN_JUPYTER = re.compile(r"\n*\*\*To run a cell,\*\*.*")
STAND_IN = re.compile(r"This is a stand-in\. Write (Exercise \S+), then run this cell again to see your own")
COLUMNS = re.compile(r"\S {2,}\S")


def for_download(lesson: NotebookNode) -> NotebookNode:
    """Without its outputs, which the page has already, and which would add a quarter to the site."""
    notebook = deepcopy(lesson)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
    return notebook


def as_page(lesson: NotebookNode, name: str, records: Iterable[dict[str, Any]], media: Path) -> NotebookNode:
    """`records` are the lesson's widgets, in order. Its pictures are written into `media`."""
    page, widgets = deepcopy(lesson), iter(records)
    page.cells = [_on_the_page(cell, widgets, media) for cell in page.cells if not has_tag(cell, "written")]
    page.cells.insert(1, v4.new_markdown_cell(NOTICE.format(name=name)))
    return page


def _on_the_page(cell: NotebookNode, widgets: Iterator[dict[str, Any]], media: Path) -> NotebookNode:
    if cell.cell_type == "markdown":
        return v4.new_markdown_cell(ONLY_IN_JUPYTER.sub("", cell.source))
    if has_tag(cell, "solution"):
        return v4.new_markdown_cell(_folded_solution(cell.source))
    if has_tag(cell, "check") or cell.source.startswith("tally("):
        cell.outputs = []  # they say only that nothing has been answered
    cell.outputs = [_output(output, widgets, media) for output in cell.outputs]
    if any(COLUMNS.search(output.get("text", "")) for output in cell.outputs):
        cell.metadata.setdefault("tags", []).append("columns")  # wrapping would scramble them
    return cell


def _folded_solution(source: str) -> str:
    body = textwrap.dedent(source.partition("\n")[2]).rpartition("\ncheck(")[0].strip()
    if not body:
        raise ValueError(f"a solution is one `with solution():` block that ends in its check; got\n{source}")
    return f"<details><summary>Worked solution</summary>\n\n````python\n{body}\n````\n\n</details>"


def _output(output: NotebookNode, widgets: Iterator[dict[str, Any]], media: Path) -> NotebookNode:
    if is_widget(output):
        return v4.new_output("display_data", {"text/html": markup.widget(next(widgets), MEDIA)})
    if png := output.get("data", {}).get("image/png"):
        picture = store_picture(media, Image.open(io.BytesIO(base64.b64decode(png))))
        caption = output.metadata.get("image/png", {}).get("alt") or "A figure, described below."
        return v4.new_output("display_data", {"text/html": markup.figure(picture, caption, MEDIA)})
    if "text" in output:
        output.text = STAND_IN.sub(r"This is a stand-in for your answer to \1", output.text)
    return output
