"""Who may reach the server, and what a request must show before it may change anything."""

import hmac
import ipaddress
import secrets
import socket
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from flask import Flask, abort, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from tcm.errors import TcmError

SHORTEST_TOKEN = 16
MOST_UPLOAD_MB = 50
MOST_FORM_BYTES = 2_000_000
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
}


@dataclass(frozen=True)
class Access:
    host: str = "127.0.0.1"
    token: str | None = None
    other_names: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.token is not None and len(self.token) < SHORTEST_TOKEN:
            raise TcmError(f"The token must have at least {SHORTEST_TOKEN} characters.")
        if self.token is None and (self.other_names or not _is_loopback(self.host)):
            raise TcmError(
                "Serving beyond this computer lets others read and change the database, so it needs a token. "
                f"Set TCM_TOKEN, or give --token, with at least {SHORTEST_TOKEN} characters."
            )

    def knows(self, name: str) -> bool:
        """A site can point a name of its own at this server, and so read it. It cannot do that with an address."""
        if _is_loopback(name) or name in (each.lower() for each in self.other_names):
            return True
        named = name in (self.host.lower(), socket.gethostname().lower())
        return not _is_loopback(self.host) and (named or _address(name) is not None)


def guard(app: Flask, access: Access) -> None:
    # Both are new at each start. Another site can read neither.
    form_key, visitor_key = secrets.token_urlsafe(), secrets.token_urlsafe()
    app.jinja_env.globals["form_key"] = form_key
    app.config.update(MAX_CONTENT_LENGTH=MOST_UPLOAD_MB * 2**20, MAX_FORM_MEMORY_SIZE=MOST_FORM_BYTES)

    def cookie() -> str:
        """Cookies are shared among the ports of a host."""
        return f"tcm-{request.environ['SERVER_PORT']}"

    @app.before_request
    def check() -> Response | tuple[str, int] | None:
        if not access.knows(_host_name(request.headers.get("Host", ""))):
            return Response("This server does not answer to that name. See --allow-host.\n", 400, mimetype="text/plain")
        is_foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
        writes = request.method not in ("GET", "HEAD")
        # A link from elsewhere may open a page, and do no more.
        if is_foreign and (writes or request.headers.get("Sec-Fetch-Dest") != "document"):
            abort(403, "Another site made this request, so it was refused.")
        if writes and request.origin and request.origin.partition("://")[2] != request.headers["Host"]:
            abort(403, "Another site made this request, so it was refused.")
        is_open = access.token is None or request.endpoint in ("static", "asset", "sign_in")
        if not (is_open or _same(request.cookies.get(cookie(), ""), visitor_key)):
            return render_template("sign_in.html"), 401
        g.is_admitted = access.token is None or not is_open
        if writes and not _same(request.form.get("form_key", ""), form_key):
            abort(403, "This form is from before the server last started, or from another site. Reload its page.")
        return None

    @app.post("/sign-in")
    def sign_in() -> Response | tuple[str, int]:
        if access.token is None or not _same(request.form.get("token", ""), access.token):
            return render_template("sign_in.html", problems=["That is not the token."]), 401
        response = redirect(url_for("results.show"), 303)
        response.set_cookie(cookie(), visitor_key, httponly=True, samesite="Lax")
        return response

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response


def _same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(), expected.encode())


def _host_name(header: str) -> str:
    try:
        return urlsplit(f"//{header}").hostname or ""
    except ValueError:
        return ""


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name.lower() == "localhost"
