"""Who may use the page, and what it will read and write. Each request goes to the test's own server."""

import http.client
import subprocess
import sys

import pytest

from relia.errors import InputError
from relia.serve.server import Server
from relia.serve.uploads import MAX_UPLOAD_BYTES

CARS = b"car,run_km\nA1,200000\n"


@pytest.fixture(scope="module")
def outside(visitor):
    (path := visitor.root.parent / "outside.csv").write_text("car,run_km\nNOT-FOR-THE-PAGE,1\n")
    (visitor.root.parent / "outside.yaml").write_text("method: freight-car\n")
    return path


@pytest.mark.parametrize("path", ["/", "/?token=wrong", "/?token=я", "/en/", "/static/page.js", "/en/no-such-page"])
def test_nothing_is_served_without_the_token(visitor, path):
    answer = visitor.ask("GET", path, with_cookie=False)
    assert (answer.status, answer.headers["Set-Cookie"]) == (403, None)


def test_the_token_gives_a_cookie_that_scripts_and_other_sites_cannot_use(visitor):
    answer = visitor.ask("GET", f"/?token={visitor.token}", with_cookie=False)
    assert answer.status == 200 and visitor.token not in answer.text
    assert set(answer.headers["Set-Cookie"].split("; ")) >= {visitor.cookie, "HttpOnly", "SameSite=Strict"}
    assert "default-src 'none'; script-src 'self'" in answer.headers["Content-Security-Policy"]
    assert visitor.server._waitress.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.invalid"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_request_from_another_page_is_refused_even_with_the_cookie(visitor, headers):
    assert visitor.ask("POST", "/en/quit", b"", headers).status == 403
    assert not visitor.server.site.quitting.is_set()


def test_an_oversized_upload_is_refused_before_it_is_sent(visitor):
    connection = http.client.HTTPConnection("127.0.0.1", visitor.port, timeout=30)
    connection.request("POST", "/en/verify", b"", {"Cookie": visitor.cookie, "Content-Length": MAX_UPLOAD_BYTES + 1})
    assert connection.getresponse().status == 413


@pytest.mark.parametrize("name", ["../outside.yaml", "..\\outside.yaml", "x/../../outside.yaml", "%00.yaml"])
def test_no_address_leads_out_of_the_folder(visitor, outside, name):
    assert visitor.get(f"/en/file/{name}").status == 404


@pytest.mark.parametrize("way", ["../../outside.csv", "../../out*.csv", "absolute", "link.csv"])
def test_no_table_is_read_from_outside_the_folder(visitor, outside, link, way):
    report = visitor.new("freight-car", "example")
    if way == "link.csv":
        link((visitor.root / report).with_name(way), outside)
    visitor.edit(report, ["data", "cars"], str(outside) if way == "absolute" else way)
    for answer in (visitor.get(f"/en/records/{report}"), visitor.build(report)):
        assert "outside the folder" in answer.text and "NOT-FOR-THE-PAGE" not in answer.text


def test_an_uploaded_file_keeps_its_letters_and_stays_in_its_folder(visitor):
    report = visitor.new("freight-car")
    visitor.upload(f"/en/upload/{report}", {"../../Учёт вагонов.csv": CARS, "CON.csv": CARS, ".a:b.csv": CARS}, report)
    assert {path.name for path in (visitor.root / report).parent.glob("*.csv")} == {
        "Учёт вагонов.csv",
        "_CON.csv",
        "a b.csv",
    }


@pytest.mark.parametrize("name", ["mine.ipynb", "report.typ.j2", "helper.py", "other.yaml", "mine.ipynb. "])
def test_no_program_is_uploaded(visitor, name):
    report = visitor.new("freight-car")
    answer = visitor.upload(f"/en/upload/{report}", {"cars.csv": CARS, name: b"{}"}, report)
    assert answer.status == 400 and "no programs" in answer.text
    assert list((visitor.root / report).parent.iterdir()) == [visitor.root / report]


@pytest.mark.parametrize("key", ["notebook", "templates"])
def test_no_program_is_named_from_the_page(visitor, key):
    report = visitor.new("freight-car")
    before = (visitor.root / report).read_text("utf-8")
    texts = (f"{before}{key}: x.txt\n", f"{before}<<: {{{key}: x.txt}}\n")
    answers = [visitor.post(f"/en/file/{report}", {"text": text}, report) for text in texts]
    for answer in (*answers, visitor.edit(report, [key], "x.txt")):
        assert answer.status == 400 and "names a program" in answer.text
    assert (visitor.root / report).read_text("utf-8") == before


def test_a_notebook_named_in_an_editor_stays_and_cannot_be_replaced(visitor):
    report = visitor.new("freight-car")
    (visitor.root / report).write_text("method: freight-car\nnotebook: mine.txt\n")
    assert visitor.edit(report, ["confidence"], "0.8").status == 200
    assert visitor.upload(f"/en/upload/{report}", {"mine.txt": b"{}"}, report).status == 400


def test_users_text_is_never_markup(visitor):
    report, text = visitor.new("relay-mtbf"), "<i>'\"x"
    visitor.upload(f"/en/upload/{report}", {"units.csv": b"serial,type,shipped,<i>\n<i>,A,<i>\n"}, report)
    for place in (["mtbf"], ["types", text, "duration"], ["report", "object", "name"], ["report", "sources"]):
        visitor.edit(report, place, text)
    for path in ("", *(f"{step}/{report}" for step in ("records", "norms", "title", "report", "file"))):
        content = visitor.get(f"/en/{path}").content
        assert b"&lt;i&gt;" in content and b"<i>" not in content, path


def test_a_port_in_use_is_a_clear_error(visitor, tmp_path):
    with pytest.raises(InputError, match="--port 0"):
        Server(tmp_path, visitor.port)


WITHOUT_CONSOLE = """
import mimetypes, sys, webbrowser
from relia.cli import main
mimetypes.add_type("text/plain", ".js")  # as some Windows registries have it
told = sys.stdout
webbrowser.open = lambda address: print(address, file=told, flush=True)
sys.stdin = sys.stdout = sys.stderr = None
try:
    main()
finally:
    print(*sorted({"matplotlib", "IPython", "nbconvert", "papermill", "typst"} & set(sys.modules)), file=told)
"""


def test_the_command_serves_with_no_console_and_no_library_for_reports(visitor, tmp_path):
    (tmp_path / "a.yaml").write_text("method: freight-car\nindicators: [{kind: mtbf, norm: 9 km}]\n")
    command = [sys.executable, "-c", WITHOUT_CONSOLE, "serve", str(tmp_path), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            other = type(visitor)(process.stdout.readline().strip())
            assert [other.get(path).status for path in ("/", "/ru/norms/a.yaml", "/en/records/a.yaml")] == [200] * 3
            assert other.get("/static/page.js").headers.get_content_type() == "text/javascript"
            other.post("/en/quit")
            assert (process.wait(60), process.stdout.read().strip()) == (0, "")
        finally:
            process.kill()
