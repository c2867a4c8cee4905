let () =
  (* The same in every version of OCaml, so that endless recursion ends soon. *)
  Gc.set { (Gc.get ()) with Gc.stack_limit = 8_000_000 };
  try
    while true do
      let header = read_line () in
      if String.length header > 5 && String.sub header 0 5 = "case " then begin
        names := List.filter (( <> ) "") (String.split_on_char ' ' (read_line ()));
        Printf.printf "\n%s\n%!" header;
        let answer = try "result " ^ run (get_program ()) with problem -> put_problem problem in
        Format.print_flush ();
        Printf.printf "\n%s: %s\n%!" header answer
      end
    done
  with End_of_file -> ()
