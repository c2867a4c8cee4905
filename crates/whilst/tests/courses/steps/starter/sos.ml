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

let step ((s : stm), (state : state)) : stm * state = failwith "todo"
