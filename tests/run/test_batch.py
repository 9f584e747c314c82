"""Each fault here is caused for real."""

import json
import os
import shutil
import subprocess
import sys
import time

import psutil
import pytest

from relia.run import manifest
from relia.run.freshness import file_digest, is_fresh
from relia.run.job import Job
from relia.run.store import Store
from relia.run.worker import start_method

# Starts a program of its own, tells the test every process id, and never ends.
HANG = """\
import os, pathlib, subprocess, sys, time
helper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
pathlib.Path("pids.new").write_text(f"{os.getppid()} {os.getpid()} {helper.pid}")
os.rename("pids.new", "pids")
time.sleep(600)"""


def index_of(out):
    return {entry["name"]: entry for entry in json.loads((out / "index.json").read_bytes())["reports"]}


def is_whole(folder):
    outputs = json.loads((folder / "manifest.json").read_bytes())["outputs"]
    return all(file_digest(folder / name) == digest for name, digest in outputs.items())


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return True


def all_gone(pids_file):
    def alive(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return eventually(lambda: not any(alive(int(pid)) for pid in pids_file.read_text().split()), 20)


def start(*arguments, **options):
    command = [sys.executable, "-m", "relia", "report", *map(str, arguments), "--format", "json"]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options)


def test_a_bad_file_a_crash_and_exhausted_memory_each_cost_one_report(
    relia_command, write_case, edited_notebook, tmp_path
):
    faults = {
        "crash": "import os\nos._exit(3)" if sys.platform == "win32" else "import ctypes\nctypes.string_at(0)",
        "greedy": "import time\nhoard = b'x' * 900_000_000\ntime.sleep(600)",
        "host": "import os, time\nos.kill(os.getppid(), 9)\ntime.sleep(600)",
    }
    for name, cell in faults.items():
        write_case(tmp_path / "in", name, f"notebook: {name}.ipynb")
        edited_notebook(tmp_path / "in" / f"{name}.ipynb", cell)
    write_case(tmp_path / "in", "bad", "confidense: 0.9")
    write_case(tmp_path / "in" / "sub", "good")
    done = relia_command(
        "report", tmp_path / "in", "--out", tmp_path / "out", "--memory", 700, "--jobs", 1, "--format", "json"
    )
    index = index_of(tmp_path / "out")
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    assert (index["sub/good"]["verdict"], index["sub/good"]["error"]) == ("complies", None)
    for name, words in {"bad": "confidense", "crash": "died", "greedy": "700 MB", "host": "stopped"}.items():
        assert words in index[name]["error"]
        assert not (tmp_path / "out" / name).exists()


def test_a_hang_is_stopped_with_all_that_it_started(builder, write_case, edited_notebook, tmp_path):
    write_case(tmp_path, more="notebook: hang.ipynb")
    edited_notebook(tmp_path / "hang.ipynb", HANG.replace("{os.getppid()} ", ""))
    seconds = 6 if start_method() == "fork" else 60  # a spawned worker first loads the libraries
    assert f"not done in {seconds} s" in builder.build(Job(tmp_path, "case.yaml", timeout=seconds)).message
    assert all_gone(tmp_path / "pids")


def test_no_process_outlives_a_killed_run(write_case, edited_notebook, tmp_path):
    edited_notebook(tmp_path / "hang.ipynb", HANG)
    path = write_case(tmp_path, more="notebook: hang.ipynb")
    run = start(path, "--out", tmp_path / "out")
    eventually((tmp_path / "pids").exists)
    run.kill()
    assert run.wait(30) != 0
    assert all_gone(tmp_path / "pids")
    assert not (tmp_path / "out" / "case").exists()


# The command, which gets Ctrl-C as soon as the notebook hangs. On Windows a console sends that to all its processes.
WITH_CTRL_C = """\
import ctypes, os, signal, sys, threading, time
from relia.cli import main
def press():
    while not os.path.exists("pids"):
        time.sleep(0.05)
    if sys.platform == "win32":
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        ctypes.windll.kernel32.GenerateConsoleCtrlEvent(signal.CTRL_C_EVENT, 0)
    else:
        os.killpg(0, signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=press, daemon=True).start()
main()"""


