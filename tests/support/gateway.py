"""Call the api function as API Gateway does."""

import base64
import json
from dataclasses import dataclass
from urllib.parse import parse_qs

import jsonschema

from functions.api.handler import handler
from tests.support.london import ROOT

OPENAPI = json.loads((ROOT / "docs/openapi.json").read_text())


@dataclass
class Reply:
    status: int
    headers: dict
    content: bytes

    @property
    def text(self):
        return self.content.decode()

    @property
    def json(self):
        return json.loads(self.text)


def call(target, body=None, content_type="text/csv", method=None, headers=None):
    if isinstance(body, dict):
        body, content_type = json.dumps(body).encode(), "application/json"
    path, _, query = target.partition("?")
    parameters = parse_qs(query, keep_blank_values=True)
    event = {
        "httpMethod": method or ("GET" if body is None else "POST"),
        "path": path,
        "headers": {"Content-Type": content_type, **(headers or {})},
        "queryStringParameters": {name: values[-1] for name, values in parameters.items()} or None,
        "multiValueQueryStringParameters": parameters or None,
        "requestContext": {"requestId": "test", "stage": "live"},
        "body": None if body is None else base64.b64encode(body).decode(),
        "isBase64Encoded": body is not None,
    }
    response = handler(event, None)
    headers = {name: values[0] for name, values in response["multiValueHeaders"].items()}
    content = base64.b64decode(response["body"]) if response["isBase64Encoded"] else response["body"].encode()
    return Reply(response["statusCode"], headers, content)


def assert_conforms(reply, path, method="get"):
    responses = OPENAPI["paths"][path][method]["responses"]
    response = responses[str(reply.status) if reply.status < 300 else "default"]
    if reply.status != 204:
        schema = response["content"][reply.headers["Content-Type"]]["schema"]
        jsonschema.validate(reply.json, {**schema, "components": OPENAPI["components"]})
