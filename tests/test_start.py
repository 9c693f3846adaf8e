"""start.py, with stand-ins for venv and pip. CI runs it for real."""

import ast
import importlib.util
import shutil
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[1]


def load_start(folder):
    spec = importlib.util.spec_from_file_location("start", shutil.copy(ROOT / "start.py", folder))
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def start(tmp_path):
    (tmp_path / "pyproject.toml").write_text("# one")
    start = load_start(tmp_path)
    start.steps, start.pip = [], lambda: True

    def succeeds(*command):
        if command[1] == "-c":
            return start.PYTHON.exists()
        start.steps.append(command[2])
        start.last = command
        start.PYTHON.parent.mkdir(exist_ok=True)
        start.PYTHON.touch()
        return command[2] == "venv" or start.pip()

    start.succeeds = succeeds
    start.hand_over = lambda arguments: arguments
    return start


def test_it_installs_once_and_again_only_when_the_packages_change(start):
    assert start.main(["--port", "1"]) == ["-m", "pso_edu", "lab", "--port", "1"]
    start.main([])
    assert start.steps == ["venv", "pip"]
    (start.ROOT / "pyproject.toml").write_text("# two")
    start.main([])
    assert start.steps == ["venv", "pip", "pip"]


def test_the_test_tools_come_only_with_the_tests(start, monkeypatch):
    monkeypatch.setattr("os.environ", {})
    assert start.main(["--install"]) == 0 and start.last[-1] == "."
    start.main(["--test"])
    assert start.last[-1] == ".[test]"
    assert start.main(["update", "mine"]) == ["-m", "pso_edu", "update", "mine"]
    start.main(["--test"])
    assert start.steps == ["venv", "pip", "pip"]


def test_the_book_tools_come_with_the_book_and_the_test_tools_stay(start, monkeypatch):
    monkeypatch.setattr("os.environ", {})
    start.main(["--test"])
    assert start.main(["--no-solutions", "--book"]) == ["tools/build_book.py", "--no-solutions"]
    assert start.last[-1] == ".[book]"
    start.main(["--test", "--book"])
    assert start.steps == ["venv", "pip", "pip"]
    (start.ROOT / "pyproject.toml").write_text("# two")
    start.main(["--test", "--book"])
    assert start.last[-1] == ".[test,book]"


def test_it_does_not_delete_the_python_that_runs_it(start, monkeypatch):
    start.PYTHON.parent.mkdir(parents=True)
    start.PYTHON.write_text("running")
    start.STAMP.write_bytes(start.UNFINISHED)
    monkeypatch.setattr("sys.prefix", str(start.ENVIRONMENT))
    start.main([])
    assert start.PYTHON.read_text() == "running" and "--force-reinstall" in start.last


def interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize("pip, words", [(interrupt, "Interrupted"), (lambda: False, "install failed")])
def test_an_unfinished_install_is_begun_afresh(start, pip, words):
    start.pip = pip
    with pytest.raises(SystemExit, match=words):
        start.main([])
    (start.ENVIRONMENT / "half a package").mkdir()
    start.pip = lambda: True
    start.main([])
    assert start.steps == ["venv", "pip"] * 2 and not (start.ENVIRONMENT / "half a package").exists()


def test_a_working_environment_made_by_someone_else_is_kept(start):
    start.PYTHON.parent.mkdir(parents=True)
    start.PYTHON.touch()
    start.main([])
    assert start.steps == ["pip"]


def test_the_tests_get_two_workers_one_thread_each_and_the_other_options(start, monkeypatch):
    monkeypatch.setattr("os.environ", {})
    assert start.main(["--test", "-k", "03"]) == ["-m", "pytest", "-n", "2", "-ra", "-k", "03"]
    assert start.os.environ["OPENBLAS_NUM_THREADS"] == "1"


def test_an_old_python_can_parse_it_and_is_told_what_to_do(tmp_path, monkeypatch):
    tree = ast.parse((ROOT / "start.py").read_text("ascii"), feature_version=(3, 4))
    assert not any(
        isinstance(node, ast.JoinedStr) or getattr(node, "returns", None) for node in ast.walk(tree)
    )
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="3.11 or newer.* is Python 3.8"):
        patch.setattr(sys, "version_info", (3, 8, 10))
        load_start(tmp_path)


def test_the_conda_environment_is_in_step_with_the_project():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    assert sorted(conda) == sorted(
        ["python" + project["requires-python"][1:], "pip", *project["dependencies"]]
    )
    assert pip == {"pip": ["-e ."]}
