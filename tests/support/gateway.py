"""Call the api function as API Gateway does."""

import base64
import json
from dataclasses import dataclass
from urllib.parse import parse_qs

from functions.api.handler import handler


@dataclass
class Reply:
    status: int
    headers: dict
    text: str

    @property
    def json(self):
        return json.loads(self.text)


def call(target, body=None, content_type="text/csv", method=None):
    path, _, query = target.partition("?")
    parameters = parse_qs(query, keep_blank_values=True)
    event = {
        "httpMethod": method or ("GET" if body is None else "POST"),
        "path": path,
        "headers": {"Content-Type": content_type},
        "queryStringParameters": {name: values[-1] for name, values in parameters.items()} or None,
        "multiValueQueryStringParameters": parameters or None,
        "requestContext": {"requestId": "test", "stage": "live"},
        "body": None if body is None else base64.b64encode(body).decode(),
        "isBase64Encoded": body is not None,
    }
    response = handler(event, None)
    headers = {name: values[0] for name, values in response["multiValueHeaders"].items()}
    return Reply(response["statusCode"], headers, response["body"])
