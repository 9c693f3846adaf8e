"""The report as a page: what was reproduced, how it was judged, then each figure above its verdicts."""

import platform
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from typing import Any, NamedTuple

import pandas as pd

from . import criteria, span
from .criteria import CANNOT_TELL, DOES_NOT_HOLD, HOLDS
from .entry import Claim, Entry
from .span import DEPENDS, SIDES, Span

KINDS = {
    HOLDS: "Holds",
    DEPENDS: "Depends on a detail",
    CANNOT_TELL: "Cannot tell",
    DOES_NOT_HOLD: "Does not hold",
}


class Section(NamedTuple):
    """What the page needs of one figure."""

    span: Span
    caption: str
    details: Mapping[str, Sequence[str]]
    pictures: Sequence[str]  # the files of the figure, and of its span if that was drawn


def page(sections: Sequence[Section], command: str, spanned: bool) -> str:
    packages = ("pso-edu", "numpy", "scipy", "pandas", "matplotlib")
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    partly = (
        "**Each figure was judged at one set-up, under the readings asked for.** The other details that its "
        "source leaves open can change a verdict; `--span` varies them too. More `--replicates` "
        "leave fewer claims unsettled."
    )
    rows = [
        [
            f"[{_heading(each.span.entry)}](#{anchor(each.span.entry.heading)})",
            *map(counts.__getitem__, KINDS),
        ]
        for each in sections
        if (counts := _count([each]))
    ]
    parts = [
        "# The published figures, rerun",
        _lead(sections),
        _against_the_programs(sections),
        partly * (not spanned),
        "We had the sources' text and captions, but not their plots. A verdict is about our rerun: a claim "
        "that fails here may have been true of the author's own runs. Questions of our own are marked, and "
        "not counted.",
        _table(["Figure", *KINDS.values()], rows) * bool(rows),
        f"Made by `{command}`, with Python {platform.python_version()}, {versions}.",
        "## How a claim is judged",
        criteria.METHOD,
        span.METHOD,
    ]
    stated: dict[str, Entry] = {}  # each assumption, and the first figure that made it
    for section in sections:
        parts += _section(section, stated)
    return "\n\n".join(filter(None, parts)) + "\n"


def _counted(sections: Iterable[Section]) -> list[tuple[str, set[str]]]:
    """For each claim of a source, its kind of verdict, and its verdicts at the single set-ups."""
    return [
        (DEPENDS if verdict.startswith(DEPENDS) else verdict, set(each.span.cases_of(claim)["verdict"]))
        for each in sections
        for claim, verdict in zip(each.span.entry.claims, each.span.verdicts()["verdict"], strict=True)
        if claim.place
    ]


def _count(sections: Iterable[Section]) -> Counter[str]:
    return Counter(kind for kind, _ in _counted(sections))


def _lead(sections: Sequence[Section]) -> str:
    claims, counts = _counted(sections), _count(sections)
    if not claims:
        return "The sources make no claim about these figures."
    leaning = sum(kind == CANNOT_TELL and HOLDS in found for kind, found in claims)
    reproduced = counts[HOLDS] + counts[DEPENDS] + leaning
    return (
        f"Of the sources' {len(claims)} claims, we reproduced {reproduced} in at least one reasonable "
        f"set-up: {counts[HOLDS]} in every one that we tried, {leaning} in all that gave an answer, and "
        f"{counts[DEPENDS]} depending on a detail that the source leaves open. "
        f"Of the rest, {counts[CANNOT_TELL] - leaning} never held but stayed unsettled in some set-up, and "
        f"{counts[DOES_NOT_HOLD]} failed in all."
    )


def _against_the_programs(sections: Sequence[Section]) -> str:
    """Where the programs settle every open detail themselves, a failure is no guess of ours."""
    numbers = dict.fromkeys(
        each.span.entry.heading.split()[-1]
        for each in sections
        for case in each.span.cases.itertuples()
        if case.value == "program" and case.verdict == DOES_NOT_HOLD and "caption" in case.place
    )
    said = "A third party's copy of Simon's programs settles those details. Run its way, these captions fail"
    return f"{said}: Figure{'s' * (len(numbers) > 1)} {', '.join(numbers)}." * bool(numbers)


def _section(section: Section, stated: dict[str, Entry]) -> list[str]:
    entry, (picture, *of_span) = section.span.entry, section.pictures
    earlier = {stated[each].name: stated[each] for each in entry.assumptions if each in stated}
    notes = [f"Assumptions as for [{other.heading}](#{anchor(other.heading)})." for other in earlier.values()]
    notes += [each for each in entry.assumptions if stated.setdefault(each, entry) is entry]
    if section.details:
        listed = (f"{name} ({', '.join(values)})" for name, values in section.details.items())
        notes.append(f"Open details: {'; '.join(listed)}.")
    verdicts = zip(entry.claims, section.span.verdicts().itertuples(), strict=True)
    return [
        f"## {_heading(entry)}",
        f"![{section.caption}]({picture})",
        *(f"![The verdict on each claim at each value of each open detail]({name})" for name in of_span),
        *(_claim(claim, row, section.span.cases_of(claim)) for claim, row in verdicts),
        f"Source: {entry.source}. To rerun it: `pso-edu figures {entry.name}`.",
        "\n".join(f"- {note}" for note in notes),
    ]


def _claim(claim: Claim, row: Any, cases: pd.DataFrame) -> str:
    """The evidence is given for the figure as drawn, and once for each other outcome of each detail."""
    drawn = cases[cases["drawn"]].iloc[:1]
    worth_showing = (cases["outcome"] != drawn["outcome"].iloc[0]) | (cases["detail"] == "reading")
    others = cases[worth_showing & ~cases["drawn"]].drop_duplicates(["detail", "outcome"])
    lines = [
        f"**{claim.says}** ({claim.place or 'a question of ours'})",
        "",
        f"- Verdict: **{row.verdict}**." + (f" {row.sides[0].upper()}{row.sides[1:]}." if row.sides else ""),
        f"- Criterion: {claim.criterion}",
    ]
    for case in pd.concat([drawn, others]).itertuples():
        if case.detail == "reading":
            label = "As printed" if case.value == "printed" else "As programmed"
        else:
            label = "As drawn" if case.drawn else f"With {case.detail} = {case.value}"
        lines.append(
            f"- {label} (*{SIDES[case.outcome]}*): {case.evidence}."
            if len(cases) > 1
            else f"- Evidence: {case.evidence}."
        )
    return "\n".join(lines)


def _heading(entry: Entry) -> str:
    return entry.heading[0].upper() + entry.heading[1:]


def anchor(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))
