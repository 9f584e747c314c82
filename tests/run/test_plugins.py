"""The example plug-in, built into a wheel and put on the path beside some that are broken."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from babel.messages.pofile import read_po
from pypdf import PdfReader
from scipy.stats import binomtest

from relia import registry
from relia.methods import FOLDERS
from tools.messages import messages_in

PLUGIN = Path(__file__).parents[2] / "examples" / "plugin"


def offer(site, distribution, method, source):
    """Install a distribution of one module, which says that it has a method."""
    module, info = distribution.replace("-", "_"), site / f"{distribution.replace('-', '_')}-0.3.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {distribution}\nVersion: 0.3\n")
    (info / "entry_points.txt").write_text(f"[relia.methods]\n{method} = {module}:METHOD\n")
    (site / f"{module}.py").write_text(source)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=PLUGIN, check=True, capture_output=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder)
    offer(folder, "needs-more", "broken", "import a_library_that_is_absent")
    offer(folder, "gives-up", "exits", "raise SystemExit(0)")
    offer(folder, "not-one", "number", "METHOD = 5")
    offer(folder, "copies", "alias", "from relia.methods.relay_mtbf import METHOD")
    offer(folder, "usurper", "freight-car", "raise RuntimeError('the usurper was imported')")
    offer(folder, "twin-a", "twin", "")
    offer(folder, "twin-b", "twin", "")
    return folder


def on_path(site):
    return os.environ | {"PYTHONPATH": str(site), "PYTHONUTF8": "1"}


@pytest.fixture(scope="module")
def built(site, relia_command, write_case, tmp_path_factory):
    """One batch: the plug-in's starter in each language, a built-in method's file, and a broken plug-in's."""
    folder = tmp_path_factory.mktemp("work")
    for name, language in (("mine", "en"), ("moi", "ru")):
        done = relia_command("new", "pass-fail", folder / "in" / name, "--language", language, env=on_path(site))
        assert done.returncode == 0, done.stderr
    write_case(folder / "in" / "cars", "cars")
    (folder / "in" / "a.yaml").write_text("method: exits\n")
    done = relia_command("report", folder / "in", "--out", folder / "out", "--jobs", 1, env=on_path(site))
    reports = {path.parent.name: path.parent for path in (folder / "out").rglob("manifest.json")}
    return reports, done


def read(folder, name):
    return json.loads((folder / name).read_bytes())


def pdf_text(folder):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(folder / "report.pdf").pages).split())


def test_the_plugins_report_has_scipys_bounds_and_names_the_plugin(built):
    reports, _done = built
    results, exact = read(reports["mine"], "results.json"), binomtest(398, 400).proportion_ci(0.8)
    assert (results["verdict"], results["reservations"]) == ("complies", [])
    assert (results["lower"], results["upper"]) == pytest.approx((exact.low, exact.high))
    assert "example-data" in [warning["code"] for warning in results["warnings"]]
    plugin = read(reports["mine"], "manifest.json")["plugin"]
    assert (plugin["name"], plugin["version"]) == ("relia-pass-fail", "1.0.0")
    assert "the plug-in relia-pass-fail 1.0.0" in pdf_text(reports["mine"])
    assert "границы равны 0,9867 и 0,9987" in pdf_text(reports["moi"])


def test_a_broken_plugin_fails_alone_and_none_replaces_a_built_in_method(built):
    reports, done = built
    assert set(reports) == {"mine", "moi", "cars"}
    assert done.returncode == 2
    assert "the method exits of the plug-in gives-up 0.3 cannot be loaded: SystemExit" in " ".join(done.stderr.split())
    assert "plugin" not in read(reports["cars"], "manifest.json")


def test_the_list_of_methods_says_what_is_wrong_with_each_plugin(site, relia_command):
    done = relia_command("methods", env=on_path(site))
    lines = [line.split() for line in done.stdout.splitlines()]
    assert ["pass-fail", "relia-pass-fail", "1.0.0"] in lines
    assert [line[0] for line in lines if line[1] == "relia"] == list(FOLDERS)
    assert done.returncode == 2
    for reason in (
        "No module named 'a_library_that_is_absent'",
        "not_one:METHOD is not a Method",
        "its Method is named relay-mtbf",
        "freight-car is built in, so the method of that name in usurper 0.3 is not used",
        "twin-a 0.3, twin-b 0.3. Uninstall all but one",
    ):
        assert reason in done.stderr


