"""Files named after their contents, so that equal ones are stored once and no browser keeps a stale one."""

import base64
import hashlib
import io
from pathlib import Path

from PIL import Image

from pso_edu.display.style import DPI, SCREEN_DPI


def store(folder: Path, data: bytes, suffix: str) -> str:
    name = hashlib.sha256(data).hexdigest()[:12] + suffix
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(data)
    return name


def as_script(data: bytes) -> bytes:
    """A page that was opened from a disk may not fetch a file, but it may load a script."""
    return b'document.currentScript.base64 = "' + base64.b64encode(data) + b'";\n'


def store_picture(folder: Path, picture: Image.Image) -> dict[str, str | int]:
    """As WebP, with or without loss, whichever is smaller. Returns what an `img` needs."""
    versions = []
    for options in ({"lossless": True}, {"quality": 75})[: 2 if picture.mode == "RGB" else 1]:
        picture.save(webp := io.BytesIO(), "WEBP", **options)
        versions.append(webp.getvalue())
    width, height = (round(side * SCREEN_DPI / DPI) for side in picture.size)
    return {"src": store(folder, min(versions, key=len), ".webp"), "width": width, "height": height}
