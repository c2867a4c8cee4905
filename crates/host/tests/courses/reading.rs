//! Declarations, and the signatures that they give.

use whilst_host::{Shape, Source, read_signature, string_literals};

fn spell(shape: &Shape) -> String {
    let all = |parts: &[Shape]| parts.iter().map(spell).collect::<Vec<_>>().join(", ");
    match shape {
        Shape::Named(name) | Shape::Constant(name) => name.clone(),
        Shape::Tuple(parts) => format!("({})", all(parts)),
        Shape::List(item) => format!("[{}]", spell(item)),
        Shape::Record(fields) => {
            let fields: Vec<_> =
                fields.iter().map(|(label, part)| format!("{label}: {}", spell(part))).collect();
            format!("{{{}}}", fields.join(", "))
        }
        other => format!("{other:?}"),
    }
}

#[track_caller]
fn check(declarations: &str, program: &str, expected: &[&str]) {
    let signature = read_signature(declarations, program).unwrap();
    let mut lines = vec![spell(&signature.program)];
    for sort in signature.types {
        let constructors = sort.constructors.iter().map(|constructor| {
            constructor.parts.iter().fold(constructor.name.clone(), |line, part| line + " " + &spell(part))
        });
        lines.push(format!("{} = {}", sort.name, constructors.collect::<Vec<_>>().join(" | ")));
    }
    assert_eq!(lines, expected);
}

#[test]
fn ocaml_comments_attributes_and_mutual_types() {
    let text = r#"(* type s = No (* nested *) "*)" '"' *)
        let quote = '"' and text = {x|type s = No|x}
        type s = Do of e option * (string * e) list [@printer fun _ -> ()] | Both of (s * s)
        and e = N of int64 | C of char * bool [@@deriving show];;
        let f x = let open List in let y = x in y"#;
    check(
        text,
        "s list",
        &[
            "[s]",
            "s = Do e option [(Text, e)] | Both (s, s)",
            "e option = None | Some e",
            "e = N Number | C Letter Truth",
        ],
    );
}

#[test]
fn ocaml_records_positions_and_modules() {
    let text = "module Located = struct type 'a t = { it : 'a; loc : Lexing.position } end
        module type S = sig type loc = string end
        module Names : S = struct type loc = string end
        open Names
        type e = Var of loc | Neg of { mutable inner : e Located.t; line : int }";
    check(text, "e", &["e", "e = Var Text | Neg {inner: {it: e, loc: Lexing.dummy_pos}, line: 1}"]);
}

#[test]
fn each_index_of_a_gadt_is_a_type_of_its_own() {
    let text = "type _ e = N : int -> int e | Zero : int e -> bool e | If : bool e * 'a e * 'a e -> 'a e";
    check(
        text,
        "int e",
        &[
            "int e",
            "int e = N Number | If bool e int e int e",
            "bool e = Zero int e | If bool e bool e bool e",
        ],
    );
}

#[test]
fn haskell_constructors_in_every_style() {
    let text = "{- data S = No {- nested -} -}
newtype Name = Name { text :: [Char] } deriving newtype Eq
type Block a = [S a]
data S a
  = Set a !Name {-# UNPACK #-} !Int -- | No
  | Block a :>> Maybe (S a)
  | (:?) Bool
  | If { yes, no :: S a }
  deriving (Show)
x --> y = x";
    check(
        text,
        "S ()",
        &[
            "S",
            "S = Set () Name Number | :>> [S] Maybe S | :? Truth | If S S",
            "Name = Name Text",
            "Maybe S = Nothing | Just S",
        ],
    );
}

#[test]
fn a_declaration_that_cannot_be_read_matters_only_where_it_is_needed() {
    let text = "type op = [ `Add | `Sub ]\ntype s = Skip | Seq of s * s\ntype e = Op of op * e | Zero";
    check(text, "s", &["s", "s = Skip | Seq s s"]);
    let message = read_signature(text, "e").unwrap_err().to_string();
    assert!(message.starts_with("syntax.ml:1: the declaration of `op` cannot be read"), "{message}");
}

#[test]
fn a_misspelt_or_endless_type_is_refused() {
    for (text, reason) in
        [("type e = N of itn | Z", "`itn`"), ("type e = Neg of e", "each of its constructors")]
    {
        let message = read_signature(text, "e").unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn string_literals_are_found_outside_comments() {
    let literals = |path, text| string_literals(&Source::new(path, text));
    assert_eq!(literals("a.ml", r#"(* "no" *) f "+" '"' "/\\" {|<=|} "+""#), ["+", "/\\", "<="]);
    assert_eq!(literals("A.hs", "f x' \"&&\" -- \"no\""), ["&&"]);
    assert_eq!(literals("a.py", "op == '//' # 'no'"), ["//"]);
}
