"""The built book in Chromium. The `page` fixture also fails a test on any error or outside request."""

import base64
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from pso_edu import InertiaSwarm, problems
from pso_edu.display import playground
from pso_edu.display.lessons.fog import hidden_landscape
from pso_edu.lessons import find_lessons
from tools.book.packing import pack_run
from tools.book.sources import STATIC

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("book")]

START = "notebooks/00_start_here.html"
SETTLE = """async () => {
    for (const fold of document.querySelectorAll("article details")) fold.open = true;
    for (const image of document.images) image.loading = "eager";
    await Promise.allSettled([...document.images].map(image => image.decode()));
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    dispatchEvent(new Event("resize"));
}"""
LOOK = """() => {
    const all = selector => [...document.querySelectorAll(selector)];
    const screen = document.documentElement.clientWidth;
    const cut = each => each.getBoundingClientRect().right > screen
        || each.scrollWidth > each.clientWidth + 1;
    const faults = {
        broken: all("img").filter(image => !image.naturalWidth),
        untypeset: all(".math:not(:has(mjx-container)), mjx-merror, mjx-mtext[style*=red]"),
        cut: all("article :is(div.math, .pso-widget, p, pre):not(.tag_columns pre, table *)").filter(cut),
        long: all(".pso-too-wide"),
        dead: all(".pso-widget:not(:has(canvas, .pso-stage a img))"),
    };
    return Object.entries(faults)
        .flatMap(([fault, found]) => found.map(each => `${fault}: ${each.textContent.slice(0, 80)}`))
        .concat(document.documentElement.scrollWidth > screen ? ["the page scrolls sideways"] : []);
}"""
INK_AND_GROUND = r"""part => {
    const colour = (element, name) => getComputedStyle(element)[name].match(/[\d.]+/g).map(Number);
    let behind = part;
    while (colour(behind, "backgroundColor")[3] === 0) behind = behind.parentElement;
    return [colour(part, "color"), colour(behind, "backgroundColor")];
}"""
BYTES = "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0)"


def visit(page, path):
    page.goto(path)
    page.wait_for_function("!document.querySelector('.pso-widget:not([aria-busy=false], :has(.pso-fog))')")


def picture_of(widget):
    return widget.locator(".pso-map").evaluate("canvas => canvas.toDataURL()")


def press(widget, name):
    widget.get_by_role("button", name=name).first.click()
    expect(widget).to_have_attribute("aria-busy", "false")


def test_every_page_is_whole_on_a_phone_and_under_3_mb(page, site):
    page.set_viewport_size({"width": 360, "height": 740})
    faults = {}
    for path in (path.relative_to(site).as_posix() for path in sorted(site.rglob("*.html"))):
        visit(page, path)
        page.evaluate(SETTLE)
        faults[path] = page.evaluate(LOOK) + ["over 3 MB"] * (page.evaluate(BYTES) >= 3e6)
    assert len(faults) > len(find_lessons())
    assert {path: found for path, found in faults.items() if found} == {}


def test_every_button_shows_its_setting(page):
    press_all = """async widget => {
        for (const button of widget.querySelectorAll(".pso-row button[aria-pressed]")) {
            button.click();
            while (widget.ariaBusy === "true") await new Promise(requestAnimationFrame);
            if (button.ariaPressed !== "true" || widget.matches(".pso-stale")) return button.textContent;
        }
    }"""
    for lesson in find_lessons():
        visit(page, f"notebooks/{lesson.stem}.html")
        widgets = page.locator(".pso-widget").all()
        assert widgets and not any(widget.evaluate(press_all) for widget in widgets), lesson.name


@pytest.mark.parametrize("from_disk", [False, True])
def test_a_swarm_plays_and_can_be_scrubbed_and_picked(page, site, from_disk):
    visit(page, (site / START).as_uri() if from_disk else START)
    widget = page.locator(".pso-widget").nth(1)
    before = picture_of(widget)
    press(widget, "Play")
    expect(widget.locator(".pso-generation")).to_have_text(re.compile(r"generation [3-9] of"))
    press(widget, "Pause")
    assert picture_of(widget) != before

    widget.locator(".pso-scrub").fill("2")
    expect(widget.locator(".pso-generation")).to_have_text("generation 2 of 60")
    picked, arrows = widget.locator(".pso-picked").inner_text(), widget.locator(".pso-terms").inner_text()
    press(widget, "Next particle")
    expect(widget.locator(".pso-picked")).not_to_have_text(picked)
    expect(widget.locator(".pso-terms")).to_contain_text("social pull")
    assert widget.locator(".pso-terms").inner_text() != arrows
    picked = widget.locator(".pso-picked").inner_text()
    widget.locator(".pso-map").click(position={"x": 5, "y": 5})
    expect(widget.locator(".pso-picked")).not_to_have_text(picked)


