"""Every lesson's recorded widgets. They take minutes, so they are kept until their inputs change."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.metadata import version
from pathlib import Path

from joblib import cpu_count
from tqdm import tqdm

from pso_edu.lessons import find_lessons, lesson_number, read_notebook
from tools.book import ROOT
from tools.book.plans import tables_of

CACHE = ROOT / "build" / "recordings"
RECORDER = [ROOT / "tools" / "book" / f"{name}.py" for name in ("recorder", "plans", "packing", "files")]
QUIET = {"MPLBACKEND": "Agg", "TQDM_DISABLE": "1", "OMP_NUM_THREADS": "1", "PYTHONUTF8": "1"}


def recordings() -> dict[Path, Path]:
    """For each lesson, the folder that tools.book.recorder has filled."""
    code = hashlib.sha256(repr([version(name) for name in ("numpy", "scipy", "matplotlib")]).encode())
    for path in [*sorted((ROOT / "pso_edu").rglob("*.py")), *RECORDER]:
        code.update(path.read_bytes())
    folders = {}
    for lesson in find_lessons():
        cells = [cell.source for cell in read_notebook(lesson).cells if cell.cell_type == "code"]
        inputs = code.copy()
        inputs.update(repr([cells, tables_of(lesson_number(lesson))]).encode())
        folders[lesson] = CACHE / f"{lesson.stem}-{inputs.hexdigest()[:12]}"
    CACHE.mkdir(parents=True, exist_ok=True)
    for stale in set(CACHE.glob("*-*")) - set(folders.values()):
        shutil.rmtree(stale, ignore_errors=True)
    if missing := [lesson for lesson, folder in folders.items() if not folder.exists()]:
        with ThreadPoolExecutor(min(cpu_count(), 8)) as pool:
            jobs = [pool.submit(_record, lesson, folders[lesson]) for lesson in missing]
            try:
                for job in tqdm(as_completed(jobs), "Recording the widgets", len(jobs), unit="lesson"):
                    job.result()
            finally:
                pool.shutdown(cancel_futures=True)
    return folders


def _record(lesson: Path, folder: Path) -> None:
    """The folder appears only when it is whole."""
    with tempfile.TemporaryDirectory(dir=CACHE, ignore_cleanup_errors=True) as scratch:
        unfinished = Path(scratch, "recorded")
        run = subprocess.run(
            [sys.executable, "-m", "tools.book.recorder", lesson_number(lesson), unfinished],
            cwd=scratch,
            env=os.environ | QUIET | {"PYTHONPATH": str(ROOT)},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        if run.returncode:
            raise ValueError(f"the widgets of {lesson.name} could not be recorded.\n{run.stderr.strip()}")
        if not folder.exists():  # another build may have been quicker
            unfinished.rename(folder)
