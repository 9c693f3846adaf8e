"""A Sphinx extension: the docstrings are written for `help`, as plain text with code in backticks."""

import re
from typing import Any

from sphinx.application import Sphinx

from pso_edu import Swarm

CODE_OR_SIGN = re.compile(r"(``.+?``|`[^`]+`)|([|*\\]|_\b)")
TERM = re.compile(r"(?m)^(\w[\w, ]*?) {2,}(?=\S)")


def as_restructured_text(docstring: str) -> str:
    paragraphs = []
    for paragraph in docstring.split("\n\n"):
        if not paragraph.startswith(">>>"):
            paragraph = CODE_OR_SIGN.sub(
                lambda found: rf"\ {found[1]}\ " if found[1] else "\\" + found[2], paragraph
            )
        if TERM.match(paragraph):  # a column of names beside a column of meanings
            paragraph = TERM.sub(r"`\1`\n    ", re.sub(r"\n +", " ", paragraph))
        paragraphs.append(paragraph)
    return "\n\n".join(paragraphs)


def _convert(_app: Sphinx, _kind: str, _name: str, _thing: Any, _options: Any, lines: list[str]) -> None:
    lines[:] = as_restructured_text("\n".join(lines)).split("\n")


def _shorten(_app: Sphinx, _kind: str, _name: str, thing: Any, *_: Any) -> tuple[str, None] | None:
    """A swarm's options are listed below it, with their defaults."""
    is_swarm = isinstance(thing, type) and issubclass(thing, Swarm)
    return ("(problem, size=None, **options)", None) if is_swarm else None


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _convert)
    app.connect("autodoc-process-signature", _shorten)
    return {"parallel_read_safe": True}
