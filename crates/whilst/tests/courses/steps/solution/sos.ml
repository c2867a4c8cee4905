type aexp = N of int | V of string | Add of aexp * aexp | Sub of aexp * aexp
type bexp = Le of aexp * aexp | Neg of bexp

type stm =
  | Skip
  | Ass of string * aexp
  | Comp of stm * stm
  | If of bexp * stm * stm
  | While of bexp * stm
  | Repeat of stm * bexp

type state = (string * int) list

let rec arith state = function
  | N n -> n
  | V x -> Option.value (List.assoc_opt x state) ~default:0
  | Add (a, b) -> arith state a + arith state b
  | Sub (a, b) -> arith state a - arith state b

let rec holds state = function Le (a, b) -> arith state a <= arith state b | Neg b -> not (holds state b)

let rec step ((s : stm), (state : state)) : stm * state =
  match s with
  | Skip -> (Skip, state)
  | Ass (x, a) -> (Skip, (x, arith state a) :: state)
  | Comp (Skip, rest) -> (rest, state)
  | Comp (first, rest) ->
      let next, after = step (first, state) in
      (Comp (next, rest), after)
  | If (b, yes, no) -> ((if holds state b then yes else no), state)
  | While (b, body) -> (If (b, Comp (body, s), Skip), state)
  | Repeat (body, b) -> (Comp (body, If (b, Skip, s)), state)
