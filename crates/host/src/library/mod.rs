//! Several files together: which needs which, and what each name refers to.

pub(crate) mod declared;
pub(crate) mod loading;
pub(crate) mod project;
mod resolving;
mod scope;
