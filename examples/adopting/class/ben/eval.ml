open Syntax

let find x store = Option.value (List.assoc_opt x store) ~default:0

let rec value a store =
  match a with
  | Num n -> n
  | Var x -> find x store
  | Add (a1, a2) -> value a1 store + value a2 store
  | Sub (a1, a2) -> value a1 store - value a2 store

let rec holds b store =
  match b with
  | Less (a1, a2) -> value a1 store < value a2 store
  | Not b1 -> not (holds b1 store)

let rec execute (s : statement) (store : store) : store =
  match s with
  | Skip -> store
  | Assign (x, a) -> (x, value a store) :: store
  | Seq (s1, s2) -> execute s2 (execute s1 store)
  | If (b, s1, s2) -> if holds b store then execute s1 store else execute s2 store
  | While (b, body) -> if holds b store then execute s (execute body store) else store
  | Loop (a, body) ->
      let rounds = value a store in
      if rounds <= 0 then store else execute (Loop (Sub (a, Num 1), body)) (execute body store)
  | Swap (x, y) -> (x, find y store) :: (y, find x store) :: store
