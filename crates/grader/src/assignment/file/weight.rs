//! What a topic is worth, as `[topics]` gives it.

use serde::Deserialize;
use toml::{Table, Value};

/// More points than this are a slip, and would make the rounding to hundredths inexact.
const MOST_POINTS: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum Weight {
    /// `loops = 12`
    Points(f64),
    /// `precedence = { extra = 2 }`. These points are no part of the maximum.
    Extra { points: f64, all_or_nothing: bool },
    /// `layout = "advice"`. Its cases are asked, and bring only feedback.
    Advice,
    /// `endless = "off"`. Its cases are not asked.
    Off,
}

impl Weight {
    /// What the topic adds to the maximum. None if it is off.
    pub(crate) fn points(self) -> Option<f64> {
        match self {
            Weight::Points(points) => Some(points),
            Weight::Advice | Weight::Extra { .. } => Some(0.0),
            Weight::Off => None,
        }
    }
}

impl TryFrom<Value> for Weight {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Weight, &'static str> {
        let weight = match &value {
            Value::String(word) if word == "advice" => Some(Weight::Advice),
            Value::String(word) if word == "off" => Some(Weight::Off),
            Value::Table(table) => extra_credit(table),
            number => as_points(number).map(Weight::Points),
        };
        match weight {
            Some(Weight::Points(0.0) | Weight::Extra { points: 0.0, .. }) => Ok(Weight::Advice),
            Some(weight) => Ok(weight),
            None => Err("a topic's weight is a number of points, `{ extra = POINTS }`, \
                `{ extra = POINTS, all-or-nothing = true }`, \"advice\" or \"off\""),
        }
    }
}

fn as_points(value: &Value) -> Option<f64> {
    let points = value.as_float().or(value.as_integer().map(|points| points as f64))?;
    if (0.0..MOST_POINTS).contains(&points) { Some(points) } else { None }
}

fn extra_credit(table: &Table) -> Option<Weight> {
    if table.keys().any(|key| key != "extra" && key != "all-or-nothing") {
        return None;
    }
    let all_or_nothing = match table.get("all-or-nothing") {
        Some(value) => value.as_bool()?,
        None => false,
    };
    Some(Weight::Extra { points: as_points(table.get("extra")?)?, all_or_nothing })
}
