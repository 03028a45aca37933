import os
import shutil
import subprocess
import sys
import warnings
from contextlib import contextmanager
from html.parser import HTMLParser

import pytest

from pitchline import design
from pitchline.review import save_record
from pitchline.web.app import create_app

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    from starlette.testclient import TestClient


class Page(HTMLParser):
    """A page as a browser without JavaScript has it: its words, its links, and its forms by their hidden name."""

    def __init__(self, client, response):
        super().__init__()
        self.client, self.status, self.html, self.url = client, response.status_code, response.text, response.url
        self.links, self.by_id, self.forms, self._words, self._open = [], {}, [], [], None
        self.feed(self.html)
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        found = self._open = dict(attributes)
        self.by_id[found.get("id")] = found
        if tag == "a":
            self.links.append(found["href"])
        elif tag == "form":
            self.forms.append((found["action"], {}))
        elif tag == "input" and found["type"] in ("text", "hidden"):
            self.forms[-1][1][found["name"]] = found["value"]

    def handle_data(self, data):
        self._words.append(data)
        if self._open is not None:
            self._open.setdefault("words", data)

    def submit(self, form, typed=(), files=None):
        action, fields = next(one for one in self.forms if one[1].get("form") == form)
        response = self.client.post(action, data=fields | dict(typed), files=files)
        assert [earlier.status_code for earlier in response.history] == [303]
        return Page(self.client, response)

    def value(self, form, name):
        return self.by_id[f"{form}-{name}"]["value"]

    def error(self, form, name):
        return self.by_id[f"{form}-{name}-error"]["words"]


class Client(TestClient):
    def page(self, address, **query):
        return Page(self, self.get(address, params=query or None))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "designs").mkdir()
    return tmp_path / "designs"


@pytest.fixture
def client_with(folder):
    return lambda rules=None, **options: Client(create_app(folder, rules), "http://127.0.0.1:8000", **options)


@pytest.fixture
def client(client_with):
    with client_with() as started:
        yield started


@pytest.fixture
def saved(folder, chipper):
    """The file of the design called chipper."""
    save_record(design(chipper), folder / "chipper.record.toml")
    return folder / "chipper.record.toml"


@pytest.fixture
def contents(folder):
    return lambda: {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture(scope="session")
def serving():
    """Runs `pitchline serve` on a free port, and gives its process and its address."""

    @contextmanager
    def start(folder, **environment):
        command = [sys.executable, "-m", "pitchline", "serve", str(folder), "--port", "0"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, text=True, env=os.environ | environment, **pipes) as process:
            try:
                yield process, process.stdout.readline().split()[-1]
            finally:
                process.terminate()

    return start


@pytest.fixture(scope="module")
def browser(lacking):
    """It ends with its module, because no other event loop can start while Playwright's runs."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        lacking("Chromium is not on PATH (on Debian: sudo apt install chromium)")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
