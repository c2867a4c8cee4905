(* A tree interpreter as a lecture would write it: machine integers, and a map from names as the state. *)
module State = Map.Make (String)

type aexp = Int of int | Var of string | Add of aexp * aexp | Sub of aexp * aexp | Mul of aexp * aexp
          | Div of aexp * aexp | Rem of aexp * aexp
type bexp = Eq of aexp * aexp | Ne of aexp * aexp | Lt of aexp * aexp | Le of aexp * aexp | And of bexp * bexp
type cmd = Skip | Assign of string * aexp | Seq of cmd * cmd | If of bexp * cmd * cmd | While of bexp * cmd

let rec number (s : int State.t) : aexp -> int = function
  | Int n -> n
  | Var x -> State.find x s
  | Add (a, b) -> number s a + number s b
  | Sub (a, b) -> number s a - number s b
  | Mul (a, b) -> number s a * number s b
  | Div (a, b) -> number s a / number s b
  | Rem (a, b) -> number s a mod number s b

let rec holds (s : int State.t) : bexp -> bool = function
  | Eq (a, b) -> number s a = number s b
  | Ne (a, b) -> number s a <> number s b
  | Lt (a, b) -> number s a < number s b
  | Le (a, b) -> number s a <= number s b
  | And (a, b) -> holds s a && holds s b

let rec run (s : int State.t) : cmd -> int State.t = function
  | Skip -> s
  | Assign (x, a) -> State.add x (number s a) s
  | Seq (first, rest) -> run (run s first) rest
  | If (b, yes, no) -> run s (if holds s b then yes else no)
  | While (b, body) as loop -> if holds s b then run (run s body) loop else s

let main (program : cmd) : unit =
  print_int (State.find "result" (run (State.singleton "n" (int_of_string Sys.argv.(1))) program))
