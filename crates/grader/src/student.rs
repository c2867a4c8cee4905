//! Who a student is, as far as a download says.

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
    pub(crate) fn named(name: &str) -> Student {
        Student { name: name.to_owned(), id: None, aliases: Vec::new(), platform: None }
    }

    pub(crate) fn on(platform: Platform, name: &str, id: Option<&str>) -> Student {
        Student { id: id.map(str::to_owned), platform: Some(platform), ..Student::named(name) }
    }

    pub(crate) fn known_as<'a>(mut self, aliases: impl IntoIterator<Item = &'a str>) -> Student {
        self.aliases
            .extend(aliases.into_iter().map(str::trim).filter(|alias| !alias.is_empty()).map(str::to_owned));
        self
    }
}
