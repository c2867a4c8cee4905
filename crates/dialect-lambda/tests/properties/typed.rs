//! λ_W against a model: programs built to be well typed, and an interpreter with no store.

use fastrand::Rng;
use whilst_core::{Dialect, Halt, ParseOptions, Value};
use whilst_lambda::LambdaW;

use crate::{Steps, agreed_run, check_layout, ending, job, parse};

/// A union of one or more members.
type Type = Vec<Member>;

#[derive(Clone, PartialEq)]
enum Member {
    Base(&'static str),
    Function(Type, Type),
}

fn is_subtype(sub: &Type, sup: &Type) -> bool {
    sub.iter().all(|one| {
        sup.iter().any(|other| match (one, other) {
            (Member::Function(t1, t2), Member::Function(u1, u2)) => is_subtype(u1, t1) && is_subtype(t2, u2),
            _ => one == other,
        })
    })
}

fn type_text(ty: &Type) -> String {
    let member = |member: &Member| match member {
        Member::Base(name) => (*name).to_owned(),
        Member::Function(from, to) => format!("( {} → {} )", type_text(from), type_text(to)),
    };
    ty.iter().map(member).collect::<Vec<String>>().join(" ∨ ")
}

fn base(name: &'static str) -> Type {
    vec![Member::Base(name)]
}

fn random_type(random: &mut Rng, depth: u32) -> Type {
    let count = [1, 1, 2, 3][random.usize(..4)];
    let member = |_| match random.usize(..if depth == 0 { 4 } else { 6 }) {
        choice @ 0..4 => Member::Base(["int", "int", "bool", "null"][choice]),
        _ => Member::Function(random_type(random, depth - 1), random_type(random, depth - 1)),
    };
    (0..count).map(member).collect()
}

enum Expr {
    /// A constant, or the name of a function.
    Value(String),
    Parameter,
    Op(&'static str, Box<[Expr; 2]>),
    Apply(Box<[Expr; 2]>),
    /// What is assigned, and then what is returned.
    Block(Vec<Expr>, Box<Expr>),
}

impl Expr {
    fn text(&self, parameter: &str) -> String {
        match self {
            Expr::Value(text) => text.clone(),
            Expr::Parameter => parameter.to_owned(),
            Expr::Op(op, parts) => {
                format!("( {} {op} {} )", parts[0].text(parameter), parts[1].text(parameter))
            }
            Expr::Apply(parts) => format!("{}( {} )", parts[0].text(parameter), parts[1].text(parameter)),
            Expr::Block(assigned, returned) => {
                let assignments = assigned.iter().map(|e| format!("{parameter} = {}; ", e.text(parameter)));
                format!("{{ {}return {} }}", assignments.collect::<String>(), returned.text(parameter))
            }
        }
    }
}

/// The function `fN` has the parameter `xN`.
struct Generator {
    random: Rng,
    signatures: Vec<(Type, Type)>,
    bodies: Vec<Expr>,
    /// One expression in this many is drawn for the wrong type. None are if it is 0.
    fault_rate: u32,
}

impl Generator {
    /// A program, and a type that it has.
    fn program(seed: u64, fault_rate: u32) -> (Generator, Expr, Type) {
        let mut generator = Generator {
            random: Rng::with_seed(seed),
            signatures: Vec::new(),
            bodies: Vec::new(),
            fault_rate,
        };
        let ty = random_type(&mut generator.random, 1);
        let root = generator.expression(&ty, None, 3);
        while let Some((takes, gives)) = generator.signatures.get(generator.bodies.len()).cloned() {
            let depth = if generator.bodies.len() < 4 { 2 } else { 0 };
            let body = generator.block(&gives, Some(&takes), depth);
            generator.bodies.push(body);
        }
        (generator, root, ty)
    }

