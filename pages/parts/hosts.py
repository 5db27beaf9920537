"""The names that the dashboard answers to.

Any web page can point its own name at 127.0.0.1, and so reach the dashboard as if it were its own site. Its
browser then sends that name with the dashboard's port. A reverse proxy sends the port that it listens on.
"""

import ipaddress
import os
import re
import socket
from contextlib import suppress

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import config

from core.language import ENGLISH, _, speaking, understood

_HOST = re.compile(r"(?P<name>\[[0-9a-f:.]+\]|[^\s:/@\[\]]+?)\.?(?::(?P<port>[0-9]{1,5}))?")


class OwnNamesOnly:
    """Middleware for everything that the server offers: pages, uploads, downloads and the WebSocket."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        _address, port = scope.get("server") or (None, None)
        hosts = [] if scope["type"] == "lifespan" else Headers(scope=scope).getlist("host")
        if all(is_answered(host, port) for host in hosts):
            await self._app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await PlainTextResponse(_refusal(Headers(scope=scope), port), 403)(scope, receive, send)


def is_answered(host: str, own_port: int | None) -> bool:
    """`host` is the request's Host header."""
    if not (parts := _HOST.fullmatch(host.lower())):
        return False
    name = parts["name"]
    with suppress(ValueError):
        ipaddress.ip_address(name.strip("[]"))
        return True  # nobody can point an address elsewhere
    ports = {int(parts["port"])} if parts["port"] else {80, 443}
    return own_port not in ports or name.endswith(".localhost") or name in _own_names()


def _refusal(headers: Headers, port: int | None) -> str:
    preferred = re.split("[,;]", headers.get("accept-language", ""))[0]
    with speaking(understood(preferred) or ENGLISH):
        return _(
            "Feederplan does not answer to this name. Open it as http://127.0.0.1:{port}, "
            "or, if the name is your own, start Feederplan with FEEDERPLAN_HOSTS set to it.",
            port=port,
        )


def _own_names() -> set[str]:
    given = [
        "localhost",
        socket.gethostname(),
        config.get_option("browser.serverAddress") or "",
        *re.split(r"[,;\s]+", os.environ.get("FEEDERPLAN_HOSTS", "")),
    ]
    names = (_HOST.fullmatch(name.lower().split("://")[-1].rstrip("/")) for name in given)
    return {parts["name"] for parts in names if parts}
