let names = ref []

let get_number () = int_of_string (read_line ())

let get_truth () = read_line () = "true"

let get_letter () = (read_line ()).[0]

let get_list get_item () =
  let rec go count = if count = 0 then [] else let item = get_item () in item :: go (count - 1) in
  go (get_number ())

let rec get_input () = match read_line () with "end" -> [] | line -> int_of_string line :: get_input ()

let put_hidden _ = "_"

let put_text text =
  let escape c = if c = '\n' || c = '\t' || c = '\r' || (c >= ' ' && c <= '~')
    then String.escaped (String.make 1 c) else Printf.sprintf "<%d>" (Char.code c) in
  let buffer = Buffer.create 16 in
  String.iter (fun c -> Buffer.add_string buffer (escape c)) text;
  "\"" ^ Buffer.contents buffer ^ "\""

let put_letter letter = put_text (String.make 1 letter)

let put_tuple parts = "(" ^ String.concat ", " parts ^ ")"

let put_list put_item items = "[" ^ String.concat ", " (List.rev (List.rev_map put_item items)) ^ "]"

let put_store put_name put_value entries =
  let put_entry (name, value) = put_name name ^ ": " ^ put_value value in
  "{" ^ String.concat ", " (List.rev (List.rev_map put_entry entries)) ^ "}"

let table_entries table = List.rev (Hashtbl.fold (fun name value rest -> (name, value) :: rest) table [])

let probe find = List.filter_map (fun name -> Option.map (fun value -> (name, value)) (find name)) !names

let located find locations =
  List.filter_map (fun (name, location) -> Option.map (fun value -> (name, value)) (find location)) locations

let or_absent find name =
  try find name with (Stack_overflow | Out_of_memory) as problem -> raise problem | _ -> None
