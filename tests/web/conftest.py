"""A real server on loopback, a real Chromium, and a client that needs neither."""

import os
import re
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tcm.web.app import create_app
from tcm.web.guards import Access
from tcm.web.server import open_server

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE_MS = 180_000


@pytest.fixture(scope="module")
def browser():
    named = os.environ.get("TCM_BROWSER")
    path = next(filter(None, map(shutil.which, [named] if named else BROWSERS)), None)
    if path is None:
        reason = "There is no Chromium on PATH, and TCM_BROWSER does not name one"
        (pytest.fail if os.environ.get("TCM_REQUIRE_BROWSER") else pytest.skip)(reason)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def page(browser):
    """A laptop's screen. Any console error, dialog or request beyond the page's own server fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    opened, faults = context.new_page(), []

    def stop(route):
        faults.append(f"request for {route.request.url}")
        route.abort()

    def answer(dialog):
        faults.extend([f"alert {dialog.message}"] * (dialog.type == "alert"))
        dialog.accept()

    context.route(re.compile(r"^(?!http://127\.0\.0\.1:|file:|data:|blob:)"), stop)
    opened.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
    opened.on("pageerror", lambda error: faults.append(str(error)))
    opened.on("dialog", answer)
    yield opened
    context.close()
    assert faults == []


@pytest.fixture
def serve():
    """Serves a database from this process, and returns the address."""
    servers = []

    def start(location):
        servers.append(open_server(location, Access(), 0, lambda message: None))
        threading.Thread(target=servers[-1].serve_forever, daemon=True).start()
        return f"http://127.0.0.1:{servers[-1].port}"

    yield start
    for server in servers:
        server.shutdown()


@pytest.fixture
def served_from_nothing(tmp_path):
    """The address of `tcm serve`, started as a user would in an empty folder."""
    command = [sys.executable, "-m", "tcm", "serve", "--no-browser", "--port", "0"]
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield next(found[0] for line in process.stderr if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))
        finally:
            process.terminate()


class Visitor:
    """Sends what a browser would from the server's own pages."""

    def __init__(self, location, access=None):
        self.app = create_app(location, access or Access(), lambda message: None)
        self.app.testing = True
        self.client = self.app.test_client()
        self.form_key = self.app.jinja_env.globals["form_key"]

    def get(self, path, **arguments):
        return self.client.get(path, query_string=arguments or None)

    def post(self, path, form, **options):
        return self.client.post(path, data={"form_key": self.form_key, **form}, **options)

    def wait_for_runs(self):
        while self.get("/run/progress").json["pending"]:
            time.sleep(0.05)


@pytest.fixture(scope="session")
def visit():
    return Visitor
