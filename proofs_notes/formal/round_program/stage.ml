(* The stage `round` with the harmonic estimator. This file only converts; the checks and ROUND are in proved.ml. *)

open Json

let answer document =
  if Input.optional "estimator" document <> Some (String "harmonic") then
    bad "only the harmonic estimator is extracted; the input needs \"estimator\": \"harmonic\"";
  let vertices = Input.vertices document in
  let n = Array.length vertices.labels and root = Input.tree vertices document in
  let vertex (node : Input.node) =
    match node.vertex with Some v -> v | None -> bad "flows need a tree without virtual nodes"
  in
  let rec listed node = vertex node :: List.concat_map listed node.Input.children in
  if List.sort compare (listed root) <> List.init n Fun.id then bad "the tree must hold every vertex once";
  let rec edge (node : Input.node) =
    { Proved.lower = Z.of_int (vertex node);
      length_of = { qnum = Q.num node.length; qden = Q.den node.length };
      below = List.map edge node.children }
  in
  let group t flow =
    let place = Printf.sprintf "flows[%d]" t and units = Array.make n None in
    Input.amounts vertices place flow |> List.iter (fun (v, amount) ->
        let scaled = Q.mul amount (Q.of_int n) in
        if v = vertex root then bad "%s must not contain the root" place;
        if Q.sign scaled < 0 || not (Z.equal (Q.den scaled) Z.one) then
          bad "%s must have nonnegative multiples of 1/%d" place n;
        units.(v) <- Some (Q.num scaled));
    fun v -> units.(Z.to_int v)
  in
  let groups = List.mapi group (Input.list "flows" (Input.field "flows" document)) in
  let problem = { Proved.top = List.map edge root.children; groups } in
  if not (Proved.hypotheses_hold problem) then
    bad "the theorems need one or more groups, a unit of flow for each, and no negative length";
  let step (v, yes) = Object [ ("edge", vertices.labels.(Z.to_int v)); ("include", Bool yes) ] in
  [ ("steps", List (List.rev_map step (fst (Proved.harmonic_round problem)))) ]

let () = Serve.run answer