    fn expression(&mut self, ty: &Type, parameter: Option<&Type>, depth: u32) -> Expr {
        let is_faulty = self.fault_rate > 0 && self.random.u32(..self.fault_rate) == 0;
        let ty = &if is_faulty { random_type(&mut self.random, 1) } else { ty.clone() };
        let member = ty[self.random.usize(..ty.len())].clone();
        match (self.random.u32(..if depth == 0 { 3 } else { 10 }), member) {
            (0 | 1, _) if parameter.is_some_and(|own| is_subtype(own, ty)) => Expr::Parameter,
            (3, _) => self.block(ty, parameter, depth - 1),
            (4..7, _) => {
                let takes = random_type(&mut self.random, 1);
                let callee = vec![Member::Function(takes.clone(), ty.clone())];
                Expr::Apply(Box::new([&callee, &takes].map(|ty| self.expression(ty, parameter, depth - 1))))
            }
            (7.., Member::Base(result @ ("int" | "bool"))) => {
                let ops: &[&str] =
                    if result == "int" { &["+", "-", "*"] } else { &["<", "<=", ">", ">=", "==", "!="] };
                let op = ops[self.random.usize(..ops.len())];
                let operands =
                    if matches!(op, "==" | "!=") { random_type(&mut self.random, 1) } else { base("int") };
                Expr::Op(op, Box::new([(); 2].map(|()| self.expression(&operands, parameter, depth - 1))))
            }
            (_, Member::Base("int")) => Expr::Value(self.random.i8(-3..4).to_string()),
            (_, Member::Base("bool")) => Expr::Value(self.random.bool().to_string()),
            (_, Member::Base(_)) => Expr::Value("null".to_owned()),
            (_, Member::Function(takes, gives)) => Expr::Value(format!("f{}", self.function(takes, gives))),
        }
    }

    /// A function that fits, which is new if none does.
    fn function(&mut self, takes: Type, gives: Type) -> usize {
        let fits = |(from, to): &(Type, Type)| is_subtype(&takes, from) && is_subtype(to, &gives);
        self.signatures.iter().position(fits).unwrap_or_else(|| {
            self.signatures.push((takes, gives));
            self.signatures.len() - 1
        })
    }

    fn block(&mut self, ty: &Type, parameter: Option<&Type>, depth: u32) -> Expr {
        let targets = parameter.into_iter().cycle().take(self.random.usize(..3));
        let assigned = targets.map(|own| self.expression(own, parameter, depth)).collect();
        Expr::Block(assigned, Box::new(self.expression(ty, parameter, depth)))
    }

    fn definitions(&self) -> String {
        let one = |(n, ((takes, gives), body)): (usize, (&(Type, Type), &Expr))| {
            format!("{} f{n}( {} x{n} ) {} ", type_text(gives), type_text(takes), body.text(&format!("x{n}")))
        };
        self.signatures.iter().zip(&self.bodies).enumerate().map(one).collect()
    }

    /// The value as text, or None once `fuel` calls have not been enough.
    fn evaluate(&self, e: &Expr, parameter: &mut String, fuel: &mut u64) -> Option<String> {
        Some(match e {
            Expr::Value(text) => text.clone(),
            Expr::Parameter => parameter.clone(),
            Expr::Op(op, parts) => {
                let a = self.evaluate(&parts[0], parameter, fuel)?;
                let b = self.evaluate(&parts[1], parameter, fuel)?;
                let int = |text: &str| text.parse::<i128>().unwrap();
                match *op {
                    "+" => int(&a).checked_add(int(&b))?.to_string(),
                    "-" => int(&a).checked_sub(int(&b))?.to_string(),
                    "*" => int(&a).checked_mul(int(&b))?.to_string(),
                    "<" => (int(&a) < int(&b)).to_string(),
                    "<=" => (int(&a) <= int(&b)).to_string(),
                    ">" => (int(&a) > int(&b)).to_string(),
                    ">=" => (int(&a) >= int(&b)).to_string(),
                    _ => ((a == b) == (*op == "==")).to_string(),
                }
            }
            Expr::Apply(parts) => {
                let f = self.evaluate(&parts[0], parameter, fuel)?;
                let mut argument = self.evaluate(&parts[1], parameter, fuel)?;
                *fuel = fuel.checked_sub(1)?;
                self.evaluate(&self.bodies[index(&f)], &mut argument, fuel)?
            }
            Expr::Block(assigned, returned) => {
                for e in assigned {
                    *parameter = self.evaluate(e, parameter, fuel)?;
                }
                self.evaluate(returned, parameter, fuel)?
            }
        })
    }

