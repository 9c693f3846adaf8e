"""Build the course as a static site, which any web server can serve as it is."""

import argparse
import re
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))  # so that it also runs as a plain script

from pso_edu.engine.console import print_anything
from tools.book import ROOT
from tools.book.publishing import check_destination, publish
from tools.book.recordings import recordings
from tools.book.sources import write_sources

# The theme copies these into every site, and no page of ours loads them.
UNUSED = ("**/*.map", "scripts/fontawesome.js", "**/fa-brands-*", "locales/**/*", "*webpack-macros.html")


def build_book(out: Path, *, solutions: bool = True, repository: str | None = None) -> None:
    """Raises ValueError, and leaves `out` as it was, if Sphinx gives so much as a warning."""
    check_destination(out)
    if repository is not None and not re.fullmatch(r"https?://\S+", repository):
        raise ValueError(f"--repository must be an address that starts with https://; got {repository!r}")
    if not all(map(find_spec, ("myst_nb", "sphinx_book_theme", "sphinx-mathjax-offline"))):
        raise ValueError('the book needs its tools: run `python3 start.py --book`, or pip install ".[book]"')
    with tempfile.TemporaryDirectory() as scratch:
        source, site = Path(scratch, "source"), Path(scratch, "site")
        write_sources(source, recordings(), solutions=solutions, repository=repository)
        print("Setting the pages", flush=True)
        sphinx = ["sphinx", "--fail-on-warning", "--quiet", "--doctree-dir", Path(scratch, "doctrees")]
        if subprocess.call([sys.executable, "-m", *map(str, sphinx), source, site], cwd=ROOT):
            raise ValueError("Sphinx found the faults above")
        for file in [
            file for pattern in UNUSED for file in (site / "_static").glob(pattern) if file.is_file()
        ]:
            file.unlink(missing_ok=True)
        publish(site, out)


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="start.py --book", description=__doc__)
    parser.add_argument(
        "--out", type=Path, metavar="DIR", default=ROOT / "build" / "book", help="default: build/book"
    )
    parser.add_argument("--no-solutions", action="store_true", help="the students' site")
    parser.add_argument("--repository", metavar="URL", help="where readers get the course, to install it")
    options = parser.parse_args(arguments)
    out = options.out.expanduser().resolve()
    try:
        build_book(out, solutions=not options.no_solutions, repository=options.repository)
    except (ValueError, OSError) as error:
        print(f"The book was not built: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nInterrupted. Run the same command again to go on.", file=sys.stderr)
        return 130
    print(f"The book is in {out}\nOpen {(out / 'index.html').as_uri()}, or copy the folder to a web server.")
    return 0


if __name__ == "__main__":
    print_anything()
    sys.exit(main())
