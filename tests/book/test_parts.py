"""What goes into the book. None of this needs Sphinx or a browser."""

import gzip
import json
import re
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pso_edu import InertiaSwarm, problems
from pso_edu.display import LiveFigure, choice, playground, slider, toggle
from pso_edu.display.recording import Arrow
from pso_edu.lessons import find_lessons, has_tag, lesson_number, read_notebook
from pso_edu.saving import is_widget
from tools import build_book
from tools.book import ROOT, contents, markup
from tools.book.lesson_pages import as_page
from tools.book.packing import pack_run
from tools.book.plans import Plan, tables_of
from tools.book.publishing import LIST, publish
from tools.book.recorder import record_widget

STILL = {"src": "a.webp", "width": 1, "height": 1}


def controls():
    return {"w": slider("inertia", -1.0, 1.0, 0.7), "n": choice("size", [5, 9]), "on": toggle("walls")}


def test_a_row_is_a_button_for_each_value_with_the_other_controls_as_they_open():
    plan = Plan.of(controls(), {"buttons": [{"n": "9", "w": [-0.5, 1]}, {"on": True, "seeds": 3}]})
    assert plan.rows[0]["label"] == "inertia (with size: 9)"
    assert plan.rows[0]["buttons"] == [["−0.5", ("−0.5", "9", "off")], ["1", ("1", "9", "off")]]
    assert plan.rows[1]["buttons"] == [["walls: on", ("0.7", "5", "on")]]
    assert list(plan.seeds.values()) == [1, 1, 1, 3]


def test_sliders_need_every_combination():
    plan = Plan.of(controls(), {"sliders": {"w": [0, 0.7, 1], "n": ["5", "9"], "on": [False, True]}})
    assert len(plan.values) == 3 * 2 * 2


@pytest.mark.parametrize(
    "table, words",
    [
        ({"buttons": [{"c": 1}]}, "no control 'c'"),
        ({"buttons": [{"w": 1.5}]}, "cannot be set to 1.5"),
        ({"buttons": [{"w": "1"}]}, "cannot be set to '1'"),
        ({"buttons": [{"n": "7"}]}, "cannot be set to '7'"),
        ({"buttons": [{"w": [0], "n": ["5"]}]}, "varies one control"),
        ({"sliders": {"w": [0, 1]}}, "needs a notch at 0.7"),
        ({"button": []}, "got button"),
    ],
)
def test_a_setting_that_the_widget_cannot_take_is_refused(table, words):
    with pytest.raises(ValueError, match=words):
        Plan.of(controls(), table)


def test_a_figure_is_drawn_at_its_settings_and_at_none_on_the_way(tmp_path):
    drawn = []

    def draw(ax, a, b):
        drawn.append((a, b))
        return f"sum {a + b}"

    panel = LiveFigure(draw, a=slider("a", 0, 9, 1), b=slider("b", 0, 9, 2), height=1)
    record = record_widget(lambda: panel, {"buttons": [{"a": 5, "b": 6}]}, tmp_path)
    assert drawn == [(1, 2), (5, 6)]
    assert [views[0]["message"] for views in record["views"].values()] == ["sum 3", "sum 11"]


@pytest.mark.parametrize("afresh, last", [(False, "[1, 2, 3]"), (True, "[1, 3]")])
def test_a_figure_that_remembers_can_be_made_afresh_for_each_setting(tmp_path, afresh, last):
    def make():
        tried = []
        return LiveFigure(lambda ax, a: tried.append(a) or str(tried), a=slider("a", 0, 9, 1), height=1)

    record = record_widget(make, {"buttons": [{"a": [2, 3]}], "afresh": afresh}, tmp_path)
    assert record["views"]["3"][0]["message"] == last


def test_each_seed_and_setting_is_a_run_of_its_own(tmp_path):
    panel = playground(InertiaSwarm, problems.sphere(2), 4, size=slider("size", 2, 9, 3))
    views = record_widget(lambda: panel, {"buttons": [{"size": 5, "seeds": 2}]}, tmp_path)["views"]
    assert {size: len(each) for size, each in views.items()} == {"3": 1, "5": 2}
    assert len({view["run"] for each in views.values() for view in each}) == 3


