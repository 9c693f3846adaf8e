"""The course as a static site. docs/book.md is the guide."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
