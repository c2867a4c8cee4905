type place = Plain of string
type exp = Const of int | At of place | Add of exp * exp | Sub of exp * exp

type stm =
  | Declare of string
  | Set of place * exp
  | Both of stm * stm
  | Branch of exp * stm * stm
  | Loop of exp * stm
  | Twice of stm

exception Undeclared

let rec value store = function
  | Const n -> n
  | At (Plain x) -> ( try List.assoc x store with Not_found -> raise Undeclared)
  | Add (a, b) -> value store a + value store b
  | Sub (a, b) -> value store a - value store b

let rec run (store : (string * int) list) (s : stm) : (string * int) list =
  match s with
  | Declare x -> (x, 0) :: store
  | Set (Plain x, e) -> if List.mem_assoc x store then (x, value store e) :: store else raise Undeclared
  | Both (first, second) -> run (run store first) second
  | Branch (e, yes, no) -> run store (if value store e <> 0 then yes else no)
  | Loop (e, body) -> if value store e <> 0 then run (run store body) s else store
  | Twice _ -> failwith "todo"
