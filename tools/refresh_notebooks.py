"""Run lessons afresh and save them as they are committed: with pictures, and without widget state."""

import argparse
import base64
import os
import sys
import time
from collections import Counter
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from pso_edu.classroom.editions import cell_id
from pso_edu.engine.console import print_anything
from pso_edu.lessons import find_lessons, has_tag, read_notebook
from pso_edu.saving import WIDGET_VIEW

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def execute(notebook: NotebookNode, folder: Path) -> None:
    # With no folders to search, "python3" can only be the interpreter that runs this script.
    manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=600,
        record_timing=False,
        coalesce_streams=True,
        store_widget_state=False,
    )
    client.execute(cwd=str(folder), cleanup_kc=True, env=os.environ | {"TQDM_DISABLE": "1"})


def clean(notebook: NotebookNode) -> None:
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        seen[cell.source] += 1
        cell.id = cell_id(cell.source, seen[cell.source])
        cell.metadata = nbformat.from_dict({k: v for k, v in cell.metadata.items() if k in ("tags", "alt")})
        if cell.cell_type == "code" and has_tag(cell, "solution"):
            cell.metadata.update(collapsed=True, jupyter={"source_hidden": True, "outputs_hidden": True})
        elif has_tag(cell, "hide-input"):
            cell.metadata.update(jupyter={"source_hidden": True})
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET_VIEW, None)


def save_pictures(notebook: NotebookNode, name: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    outputs = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())]
    for number, picture in enumerate((data["image/png"] for data in outputs if "image/png" in data), start=1):
        (folder / f"{name}-{number:02}.png").write_bytes(base64.b64decode(picture))


def kernel_cpu_seconds() -> float:
    return os.times().children_user + os.times().children_system


def refresh(path: Path, pictures: Path | None) -> str:
    notebook = read_notebook(path)
    started, cpu_before = time.perf_counter(), kernel_cpu_seconds()
    execute(notebook, path.parent)
    elapsed, cpu = time.perf_counter() - started, kernel_cpu_seconds() - cpu_before
    clean(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    if pictures:
        save_pictures(notebook, path.stem, pictures)
    return f"{cpu:.1f} s of CPU, {elapsed:.1f} s in all, {path.stat().st_size / 1e6:.2f} MB"


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="a lesson's number, name or path (default: all)"
    )
    parser.add_argument("--pictures", type=Path, metavar="DIR", help="also write each PNG into this folder")
    options = parser.parse_args(arguments)
    try:
        paths = [Path(n) if Path(n).is_file() else find_lessons([n])[0] for n in options.names]
    except ValueError as error:
        parser.error(str(error))
    failed = False
    for path in paths or find_lessons():
        try:
            print(f"{path.name}: {refresh(path, options.pictures)}", flush=True)
        except CellExecutionError as error:
            print(f"{path.name} failed, and is left as it was.\n{error}", file=sys.stderr)
            failed = True
    return int(failed)


if __name__ == "__main__":
    print_anything()
    sys.exit(main())
