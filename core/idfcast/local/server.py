"""The gateway behind waitress, on loopback."""

import logging
from typing import Any

from waitress.server import create_server

from idfcast.errors import OptionError
from idfcast.local.gateway import application

GATEWAY_BODY_BYTES = 10 * 2**20


def listen(port: int) -> Any:
    """A server that is bound but not yet running. Port 0 takes any free one, which is then its `effective_port`."""
    if not 0 <= port <= 65535:
        raise OptionError(f"{port} is not a port. Give --port from 1 to 65535.")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        return create_server(application, host="127.0.0.1", port=port, max_request_body_size=GATEWAY_BODY_BYTES)
    except OSError as error:
        raise OptionError(f"Port {port} cannot be used: {error.strerror}. Choose another with --port.") from None
