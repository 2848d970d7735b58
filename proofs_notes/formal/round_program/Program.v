(** ROUND with the harmonic estimator, as a program over Q. It takes the edge with the first lower end.

    Nothing here has to be trusted: Statements.v ties its answers to the definition in ../round. For speed,
    branches and hanging trees carry their flows, as vectors with one entry for each group. *)

From Coq Require Import List NArith QArith Qround FMapPositive.
From Treeround Require Import round.Statements.
Import ListNotations.
Local Open Scope Q_scope.

Fixpoint zip {A} (f : A -> A -> A) (u v : list A) : list A :=
  match u, v with a :: u, b :: v => f a b :: zip f u v | _, _ => [] end.

(** The first item that passes a test, with what comes before it and after it. *)
Fixpoint locate {A} (test : A -> bool) (l : list A) : option (list A * A * list A) :=
  match l with
  | [] => None
  | a :: l => if test a then Some ([], a, l)
              else match locate test l with Some (u, b, v) => Some (a :: u, b, v) | None => None end
  end.

Definition add_up {A} (f : A -> Q) := fold_right (fun a rest => Qred (f a + rest)) 0.

(** A product of chances, in which most factors are 1 and a 0 is final. *)
Definition times (a b : Q) : Q := if (Qnum a =? 0)%Z then 0 else if (Qnum b =? Zpos (Qden b))%Z then a else a * b.

(** * Harmonic numbers, from a table *)

Fixpoint harmonic_table (j : nat) : Q * PositiveMap.t Q :=
  match j with
  | O => (0, PositiveMap.empty Q)
  | S i => let (h, table) := harmonic_table i in
           let next := Qred (h + (1 # Pos.of_succ_nat i)) in (next, PositiveMap.add (Pos.of_succ_nat i) next table)
  end.

Definition look_up (table : PositiveMap.t Q) (j : positive) : Q :=
  match PositiveMap.find j table with Some h => h | None => fst (harmonic_table (Pos.to_nat j)) end.

(** * The comparison of DECIDE *)

(** 2^64·P̃ is at least this integer, and less than 1 more for each group. *)
Definition precision : Q := inject_Z (2 ^ 64).
Definition floor_profit (unit : Q) := fold_right (fun miss rest => (Qfloor ((1 - miss) * unit) + rest)%Z) 0%Z.
Definition exact_profit := fold_right (fun miss rest => 1 - miss + rest) 0.

(** Whether C̃^I·P̃^X ≤ C̃^X·P̃^I. The exact profits are long fractions, so they are the last resort. *)
Definition no_denser (ci : Q) (mi : list Q) (cx : Q) (mx : list Q) : bool :=
  let li := inject_Z (floor_profit precision mi) in let hi := li + inject_Z (Z.of_nat (length mi)) in
  let lx := inject_Z (floor_profit precision mx) in let hx := lx + inject_Z (Z.of_nat (length mx)) in
  let nonnegative := (Qle_bool 0 ci && Qle_bool 0 cx)%bool in
  if (nonnegative && Qle_bool (ci * hx) (cx * li))%bool then true
  else if (nonnegative && negb (Qle_bool (ci * lx) (cx * hi)))%bool then false
  else Qle_bool (ci * exact_profit mx) (cx * exact_profit mi).

(** * The states *)

Inductive twig := Twig { edge_of : edge; flows : list Z; most : Z; twig_weight : Q; twigs_below : list twig }.
Record tree := Tree { factor : Q; twigs : list twig; tree_cost : Q; tree_misses : list Q }.
Record machine := Machine { taken : list edge; trees : list tree }.

Section Machine.
  Variables (ts : list group) (size : positive) (H : positive -> Q).

  Definition flows_of := fold_right (fun b => zip Z.add (flows b)) (map (fun _ => 0%Z) ts).

  Fixpoint annotate (e : edge) : twig :=
    let bs := map annotate (below e) in
    let ends := map (fun t : group => match t (lower e) with Some a => Z.of_N a | None => 0%Z end) ts in
    let through := zip Z.add ends (flows_of bs) in
    let m := fold_right Z.max 0%Z through in
    Twig e through m (Qred ((m # size) * length_of e + add_up twig_weight bs)) bs.

  Definition live := filter (fun b => 0 <? most b)%Z.

  Definition miss_one (l : Q) (u : Z) : Q :=
    match u with Zpos j => Qred (1 - l * (u # size) / H j) | _ => 1 end.
  Definition hang (l : Q) (bs : list twig) : tree :=
    Tree l bs (l * add_up twig_weight bs) (map (miss_one l) (flows_of bs)).

  Definition cost_of (m : machine) : Q := add_up length_of (taken m) + add_up tree_cost (trees m).
  Definition misses_of (m : machine) : list Q :=
    fold_right (fun tau rest => if twigs tau then rest else zip times rest (tree_misses tau))
               (map (fun t => if meets (taken m) t then 0 else 1) ts) (trees m).

  (** SPLIT: the factor and the branch of the first edge at the root, and the state without that branch. *)
  Definition pick_first (m : machine) : option (Q * twig * machine) :=
    match map (fun b => lower (edge_of b)) (flat_map twigs (trees m)) with
    | [] => None
    | v :: vs =>
      let first := fold_right N.min v vs in
      let is_first b := (lower (edge_of b) =? first)%N in
      match locate (fun tau => existsb is_first (twigs tau)) (trees m) with
      | None => None
      | Some (taus, tau, taus') =>
        match locate is_first (twigs tau) with
        | None => None
        | Some (bs, b, bs') =>
          Some (factor tau, b, Machine (taken m) (taus ++ hang (factor tau) (bs ++ bs') :: taus'))
        end
      end
    end.

  Definition contract (l : Q) (b : twig) (rest : machine) : machine :=
    Machine (edge_of b :: taken rest) (hang (Qred (l / (l * (most b # size)))) (live (twigs_below b)) :: trees rest).

  Fixpoint loop (fuel : nat) (steps : list (vertex * bool)) (m : machine) : list (vertex * bool) * list edge :=
    match fuel, pick_first m with
    | S fuel, Some (l, b, rest) =>
      let I := contract l b rest in
      let yes := no_denser (cost_of I) (misses_of I) (cost_of rest) (misses_of rest) in
      loop fuel ((lower (edge_of b), yes) :: steps) (if yes then I else rest)
    | _, _ => (steps, taken m)
    end.
End Machine.

(** * The two functions that are extracted *)

Definition size_of (p : problem) : positive := Pos.of_succ_nat (length (edges (top p))).

(** The decisions, the latest first, and the edges chosen. *)
Definition harmonic_round (p : problem) : list (vertex * bool) * list edge :=
  let ts := groups p in let size := size_of p in let table := snd (harmonic_table (n p)) in
  loop ts size (look_up table) (n p) []
       (Machine [] [hang ts size (look_up table) 1 (live (map (annotate ts size) (top p)))]).

Fixpoint distinct (vs : list vertex) : bool :=
  match vs with [] => true | v :: vs => negb (existsb (N.eqb v) vs) && distinct vs end.

Definition hypotheses_hold (p : problem) : bool :=
  let size := size_of p in
  (if groups p then false else true) && distinct (map lower (edges (top p)))
  && forallb (fun e => Qle_bool 0 (length_of e)) (edges (top p))
  && forallb (Z.eqb (Zpos size)) (flows_of (groups p) (map (annotate (groups p) size) (top p))).
