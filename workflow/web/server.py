"""Runs the application on the loopback address."""

import errno
import socket
from collections.abc import Callable
from contextlib import suppress
from os import PathLike

import uvicorn

from ..designing import RulesFolder
from ..inputs.errors import InputError
from .app import create_app

_LOOPBACK = "127.0.0.1"


def serve(
    folder: str | PathLike[str] = ".",
    *,
    port: int = 8000,
    rules: RulesFolder = None,
    on_ready: Callable[[str], object] = print,
) -> None:
    """Serve the designs in a folder until Ctrl-C. `on_ready` is given the address; port 0 takes any free one.

    Raises InputError if the folder, the rules or the port cannot be used.
    """
    with _listening(port) as listener, suppress(KeyboardInterrupt):
        app = create_app(folder, rules)
        config = uvicorn.Config(app, log_level="warning", proxy_headers=False, ws="none", lifespan="on")
        on_ready(f"http://{_LOOPBACK}:{listener.getsockname()[1]}/")
        uvicorn.Server(config).run([listener])


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else "is not open to this user"
        raise InputError(f"port {port} {cause}; give another with --port, or --port 0 for any free one") from None
    # asyncio leaves this off on a socket made so, and each small answer would then wait 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
