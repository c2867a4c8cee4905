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

let int = function Int n -> n | _ -> raise Stuck

let rec eval env = function
  | Num n -> Int n
  | Id x -> ( try List.assoc x env with Not_found -> raise Stuck)
  | Sum (a, b) -> Int (int (eval env a) + int (eval env b))
  | Diff (a, b) -> Int (int (eval env a) - int (eval env b))
  | Zero a -> Bool (int (eval env a) = 0)
  | Cond (c, a, b) -> ( match eval env c with Bool true -> eval env a | Bool false -> eval env b | _ -> raise Stuck)
  | Let (x, a, b) -> eval ((x, eval env a) :: env) b
  | Fun (x, body) -> Closure (x, body, env)
  | App (f, a) -> (
      match eval env f with Closure (x, body, home) -> eval ((x, eval env a) :: home) body | _ -> raise Stuck)

let evaluate (e : exp) : value = eval [] e
