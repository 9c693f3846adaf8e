"""The built book, read from its files."""

import functools
import re
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import nbformat
import pytest

import pso_edu
from pso_edu.classroom.handout import Handout
from pso_edu.lessons import find_lessons, has_tag, read_notebook
from tools import build_book

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("book")]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.ids, self.links, self.alts = html, set(), [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.ids.add(attributes.get("id"))
        self.links += [(tag, attributes[name]) for name in ("href", "src") if attributes.get(name)]
        self.alts += [attributes.get("alt")] * (tag == "img")


@functools.cache
def page_at(path):
    return Page(path.read_text("utf-8"))


def lesson_page(site, lesson):
    return page_at(site / "notebooks" / f"{lesson.stem}.html")


@pytest.mark.parametrize("edition", ["site", "students_site"])
def test_no_link_is_dead_and_only_a_readers_click_leaves_the_site(edition, request):
    site = request.getfixturevalue(edition)
    paths = list(site.rglob("*.html"))
    assert len(paths) > len(find_lessons())
    for path in paths:
        for tag, link in page_at(path).links:
            url = urlsplit(link)
            if url.netloc:
                assert tag == "a", (path.name, link)
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            assert target.is_file() and target.is_relative_to(site), (path.name, link)
            assert not url.fragment or unquote(url.fragment) in page_at(target).ids, (path.name, link)
        for name in re.findall(r'"(?:run|src|ground)":"(.*?)"', page_at(path).html):
            assert (site / "media" / name).is_file(), path.name


def test_the_site_is_under_40_mb(site):
    assert sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) < 40e6


def test_every_picture_is_there_with_its_alt_text(site):
    for lesson in find_lessons():
        outputs = [output for cell in read_notebook(lesson).cells for output in cell.get("outputs", ())]
        alts = [
            output.metadata["image/png"]["alt"] for output in outputs if "image/png" in output.get("data", {})
        ]
        assert lesson_page(site, lesson).alts == alts, lesson.name
    assert all(alt for path in site.rglob("*.html") for alt in page_at(path).alts)


def test_every_formula_is_read_as_one(site):
    for lesson in find_lessons():
        article = re.search(r"(?s)<article.*</article>", lesson_page(site, lesson).html)[0]
        assert "$" not in re.sub(r"(?s)<(pre|code|script)\b.*?</\1>|<[^>]*>", "", article), lesson.name


def test_the_students_site_holds_no_solution(site, students_site):
    def text_of(folder):
        return "".join(
            p.read_text("utf-8") for p in folder.rglob("*") if p.suffix in (".html", ".ipynb", ".txt")
        )

    full, students = text_of(site / "notebooks"), text_of(students_site / "notebooks")
    for words in ("<summary>Worked solution", "with solution():", "Result, and what it means"):
        assert words in full and words not in students
    answer = "1,220"  # to exercise 00.1
    assert answer in text_of(site) and answer not in text_of(students_site)


@pytest.mark.parametrize("edition", ["site", "students_site"])
def test_a_download_is_the_lesson_as_the_course_knows_it(edition, request):
    site = request.getfixturevalue(edition)
    for lesson in find_lessons():
        assert ("a", lesson.name) in lesson_page(site, lesson).links
        nbformat.validate(download := read_notebook(site / "notebooks" / lesson.name))
        assert any(has_tag(cell, "solution") for cell in download.cells) == (edition == "site")
        copy = Handout(site / "notebooks").survey(lesson.name)
        assert not copy.outdated and not copy.edited


def test_the_reference_has_every_public_name(site):
    ids = set().union(*(page_at(path).ids for path in (site / "reference").glob("*.html")))
    assert [name for name in pso_edu.__all__ if not {f"pso_edu.{name}", f"module-pso_edu.{name}"} & ids] == []


def test_a_warning_fails_the_build_and_writes_nothing(tmp_path, monkeypatch, capfd):
    def write_sources(folder, *_, **__):
        folder.mkdir()
        (folder / "conf.py").write_text("")
        (folder / "index.rst").write_text(":doc:`nowhere`")

    monkeypatch.setattr(build_book, "recordings", dict)
    monkeypatch.setattr(build_book, "write_sources", write_sources)
    assert build_book.main(["--out", str(tmp_path / "book")]) == 1
    assert "nowhere" in capfd.readouterr().err and not (tmp_path / "book").exists()


def test_formulas_part_only_at_their_outermost_gaps():
    from tools.book.equations import side_by_side

    whole = r"\left(a \qquad b\right) \leftarrow \{ \begin{cases} c \qquad d \end{cases}"
    assert side_by_side(rf"x = 1, \qquad {whole}") == ["x = 1,", whole]
