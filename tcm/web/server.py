"""Listening on a port until the user stops it."""

import errno
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from tcm.api.base import Location
from tcm.errors import TcmError
from tcm.results.pages import chart_library
from tcm.web.app import create_app
from tcm.web.guards import Access

USUAL_PORT = 8765


class _Quiet(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """A line for each request would bury the address that the user needs."""


def open_server(
    location: Location | None, access: Access, port: int | None, report: Callable[[str], None]
) -> BaseWSGIServer:
    # Bound here, because Werkzeug would print its own message and exit.
    with _listen(access.host, port) as listener:
        threading.Thread(target=_fetch_chart_library, daemon=True).start()
        app = create_app(location, access, report)
        port = listener.getsockname()[1]
        return make_server(access.host, port, app, threaded=True, request_handler=_Quiet, fd=listener.fileno())


def serve(
    location: Location | None, access: Access, port: int | None, open_browser: bool, report: Callable[[str], None]
) -> None:
    server = open_server(location, access, port, report)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(access.host, access.host)
    address = f"http://{f'[{host}]' if ':' in host else host}:{server.port}/"
    report(f"tcm is at {address}  Press Ctrl-C to stop.")
    if access.token:
        report("Visitors must give the token. The connection is not encrypted, so use a network that you trust.")
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.serve_forever()


def _fetch_chart_library() -> None:
    """Ahead of the first page. A failure shows when a page asks for it."""
    with suppress(TcmError):
        chart_library()


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, USUAL_PORT if port is None else port), family=family)
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _listen(host, 0)
        reason = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
        raise TcmError(f"Cannot listen on {host}, port {port or USUAL_PORT}: {reason}.") from error
