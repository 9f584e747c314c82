"""A worker builds one report after another, and nothing of one may show in the next."""

import os
import time
from dataclasses import replace
from functools import partial

import psutil
import pytest

from relia import installation
from relia.run.builder import Builder
from relia.run.job import Built, Job, Task

METHODS = ("freight-car", "relay-mtbf", "aerospace-cyclic", "aerospace-accelerated", "residual-life", "flight-risk")
AS_INSTALLED = installation.Software(installation.versions(), installation.source_digest())


def workers(builder):
    """The processes that have the libraries loaded, below the builder's only host."""
    below = psutil.Process(builder._hosts[-1].pid).children(recursive=True)
    return {process.pid for process in below if process.memory_info().rss > 80_000_000}


@pytest.fixture(scope="module")
def own_builder():
    with Builder() as builder:
        yield builder


@pytest.fixture
def warm(own_builder, write_case, tmp_path):
    """A job, its files, and the worker that built it."""
    write_case(tmp_path)
    job = Job(tmp_path, "case.yaml", formats=())
    return job, own_builder.build(job).files, workers(own_builder)


def test_one_spawned_worker_gives_the_same_bytes_across_methods_and_languages(build_report, monkeypatch):
    """The reports that it is held against were built in another process, in another order."""
    order = [(method, ("ru", "en")[n % 2]) for n, method in enumerate(METHODS)] + [("freight-car", "en")]
    expected = {one: build_report(installation.example(*one)).files for one in reversed(order)}
    monkeypatch.setenv("RELIA_START_METHOD", "spawn")
    used = set()
    with Builder() as spawning:
        for method, language in order:
            path, with_pdf = installation.example(method, language), method == "freight-car"
            built = spawning.build(
                Job(path.parent, path.name, formats=("pdf", "html") if with_pdf else ("html",))
            ).files
            for name in built if with_pdf else ("results.json", "report.html", "report.ipynb"):
                assert built[name] == expected[method, language][name], (method, language, name)
            used |= workers(spawning)
    assert len(used) == 1
    assert not psutil.pid_exists(used.pop())


def test_a_refusal_in_russian_leaves_the_worker_as_it_was(own_builder, warm):
    job, files, worker = warm
    assert "ключ" in own_builder.build(replace(job, overrides=("language=ru", "confidense=0.9"))).message
    assert "no such file" in own_builder.build(replace(job, params_name="gone.yaml")).message
    assert (own_builder.build(job).files, workers(own_builder)) == (files, worker)


def test_a_users_notebook_or_template_never_meets_the_warm_worker(own_builder, warm, edited_notebook, tmp_path):
    job, files, worker = warm
    spoil = f"import os\nassert os.getpid() not in {worker}\nfreight_car.assess = None"
    edited_notebook(tmp_path / "ours.ipynb", spoil)
    (tmp_path / "house").mkdir()
    (tmp_path / "house" / "report.html.j2").write_text(
        "{{ marks.clear() }} {{ cycler.__init__.__globals__.os.getpid() }}"
    )
    assert isinstance(own_builder.build(replace(job, overrides=("notebook=ours.ipynb",))), Built)
    page = own_builder.build(replace(job, overrides=("templates=house",), formats=("html",))).files["report.html"]
    assert int(page.split()[-1]) not in worker
    assert (own_builder.build(job).files, workers(own_builder)) == (files, worker)


def test_no_step_of_a_verification_shares_a_process(own_builder, warm):
    job, files, worker = warm
    steps = [own_builder.run(Task(os.getpid)) for _ in range(2)]
    assert len({*steps, *worker}) == 3
    other = own_builder.build(replace(job, software=replace(AS_INSTALLED, source_digest="f" * 64)))
    assert b"f" * 64 in other.files["manifest.json"]
    assert (own_builder.build(job).files, workers(own_builder)) == (files, worker)


def test_a_worker_that_died_while_idle_costs_no_report(own_builder, warm):
    job, files, worker = warm
    psutil.Process(*worker).kill()
    assert own_builder.build(job).files == files


@pytest.mark.parametrize(("limit", "words"), [({"timeout": 0.001}, "not done in"), ({"memory": 1_000_000}, "1 MB")])
def test_a_worker_is_replaced_after_a_limit(own_builder, warm, limit, words):
    job, files, worker = warm
    assert words in own_builder.build(replace(job, formats=("pdf", "html"), **limit)).message
    assert not workers(own_builder)
    assert own_builder.build(job).files == files
    assert workers(own_builder).isdisjoint(worker)


def test_a_task_that_hangs_is_stopped_and_the_worker_stays(own_builder, warm):
    assert "not done in" in own_builder.run(Task(partial(time.sleep, 600), timeout=0.2)).message
    assert workers(own_builder) == warm[2]