@given(st.floats(-1e150, 1e150, allow_subnormal=False))
def test_a_packed_number_keeps_nearly_four_digits(number):
    scene = dict.fromkeys(("bests", "locations", "own_bests", "moves"), np.zeros(2).tobytes())
    packed = pack_run(scene, [[Arrow("a", "red", np.array([[0, number]]))]])
    planes = gzip.decompress(packed).partition(b"\n")[2]
    [got] = struct.unpack(">d", planes[7::8] + bytes(5))  # the last of eight numbers
    assert abs(got - number) <= 2**-13 * abs(number)


@pytest.mark.parametrize("path", find_lessons(), ids=lesson_number)
def test_each_widget_of_a_lesson_has_its_table(path):
    outputs = [output for cell in read_notebook(path).cells for output in cell.get("outputs", ())]
    assert len(tables_of(lesson_number(path))) == sum(map(is_widget, outputs))


def test_a_page_folds_its_solutions_and_asks_for_no_kernel(tmp_path):
    lesson = read_notebook(find_lessons(["00"])[0])
    page = as_page(lesson, "00.ipynb", [{"caption": "A swarm.", "still": STILL}] * 3, tmp_path)
    folds = [cell.source for cell in page.cells if "Worked solution" in cell.source]
    assert len(folds) == sum(cell.cell_type == "code" and has_tag(cell, "solution") for cell in lesson.cells)
    assert folds[0].startswith("<details") and "python\nguesses = 20 + 20 * 60\n`" in folds[0]
    assert not re.search("are stills|waiting for you|run this cell|not tried yet", json.dumps(page))


def test_a_caption_stays_text():
    caption = '"></script><b>$x<1$'
    for html in (markup.figure(STILL, caption, ""), markup.widget({"caption": caption, "still": STILL}, "")):
        assert "<b>" not in html and html.count("</script>") == html.count("<script")


def test_the_gallery_has_every_figure_and_every_verdict():
    verdicts, gallery = (ROOT / "docs" / "verdicts.md").read_text("utf-8"), contents.gallery()
    assert re.findall(r"\[([^\]]*)\]\{\.pso-verdict", gallery) == re.findall(
        r"Verdict: \*\*(.*?)\*\*", verdicts
    )
    pictures = [path.name for path in (ROOT / "docs" / "figures").glob("*.png") if "details" not in path.name]
    assert sorted(re.findall(r"docs/figures/(.*)\)", gallery)) == sorted(pictures)


def test_the_front_page_links_to_the_repository_that_it_is_given(capsys):
    widgets = {"01d": [{"caption": "A swarm.", "still": STILL}]}
    assert 'href="https://x.test/?a&amp;b"' in contents.front_page(widgets, "https://x.test/?a&b")
    assert build_book.main(["--repository", "x.test"]) == 1 and "https://" in capsys.readouterr().err


def site_of(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(folder.name)
    return folder


def test_a_build_replaces_the_last_one_and_nothing_else(tmp_path):
    out, outside = site_of(tmp_path / "out", "CNAME"), site_of(tmp_path, "notes.txt") / "notes.txt"
    publish(site_of(tmp_path / "full", "index.html", "answers/1.html"), out)
    (out / LIST).write_text((out / LIST).read_text() + "../notes.txt\n")
    publish(site_of(tmp_path / "students", "index.html"), out)
    assert sorted(path.name for path in out.iterdir()) == [LIST, "CNAME", "index.html"]
    assert (out / "index.html").read_text() == "students" and outside.exists()


def test_a_build_overwrites_no_file_of_somebody_elses(tmp_path, capsys):
    with pytest.raises(ValueError, match="gallery.html, which no build wrote"):
        publish(
            site_of(tmp_path / "new", "a.html", "gallery.html"), site_of(tmp_path / "mine", "gallery.html")
        )
    assert [path.name for path in (tmp_path / "mine").iterdir()] == ["gallery.html"]
    home = site_of(tmp_path / "home", "index.html")
    for out, words in ((home, "no build wrote"), (home / "index.html", "is a file")):
        assert build_book.main(["--out", str(out)]) == 1 and words in capsys.readouterr().err