def test_verification_needs_the_plugin_that_built_the_report(built, site, relia_command, tmp_path):
    pdf = built[0]["mine"] / "report.pdf"
    done = relia_command("verify", pdf, env=on_path(site))
    assert done.returncode == 0, done.stdout
    edited = shutil.copytree(site, tmp_path / "site")
    with (edited / "relia_pass_fail" / "analysis.py").open("a") as source:
        source.write("# edited\n")
    done = relia_command("verify", pdf, env=on_path(edited))
    assert done.returncode != 0
    assert "built with the plug-in relia-pass-fail 1.0.0" in done.stdout
    assert "The one installed is" in done.stdout
    # Nor is the report up to date any more.
    ask = (
        "import sys, pathlib; from relia.run import freshness, job; report, source = map(pathlib.Path, sys.argv[1:]);"
        "print(freshness.is_fresh(job.Job(source, 'mine.yaml'), report))"
    )
    source = next(parent for parent in pdf.parents if parent.name == "out").parent / "in" / "mine"
    command = [sys.executable, "-c", ask, pdf.parent, source]
    answers = [subprocess.check_output(command, env=on_path(one), text=True).strip() for one in (site, edited)]
    assert answers == ["True", "False"]


@pytest.mark.parametrize(
    ("rows", "verdict", "reserved"),
    [
        ("A,114,0", "complies", []),  # 0.98 ** 114 < 0.1 < 0.98 ** 113
        ("A,113,0", "inconclusive", []),
        ("A,100,10", "does-not-comply", []),
        ("A,2000,0\nB,10,5", "complies", ["B"]),
    ],
)
def test_the_plugins_verdicts(monkeypatch, tmp_path, rows, verdict, reserved):
    from relia.inputs.loading import load

    monkeypatch.syspath_prepend(PLUGIN)
    from relia_pass_fail import METHOD

    (tmp_path / "lots.csv").write_text(f"lot,trials,failures\n{rows}\n")
    (tmp_path / "p.yaml").write_text("method: pass-fail\nnorm: 0.98\nconfidence: 0.9\ndata: {lots: lots.csv}\n")
    inputs = load(METHOD, tmp_path / "p.yaml")
    analysis = METHOD.analyse(inputs.params, inputs.data)
    assert (analysis.verdict, [one.subject for one in analysis.reservations]) == (verdict, reserved)


def test_the_plugin_is_short_and_wholly_translated():
    sources = list(PLUGIN.glob("relia_pass_fail/*.py"))
    assert sum(len(path.read_text("utf-8").splitlines()) for path in sources) <= 200
    with (PLUGIN / "relia_pass_fail" / "ru.po").open("rb") as file:
        translated = {message.id for message in read_po(file) if message.id and message.string}
    assert translated == {text for path in sources for text, _context in messages_in(path)}


def test_an_install_from_before_the_entry_points_still_has_its_methods(monkeypatch, tmp_path):
    (tmp_path / "relia-0.1.0.dist-info").mkdir()
    (tmp_path / "relia-0.1.0.dist-info" / "METADATA").write_text("Name: relia\nVersion: 0.1.0\n")
    declared = registry.built_in()
    monkeypatch.syspath_prepend(tmp_path)
    assert registry.built_in.__wrapped__() == declared
    assert len(declared) == 6


def test_finding_the_methods_imports_none_of_them(site):
    ask = (
        "import sys, relia.cli; from relia import registry; scanned = registry.plugins.cache_info().misses;"
        "names = registry.names(); heavy = ('relia.methods.', 'relia_pass_fail', 'pandas');"
        "print(scanned, 'pass-fail' in names, [name for name in sys.modules if name.startswith(heavy)])"
    )
    assert subprocess.check_output([sys.executable, "-c", ask], env=on_path(site), text=True).strip() == "0 True []"
