"""The front page, the gallery and the reference. Their facts are read from where the course keeps them."""

import re
from collections import defaultdict
from html import escape
from typing import Any

from pso_edu.lessons import LESSON_LINK, find_lessons, read_notebook
from pso_edu.reproductions.page import anchor
from tools.book import ROOT, markup

# Each module, and the names that it shares with one above it.
MODULES = {
    "pso_edu": "",
    "pso_edu.problems": "",
    "pso_edu.topologies": "",
    "pso_edu.limits": "",
    "pso_edu.schedules": "",
    "pso_edu.stopping": "",
    "pso_edu.presets": "",
    "pso_edu.theory": "",
    "pso_edu.experiments": "Runs, Study, check_swarm, compare, replicate, sweep",
    "pso_edu.display": "",
    "pso_edu.reproductions": "",
    "pso_edu.exercises": "",
    "pso_edu.lessons": "",
}
FRONT_SWARM = ("01d", "Rastrigin")  # lesson 00's would give away what is under its fog
FRONT = """# Particle swarm optimization

How a crowd of blind searchers finds the lowest point of a landscape, why it sometimes explodes, and what to
do about it. A course in {count} short lessons, for anyone with a little Python and first-year mathematics.

{swarm}

[Start with lesson 00](notebooks/{first}){{.pso-start}}

You can read every lesson and play every swarm here, with nothing installed.

## Pick a route

{routes}

## Do the exercises

The exercises run in JupyterLab, where they check themselves and your own code flies. You need Python 3.11 or
newer, and a copy of {repository}. In that folder:

{commands}

On Windows, type `py` for `python3`. If that fails, see [troubleshooting](docs/troubleshooting.md).
You work in a copy of the lessons, `my_lessons`, that is never overwritten.

## All the lessons

{parts}

The course also reruns what its sources claim: see [the gallery of their figures](gallery.md).
"""


def front_page(widgets: dict[str, list[dict[str, Any]]], repository: str | None) -> str:
    """`widgets` are the records of each lesson, by its number."""
    lesson, landscape = FRONT_SWARM
    swarm = widgets[lesson][0] | {"rows": [], "opening": [landscape], "plays": True}
    first, readme, parts = find_lessons()[0].name, (ROOT / "README.md").read_text("utf-8"), _parts()
    chapters = {"Start": [f"notebooks/{first}"]}
    chapters |= {part: [f"notebooks/{name}" for _, name in links] for part, links in parts.items()}
    chapters |= {"The published figures": ["gallery", "docs/verdicts.md", "docs/errata.md"]}
    manual = defaultdict(list, {"For learners": ["About the course <README>"]})
    for page, reader in re.findall(r"(?m)^\| \[.*?\]\((docs/\S+)\) \| (.*?) \|", readme):
        if page not in chapters["The published figures"]:
            manual[f"For {reader.lower()}"].append(page)
    chapters |= manual | {"Reference": ["reference/index"]}
    text = FRONT.format(
        count=len(find_lessons()),
        swarm=markup.widget(swarm, f"{markup.MEDIA}/"),
        first=first,
        repository=f'<a href="{escape(repository)}">the course’s folder</a>'
        if repository
        else "the course's folder, which whoever runs this site can give you",
        routes="\n".join(map(_with_links, re.findall(r'(?m)^- \*\*"I .*', _map()))),
        commands=re.findall(r"(?s)```sh\n.*?```", readme)[0],
        parts="\n\n".join(
            f"**{part}:** " + " · ".join(f"[{title}](notebooks/{name})" for title, name in links)
            for part, links in parts.items()
        ),
    )
    trees = (_toctree(pages, "hidden:", f"caption: {caption}") for caption, pages in chapters.items())
    return "\n".join([text, *trees])


def _map() -> str:
    return next(cell.source for cell in read_notebook(find_lessons()[0]).cells if "## The map" in cell.source)


def _parts() -> dict[str, list[tuple[str, str]]]:
    rows = re.findall(r"(?m)^\| \*\*(.*?)\*\* \|(.*)", _map())
    return {part: LESSON_LINK.findall(links) for part, links in rows}


def _with_links(route: str) -> str:
    return re.sub(
        r"\b\d\d[a-z]?\b",
        lambda number: f"[{number[0]}](notebooks/{find_lessons([number[0]])[0].name})",
        route,
    )


def _toctree(pages: list[str], *options: str) -> str:
    return "\n".join(["```{toctree}", *(f":{option}" for option in options), "", *pages, "```", ""])


def gallery() -> str:
    """Each figure of docs/verdicts.md, with only the verdicts on its claims."""
    opening, *sections = re.split(r"(?m)^## ", (ROOT / "docs" / "verdicts.md").read_text("utf-8"))
    _, count, *caveats = opening.partition("\n\n|")[0].split("\n\n")
    text = [
        "# Gallery",
        count,
        caveats[-1],
        "See [how a claim is judged](docs/verdicts.md#how-a-claim-is-judged).",
    ]
    for section in sections:
        title = section.partition("\n")[0]
        if picture := re.search(r"(?m)^!\[(.*)\]\((figures/\S+)\)$", section):
            claims = re.findall(r"(?m)^\*\*(.*)\*\*(.*)\n\n- Verdict: \*\*(.*?)\*\*", section)
            text += [f"## {title}", f"![{picture[1]}](docs/{picture[2]})", "{.pso-claims}"]
            text[-1] += "".join(
                f"\n- [{verdict}]{{.pso-verdict .pso-{verdict.split()[0]}}} {claim}{place}"
                for claim, place, verdict in claims
            )
            text.append(f"[The evidence, and how to rerun it](docs/verdicts.md#{anchor(title)})")
    return "\n\n".join(text) + "\n"


def reference() -> dict[str, str]:
    """A page for each public module, by file name."""
    lead = "# From the docstrings\n\nEach public name. [The API page](../docs/api.md) is the guide.\n\n"
    return {"index.md": lead + _toctree(list(MODULES), "maxdepth: 1")} | {
        f"{module}.rst": f"{module}\n{'=' * len(module)}\n\n.. automodule:: {module}\n"
        + f"   :exclude-members: {shared}\n" * bool(shared)
        for module, shared in MODULES.items()
    }
