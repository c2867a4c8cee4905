//! Haskell's monad transformers, taken off one at a time.

use super::interface::Interface;
use crate::types::{Substitution, Type, last_name};

/// How the outermost transformer of a type is run.
pub(super) struct Layer {
    /// The path of a function such as `runStateT`.
    pub(super) runner: String,
    /// The types of that function's further arguments.
    pub(super) parameters: Vec<Type>,
    pub(super) result: Type,
}

pub(super) fn outermost(interface: &Interface, name: &str, arguments: &[Type]) -> Option<Layer> {
    let either = |error: &Type, value: &Type| named("Either", vec![error.clone(), value.clone()]);
    let log = |written: &Type| written.clone().called("log");
    let (module, inner, parameters, value) = match (name, arguments) {
        ("Identity", [value]) => {
            let runner = "Data.Functor.Identity.runIdentity".to_owned();
            return Some(Layer { runner, parameters: Vec::new(), result: value.clone() });
        }
        ("StateT", [state, inner, value]) => {
            ("State", inner, vec![state.clone()], Type::Tuple(vec![value.clone(), state.clone()]))
        }
        ("ExceptT", [error, inner, value]) => ("Except", inner, Vec::new(), either(error, value)),
        ("MaybeT", [inner, value]) => ("Maybe", inner, Vec::new(), named("Maybe", vec![value.clone()])),
        ("ReaderT", [read, inner, value]) => ("Reader", inner, vec![read.clone()], value.clone()),
        ("WriterT", [written, inner, value]) => {
            ("Writer", inner, Vec::new(), Type::Tuple(vec![value.clone(), log(written)]))
        }
        ("RWST", [read, written, state, inner, value]) => {
            let result = Type::Tuple(vec![value.clone(), state.clone(), log(written)]);
            ("RWS", inner, vec![read.clone(), state.clone()], result)
        }
        _ => return None,
    };
    // The strict transformers are other types than the lazy ones.
    let is_strict = interface.imported.iter().any(|import| import.ends_with(&format!(".{module}.Strict")));
    let flavour = if is_strict { ".Strict" } else { "" };
    let runner = format!("Control.Monad.Trans.{module}{flavour}.run{name}");
    Some(Layer { runner, parameters, result: interface.solution.expand(&inner.clone().applied(vec![value])) })
}

/// `function` with a stack of transformers for the `m` of `(MonadState Store m, MonadError Value m) => …`.
pub(super) fn instantiate(interface: &Interface, function: &Type, constraints: &[Type]) -> Type {
    // With errors outermost, the state and the log survive them.
    const INNERMOST_FIRST: [(&str, &str); 4] = [
        ("MonadWriter", "WriterT"),
        ("MonadReader", "ReaderT"),
        ("MonadState", "StateT"),
        ("MonadError", "ExceptT"),
    ];
    let mut classes = Vec::new();
    for constraint in constraints {
        collect_classes(&interface.solution.expand(constraint), &mut classes);
    }
    let arguments_of = |wanted: &str| classes.iter().find(|(class, _)| class == wanted).map(|(_, all)| all);
    let mut stack = Type::named(if arguments_of("MonadIO").is_some() { "IO" } else { "Identity" });
    for (class, transformer) in INNERMOST_FIRST {
        if let Some(first) = arguments_of(class).and_then(|arguments| arguments.first()) {
            stack = named(transformer, vec![first.clone(), stack]);
        }
    }
    let mut substitution = Substitution::new();
    for (class, arguments) in &classes {
        if class.starts_with("Monad")
            && let Some(Type::Variable(monad, _)) = arguments.last()
        {
            substitution.insert(monad.clone(), stack.clone());
        }
    }
    function.substitute(&substitution)
}

fn collect_classes(constraint: &Type, classes: &mut Vec<(String, Vec<Type>)>) {
    match constraint.bare() {
        Type::Named(class, arguments) => classes.push((last_name(class).to_owned(), arguments.clone())),
        Type::Tuple(parts) => {
            for part in parts {
                collect_classes(part, classes);
            }
        }
        _ => {}
    }
}

fn named(name: &str, arguments: Vec<Type>) -> Type {
    Type::Named(name.to_owned(), arguments)
}
