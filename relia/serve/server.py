"""Listens on this machine alone, until the user quits."""

import logging
import mimetypes
import secrets
import socket
import sys
import threading
import webbrowser
from pathlib import Path

from waitress.server import create_server

from relia.errors import InputError
from relia.language import _
from relia.serve.app import create_app
from relia.serve.guards import LOOPBACK, Door
from relia.serve.site import Site
from relia.serve.uploads import MAX_UPLOAD_BYTES
from relia.serve.workspace import Workspace

_THREADS = 8
_PARTING_SECONDS = 0.5  # for the last page to reach the browser


class Server:
    """It answers from the moment it is made. `port` may be 0, for any free one."""

    def __init__(self, folder: Path, port: int = 0, language: str = "en") -> None:
        # Windows takes these from its registry, where a script may be plain text, which a browser will not run.
        mimetypes.add_type("text/javascript", ".js")
        mimetypes.add_type("text/css", ".css")
        mimetypes.add_type("image/svg+xml", ".svg")
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self.site = Site(Workspace(folder), language)
        listener = _listener(port)
        door = Door(listener.getsockname()[1], secrets.token_urlsafe(32))
        self.address = f"http://{LOOPBACK}:{door.port}/?token={door.token}"
        self._waitress = create_server(
            create_app(self.site, door), sockets=[listener], threads=_THREADS, max_request_body_size=MAX_UPLOAD_BYTES
        )
        threading.Thread(target=self._waitress.run, daemon=True).start()

    def close(self) -> None:
        self.site.builds.close()
        self._waitress.close()


def serve(folder: Path, port: int, *, language: str, open_browser: bool) -> None:
    server = Server(folder, port, language)
    try:
        print(server.address, flush=True)
        print(_("Open this address in a browser. To stop, press Quit on the page, or Ctrl-C here."), file=sys.stderr)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
        # On Windows, a wait with no end cannot be interrupted.
        while not server.site.quitting.wait(_PARTING_SECONDS):
            pass
        threading.Event().wait(_PARTING_SECONDS)
    except KeyboardInterrupt:
        pass
    finally:
        server.close()


def _listener(port: int) -> socket.socket:
    listener = socket.socket()
    # On Windows SO_REUSEADDR would let another program listen on the same port.
    listener.setsockopt(socket.SOL_SOCKET, getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR), 1)
    try:
        listener.bind((LOOPBACK, port))
    except OSError as error:
        listener.close()
        message = _("port {port} cannot be used: {reason}. Choose another, or give --port 0 for any free one.")
        raise InputError(message.format(port=port, reason=error.strerror)) from error
    return listener
