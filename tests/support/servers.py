"""Loopback servers that record their requests and can be made to misbehave."""

import logging
import subprocess
import sys
import threading
from contextlib import contextmanager
from urllib.parse import quote

from werkzeug import Request, Response
from werkzeug.serving import make_server
from werkzeug.utils import send_file

from tests.support.london import ROOT


class Server:
    """`intercept(environ)` may give a WSGI application to answer in the real one's place."""

    def __init__(self, application):
        self.application = application
        self.reset()

    def reset(self):
        self.requests = []
        self.intercept = lambda environ: None

    def __call__(self, environ, start_response):
        self.requests.append((environ["REQUEST_METHOD"], environ["PATH_INFO"], environ.get("QUERY_STRING", "")))
        return (self.intercept(environ) or self.application)(environ, start_response)


@contextmanager
def serving(application):
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = Server(application)
    listener = make_server("127.0.0.1", 0, server, threaded=True)
    server.url = f"http://127.0.0.1:{listener.server_port}"
    threading.Thread(target=listener.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
    try:
        yield server
    finally:
        listener.shutdown()
        listener.server_close()


def aws_server():
    from moto.moto_server.werkzeug_app import DomainDispatcherApplication, create_backend_app

    return serving(DomainDispatcherApplication(create_backend_app))


def file_server(root):
    @Request.application
    def files(request):
        path = root / request.path.lstrip("/")
        if path.is_dir():
            rows = (f'<a href="{quote(one.name)}">{one.name}</a> {one.stat().st_mtime_ns}' for one in path.iterdir())
            return Response('<a href="?C=N">Name</a> <a href="/">Parent</a>\n' + "\n".join(rows))
        return send_file(path, request.environ, "application/octet-stream") if path.exists() else Response(status=404)

    return serving(files)


def cut_short(application):
    """Sends half of what it promises."""

    def half(environ, start_response):
        body = b"".join(application(environ, start_response))
        return [body[: len(body) // 2]]

    return half


@contextmanager
def opendap_server(root):
    """pydap, in a process of its own because the NetCDF library cannot be client and server at once."""
    command = [sys.executable, "-m", "tests.support.opendap", root]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield f"http://127.0.0.1:{int(process.stdout.readline())}"
        finally:
            process.kill()
