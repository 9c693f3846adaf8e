"""Both editions of the book, and a browser that can reach only the first, on loopback."""

import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import sync_playwright

from tools.build_book import build_book
from tools.lab_driver import NO_BROWSER, find_chromium


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    build_book(folder := tmp_path_factory.mktemp("www") / "course")
    return folder


@pytest.fixture(scope="session")
def students_site(tmp_path_factory):
    build_book(folder := tmp_path_factory.mktemp("students"), solutions=False)
    return folder


@pytest.fixture(scope="session")
def address(site):
    """The site is not at the server's root, as a teacher's seldom is."""
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=site.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    if find_chromium() is None:
        pytest.skip(NO_BROWSER)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium())


@pytest.fixture
def page(browser, site, address):
    """A test fails if its page logs an error, or asks for anything that is not in the site."""
    page = browser.new_page(base_url=address, viewport={"width": 1280, "height": 900})
    page.faults = []
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on(
        "console", lambda line: line.type == "error" and page.faults.append(f"{line.text} {line.location}")
    )

    def refuse(route):
        page.faults.append(f"an outside request: {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith((address, site.as_uri())), refuse)
    yield page
    page.close()
    assert page.faults == []
