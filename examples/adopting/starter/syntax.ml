(* The language of homework 3. Do not change this file. *)
type number = Num of int | Var of string | Add of number * number | Sub of number * number
type test = Less of number * number | Not of test

type statement =
  | Skip
  | Assign of string * number
  | Seq of statement * statement
  | If of test * statement * statement
  | While of test * statement
  | Loop of number * statement (* so many rounds; the number is evaluated once *)
  | Swap of string * string

(* A variable that is not in the store is 0. *)
type store = (string * int) list
