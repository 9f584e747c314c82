"""Who may use the page: this machine's browser, with the token, from the page itself."""

import secrets
from dataclasses import dataclass

from flask import Response, abort, request

from relia.language import _

LOOPBACK = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # with no-referrer, a browser would hide the Origin of the page's own forms
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
# A report is a file that anyone may have put in the folder, so it runs nothing and loads nothing.
REPORT_POLICY = (
    "sandbox allow-same-origin; default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; "
    "form-action 'none'; frame-ancestors 'self'"
)


@dataclass(frozen=True)
class Door:
    port: int
    token: str

    @property
    def _cookie(self) -> str:
        return f"relia-{self.port}"  # a browser shares cookies between the ports of a host

    def admit(self) -> None:
        hosts = [name if self.port == 80 else f"{name}:{self.port}" for name in (LOOPBACK, "localhost")]
        host = request.headers.get("Host", "")
        # To a cookie, a page on another port of this machine is the same site.
        is_foreign = request.headers.get("Origin", f"http://{host}") != f"http://{host}"
        is_sent_by_another = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
        if host not in hosts or is_foreign or (is_sent_by_another and request.method != "GET"):
            abort(403, _("This request did not come from relia's own page."))
        if not (self._is_token(request.args.get("token")) or self._is_token(request.cookies.get(self._cookie))):
            abort(403, _("This page needs the key that relia gives when it starts. Start relia again."))

    def seal(self, response: Response) -> Response:
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        if response.status_code != 403 and self._is_token(request.args.get("token")):
            response.set_cookie(self._cookie, self.token, httponly=True, samesite="Strict")
        return response

    def _is_token(self, offered: str | None) -> bool:
        return secrets.compare_digest((offered or "").encode(errors="replace"), self.token.encode())
