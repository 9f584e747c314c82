"""A Windows shortcut that opens the browser page. The shell's own IShellLinkW writes it."""

import ctypes
import subprocess
import sys
import uuid
from pathlib import Path
from typing import Any

from relia.errors import InputError
from relia.language import _

_DESKTOP, _DOCUMENTS = 0x10, 0x05  # CSIDL values, which follow a folder that OneDrive has moved
_MINIMISED = 7  # SW_SHOWMINNOACTIVE
_IN_PROCESS = 1  # CLSCTX_INPROC_SERVER
_SHELL_LINK, _I_SHELL_LINK, _I_PERSIST_FILE = (
    uuid.UUID(f"{number:08x}-0000-0000-c000-000000000046").bytes_le for number in (0x21401, 0x214F9, 0x10B)
)
# The places of methods in their interfaces.
_QUERY_INTERFACE, _RELEASE, _SAVE = 0, 2, 6
_SET_DESCRIPTION, _SET_WORKING_DIRECTORY, _SET_ARGUMENTS, _SET_SHOW_COMMAND, _SET_PATH = 7, 9, 11, 15, 20


def _arguments(folder: Path) -> list[str]:
    """Of Python. With -P, a file among the reports cannot stand in for a library."""
    return ["-P", "-m", "relia", "serve", str(folder)]


if sys.platform != "win32":

    def write_shortcut(folder: Path | None, place: Path | None) -> tuple[Path, Path]:
        raise InputError(_("shortcuts are made only on Windows. Here, run: relia serve FOLDER"))

else:

    def write_shortcut(folder: Path | None, place: Path | None) -> tuple[Path, Path]:
        """The shortcut, and the folder of reports that it opens: by default, on the desktop and in Documents."""
        try:
            folder = (folder or _known_folder(_DOCUMENTS) / "relia").resolve()
            name = "relia" if folder.name in ("relia", "") else f"relia - {folder.name}"
            shortcut = (place or _known_folder(_DESKTOP)).resolve() / f"{name}.lnk"
            folder.mkdir(parents=True, exist_ok=True)
            _save(shortcut, folder)
        except OSError as error:
            message = _("the shortcut cannot be made: {reason}. Name a folder that you may write to.")
            raise InputError(message.format(reason=error)) from error
        return shortcut, folder

    def _known_folder(number: int) -> Path:
        path = ctypes.create_unicode_buffer(260)
        ctypes.oledll.shell32.SHGetFolderPathW(None, number, None, 0, path)
        return Path(path.value)

    def _save(shortcut: Path, folder: Path) -> None:
        link, file = ctypes.c_void_p(), ctypes.c_void_p()
        ctypes.oledll.ole32.CoInitialize(None)
        ctypes.oledll.ole32.CoCreateInstance(_SHELL_LINK, None, _IN_PROCESS, _I_SHELL_LINK, ctypes.byref(link))
        try:
            _call(link, _SET_PATH, sys.executable)
            _call(link, _SET_ARGUMENTS, subprocess.list2cmdline(_arguments(folder)))
            _call(link, _SET_WORKING_DIRECTORY, str(folder))
            _call(link, _SET_DESCRIPTION, _("Reliability test reports"))
            # Its window waits on the taskbar, to show that relia is running and to give a way to stop it.
            _call(link, _SET_SHOW_COMMAND, _MINIMISED)
            _call(link, _QUERY_INTERFACE, _I_PERSIST_FILE, ctypes.byref(file))
            _call(file, _SAVE, str(shortcut), True)
        finally:
            for interface in filter(None, (file, link)):
                _call(interface, _RELEASE)
            ctypes.windll.ole32.CoUninitialize()

    def _call(interface: ctypes.c_void_p, method: int, *values: Any) -> None:
        """Raises OSError if the method fails."""
        methods = ctypes.cast(interface, ctypes.POINTER(ctypes.POINTER(ctypes.c_void_p))).contents
        signature = ctypes.WINFUNCTYPE(ctypes.HRESULT, *[ctypes.c_void_p] * (1 + len(values)))  # a str goes as UTF-16
        signature(methods[method])(interface, *values)
