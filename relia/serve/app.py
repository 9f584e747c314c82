"""The Flask application. Each address begins with its language, so two tabs may differ in it."""

import json
from contextlib import ExitStack
from typing import Any

from flask import Flask, g, render_template, request
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from relia import installation
from relia.errors import ReliaError
from relia.language import LANGUAGES, _, ngettext, pgettext, speaking
from relia.serve.form import control_id
from relia.serve.guards import Door
from relia.serve.report_file import ChangedOutside
from relia.serve.site import Site
from relia.serve.uploads import MAX_UPLOAD_BYTES, too_large
from relia.serve.views import building, forms, home, records, verifying
from relia.verdict import verdict_label

_MAX_FORM_BYTES = 8_000_000  # a parameter file of the largest size, percent-encoded


def create_app(site: Site, door: Door) -> Flask:
    app = Flask(__name__)
    app.extensions["relia"] = site
    app.config.update(MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES, MAX_FORM_MEMORY_SIZE=_MAX_FORM_BYTES)
    app.jinja_options = {"autoescape": True, "undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(
        _=_,
        control_id=control_id,
        ngettext=ngettext,
        pgettext=pgettext,
        verdict_label=verdict_label,
        version=installation.VERSION,
        upload_limit=MAX_UPLOAD_BYTES,
        too_large=too_large,
    )
    app.jinja_env.filters.update(json=json.dumps, sentence=lambda text: text[:1].upper() + text[1:])
    _speak_each_request(app, site)
    app.before_request(door.admit)
    app.after_request(door.seal)
    app.add_url_rule("/", "first_page", home.home)
    for views in (home.pages, records.pages, forms.pages, building.pages, verifying.pages):
        app.register_blueprint(views, url_prefix=f"/<any({', '.join(LANGUAGES)}):language>")
    app.register_error_handler(ReliaError, _refused)
    app.register_error_handler(OSError, _unwritable)
    app.register_error_handler(HTTPException, _not_served)
    return app


def _speak_each_request(app: Flask, site: Site) -> None:
    @app.url_value_preprocessor
    def enter(_endpoint: str | None, values: dict[str, Any] | None) -> None:
        g.language = (values or {}).pop("language", site.language)
        g.speech = ExitStack()
        g.speech.enter_context(speaking(g.language))

    @app.url_defaults
    def keep(endpoint: str, values: dict[str, Any]) -> None:
        if app.url_map.is_endpoint_expecting(endpoint, "language"):
            values.setdefault("language", g.language)

    @app.teardown_request
    def leave(_error: BaseException | None) -> None:
        g.pop("speech", ExitStack()).close()


def _refused(error: ReliaError) -> tuple[str, int]:
    return _message(str(error), 409 if isinstance(error, ChangedOutside) else 400)


def _unwritable(error: OSError) -> tuple[str, int]:
    message = _("A file could not be read or written: {reason}. Close it in other programs, and check the free space.")
    return _message(message.format(reason=error.strerror or error), 500)


def _not_served(error: HTTPException) -> tuple[str, int]:
    messages = {
        403: error.description,
        404: _("There is no such page. The report may have been moved or renamed."),
        413: too_large(),
        500: _("Something went wrong in relia. Your files are as they were last saved."),
    }
    return _message(messages.get(error.code or 500) or _("This request is not understood."), error.code or 500)


def _message(text: str, status: int) -> tuple[str, int]:
    if status == 403:  # such a visitor may not load the style sheet either
        return render_template("refused.html.j2", text=text), status
    return render_template("alert.html.j2" if "HX-Request" in request.headers else "error.html.j2", text=text), status
