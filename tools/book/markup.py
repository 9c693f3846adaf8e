"""Pieces of HTML for pictures and widgets. Text from a lesson is escaped here."""

import json
from collections.abc import Mapping
from html import escape
from typing import Any

from pso_edu.display.lettering import FORMULA

MEDIA = "media"


def image(picture: Mapping[str, Any], alt: str, media: str) -> str:
    return (
        f'<img src="{media}{picture["src"]}" width="{picture["width"]}" height="{picture["height"]}" '
        f'alt="{escape(alt)}" loading="lazy">'
    )


def figure(picture: Mapping[str, Any], caption: str, media: str) -> str:
    """The caption is drawn in the picture, where a phone makes it tiny, so a phone also gets it as text."""
    typeset = FORMULA.sub(lambda maths: rf'<span class="math">\({maths[0][1:-1]}\)</span>', escape(caption))
    return (
        f'<figure class="pso-figure"><a href="{media}{picture["src"]}" class="pso-enlarges" title="Enlarge">'
        f'{image(picture, caption, media)}</a><figcaption aria-hidden="true">{typeset}</figcaption></figure>'
    )


def widget(record: Mapping[str, Any], media: str) -> str:
    """The still stays only if the page's scripts do not run."""
    data = json.dumps({**record, "media": media}, separators=(",", ":")).replace("<", r"\u003c")
    alt = record["caption"] or "A picture that follows its controls."
    return (
        f'<div class="pso-widget"><script type="application/json">{data}</script>'
        f"{image(record['still'], alt, media)}</div>"
    )