def test_sliders_buttons_and_seeds_show_the_runs_that_python_makes(page):
    visit(page, START)
    widget = page.locator(".pso-widget").nth(1)
    widget.locator(".pso-scrub").fill("8")

    def shows(**changes):
        options = {"size": 40, "w": 0.7, "c1": 1.5, "c2": 1.5, "seed": 1} | changes
        expect(widget).to_have_attribute("aria-busy", "false")
        best = InertiaSwarm(hidden_landscape(), **options).run(8).best_fitness
        assert float(widget.locator(".pso-best").inner_text()) == pytest.approx(best, rel=0.005)

    shows()
    press(widget, "particles: 3")
    shows(size=3)
    press(widget, "New seed")
    shows(size=3, seed=2)
    widget.get_by_role("slider", name="own pull").press("End")
    shows(size=3, c1=3.0)
    press(widget, "Reset")
    shows()


def test_a_run_that_cannot_be_loaded_says_so_and_can_be_tried_again(page):
    visit(page, START)
    widget = page.locator(".pso-widget").nth(1)
    page.route("**/media/*", lambda route: route.abort(), times=1)
    press(widget, "inertia: 1.1")
    expect(widget.locator(".pso-message")).to_contain_text("could not be loaded")
    page.faults.pop()
    press(widget, "inertia: 1.1")
    expect(widget.locator(".pso-stability")).to_contain_text("unstable")


def test_the_fog_map_gives_the_true_cost(page):
    visit(page, START)
    widget = page.locator(".pso-widget").first
    for key in ["ArrowLeft"] * 26 + ["Enter"] + ["ArrowUp"] * 17 + ["Enter"]:
        widget.get_by_role("application").press(key)
    expect(widget.locator(".pso-message")).to_have_text(
        "Cost at (−2.6, 1.7): 0.0. Guesses: 2. Best so far: 0.0."
    )
    widget.get_by_role("application").click()
    expect(widget.locator(".pso-message")).to_contain_text(
        f"(0, 0): {hidden_landscape()([0, 0]):.1f}. Guesses: 3"
    )


@pytest.mark.parametrize(
    "options", [{"w": 0.4}, {"w": 3.0, "boundary": "none"}], ids=["collapses", "explodes"]
)
def test_a_run_is_unpacked_as_it_was_recorded(page, options):
    panel = playground(InertiaSwarm, problems.sphere(2).shifted(to=[2, -1]), 60, size=6, **options)
    run = panel.recording
    packed = pack_run(panel.player.scene, [run.arrows(particle) for particle in range(6)])
    visit(page, "search.html")
    page.add_script_tag(path=STATIC / "runs.js")
    got = page.evaluate(
        """async text => {
            const {scene, arrows} = await unpackRun(fromBase64(text));
            const {locations, own_bests, moves} = scene;
            return [locations, own_bests, moves, arrows[5].at(-1).vectors].map(each => [...each]);
        }""",
        base64.b64encode(packed).decode(),
    )
    locations, own_bests, moves, arrow = (np.reshape(each, (61, -1, 2)) for each in got)
    bests = run.bests[:, None]
    np.testing.assert_allclose(locations - bests, run.locations - bests, rtol=2**-13, atol=1e-15)
    # A memory is as exact as the location that it was made from.
    assert (
        abs(own_bests - run.own_bests) <= 2**-13 * np.maximum.accumulate(abs(run.own_bests - bests)) + 1e-15
    ).all()
    np.testing.assert_allclose(moves, run.moves, rtol=2**-13)
    np.testing.assert_allclose(arrow[:, 0], run.arrows(5)[-1].vectors, rtol=2**-13)


@pytest.mark.parametrize("motion, moves", [("no-preference", True), ("reduce", False)])
def test_the_front_pages_swarm_moves_by_itself_unless_the_reader_minds(page, motion, moves):
    page.emulate_media(reduced_motion=motion)
    visit(page, "index.html")
    expect(page.locator(".pso-play")).to_have_text("Pause" if moves else "▶ Play")
    if moves:
        expect(page.locator(".pso-generation")).not_to_have_text(re.compile("generation [0-3] of"))
    assert page.locator("#pick-a-route li").count() >= 3
    expect(page.locator("#do-the-exercises pre")).to_contain_text("python3 start.py --test")


def test_the_player_follows_the_dark_theme(page):
    page.emulate_media(color_scheme="dark")
    visit(page, START)
    for part in (".pso-curve", ".pso-bar button", ".pso-message"):
        ink, ground = page.locator(part).first.evaluate(INK_AND_GROUND)
        assert min(ink) > 150 and max(ground) < 80, part


def test_search_finds_constriction(page):
    visit(page, "search.html?q=constriction")
    expect(page.locator("#search-results a[href*='04_constriction']").first).to_be_visible()
    expect(page.locator("#search-results p.context").first).not_to_contain_text("Contents")


def test_search_works_from_a_disk(page, site):
    visit(page, (site / "search.html").as_uri() + "?q=constriction")
    expect(page.locator("#search-results a[href*='04_constriction']").first).to_be_visible()


def test_a_tap_makes_a_picture_twice_as_wide_on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    visit(page, "notebooks/03_inertia.html")
    page.locator(".pso-figure img").first.click()
    assert page.locator(".pso-viewer img").bounding_box()["width"] >= 720
    page.get_by_role("button", name="Close").click()
    expect(page.locator(".pso-viewer")).to_have_count(0)
