"""A Jupyter server extension: the course's widgets are saved as their still pictures.

A widget dies with its kernel. Saved as it stands, it would read "model not found" the next day.
"""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
WAKE = "run this cell to make it live"  # in the plain text of each of our widgets, and of no other


def is_widget(output: dict[str, Any]) -> bool:
    """Whether a cell's output is one of our widgets, with its still."""
    data = output.get("data", {})
    return "image/png" in data and WAKE in "".join(data.get("text/plain", ""))


def keep_stills(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", ()):
        if "outputs" not in cell:
            continue
        # A finished progress bar is an output with nothing in it.
        cell["outputs"] = [each for each in cell["outputs"] if each.get("data") != {}]
        for output in filter(is_widget, cell["outputs"]):
            output["data"].pop(WIDGET_VIEW, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_stills)
