import io
import socket
import sys

import page as conformance
import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from relia import InputError
from relia.cli import commands
from relia.run.pdf_pages import Document
from relia.run.signing import sign_file, signed
from relia.run.verification import Mark
from tests.run import copies


@pytest.fixture
def pdf(genuine, tmp_path):
    (tmp_path / "report.pdf").write_bytes(genuine["report.pdf"])
    return tmp_path / "report.pdf"


def states(verification):
    return [(one.name, one.intact, one.covers_content, one.trusted) for one in verification.signers]


def test_people_sign_in_turn_and_each_is_listed(pdf, genuine, key_folder, verified, monkeypatch, tmp_path):
    def sign(name, *more, **options):
        return CliRunner().invoke(
            commands, ["sign", str(pdf), "--key", str(key_folder / f"{name}.p12"), *more], **options
        )

    if sys.platform != "win32":  # where asyncio connects to itself
        monkeypatch.setattr(socket.socket, "connect", None)
    assert sign("Заказчик", "--role", "agreed", input=copies.PASSWORD + "\n").exit_code == 0
    assert sign("Head of laboratory", "--role", "approved", env={"RELIA_KEY_PASSWORD": copies.PASSWORD}).exit_code == 0
    assert "password is wrong" in str(sign("Заказчик", input="guess\n").exception)
    assert pdf.read_bytes().startswith(genuine["report.pdf"])
    trusting = verified(pdf, trust=[key_folder / "ca.pem"])
    assert states(trusting) == [("Заказчик", True, True, True), ("Head of laboratory", True, True, True)]
    assert trusting.status(strict=True) == 0
    (tmp_path / "strangers").mkdir()
    doubting = verified(pdf, trust=[copies.write_keys(tmp_path / "strangers") / "ca.pem"])
    assert ([one.trusted for one in doubting.signers], doubting.status(strict=True)) == ([False, False], 4)


def test_a_stamp_stands_in_its_roles_place_and_keeps_the_file_pdf_a(genuine, keys):
    built = genuine["report.pdf"]
    once = signed(built, keys[0], "approved")
    twice = signed(once, keys[1], "agreed")
    before, after = (PdfReader(io.BytesIO(one), strict=True) for one in (built, twice))
    approved, agreed = (one.get_object() for one in after.pages[0]["/Annots"])
    assert agreed["/Rect"][2] < 297 < approved["/Rect"][0]
    assert after.root_object["/Metadata"].get_data() == before.root_object["/Metadata"].get_data()
    # This checker wants each signature to reach the file's end, which only the last of several can.
    assert all(conformance.is_pdf_compliant_bytes(one, profile="3b") for one in (once, signed(built, keys[0])))
    assert after.root_object.get("/Version", "/1.7") == "/1.7"
    assert after.metadata == before.metadata
    assert approved["/V"]["/SubFilter"] == "/ETSI.CAdES.detached"
    assert "/Font" not in approved["/AP"]["/N"].get("/Resources", {})
    assert all((page.annotated_picture() != page.picture).sum() > 500 for page in Document(twice).pages([1]))
    with pytest.raises(InputError, match="every place"):
        signed(twice, keys[1], "approved")


def test_a_signature_does_not_cover_what_was_painted_after_it(genuine, keys, verified):
    once = signed(genuine["report.pdf"], keys[0])
    verification = verified(copies.painted(once, copies.place_of(once, "COMPLIES"), incremental=True))
    assert (verification.status(), states(verification)) == (1, [("Head of laboratory", True, False, None)])


def test_saving_a_signed_file_again_breaks_only_the_signature(genuine, keys, verified):
    verification = verified(copies.edited(signed(genuine["report.pdf"], keys[0], "approved")))
    assert (verification.status(), verification.status(strict=True)) == (0, 4)
    assert not verification.signers[0].intact


def test_a_detached_signature_is_named_and_never_disturbed(pdf, genuine, keys, verified, tmp_path):
    (tmp_path / "report.pdf.sig").write_bytes(b"0\x82")
    assert [one.mark for one in verified(pdf).findings if one.code == "detached-signature"] == [Mark.NOTE]
    with pytest.raises(InputError, match="would no longer hold"):
        sign_file(pdf, keys[0])
    assert sign_file(pdf, keys[0], out=tmp_path / "signed.pdf").exists()
    assert pdf.read_bytes() == genuine["report.pdf"]
