//! Drivers for OCaml, built and run.

use crate::support::Sample;

pub(crate) const AST: (&str, &str) = (
    "ast.ml",
    "type exp = Int of int | Var of string | Read
     type com = Skip | Set of string * exp | Seq of com * com | Print of exp
     exception Unbound of string",
);

pub(crate) const WITH_LIST: &str = "open Ast
    type store = (string * int) list
    let value (e : exp) (s : store) : int = «match e with
      | Int n -> n
      | Read -> read_int ()
      | Var x -> (try List.assoc x s with Not_found -> raise (Unbound x))»
    let rec exec (c : com) (s : store) : store = «match c with
      | Skip -> s
      | Set (x, e) -> (x, value e s) :: s
      | Seq (a, b) -> exec b (exec a s)
      | Print e -> Format.printf \"%d@\\n\" (value e s); s»";

#[test]
fn an_association_list_with_standard_input_and_output() {
    Sample::new(&[AST, ("eval.ml", WITH_LIST), ("repl.ml", "let () = Menhir.missing ()")]).answers(&[
        ("Seq Set x Int -3 Set x Read 4 5", r#"=> result {"x": 4, "x": -3}"#),
        ("Seq Print Int 1 Print Var y", "1\n=> error Unbound _"),
        ("Print Read", r#"=> failure "Failure: int_of_string""#),
        ("Skip", "=> result {}"),
    ]);
}

#[test]
fn gaps_and_endless_recursion_are_told_from_failures() {
    let eval = r#"let rec exec c : int = «match c with
        | Ast.Skip -> 1 + exec c | Ast.Print _ -> failwith "a \"b\"\n\001" | Ast.Seq _ -> raise Not_found»"#;
    Sample::new(&[AST, ("eval.ml", eval)]).answers(&[
        ("Skip", "=> exhausted"),
        ("Set x Read", "=> gap \"…"),
        ("Print Read", r#"=> failure "Failure: a \"b\"\n<1>""#),
        ("Seq Skip Skip", r#"=> failure "Not_found: Not_found""#),
    ]);
}

#[test]
fn a_table_that_is_changed_in_place_and_a_global_buffer() {
    let eval = "let out = Buffer.create 9
        let rec exec (s : (string, int) Hashtbl.t) c = «match c with
          | Ast.Set (x, Int n) -> Hashtbl.replace s x n
          | Print (Int n) -> Buffer.add_string out (string_of_int n)
          | Seq (a, b) -> exec s a; exec s b
          | _ -> raise (Ast.Unbound \"\")»";
    Sample::new(&[AST, ("src/deep/eval.ml", eval)]).answers(&[
        ("Seq Set x Int 1 Print Int 2", r#"=> result ({"x": 1}, "2")"#),
        ("Seq Print Int 3 Skip", "3=> error Unbound _"),
        ("Print Int 4", r#"=> result ({}, "4")"#),
    ]);
}

#[test]
fn maps_records_labels_fuel_and_an_input_list() {
    let eval = "module M = Map.Make (struct type t = string let compare = compare end)
        type state = { vars : int M.t; output : int list; rest : int list; other : int Map.Make(String).t }
        let run ?(debug = false) ~fuel ~(state : state) c : (state, string) result = «match c, state.rest with
          | _ when fuel < 1000 -> Error \"no fuel\"
          | Ast.Set (x, _), n :: rest -> Ok { state with vars = M.add x n state.vars; rest; output = [ 7 ] }
          | _ -> Error \"no input\"»";
    Sample::new(&[AST, ("eval.ml", eval)]).answers(&[
        ("Set y Read 5 6", r#"=> result Ok (({"y": 5}, [7], [6], {}))"#),
        ("Skip", "=> result Error (_)"),
    ]);
}

#[test]
fn a_function_store_and_callbacks() {
    let eval = "let exec print read c s = «match c with
        | Ast.Set (x, _) -> let n = read () in print (n + 1); print 0; (fun y -> if x = y then Some n else s y)
        | _ -> s¦failwith \"todo\"»"
        .replace("exec print", "exec (print : int -> unit)");
    Sample::new(&[AST, ("eval.ml", &eval)]).answers(&[("Set y Read 5", "6\n0\n=> result {\"y\": 5}")]);
}

#[test]
fn a_store_of_the_students_own_choice() {
    let eval = "type env = «(string * int) list¦unit»
        let empty : env = «[]¦()»
        let mem (x : string) (s : env) : bool = «List.mem_assoc x s»
        let lookup (s : env) (x : string) : int = «List.assoc x s»
        let exec c s = «match c with Ast.Set (x, Int n) -> (x, n) :: s | _ -> s»";
    let course = Sample::new(&[AST, ("eval.ml", eval)]);
    let with_function = whilst_host::Source::new(
        "eval.ml",
        "type env = string -> int
         let empty : env = fun _ -> raise Exit
         let lookup s x : int = s x
         let exec (Ast.Set (x, Int n)) s y = if x = y then n else s y",
    );
    let cases = [("Set y Int 2", r#"=> result {"y": 2}"#)];
    course.answers(&cases);
    course.answers_of(&[with_function], &cases);
}

#[test]
fn a_sealed_module_whose_result_is_a_value() {
    let file = "module Loc : sig type t val base : t end = struct type t = int let base = 0 end
        module type LANG = sig
          exception Error of string
          type exp = NUM of int | RECORD of (string * exp) list | AT of { pos : int * int; inner : exp option }
          type value = Num of int | Record of (string -> Loc.t) | Closure of exp * value list
          type memory
          val emptyMemory : memory
          val run : memory * exp -> value
        end
        module L : LANG = struct
          exception Error of string
          type exp = NUM of int | RECORD of (string * exp) list | AT of { pos : int * int; inner : exp option }
          type value = Num of int | Record of (string -> Loc.t) | Closure of exp * value list
          type memory = value list
          let emptyMemory = []
          let run (m, e) = «match e with
            | NUM n -> Num n
            | RECORD _ -> Record (fun _ -> Loc.base)
            | AT { inner = Some e; _ } -> Closure (e, m)
            | AT _ -> raise (Error \"type\")»
        end";
    Sample::new(&[("l.ml", file)]).answers(&[
        ("NUM 3", "=> result Num (3)"),
        ("RECORD 2 x NUM 1 y NUM 2", "=> result Record (_)"),
        ("AT Some NUM 1", "=> result Closure (_)"),
        ("AT None", "=> error Error _"),
    ]);
}

#[test]
fn an_interface_hides_the_store_and_a_lexer_is_generated() {
    Sample::new(&[
        AST,
        (
            "store.mli",
            "type 'a t val create : unit -> 'a t val find : string -> 'a t -> 'a option
                       val set : 'a t -> string -> 'a -> unit",
        ),
        (
            "store.ml",
            "type 'a t = (string, 'a) Hashtbl.t let create () = Hashtbl.create 1
                      let find x s = Hashtbl.find_opt s x let set = Hashtbl.replace",
        ),
        ("digits.mll", "rule count = parse _ { 1 + count lexbuf } | eof { 0 }"),
        (
            "eval.ml",
            "module S = Store
                     let exec (s : int S.t) (c : Ast.com) : unit =
                       «S.set s (Str.first_chars \"xy\" 1) (Digits.count (Lexing.from_string \"abc\"))»",
        ),
    ])
    .answers(&[("Skip", r#"=> result {"x": 3}"#)]);
}

#[test]
fn small_steps_are_repeated_to_the_end() {
    let step = |result: &str, next: &str, last: &str| {
        format!(
            "open Ast
             type store = (string * int) list
             type outcome = Next of com * store | Done of store
             let step ((c, s) : com * store) : {result} = «match c with
               | Seq (Set (x, Int n), rest) -> {next} (rest, (x, n) :: s) | _ -> {last}»"
        )
    };
    let program = "Seq Set x Int 1 Seq Set y Int 2 Skip";
    for eval in [
        step("com * store", "", "assert false"),
        step("(com * store) option", "Some", "None"),
        step("outcome", "Next", "Done s"),
    ] {
        Sample::new(&[AST, ("eval.ml", &eval)]).answers(&[(program, r#"=> result {"y": 2, "x": 1}"#)]);
    }
}

#[test]
fn a_constructor_that_students_add_may_have_another_name_and_order() {
    let eval = "type com = Skip | Twice of com «| Times of int * com¦»
        let rec count (c : com) : int = «match c with Skip -> 1 | Twice c -> 2 * count c | Times (n, c) -> n * count c»";
    let own = whilst_host::Source::new(
        "hw/Eval (2).ml",
        "type com = Skip | Twice of com | Loop of com * int
         let rec count = function Loop (c, n) -> Util.times n (count c) | _ -> 1",
    );
    let helper = whilst_host::Source::new("hw/util.ml", "let times = ( * )");
    Sample::new(&[("eval.ml", eval)]).answers_of(&[own, helper], &[("Times 3 Skip", "=> result 3")]);
}

#[test]
fn an_environment_is_read_through_the_memory_and_the_starter_may_be_only_an_interface() {
    let types =
        "type loc = int type state = { env : (string * loc) list; memory : (loc * int) list; next : loc }";
    let interface = format!("{types} val exec : Ast.com -> state -> state");
    let eval = format!(
        "{types} let exec _ s =
           {{ env = [ (\"x\", s.next) ]; memory = [ (s.next, Scanf.scanf \" %d\" Fun.id) ]; next = s.next + 1 }}"
    );
    let mut course = Sample::new(&[AST, ("eval.mli", &interface), ("eval.ml", &eval)]);
    course.starter.pop();
    course.answers(&[
        ("Skip 7 8", r#"=> result ({"x": 7}, _, _)"#),
        ("Skip 9", r#"=> result ({"x": 9}, _, _)"#),
    ]);
}

#[test]
fn output_alone_is_enough_to_observe() {
    let eval = "let exec (c : Ast.com) (memory : int -> int) : int -> int = «print_int (memory 1); memory»";
    Sample::new(&[AST, ("eval.ml", eval)]).answers(&[("Skip", "0=> result _")]);
}

#[test]
fn a_configuration_is_made_by_the_starters_own_function() {
    for configuration in ["store * Ast.com * Ast.com list", "«store * Ast.com * Ast.com list¦unit»"] {
        let eval = format!(
            "type store = «int list¦unit»
             type configuration = {configuration}
             let make_configuration (c : Ast.com) : configuration = «([ 7 ], c, [])»
             let evalc (start : configuration) : store = «let s, _, _ = start in List.iter print_int s; s»"
        );
        Sample::new(&[AST, ("eval.ml", &eval)]).answers(&[("Skip", "7=> result _")]);
    }
}
