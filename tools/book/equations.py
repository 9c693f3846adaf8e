"""A Sphinx extension: formulas that stand side by side may go one below the other on a narrow screen."""

import re

from docutils import nodes
from sphinx.application import Sphinx

TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|[{}]")
DEPTH = {"{": 1, r"\left": 1, r"\begin": 1, "}": -1, r"\right": -1, r"\end": -1}


def side_by_side(latex: str) -> list[str]:
    r"""The parts between a formula's outermost \qquads."""
    parts, start, depth = [], 0, 0
    for token in TOKEN.finditer(latex):
        depth += DEPTH.get(token[0], 0)
        if token[0] == r"\qquad" and not depth:
            parts.append(latex[start : token.start()])
            start = token.end()
    return [part.strip() for part in (*parts, latex[start:]) if part.strip()]


def _split_equations(_app: Sphinx, page: nodes.document) -> None:
    for block in list(page.findall(nodes.math_block)):
        if len(parts := side_by_side(block.astext())) > 1:
            blocks = [nodes.math_block(part, part, **block.attributes) for part in parts]
            block.replace_self(nodes.container("", *blocks, classes=["pso-equations"]))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", _split_equations)
    return {"parallel_read_safe": True}
