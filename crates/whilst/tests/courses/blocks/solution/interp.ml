open Syntax

exception Left

let find memory x = try Hashtbl.find memory x with Not_found -> 0
let rec power a b = if b <= 0 then 1 else a * power a (b - 1)

let rec value memory e =
  match e.node with
  | Literal n -> n
  | Name x -> find memory x
  | Increment x ->
      Hashtbl.replace memory x (find memory x + 1);
      find memory x
  | Binary (op, left, right) -> (
      let a = value memory left in
      let b = value memory right in
      match op with
      | "+" -> a + b
      | "-" -> a - b
      | "*" -> a * b
      | "**" -> power a b
      | "<" -> if a < b then 1 else 0
      | "==" -> if a = b then 1 else 0
      | _ -> failwith "no such operator")

let rec perform memory = function
  | Set (x, e) -> Hashtbl.replace memory x (value memory e)
  | Choose (e, yes, no) -> block memory (if value memory e <> 0 then yes else no)
  | Whilst (e, body) -> ( try while value memory e <> 0 do block memory body done with Left -> ())
  | Do (body, e) -> (
      try
        block memory body;
        while value memory e <> 0 do block memory body done
      with Left -> ())
  | Switch (e, arms) -> (
      match List.assoc_opt (value memory e) arms with Some arm -> block memory arm | None -> ())
  | Leave -> raise Left
  | Say e -> Printf.printf "%d\n" (value memory e)

and block memory statements = List.iter (perform memory) statements

let run (memory : memory) (program : stmt list) : unit = block memory program
