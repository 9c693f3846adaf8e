"""A folder of copies. It remembers its edition, its lessons, and each lesson as it was handed out."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode

from pso_edu import lessons

from .editions import earlier, fingerprint, installed
from .files import create_file, notebook_bytes, parse_notebook, replace_file
from .matching import Match, match, recognise

MEMORY = ".pso-edu.json"


@dataclass
class Handout:
    folder: Path
    solutions: bool = True
    chosen: list[str] | None = None  # file names; None is every lesson, later ones too
    handed_out: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def at(cls, folder: str | Path) -> "Handout":
        folder = Path(folder).expanduser()
        if folder.exists() and not folder.is_dir():
            raise ValueError(f"{folder} is a file; give a folder, new or existing")
        if folder.resolve() == lessons.lessons_folder():
            raise ValueError(f"{folder} holds the original lessons; give another folder, such as my_lessons")
        try:
            said = json.loads((folder / MEMORY).read_bytes())
            chosen = None if said["lessons"] is None else list(said["lessons"])
            return cls(folder, bool(said["solutions"]), chosen, dict(said["handed_out"]))
        except (OSError, ValueError, KeyError, TypeError):
            return cls(folder)._inferred()

    def _inferred(self) -> "Handout":
        """A folder from the first edition has no memory, and a download may have lost it."""
        present = self.present()
        if present and not any(
            len(each.keys() - present) <= len(each) // 8 for each in (installed(), *earlier())
        ):
            self.chosen = present
        self.solutions = all(self.has_solutions(name) is not False for name in present)
        return self

    def save(self) -> None:
        said = {"solutions": self.solutions, "lessons": self.chosen, "handed_out": self.handed_out}
        data = json.dumps(said).encode()
        if not (path := self.folder / MEMORY).is_file() or path.read_bytes() != data:
            replace_file(path, data)

    def present(self) -> list[str]:
        return [path.name for path in lessons.find_lessons() if (self.folder / path.name).exists()]

    def names(self) -> list[str]:
        """The lessons that the folder should hold."""
        return [p.name for p in lessons.find_lessons() if self.chosen is None or p.name in self.chosen]

    def choose(self, names: Iterable[str]) -> None:
        if self.chosen is not None:
            self.chosen = sorted({*self.chosen, *names})

    def read(self, name: str) -> NotebookNode:
        return parse_notebook((self.folder / name).read_bytes())

    def has_solutions(self, name: str) -> bool | None:
        try:
            cells = self.read(name).cells
        except (OSError, ValueError):
            return None
        return any(lessons.has_tag(cell, "solution") or "with solution():" in cell.source for cell in cells)

    def fresh(self, name: str, solutions: bool) -> NotebookNode:
        """The installed lesson as this folder gets it: a link to a lesson that it lacks is plain text."""
        notebook = lessons.read_notebook(lessons.lessons_folder() / name)
        notebook = notebook if solutions else lessons.student_edition(notebook)
        lacking = {path.name for path in lessons.find_lessons()} - {*self.names(), *self.present()}
        for cell in notebook.cells:
            cell.source = lessons.LESSON_LINK.sub(lambda m: m[1] if m[2] in lacking else m[0], cell.source)
        return notebook

    def note(self, name: str) -> None:
        self.handed_out[name] = [part.fingerprint for part in installed()[name].parts]

    def add(self, name: str) -> bool:
        """Copy a lesson in, unless there is a file of its name."""
        path = self.folder / name
        added = not path.exists() and create_file(path, notebook_bytes(self.fresh(name, self.solutions)))
        if added:
            self.note(name)
        return added

    def survey(self, name: str) -> "Copy":
        """Raises ValueError if the file is not that lesson."""
        notebook = self.read(name)
        edition = recognise(notebook, name)
        if edition is None:
            raise ValueError("it has nothing in common with the lesson of that name")
        today = [part.fingerprint for part in installed()[name].parts]
        matches = match(notebook, edition, self.handed_out.get(name, ()))
        outdated = (
            self.handed_out.get(name, today) != today
            or edition.fingerprints != set(today)
            or any(not each.is_own and not each.part for each in matches)
        )
        kept = {fingerprint(cell.source) for cell in notebook.cells}
        cut = any(part.role != "solution" and part.fingerprint not in kept for part in edition.parts)
        edited = any(each.is_own for each in matches) or (cut and not outdated)
        return Copy(name, edition.answers, matches, outdated, edited)


@dataclass
class Copy:
    name: str
    answers: dict[str, str]  # of its edition
    matches: list[Match]
    outdated: bool
    edited: bool
