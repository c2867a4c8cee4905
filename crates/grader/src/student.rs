//! Who a student is, as far as a download says. Intake finds that out, and a gradebook's rows are found by it.

/// A site on which work is handed in. `Classroom` is GitHub's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Platform {
    Blackboard,
    Brightspace,
    Canvas,
    Classroom,
    Classroom50,
    Gradescope,
    Ilias,
    Moodle,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Student {
    pub(crate) name: String,
    /// The platform's number for the student, which on another platform may be someone else's.
    pub(crate) id: Option<String>,
    /// Further keys by which a gradebook may know the student, such as a login or an address.
    pub(crate) aliases: Vec<String>,
    /// None for a folder or a file that no platform has named.
    pub(crate) platform: Option<Platform>,
}

impl Student {
    /// One who is known only by the name of a folder or a file.
    pub(crate) fn named(name: &str) -> Student {
        Student { name: name.to_owned(), id: None, aliases: Vec::new(), platform: None }
    }

    pub(crate) fn on(platform: Platform, name: &str, id: Option<&str>) -> Student {
        Student { id: id.map(str::to_owned), platform: Some(platform), ..Student::named(name) }
    }

    /// With these further aliases, but for blank ones.
    pub(crate) fn known_as<'a>(mut self, aliases: impl IntoIterator<Item = &'a str>) -> Student {
        for alias in aliases.into_iter().map(str::trim) {
            if !alias.is_empty() {
                self.aliases.push(alias.to_owned());
            }
        }
        self
    }
}
