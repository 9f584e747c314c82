"""What a Windows user meets first: output in a file, the shortcut, and the nightly script."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from relia.cli import commands

DOCS = Path(__file__).parent.parent / "docs"
only_on_windows = pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows")


@pytest.mark.parametrize(("asked", "read_as", "arrow"), [("", "utf-8", "→"), ("cp866", "cp866", "->")])
def test_output_to_a_pipe_is_utf_8_unless_another_encoding_is_asked_for(write_case, tmp_path, asked, read_as, arrow):
    # A locale with no Cyrillic, as an English Windows has.
    narrow = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": asked}
    command = [sys.executable, "-m", "relia", "check", write_case(tmp_path), "--language", "ru"]
    said = subprocess.run(command, env=os.environ | narrow, capture_output=True, check=True).stdout.decode(read_as)
    assert f"{arrow} Пробег" in said and not re.search(r"\\(u[0-9a-f]{4}|x[0-9a-f]{2})", said), said


def test_the_command_runs_with_no_streams_as_under_pythonw(write_case, tmp_path):
    script = "import sys; sys.stdin = sys.stdout = sys.stderr = None; from relia.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", script, "report", "gone.yaml", "--format", "json"], cwd=tmp_path)
    assert done.returncode == 2


@only_on_windows
def test_the_shortcut_names_the_page_and_its_folder(tmp_path):
    folder = tmp_path / "Мои отчёты"
    done = CliRunner().invoke(commands, ["shortcut", str(folder), "--to", str(tmp_path)])
    assert (done.exit_code, folder.is_dir()) == (0, True), done.output
    content = (tmp_path / "relia - Мои отчёты.lnk").read_bytes()
    assert f'-m relia serve "{folder}"'.encode("utf-16-le") in content
    missing = CliRunner().invoke(commands, ["shortcut", str(folder), "--to", str(tmp_path / "gone")])
    assert "cannot be made" in str(missing.exception)


@pytest.mark.skipif(sys.platform == "win32", reason="there it is made")
def test_elsewhere_the_shortcut_is_refused_with_what_to_run(tmp_path):
    assert "relia serve" in str(CliRunner().invoke(commands, ["shortcut", str(tmp_path)]).exception)


def commands_on(page):
    return re.findall(r"```bat\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def test_both_pages_give_the_same_commands():
    assert commands_on(DOCS / "windows.md") == commands_on(DOCS / "ru" / "windows.md") != []


@only_on_windows
def test_the_nightly_script_builds_logs_and_passes_its_status_on(write_case, tmp_path):
    folder = tmp_path / "Ночные отчёты"
    script = next(block for block in commands_on(DOCS / "windows.md") if "%~dp0" in block)
    write_case(folder / "tests", "вагоны")
    write_case(folder / "tests", "bad", "confidense: 0.9")
    (folder / "nightly.cmd").write_text(script.replace("py -m", '"%PYTHON%" -m'), encoding="ascii")
    done = subprocess.run(["cmd", "/c", folder / "nightly.cmd"], env=os.environ | {"PYTHON": sys.executable})
    assert (done.returncode, (folder / "reports" / "вагоны" / "report.pdf").exists()) == (2, True)
    assert all(word in (folder / "nightly.log").read_text("utf-8") for word in ("вагоны", "confidense"))
