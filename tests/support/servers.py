"""Loopback servers that record their requests and can be made to misbehave."""

import logging
import threading
from contextlib import contextmanager

from werkzeug.serving import make_server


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
