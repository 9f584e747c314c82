import zipfile
from pathlib import Path

import pytest

from relia.run.signing import load_key
from relia.run.verification import verify
from tests.run import copies


class SparingBuilder:
    """Builds each distinct job once, and compares in this process: most of a verification's time is starting up."""

    def __init__(self, builder):
        self._builder, self._built = builder, {}

    def build(self, job):
        if repr(job) not in self._built:
            self._built[repr(job)] = self._builder.build(job)
        return self._built[repr(job)]

    def run(self, task):
        return task.work()


@pytest.fixture(scope="session")
def sparing_builder(builder):
    return SparingBuilder(builder)


@pytest.fixture
def verified(sparing_builder, tmp_path):
    """`verified(copy)`, where the copy is a path, a PDF's bytes, or a folder's files by name."""

    def run(copy, **options):
        if isinstance(copy, bytes):
            (tmp_path / "copy.pdf").write_bytes(copy)
            copy = tmp_path / "copy.pdf"
        elif isinstance(copy, dict):
            folder = tmp_path / f"copy-{len(list(tmp_path.iterdir()))}"
            for name, content in copy.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
            copy = folder
        return verify(copy, sparing_builder, **options)

    return run


@pytest.fixture(scope="session")
def key_folder(tmp_path_factory):
    return copies.write_keys(tmp_path_factory.mktemp("keys"), "Head of laboratory", "Заказчик")


@pytest.fixture(scope="session")
def keys(key_folder):
    return [load_key(path, copies.PASSWORD) for path in sorted(key_folder.glob("*.p12"))]


@pytest.fixture(scope="session")
def released():
    """What release 0.1.0 built from simulated data: two reports, the summaries of its 21 examples, and in corrected/
    results that were wrong, each beside the corrected.json of release 0.2.0."""
    with zipfile.ZipFile(Path(__file__).with_name("release-0.1.0.zip")) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="session")
def small_case(write_case, tmp_path_factory):
    return write_case(tmp_path_factory.mktemp("small"))


@pytest.fixture(scope="session")
def genuine(build_report, small_case):
    return build_report(small_case, formats=("pdf", "html", "docx")).files
