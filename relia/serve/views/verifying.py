"""Whether someone else's PDF is what its inputs give."""

from base64 import b64encode
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, g, render_template, request

from relia.run import manifest
from relia.run.verification import Mark, verify
from relia.serve.site import site

pages = Blueprint("verifying", __name__)
_MOST_PICTURES = 4


@pages.get("/verify")
def ask() -> str:
    return render_template("verify.html.j2")


@pages.post("/verify")
def answer() -> str:
    sent = request.files["files"]
    with TemporaryDirectory(prefix=".verify-", dir=site().workspace.root, ignore_cleanup_errors=True) as folder:
        sent.save(path := Path(folder, manifest.PDF))
        found = verify(path, language=g.language, pictures=True)
    agreeing = [finding for finding in found.findings if finding.mark is Mark.AGREES]
    pictures = sorted(found.pictures.items())[:_MOST_PICTURES]
    return render_template(
        "verified.html.j2",
        file=sent.filename,
        found=found,
        agreeing=agreeing,
        others=[finding for finding in found.findings if finding not in agreeing],
        pictures={page: b64encode(picture).decode() for page, picture in pictures},
    )
