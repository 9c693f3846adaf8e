"""Set the course up in .venv and open it in JupyterLab.

python3 start.py [OPTION ...]           options go to `pso-edu lab`, e.g. --no-browser --port 8890
python3 start.py update [DIR]           run `pso-edu update`; likewise copy and mark
python3 start.py --install              only install: copy no lesson, and open nothing
python3 start.py --book [OPTION ...]    build the static site into build/book; --no-solutions, --out DIR
python3 start.py --test [OPTION ...]    run the tests instead; options go to pytest, e.g. -k 03
"""

# Any Python must be able to parse this file and reach the message below: no f-strings, no annotations.
import sys

if sys.version_info < (3, 11):
    sys.exit(
        "This course needs Python 3.11 or newer, and this is Python {}.{}.\n"
        "Install a newer one from https://www.python.org/downloads/ and run start.py with it.".format(
            *sys.version_info[:2]
        )
    )

import hashlib
import os
import shutil
import signal
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = ENVIRONMENT / "pso-edu-setup.txt"
UNFINISHED = b"unfinished"
EXTRAS = ("test", "book")  # each is installed by the option of its name
THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def succeeds(*command):
    # type: (*str | Path) -> bool
    try:
        return subprocess.call(command, cwd=ROOT) == 0
    except OSError:
        return False


def environment_meets(condition):
    # type: (str) -> bool
    return succeeds(PYTHON, "-c", "import importlib.util, sys; sys.exit(not ({}))".format(condition))


def runs_in_environment():
    # type: () -> bool
    return Path(sys.prefix).resolve() == ENVIRONMENT.resolve()


def make_environment():
    # type: () -> None
    python = os.path.realpath(sys.executable)  # and not a link to it that is about to be deleted
    ENVIRONMENT.mkdir(exist_ok=True)
    STAMP.write_bytes(UNFINISHED)  # written first and never removed, so that any interruption shows
    for leftover in set(ENVIRONMENT.iterdir()) - {STAMP}:
        if leftover.is_dir() and not leftover.is_symlink():
            shutil.rmtree(leftover)
        else:
            leftover.unlink()
    if not succeeds(python, "-m", "venv", ENVIRONMENT):
        sys.exit("Python could not make .venv. On Debian or Ubuntu: sudo apt install python3-venv")


def note_of(extra):
    # type: (str) -> bytes
    return " with the {} tools".format(extra).encode()


def set_up(extras):
    # type: (list[str]) -> None
    """Install the project, unless that was done for this folder and this list of packages."""
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest().encode()
    found = STAMP.read_bytes() if STAMP.exists() else b""
    usable = found != UNFINISHED and environment_meets("sys.version_info >= (3, 11)")
    is_current = (
        usable and found.startswith(wanted) and environment_meets("importlib.util.find_spec('jupyterlab')")
    )
    lacking = [extra for extra in extras if not (is_current and note_of(extra) in found)]
    if is_current and not lacking:
        return
    print("Installing the course into .venv. This needs the network, and takes a few minutes once.")
    sys.stdout.flush()
    install = ["--editable", ".[{}]".format(",".join(lacking)) if lacking else "."]
    if not usable and runs_in_environment():  # it cannot be deleted, so mend any half-installed package
        install.insert(0, "--force-reinstall")
    elif not usable:
        make_environment()
    if not environment_meets("importlib.util.find_spec('pip')"):
        succeeds(PYTHON, "-m", "ensurepip")
    if not succeeds(PYTHON, "-m", "pip", "install", "--disable-pip-version-check", *install):
        sys.exit("The install failed: see pip's message above, and docs/troubleshooting.md. Then try again.")
    STAMP.write_bytes((found if is_current else wanted) + b"".join(map(note_of, lacking)))


def hand_over(arguments):
    # type: (list[str]) -> int
    """Run the environment's Python in this program's place, so that Ctrl-C reaches only that."""
    os.chdir(ROOT)
    os.environ["PATH"] = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    command = [str(PYTHON)] + arguments
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(options):
    # type: (list[str]) -> int
    if options in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    try:
        set_up([extra for extra in EXTRAS if "--" + extra in options])
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command again to finish the install.")
    except OSError as error:
        sys.exit("Could not set up .venv: {}\nSee docs/troubleshooting.md.".format(error))
    if "--install" in options:
        print("The course is installed. To begin, run start.py again without --install.")
        return 0
    if options[:1] in (["copy"], ["update"], ["mark"]) and not (ROOT / options[0]).is_dir():
        return hand_over(["-m", "pso_edu"] + options)
    others = [option for option in options if option not in ("--test", "--book")]
    if "--test" in options:
        os.environ.update(dict.fromkeys(THREAD_SETTINGS, "1"))
        return hand_over(["-m", "pytest", "-n", "2", "-ra"] + others)
    return hand_over((["tools/build_book.py"] if "--book" in options else ["-m", "pso_edu", "lab"]) + others)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
