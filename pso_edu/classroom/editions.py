"""Every edition of every lesson, as a list of parts, so that a copy can be known by its content.

Earlier editions are in earlier/, written by tools/freeze_edition.py. Their prose is only fingerprinted.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from nbformat import NotebookNode

from pso_edu import lessons

from .cell_code import checks_in
from .files import parse_notebook

EARLIER = Path(__file__).parent / "earlier"


def fingerprint(source: str) -> str:
    """The same for a cell in a handout as in the master, whatever an editor did to its white space."""
    text = lessons.SOLUTION_IMPORT.sub(r"\1", lessons.LESSON_LINK.sub(r"\1", source))
    return hashlib.sha256(re.sub(r"\s+", "", text).encode("utf-8", "replace")).hexdigest()[:10]


def cell_id(source: str, occurrence: int = 1) -> str:
    """The course's cells are named after their text, so one that has not been edited can prove it."""
    return hashlib.sha256(f"{occurrence} {source}".encode("utf-8", "replace")).hexdigest()[:8]


@dataclass(frozen=True)
class Part:
    """One cell of a lesson. Its role is text, code, exercise, check, solution or written."""

    cell_id: str
    fingerprint: str
    role: str
    exercise: str  # the id that a stub or a check belongs to
    code: str


@dataclass(frozen=True)
class Edition:
    name: str
    parts: tuple[Part, ...]
    is_installed: bool = False

    @property
    def number(self) -> str:
        return lessons.lesson_number(Path(self.name))

    @cached_property
    def answers(self) -> dict[str, str]:
        """What each exercise's check is given, such as `my_function`, by id and in order."""
        return dict(found for part in self.parts if part.role == "check" for found in checks_in(part.code))

    @cached_property
    def fingerprints(self) -> frozenset[str]:
        return frozenset(part.fingerprint for part in self.parts)


def parts_of(notebook: NotebookNode) -> tuple[Part, ...]:
    parts, exercise = [], ""
    for cell in reversed(notebook.cells):  # a stub belongs to the check that follows it
        tagged = (tag for tag in ("solution", "check", "exercise", "written") if lessons.has_tag(cell, tag))
        role = next(tagged, "code" if cell.cell_type == "code" else "text")
        exercise = checks_in(cell.source)[0][0] if role == "check" else exercise
        code = cell.source if role in ("code", "check", "exercise") else ""
        belongs_to = exercise if role in ("check", "exercise") else ""
        parts.append(Part(cell.id, fingerprint(cell.source), role, belongs_to, code))
    return tuple(reversed(parts))


def installed() -> dict[str, Edition]:
    """Today's lessons, by file name."""
    return {path.name: _installed(path, path.stat().st_mtime_ns) for path in lessons.find_lessons()}


@cache
def _installed(path: Path, _changed: int) -> Edition:
    return Edition(path.name, parts_of(parse_notebook(path.read_bytes())), is_installed=True)


@cache
def earlier() -> list[dict[str, Edition]]:
    """Each earlier release's lessons by file name, the newest release first."""
    releases = [json.loads(path.read_bytes()) for path in sorted(EARLIER.glob("*.json"), reverse=True)]
    return [
        {name: Edition(name, tuple(Part(*row) for row in rows)) for name, rows in release.items()}
        for release in releases
    ]
