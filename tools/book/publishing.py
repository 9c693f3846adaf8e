"""Put a finished site in the place of the last one, and touch no file that a build did not write."""

import shutil
from contextlib import suppress
from pathlib import Path

LIST = ".book-files"


def check_destination(out: Path) -> None:
    if out.exists() and not out.is_dir():
        raise ValueError(f"{out} is a file; give a folder, new or existing")
    _refuse_to_overwrite(out, {"index.html"} - _written_before(out))


def publish(site: Path, out: Path) -> None:
    """The last build's files go, so that a students' site keeps nothing of one with solutions."""
    old, new = _written_before(out), _files_in(site)
    _refuse_to_overwrite(out, new - old)
    out.mkdir(parents=True, exist_ok=True)
    _note(out, old | new)  # first, so that an interrupted copy is still known as ours
    for name in new:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(site / name, out / name)
    for name in old - new:
        (out / name).unlink()
        with suppress(OSError):
            (out / name).parent.rmdir()
    _note(out, new)


def _refuse_to_overwrite(out: Path, names: set[str]) -> None:
    if others := sorted(name for name in names if (out / name).exists()):
        raise ValueError(f"it would overwrite {out / others[0]}, which no build wrote; give another folder")


def _files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def _written_before(out: Path) -> set[str]:
    listed = (out / LIST).read_text("utf-8", "replace").splitlines() if (out / LIST).is_file() else []
    return _files_in(out).intersection(listed) if listed else set()


def _note(out: Path, names: set[str]) -> None:
    (out / LIST).write_text("".join(f"{name}\n" for name in sorted(names)), "utf-8")
