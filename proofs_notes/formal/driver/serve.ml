(* The loop of a candidate for `treeround crosscheck`: one JSON line in, one JSON line out.

   A bad input, or one outside the hypotheses of the theorem, ends the program with status 2. It is never
   skipped, so a cross-check that passes has had the hypotheses confirmed on every case. *)

let run (answer : Json.t -> (string * Json.t) list) =
  let rec loop number =
    match input_line stdin with
    | exception End_of_file -> ()
    | line when String.trim line = "" -> loop (number + 1)
    | line ->
      (match answer (Json.parse line) with
       | output -> print_endline (Json.show (Json.Object output))
       | exception Json.Bad cause -> Printf.eprintf "line %d: %s\n" number cause; exit 2);
      loop (number + 1)
  in
  loop 1
