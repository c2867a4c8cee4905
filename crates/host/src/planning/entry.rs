//! Choosing the function that runs a whole program.

use super::interface::Interface;
use super::observing::{self, Planned};
use super::purpose::STATEMENT;
use super::starting;
use crate::error::HostError;
use crate::library::declared::DeclaredValue;
use crate::types::{Type, last_name};

/// A function that takes syntax.
struct Candidate<'a> {
    value: &'a DeclaredValue,
    interface: Interface<'a>,
    program: Type,
}

impl Candidate<'_> {
    fn name(&self) -> &str {
        last_name(&self.value.path)
    }

    fn calls(&self, other: &Candidate) -> bool {
        self.interface.solution.used_by(self.name()).contains(&other.name())
    }

    fn takes_more_than(&self, other: &Candidate) -> bool {
        self.interface.holds(&self.program, &other.program)
    }

    fn is_written_by_students(&self) -> bool {
        let Interface { starter, solution, .. } = &self.interface;
        starter.bodies.get(self.name()) != solution.bodies.get(self.name())
    }

    /// Whether it runs anything that students write.
    fn is_homework(&self) -> bool {
        let Interface { starter, solution, .. } = &self.interface;
        let is_changed = |name: &str| starter.bodies.get(name) != solution.bodies.get(name);
        solution.used_by(self.name()).into_iter().any(is_changed)
    }
}

/// The entry among `values`, and the plan of its driver. `interface_of` gives the interface around a value.
pub(crate) fn choose<'a>(
    values: &[&'a DeclaredValue],
    interface_of: impl Fn(&DeclaredValue) -> Interface<'a>,
) -> Result<(&'a DeclaredValue, Planned), HostError> {
    let mut candidates = Vec::new();
    let mut starts = Vec::new();
    for &value in values {
        let interface = interface_of(value);
        if let Some((function, program)) = observing::types_of(&interface, value) {
            starts.extend(starting::start_of(&interface, &function).map(|start| start.path));
            candidates.push(Candidate { value, interface, program });
        }
    }
    candidates.retain(|candidate| candidate.is_homework() && !starts.contains(&candidate.value.path));
    let candidates = undominated(candidates, Candidate::takes_more_than);

    let mut refusal = None;
    let mut drivable = Vec::new();
    for candidate in candidates {
        match observing::plan(&candidate.interface, candidate.value) {
            Ok(planned) => drivable.push((candidate, planned)),
            Err(error) => refusal = Some(error),
        }
    }
    // A given function that only displays what students compute hides their store, and adds its own wording.
    if drivable.iter().any(|(candidate, planned)| candidate.is_written_by_students() && planned.shows_store) {
        drivable.retain(|(candidate, planned)| candidate.is_written_by_students() || planned.shows_store);
    }
    let mut left = undominated(drivable, |(one, _), (other, _)| one.calls(other));
    // Expressions and statements may hold each other, and then so do their functions.
    let takes_statement =
        |(candidate, _): &(Candidate, Planned)| STATEMENT.ends_name_of(candidate.program.bare());
    if left.iter().any(takes_statement) {
        left.retain(takes_statement);
    }
    if left.len() > 1 {
        let names = left.iter().map(|(candidate, _)| format!("`{}`", distinct_name(candidate.value, values)));
        return Err(HostError::WhichEntry { candidates: names.collect() });
    }
    let mut files: Vec<&str> = values.iter().map(|value| value.origin.file.as_str()).collect();
    files.dedup();
    let files = if files.is_empty() { "the starter".to_owned() } else { files.join(" or ") };
    let chosen = left.pop().map(|(candidate, planned)| (candidate.value, planned));
    chosen.ok_or(refusal.unwrap_or(HostError::NoEntry { files }))
}

/// Its name, with its module if another of `values` has the same.
pub(crate) fn distinct_name<'a>(value: &'a DeclaredValue, values: &[&DeclaredValue]) -> &'a str {
    let name = last_name(&value.path);
    let has_namesake = values.iter().any(|other| other.path != value.path && last_name(&other.path) == name);
    if has_namesake { &value.path } else { name }
}

/// Drops each that is below another, unless that is below it too.
fn undominated<T>(all: Vec<T>, is_above: impl Fn(&T, &T) -> bool) -> Vec<T> {
    let is_kept = |one: &T| !all.iter().any(|other| is_above(other, one) && !is_above(one, other));
    let kept: Vec<bool> = all.iter().map(is_kept).collect();
    all.into_iter().zip(kept).filter(|(_, is_kept)| *is_kept).map(|(one, _)| one).collect()
}
