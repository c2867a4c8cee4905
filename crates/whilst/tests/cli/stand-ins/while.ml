type aexp = Int of int | Var of string | Plus of aexp * aexp | Mult of aexp * aexp | Minus of aexp * aexp
type bexp = True | False | Eq of aexp * aexp | Le of aexp * aexp | Neg of bexp | Conj of bexp * bexp
type cmd = Assign of string * aexp | Skip | Seq of cmd * cmd | If of bexp * cmd * cmd | While of bexp * cmd

module State = struct
  let empty : (string * int) list = []
  let lookup s x = List.assoc x s
end

let rec number s = function
  | Int n -> n
  | Var x -> State.lookup s x
  | Plus (a, b) -> number s a + number s b
  | Mult (a, b) -> number s a * number s b
  | Minus (a, b) -> number s a - number s b

let rec holds s = function
  | True -> true
  | False -> false
  | Eq (a, b) -> number s a = number s b
  | Le (a, b) -> number s a <= number s b
  | Neg b -> not (holds s b)
  | Conj (a, b) -> holds s a && holds s b

let rec eval_c c s = match c with
  | Assign (x, a) -> (x, number s a) :: s
  | Skip -> s
  | Seq (a, b) -> eval_c b (eval_c a s)
  | If (b, yes, no) -> eval_c (if holds s b then yes else no) s
  | While (b, body) -> if holds s b then eval_c c (eval_c body s) else s
