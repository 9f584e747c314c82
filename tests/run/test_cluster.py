import json
import socket
import subprocess
import sys
import time

import psutil
import pytest

from relia.run.job import Job

pytest.importorskip("distributed")

# The first worker to reach this cell is killed.
KILL_THE_WORKER = """\
import os, pathlib, time, psutil
assert not os.path.exists("cars.csv")
if not pathlib.Path({marker!r}).exists():
    pathlib.Path({marker!r}).write_text(str(os.getpid()))
    psutil.Process().parent().parent().kill()
    time.sleep(600)"""


@pytest.fixture
def cluster(tmp_path):
    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "scheduler.json"]
        return subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    processes = [dask("scheduler", "--port", "0")]
    processes += [dask("worker", "--nthreads", "1", "--no-nanny", "--local-directory", f"w{n}") for n in range(2)]
    try:
        described, deadline = tmp_path / "scheduler.json", time.monotonic() + 100
        while not (described.exists() and described.read_text().strip().endswith("}")):
            assert time.monotonic() < deadline
            time.sleep(0.1)
        yield json.loads(described.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_killed_worker_costs_nothing_and_the_bytes_are_those_of_a_local_build(
    cluster, builder, relia_command, write_case, edited_notebook, tmp_path
):
    (address, workers), source = cluster, tmp_path / "in"
    write_case(source, "plain")
    write_case(source, "bad", "confidense: 1")
    write_case(source, "fatal", "notebook: fatal.ipynb")
    edited_notebook(source / "fatal.ipynb", KILL_THE_WORKER.format(marker=str(tmp_path / "killed")))
    done = relia_command("report", source, "--out", tmp_path / "out", "--scheduler", address)
    assert (done.returncode, done.stdout.count("built"), "confidense" in done.stderr) == (2, 2, True), done.stderr
    survivors = [worker for worker in workers if worker.poll() is None]
    assert len(survivors) == 1
    assert psutil.Process(survivors[0].pid).children() == []
    assert not psutil.pid_exists(int((tmp_path / "killed").read_text()))
    for name, content in builder.build(Job(source, "plain.yaml")).files.items():
        assert (tmp_path / "out" / "plain" / name).read_bytes() == content, name


def test_a_scheduler_that_does_not_answer_is_explained(relia_command, write_case, tmp_path):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        done = relia_command(
            "report", write_case(tmp_path), "--out", tmp_path / "out", "--scheduler", address, "--timeout", 1
        )
    assert (done.returncode, "no Dask scheduler answers" in done.stderr, "Traceback" in done.stderr) == (1, True, False)
