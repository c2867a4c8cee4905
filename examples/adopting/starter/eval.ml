open Syntax

let rec execute (s : statement) (store : store) : store = failwith "todo"
