open Syntax

let run (memory : memory) (program : stmt list) : unit = failwith "todo"
