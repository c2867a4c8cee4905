//! The text of a driver.

mod haskell;
mod helpers;
mod ocaml;
pub(crate) mod signature;

use crate::driver::Driver;
use crate::source::Language;

pub(crate) fn driver(driver: &Driver, language: Language) -> String {
    match language {
        Language::Ocaml => ocaml::whole::write(driver),
        Language::Haskell => haskell::whole::write(driver),
    }
}
