"""A playground's run in a small file, which static/runs.js unpacks.

Each coordinate keeps the first three bytes of its double: the whole range, and about four digits. Locations
are measured from the swarm's best, so that those digits are still enough when the swarm has collapsed.
"""

import base64
import gzip
import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pso_edu.display.player import FAR
from pso_edu.display.recording import Arrow

# An own best is nearly always one of these. Real coordinates are never infinite, since they stop at FAR.
AS_BEFORE, WHERE_IT_IS = -np.inf, np.inf


def pack_run(scene: Mapping[str, Any], arrows: Sequence[Sequence[Arrow]]) -> bytes:
    """The player's `scene`, and the arrows of each particle."""
    bests = np.nan_to_num(np.frombuffer(scene["bests"], "<f8")).reshape(-1, 1, 2)
    locations, own_bests, moves = (
        np.frombuffer(scene[name], "<f8").reshape(len(bests), -1, 2)
        for name in ("locations", "own_bests", "moves")
    )
    memories = np.where(own_bests == locations, WHERE_IT_IS, own_bests - bests)
    memories[1:][own_bests[1:] == own_bests[:-1]] = AS_BEFORE
    vectors = [np.clip(arrow.vectors, -FAR, FAR) for each in arrows for arrow in each]
    header = {
        "scene": {name: scene[name] for name in scene if name not in ("locations", "own_bests", "moves")},
        "arrows": [[{"label": arrow.label, "colour": arrow.colour} for arrow in each] for each in arrows],
    }
    text = json.dumps(header, default=lambda raw: {"base64": base64.b64encode(raw).decode()})
    numbers = np.concatenate([array.ravel() for array in (memories, locations - bests, moves, *vectors)])
    return gzip.compress(text.encode() + b"\n" + _three_bytes_each(numbers), mtime=0)


def _three_bytes_each(numbers: NDArray[np.float64]) -> bytes:
    """Rounded to nearest. All the first bytes come first, and so on, which compresses best."""
    bits = np.where(np.isnan(numbers), np.nan, numbers).view(np.uint64) + np.uint64(1 << 39)
    return bits.astype(">u8").view(np.uint8).reshape(-1, 8)[:, :3].T.tobytes()