    fn type_of(&self, value: &Value) -> Type {
        match value {
            Value::Int(_) => base("int"),
            Value::Bool(_) => base("bool"),
            Value::Function(f) => {
                let (takes, gives) = self.signatures[index(f)].clone();
                vec![Member::Function(takes, gives)]
            }
            _ => base("null"),
        }
    }
}

fn index(name: &str) -> usize {
    name[1..].parse().unwrap()
}

const FUEL: u64 = 40;

fn is_accepted(source: &str) -> bool {
    LambdaW.parse(source, &ParseOptions::default()).is_ok()
}

#[test]
fn a_well_typed_program_is_never_stuck_and_keeps_its_type() {
    let mut values = 0;
    let mut endless = 0;
    let mut job = job(FUEL);
    job.limits.integer_bits = 4_096;
    for seed in 0..500 {
        let (model, root, ty) = Generator::program(seed, 0);
        let source = model.definitions() + &root.text("");
        let program = parse(&LambdaW, &source);
        let mut fuel = FUEL;
        let run = agreed_run(&*program, &job, &source);
        assert!(!matches!(run.outcome, Err(Halt::Stuck(_))), "{source}");
        match model.evaluate(&root, &mut String::new(), &mut fuel) {
            Some(value) => assert_eq!((ending(&run), run.fuel_used), (value, FUEL - fuel), "{source}"),
            None => assert!(run.outcome.is_err() || fuel > 0, "{source}"),
        }
        if let Ok(Some(value)) = &run.outcome {
            assert!(is_subtype(&model.type_of(value), &ty) && run.locals.is_empty(), "{source}");
            values += 1;
        }
        if run.outcome == Err(Halt::Diverges) {
            endless += 1;
        }

        // Between calls a term is an expression of the source language, so it can be checked again.
        let least = program.static_type(false).unwrap();
        for (term, store) in Steps::of(&*program, &job).0 {
            let probe = format!("{} {least} probe(null u) {{ return {term} }} 0", model.definitions());
            assert!(!store.is_empty() || is_accepted(&probe), "{probe}");
            for (parameter, value) in store {
                assert!(
                    is_subtype(&model.type_of(&value), &model.signatures[index(&parameter)].0),
                    "{source}"
                );
            }
        }
    }
    assert!(values >= 200 && endless >= 10, "the programs are too much alike: {values}, {endless}");
}

#[test]
fn whatever_the_checker_accepts_is_never_stuck() {
    let mut refused = 0;
    let mut job = job(FUEL);
    job.limits.integer_bits = 4_096;
    for seed in 0..1_500 {
        let (model, root, _) = Generator::program(seed, 12);
        let source = model.definitions() + &root.text("");
        match LambdaW.parse(&source, &ParseOptions::default()) {
            Ok(program) => {
                assert!(
                    !matches!(agreed_run(&*program, &job, &source).outcome, Err(Halt::Stuck(_))),
                    "{source}"
                );
            }
            Err(_) => refused += 1,
        }
    }
    assert!((300..1_200).contains(&refused), "{refused} were refused");
}

/// Half of these are simple function types, so that many pairs are related.
fn type_to_compare(random: &mut Rng) -> Type {
    if random.bool() {
        random_type(random, 2)
    } else {
        vec![Member::Function(random_type(random, 0), random_type(random, 0))]
    }
}

#[test]
fn subtyping_is_the_models() {
    let mut random = Rng::with_seed(3);
    let mut related = 0;
    for _ in 0..3_000 {
        let sub = type_to_compare(&mut random);
        let sup = type_to_compare(&mut random);
        let source = format!("{} f({} x) {{ return x }} 0", type_text(&sup), type_text(&sub));
        assert_eq!(is_accepted(&source), is_subtype(&sub, &sup), "{source}");
        if is_subtype(&sub, &sup) {
            related += 1;
        }
    }
    assert!(related >= 200, "only {related} pairs are related");
}

#[test]
fn formatting_keeps_the_program_and_its_comments() {
    for seed in 0..200 {
        let (mut model, root, _) = Generator::program(seed, 0);
        check_layout(&LambdaW, &(model.definitions() + &root.text("")), &mut model.random);
    }
}
