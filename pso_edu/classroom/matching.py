"""Which lesson a notebook is, and which of its cells are the course's and which the learner's."""

from collections.abc import Collection
from dataclasses import dataclass

from nbformat import NotebookNode

from pso_edu.lessons import has_tag

from .cell_code import checks_in, defines, needs, only_checks
from .editions import Edition, Part, cell_id, earlier, fingerprint, installed

KEPT = "kept"  # tags a learner's cell that an update carried over


@dataclass
class Match:
    """A cell, and the place in the lesson that it has, if any."""

    cell: NotebookNode
    place: int | None = None
    part: Part | None = None
    is_own: bool = True  # written or edited by the learner

    @property
    def role(self) -> str:
        return self.part.role if self.part else ""


def recognise(notebook: NotebookNode, name: str | None = None) -> Edition | None:
    """The edition that shares most with the notebook, of any lesson or of the one with this file name."""
    cells = [cell for cell in notebook.cells if not has_tag(cell, KEPT)]
    prints = {fingerprint(cell.source) for cell in cells}
    ids = {cell.get("id") for cell in cells}
    checked = {found for cell in cells if cell.cell_type == "code" for found, _ in checks_in(cell.source)}

    def likeness(edition: Edition) -> int:
        shared = {p.fingerprint for p in edition.parts if p.fingerprint in prints or p.cell_id in ids}
        return len(shared) + 2 * len(checked & edition.answers.keys())

    editions = [each for release in (installed(), *earlier()) for each in release.values()]
    best = max((each for each in editions if name in (None, each.name)), key=likeness, default=None)
    return best if best and likeness(best) >= 2 else None


def match(notebook: NotebookNode, edition: Edition, handed_out: Collection[str] = ()) -> list[Match]:
    """`handed_out` has the fingerprints of a version of the lesson that the package no longer holds."""
    matches: list[Match] = []
    last = -1
    for cell in notebook.cells:
        if not cell.source.strip():
            continue
        found = Match(cell) if has_tag(cell, KEPT) else _place(cell, edition, last, handed_out)
        last = last if found.place is None else found.place
        matches.append(found)
    _find_strayed_answers(matches, edition)
    return matches


def _place(cell: NotebookNode, edition: Edition, last: int, handed_out: Collection[str]) -> Match:
    mark, is_code = fingerprint(cell.source), cell.cell_type == "code"
    places = sorted(enumerate(edition.parts), key=lambda item: item[0] <= last)  # later ones first
    for place, part in places:
        if part.fingerprint == mark:
            return Match(cell, place, part, is_own=False)
    if mark in handed_out or cell.get("id") == cell_id(cell.source):
        return Match(cell, is_own=False)
    checked = [found for found, _ in checks_in(cell.source)] if is_code and only_checks(cell.source) else []
    for fits in (
        lambda part: (
            part.cell_id == cell.get("id") and (part.role == "solution" or bool(part.code) == is_code)
        ),
        lambda part: part.role == "check" and [part.exercise] == checked,
        lambda part: part.role == "written" and has_tag(cell, "written"),
    ):
        for place, part in places:
            if fits(part):
                return Match(cell, place, part)
    return Match(cell)


def _find_strayed_answers(matches: list[Match], edition: Edition) -> None:
    """An answer whose cell has lost its id is the last cell of the learner's to define what is checked."""
    for place, part in enumerate(edition.parts):
        if part.role != "exercise" or any(each.place == place and each.is_own for each in matches):
            continue
        names = defines(part.code) & needs(edition.answers[part.exercise]) or defines(part.code)
        placed = [(i, each.place) for i, each in enumerate(matches) if each.place is not None]
        end = next((i for i, other in placed if other > place), len(matches))
        start = max((i for i, other in placed if other < place and i < end), default=0)
        free = [m for m in matches[start:end] if m.is_own and not m.part and m.cell.cell_type == "code"]
        fitting = [each for each in free if defines(each.cell.source) & names]
        tagged = [each for each in free if has_tag(each.cell, "exercise")]
        for found in (fitting or tagged)[-1:]:
            found.place, found.part = place, part