def test_ctrl_c_ends_a_run_in_one_word_and_leaves_nothing_behind(write_case, edited_notebook, tmp_path):
    edited_notebook(tmp_path / "hang.ipynb", HANG)
    write_case(tmp_path, more="notebook: hang.ipynb")
    (tmp_path / "temp").mkdir()
    apart = {"creationflags": subprocess.CREATE_NO_WINDOW} if sys.platform == "win32" else {"start_new_session": True}
    command = [sys.executable, "-c", WITH_CTRL_C, "report", "case.yaml"]
    environment = os.environ | {"TMPDIR": str(tmp_path / "temp")}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, timeout=200, **apart)
    # On its first run matplotlib says that it lists the fonts.
    said = [line for line in done.stderr.splitlines() if line and b"font cache" not in line]
    assert (done.returncode, said) == (1, [b"Aborted!"])
    assert all_gone(tmp_path / "pids")
    assert not (tmp_path / "reports" / "case").exists()
    assert list((tmp_path / "temp").iterdir()) == []


PUBLISH_FOR_EVER = """\
import itertools, os, pathlib, sys
from relia.run import manifest
from relia.run.store import Store
store = Store(pathlib.Path(sys.argv[1]))
for n in itertools.count():
    issue = f"{os.getpid()}-{n}"
    files = {"results.json": issue.encode(), "report.pdf": issue.encode() * 2000}
    store.publish("r", files | {"manifest.json": manifest.as_json({"outputs": manifest.digests(files)})})
    print(issue, flush=True)"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a replaced report is in the history for an instant")
def test_kill_9_in_mid_publication_leaves_a_whole_report_and_loses_none(tmp_path):
    issued = set()
    for attempt in range(6):
        command = [sys.executable, "-c", PUBLISH_FOR_EVER, tmp_path]
        rivals = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(2)]
        issued.add(rivals[0].stdout.readline())
        time.sleep(0.013 * attempt)
        for rival in rivals:
            rival.kill()
            issued.update(rival.stdout.readlines())
            rival.communicate()
        assert is_whole(tmp_path / "r")
    folders = [tmp_path / "r", *Store(tmp_path).history("r")]
    assert all(map(is_whole, folders))
    assert {line.strip() for line in issued if line.endswith("\n")} <= {
        (f / "results.json").read_text() for f in folders
    }


def test_two_runs_at_once_share_one_folder(write_case, tmp_path):
    shared, own = write_case(tmp_path, "shared"), [write_case(tmp_path, name) for name in ("first", "second")]
    runs = [start(shared, path, "--out", tmp_path / "out", "--jobs", 1) for path in own]
    assert [run.wait(200) for run in runs] == [0, 0]
    assert set(index_of(tmp_path / "out")) == {"shared", "first", "second"}
    assert all(is_whole(tmp_path / "out" / name) for name in ("shared", "first", "second"))
    assert not (tmp_path / "out" / "_history").exists()


def test_a_full_disk_leaves_the_last_good_report_marked_stale(write_case, tmp_path):
    if (
        sys.platform != "linux"
        or not shutil.which("unshare")
        or subprocess.run(["unshare", "-rm", "mount", "-t", "tmpfs", "x", tmp_path]).returncode
    ):
        pytest.skip("this system cannot give a test a small disk of its own")
    write_case(tmp_path)
    (tmp_path / "disk").mkdir()
    script = """
        mount -t tmpfs -o size=3m small disk
        "$0" -m relia report case.yaml --out disk --format json
        cat /dev/zero > disk/filler
        "$0" -m relia report case.yaml --out disk --format json --set confidence=0.8
        echo status $?; cp -r disk copy"""
    done = subprocess.run(
        ["unshare", "-rm", "sh", "-c", script, sys.executable], cwd=tmp_path, capture_output=True, text=True
    )
    entry = index_of(tmp_path / "copy")["case"]
    assert "status 1" in done.stdout
    assert (entry["stale"], entry["verdict"], "No space left" in entry["error"]) == (True, "complies", True)
    assert is_whole(tmp_path / "copy" / "case")


def test_a_report_is_skipped_only_while_nothing_has_changed(builder, write_case, edited_notebook, tmp_path):
    write_case(tmp_path, more="notebook: ours.ipynb\ntemplates: house")
    edited_notebook(tmp_path / "ours.ipynb")
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / "report.css").write_text("body { color: navy }")
    job, folder = Job(tmp_path, "case.yaml", formats=("html",)), tmp_path / "out" / "case"
    Store(tmp_path / "out").publish("case", builder.build(job).files)
    assert is_fresh(job, folder)
    for name in ("case.yaml", "cars.csv", "ours.ipynb", "house/report.css", "out/case/report.html"):
        before = (tmp_path / name).read_bytes()
        (tmp_path / name).write_bytes(before + b" ")
        assert not is_fresh(job, folder), name
        (tmp_path / name).write_bytes(before)
    assert is_fresh(job, folder)
    assert not is_fresh(Job(tmp_path, "case.yaml", ("confidence=0.8",), ("html",)), folder)
    assert not is_fresh(Job(tmp_path, "case.yaml"), folder)
    record = json.loads((folder / "manifest.json").read_bytes())
    record["versions"]["scipy"] = "0.1"
    (folder / "manifest.json").write_bytes(manifest.as_json(record))
    assert not is_fresh(job, folder)


@pytest.fixture(scope="module")
def three_nights(relia_command, write_case, tmp_path_factory):
    """On the third night, one report's verdict changes and the other's log is broken."""
    folder = tmp_path_factory.mktemp("nights")
    write_case(folder / "in" / "a #1")
    write_case(folder / "in" / "b")

    def night():
        return relia_command("report", "in", "--format", "html", "--fail-on", "inconclusive", "--jobs", 1, cwd=folder)

    runs = [night(), night()]
    (folder / "reports" / "a #1" / "case" / "signed.txt").write_text("a scan that a user put here")
    (folder / "in" / "a #1" / "failures.csv").write_text("car,class\n" + "A1,design\n" * 30)
    (folder / "in" / "b" / "failures.csv").write_text("car,class\n<b>9,design\n")
    return folder / "reports", [*runs, night()]


def test_nightly_runs_skip_keep_history_and_mark_what_is_stale(three_nights):
    out, runs = three_nights
    changed, broken = index_of(out)["a #1/case"], index_of(out)["b/case"]
    assert [run.returncode for run in runs] == [0, 0, 2]
    assert [line.split()[0] for line in runs[1].stdout.splitlines()] == ["unchanged"] * 2
    assert (changed["verdict"], changed["previous_verdict"], changed["verdict_changed"]) == (
        "does-not-comply",
        "complies",
        True,
    )
    assert is_whole(out / changed["history"][0])
    assert (out / changed["history"][0] / "signed.txt").exists()
    assert (broken["stale"], broken["verdict"], broken["verdict_changed"]) == (True, "complies", False)
    assert is_whole(out / "b" / "case")


def test_the_index_in_a_real_browser(three_nights, in_browser):
    out, _runs = three_nights
    script = """return {
        rows: [...page.querySelectorAll('tbody tr')].map(row => row.innerText),
        links: [...page.links].map(link => decodeURIComponent(link.getAttribute('href').split('#')[0])),
        overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth }"""
    found = in_browser((out / "index.html").read_text(encoding="utf-8"), script, 400)
    assert all(words in found["rows"][0] for words in ("Open car", "does not comply", "changed, was"))
    assert all(words in found["rows"][1] for words in ("stale", "<b>9 is not in cars.csv"))
    assert found["links"] and all((out / link).exists() for link in found["links"])
    assert found["overflow"] == 0


def test_clashing_names_and_folders_of_the_users_own_are_refused(relia_command, write_case, tmp_path):
    paths = [write_case(tmp_path / "x", "same"), write_case(tmp_path / "y", "Same"), write_case(tmp_path, "x")]
    done = relia_command("report", *paths, "--out", tmp_path)
    assert done.returncode == 2
    assert done.stderr.count("would share the report folder") == 2
    assert "in use for something else" in done.stderr
    assert paths[0].exists()
