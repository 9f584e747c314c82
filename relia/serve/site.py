"""What all the requests of one server share."""

import threading

from flask import current_app

from relia.serve.builds import Builds
from relia.serve.workspace import Workspace


class Site:
    def __init__(self, workspace: Workspace, language: str) -> None:
        self.workspace = workspace
        self.language = language  # of the first page
        self.builds = Builds(workspace)
        self.quitting = threading.Event()


def site() -> Site:
    found: Site = current_app.extensions["relia"]
    return found
