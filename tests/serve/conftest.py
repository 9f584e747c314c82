"""One server for all these tests, on a folder of its own, and the ways of talking to it."""

import html
import http.client
import json
import re
import shutil
import time
import uuid
from dataclasses import dataclass
from urllib.parse import quote, unquote, urlencode, urlsplit

import pytest

from relia.serve.server import Server


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def text(self):
        return html.unescape(self.content.decode()).replace("\u00a0", " ")


class Visitor:
    """Speaks plain HTTP to the test's own server, as the page does."""

    def __init__(self, address, server=None):
        self.server, self.root = server, server and server.site.workspace.root
        address = urlsplit(address)
        self.port, self.token = address.port, address.query.removeprefix("token=")
        self.cookie = f"relia-{self.port}={self.token}"

    def ask(self, method, path, body=None, headers=None, *, with_cookie=True):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=200)
        sent = ({"Cookie": self.cookie} if with_cookie else {}) | (headers or {})
        connection.request(method, quote(path, safe="/?=&%"), body, sent)
        response = connection.getresponse()
        answer = Answer(response.status, response.headers, response.read())
        connection.close()
        return answer

    def get(self, path):
        return self.ask("GET", path)

    def post(self, path, form=(), report=None, stamp=None):
        headers = {"Content-Type": "application/x-www-form-urlencoded", **self._htmx(report, stamp)}
        return self.ask("POST", path, urlencode(form, doseq=True), headers)

    def upload(self, path, files, report=None):
        head = '--cut\r\nContent-Disposition: form-data; name="files"; filename="{}"\r\n\r\n'
        body = b"".join(head.format(name).encode() + content + b"\r\n" for name, content in files.items())
        headers = {"Content-Type": "multipart/form-data; boundary=cut", **self._htmx(report, None)}
        return self.ask("POST", path, body + b"--cut--\r\n", headers)

    def new(self, method, start="empty", language="en"):
        """The new report's name."""
        answer = self.post(f"/{language}/new", {"method": method, "start": start, "name": f"r{uuid.uuid4().hex[:8]}"})
        return unquote(answer.headers["HX-Redirect"]).split("/", 3)[3]

    def edit(self, report, place, value="", action="set", stamp=None):
        form = {"action": action, "place": json.dumps(place), "value": value}
        return self.post(f"/en/norms/{report}", form, report, stamp)

    def stamp(self, report):
        return json.loads(self.get(f"/en/stamp/{report}").content)["stamp"]

    def build(self, report):
        answer = self.post(f"/en/build/{report}", report=report)
        while re.search('id="progress"', answer.text):
            time.sleep(0.2)
            answer = self.ask("GET", f"/en/progress/{report}", headers={"HX-Request": "true"})
        return answer

    def _htmx(self, report, stamp):
        return {"HX-Request": "true"} | ({"Relia-Stamp": stamp or self.stamp(report)} if report else {})


@pytest.fixture(scope="session")
def visitor(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("served") / "папка")
    yield Visitor(server.address, server)
    server.close()


@pytest.fixture(scope="module")
def chromium():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("no Chromium is installed; on Debian, apt-get install chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def page(chromium, visitor):
    """A tab at the first screen. An error in a script, or anything that the page's policy blocks, fails the test."""
    context = chromium.new_context(base_url=f"http://127.0.0.1:{visitor.port}", viewport={"width": 1280, "height": 860})
    context.set_default_timeout(120_000)
    faults = []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    tab = context.new_page()
    tab.goto(visitor.server.address)
    yield tab
    context.close()
    assert faults == []
