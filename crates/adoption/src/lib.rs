//! Cases for a course that whilst has never seen, with the course's own solution as the oracle.
//!
//! [`adopt`] takes the types of the course's syntax tree and a [`Driver`] for its solution. It gives a [`Homework`],
//! which an [`Examiner`] puts to each student's interpreter. This crate starts no process and reads no file.
//!
//! Each part imports only from those before it:
//!
//! | part | does |
//! |---|---|
//! | `term` | reads and writes values of the students' language |
//! | `grammar` | turns the starter's types into a flat list of forms |
//! | `answer` | puts programs to a driver, and compares its answers |
//! | `vocabulary` | finds the textbook's constructs among the forms, by what the solution does |
//! | `fairness` | knows on what a right interpreter may differ from the solution |
//! | `generate` | writes cases for all other forms |
//! | `homework`, `textbook`, `stored`, `weights`, `coverage` | hold the cases, and say what they are worth |
//! | `setup` | does all of that in order |
//! | `examine`, `explain` | run a student's interpreter, and find the causes of its failures |
//!
//! These items are shared among whilst's crates, and are not offered to other programs.

#![doc(hidden)]

mod answer;
mod case;
mod coverage;
mod error;
mod examine;
mod explain;
mod fairness;
mod generate;
mod grammar;
mod homework;
mod setup;
mod stored;
mod term;
mod textbook;
mod vocabulary;
mod weights;

pub use answer::{Answer, Driver, Ending, Limit, Printed, Value};
pub use case::{Case, OPEN_TOPIC, OwnCase};
pub use coverage::{Construct, Pairs};
pub use error::AdoptionError;
pub use examine::Examiner;
pub use explain::Finding;
pub use homework::{Homework, Shown};
pub use setup::{Adopted, Course, adopt};
pub use stored::Stored;
pub use term::Notation;
