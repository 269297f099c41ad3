"""The OpenAPI document, from the routes and the JSON's types."""

import re
from collections.abc import Iterable
from typing import Any, get_args

from pydantic import TypeAdapter

from idfcast.api.problems import PROBLEM_TYPE
from idfcast.api.routing import CommonOptions, Route
from idfcast.products import all_products
from idfcast.schemas import tables as documents
from idfcast.schemas.assets import MapDocument
from idfcast.schemas.derived import json_type
from idfcast.values.options import REQUIRED, Option
from idfcast.version import VERSION

_REFERENCE = "#/components/schemas/{model}"
_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean"}
_TEXT = {"type": "string"}
_BYTES = {"type": "string", "format": "binary"}
_SCHEMES = {
    "token": {"type": "http", "scheme": "bearer", "description": "A Cognito ID token"},
    "key": {"type": "apiKey", "in": "header", "name": "X-Api-Key"},
}


def describe(routes: Iterable[Route]) -> dict[str, Any]:
    paths: dict[str, dict[str, Any]] = {}
    shapes: list[Any] = [documents.ProblemDocument, documents.MaximaDocument, documents.StationSummaryDocument]
    shapes += [MapDocument, *(product.result for product in all_products())]  # A job gives some of these.
    for route in routes:
        paths.setdefault(route.path, {})[route.method.lower()] = _operation(route)
        shapes += [*(get_args(route.document) or [route.document]), route.body]
    named = dict.fromkeys(json_type(one) for one in shapes if isinstance(one, type) and one is not dict)
    inputs: Any = [(one, "validation", TypeAdapter(one)) for one in named]
    description = "Rainfall intensity-duration-frequency curves for Canada, today and under climate change."
    return {
        "openapi": "3.1.0",
        "info": {"title": "idfcast", "description": description, "version": VERSION},
        "servers": [{"url": ".."}],  # Relative to this document, so it holds under any stage or domain.
        "paths": paths,
        "components": {
            "schemas": TypeAdapter.json_schemas(inputs, ref_template=_REFERENCE)[1]["$defs"],
            "securitySchemes": _SCHEMES,
        },
        "security": [{}, {"token": []}, {"key": []}],
    }


def _operation(route: Route) -> dict[str, Any]:
    ids = [
        {"name": name, "in": "path", "required": True, "schema": _TEXT} for name in re.findall(r"{(\w+)}", route.path)
    ]
    etag = [{"name": "If-Match", "in": "header", "required": True, "schema": _TEXT}] * route.needs_etag
    queries = map(_parameter, (*route.parameters.values(), *CommonOptions.declared.values()))
    responses: dict[str, Any] = {"204": {"description": route.summary}}
    if route.document:
        content = {one.media_type: {"schema": _BYTES if one.binary else _TEXT} for one in route.formats.values()}
        responses = {str(route.status): {"description": route.summary, "content": content | _json(route.document)}}
    failure = {PROBLEM_TYPE: {"schema": _reference(documents.ProblemDocument)}}
    responses["default"] = {"description": "What went wrong, and what to do about it", "content": failure}
    operation = {
        "summary": route.summary,
        "operationId": route.name,
        "parameters": [*ids, *queries, *etag],
        "responses": responses,
    }
    if body := route.body:
        described = (
            _body(body) if isinstance(body, tuple) else {"content": _json(body)} if isinstance(body, type) else body
        )
        operation["requestBody"] = {**described, "required": not route.optional_body}
    if route.access != "public":
        operation["security"] = [{"token": []}, *[{"key": []}] * (route.access == "caller")]
    elif route.method == "GET" and route.path != "/v1/health":
        responses["304"] = {"description": "The response with the ETag in If-None-Match still holds"}
    return operation


def _parameter(option: Option[Any, Any]) -> dict[str, Any]:
    schema: dict[str, Any] = {"type": _TYPES[option.text_type]}
    schema |= {"default": option.default} if option.default not in (None, REQUIRED) else {}
    schema |= {"enum": list(option.choices)} if option.noun else {}
    schema |= dict(zip(("minimum", "maximum"), option.bounds or (), strict=False))
    about = {"description": option.described(), "required": option.default is REQUIRED}
    return {"name": option.name, "in": "query", **about, "schema": schema}


def _json(shape: Any) -> dict[str, Any]:
    if shapes := get_args(shape):
        return {"application/json": {"schema": {"anyOf": list(map(_reference, shapes))}}}
    return {"application/json": {"schema": {"type": "object"} if shape is dict else _reference(shape)}}


def _body(fields: tuple[str, ...]) -> dict[str, Any]:
    maxima = _reference(documents.MaximaDocument)
    form = {"type": "object", "required": ["rainfall"], "properties": dict.fromkeys(fields, _TEXT)}
    envelope = {**form, "properties": {**dict.fromkeys(fields, _TEXT), "rainfall": {"anyOf": [_TEXT, maxima]}}}
    return {
        "description": "A gauge's record, of any kind that idfcast reads. A form may repeat the field rainfall.",
        "content": {
            "text/csv": {"schema": _TEXT},
            "application/octet-stream": {"schema": _TEXT},
            "application/json": {"schema": {"anyOf": [maxima, envelope]}},
            "multipart/form-data": {"schema": form},
        },
    }


def _reference(shape: type) -> dict[str, str]:
    return {"$ref": _REFERENCE.format(model=json_type(shape).__name__)}
