//! What is refused in an assignment that is well formed.

use std::path::Path;

use super::Assignment;
use super::file::{Allowances, Recipe};
use super::late::LatePolicy;

impl Assignment {
    /// Refuses what would silently change marks: points that nobody can earn, and hiding that hides nothing.
    pub(super) fn check(&self) -> Result<(), String> {
        let cases = self.cases();
        if !cases.iter().any(|case| case.scored) {
            return Err("it has no scored case: give some topic points under `[topics]`".to_owned());
        }
        let is_earnable = |topic: &str| {
            cases.iter().any(|case| (case.scored || case.extra) && case.name.split('/').next() == Some(topic))
        };
        if let Some((topic, _)) = self
            .topics
            .iter()
            .find(|(topic, points)| (*points > 0.0 || self.extra.contains_key(topic)) && !is_earnable(topic))
        {
            return Err(format!(
                "the topic `{topic}` has points but no case that this syntax and protocol can score; make it \"advice\" or \"off\""
            ));
        }
        if let Some(idle) =
            self.hidden.iter().find(|pattern| !cases.iter().any(|case| case.is_picked_by(pattern)))
        {
            return Err(format!(
                "`hidden` has `{}`, which matches no case; `whilst conform --list` shows them",
                idle.text()
            ));
        }
        let is_plain = |name: &&String| Path::new(name).file_name().is_some_and(|last| last == name.as_str());
        if let Some(name) = self.recipe.files.keys().chain(&self.recipe.main).find(|name| !is_plain(name)) {
            return Err(format!("`{name}` must be a plain file name"));
        }
        let Recipe { contains, export_list, names, .. } = &self.recipe;
        for pattern in contains.iter().chain(export_list).chain(names.values()) {
            regex_lite::Regex::new(pattern)
                .map_err(|error| format!("the pattern `{pattern}` under `[submission]`: {error}"))?;
        }
        self.late.iter().try_for_each(LatePolicy::check)?;
        self.marks.check(self.language.dialect)
    }
}

pub(super) fn check_limits(limits: &Allowances) -> Result<(), String> {
    let sizes = [
        limits.memory_mib,
        limits.output_mib,
        limits.file_mib,
        limits.disk_mib,
        limits.processes,
        limits.build_memory_mib,
    ];
    let are_sound =
        [limits.seconds, limits.build_seconds].iter().all(|seconds| *seconds > 0.0 && *seconds < 1e6)
            && sizes.iter().all(|size| (1..1_000_000).contains(size));
    if are_sound {
        Ok(())
    } else {
        Err("each of the `[limits]` must be above 0 and below a million".to_owned())
    }
}
