(* A language like C: conditions are numbers, operators are strings, and bodies are lists. *)
type place = { line : int; column : int }

type expr = { at : place; node : expr_node }

and expr_node =
  | Literal of int
  | Name of string
  | Binary of string * expr * expr
  | Increment of string (* ++x *)

type stmt =
  | Set of string * expr
  | Choose of expr * stmt list * stmt list
  | Whilst of expr * stmt list
  | Do of stmt list * expr
  | Switch of expr * (int * stmt list) list
  | Leave
  | Say of expr

type memory = (string, int) Hashtbl.t
