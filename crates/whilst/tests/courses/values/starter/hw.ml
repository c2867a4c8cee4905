type exp =
  | Num of int
  | Id of string
  | Sum of exp * exp
  | Diff of exp * exp
  | Zero of exp
  | Cond of exp * exp * exp
  | Let of string * exp * exp
  | Fun of string * exp
  | App of exp * exp

type value = Int of int | Bool of bool | Closure of string * exp * (string * value) list

exception Stuck

let evaluate (e : exp) : value = failwith "todo"
