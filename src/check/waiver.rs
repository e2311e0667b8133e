//! The `[[waiver]]` tables: findings that the user accepts.

#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Waiver {}
