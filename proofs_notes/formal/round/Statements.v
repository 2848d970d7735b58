(** Section 3.2: algorithm ROUND and what is proved of it. The prose is in round.md. *)

From Coq Require Import List NArith QArith Qreals Reals.
Import ListNotations.
Local Open Scope R_scope.

Definition sum {A} (f : A -> R) := fold_right (fun a rest => f a + rest) 0.
Definition product {A} (f : A -> R) := fold_right (fun a rest => f a * rest) 1.

(** * The input: a rooted tree with n vertices, and for each group a unit of flow in multiples of 1/n *)

Definition vertex := N.
Inductive edge := Edge { lower : vertex; length_of : Q; below : list edge }.
Fixpoint branch (e : edge) : list edge := e :: flat_map branch (below e).
Definition edges : list edge -> list edge := flat_map branch.

(** A group gives each member n times the flow that ends there, and any other vertex [None]. *)
Definition group := vertex -> option N.
Definition holds (t : group) (e : edge) := if t (lower e) then true else false.
Definition absorbed (t : group) (e : edge) := match t (lower e) with Some a => N.to_nat a | None => O end.

(** n·f_t, for the tree that hangs by the edges [es]. *)
Definition units (t : group) (es : list edge) : nat := list_sum (map (absorbed t) (edges es)).

(** [top] holds the edges at the root. *)
Record problem := Problem { top : list edge; groups : list group }.
Definition n (p : problem) : nat := S (length (edges (top p))).
Definition k (p : problem) : nat := length (groups p).

Definition valid (p : problem) : Prop :=
  groups p <> [] /\ NoDup (map lower (edges (top p))) /\
  (forall e, In e (edges (top p)) -> (0 <= length_of e)%Q) /\
  (forall t, In t (groups p) -> units t (top p) = n p).

(** x(e) = max_t f_t(e), and Σ x·c. *)
Definition most_units p (e : edge) : nat := list_max (map (fun t => units t [e]) (groups p)).
Definition x p (e : edge) : R := INR (most_units p e) / INR (n p).
Definition weight p (es : list edge) : R := sum (fun e => x p e * Q2R (length_of e)) (edges es).
Definition z_star p : R := weight p (top p).

(** * The output: distinct edges, each of which hangs from the root or from one that came before *)

Inductive tree_at_root p : list edge -> Prop :=
| root_alone : tree_at_root p []
| grow e X : tree_at_root p X -> ~ In (lower e) (map lower X) ->
    In e (top p) \/ (exists d, In d X /\ In e (below d)) -> tree_at_root p (e :: X).

Definition cost : list edge -> R := sum (fun e => Q2R (length_of e)).
Definition meets (X : list edge) (t : group) : bool := existsb (holds t) X.
Definition groups_met p (X : list edge) : nat := length (filter (meets X) (groups p)).

(** * The rules: the divisor lg(n·f) in a group's chance, and a switch for each repair of errata.md *)

Record rules := Rules { lg : nat -> R; met_groups : bool; zero_profit : bool; zero_capacity : bool }.
Definition repaired (lg : nat -> R) := Rules lg true true true.

Definition log_2n (j : nat) : R := ln (2 * INR j) / ln 2.
Definition harmonic (j : nat) : R := sum (fun i => / INR i) (seq 1 j).

(** All that the proofs ask of the divisor. *)
Definition logarithm (lg : nat -> R) : Prop :=
  forall a b, (1 <= a <= b)%nat ->
  1 <= lg a /\ lg b <= lg (a + b)%nat /\ lg a + INR b / INR (a + b) <= lg (a + b)%nat.

(** * The algorithm *)

(** A hanging tree is its factor λ and its edges at the root; g = λ·f and y = λ·x. It may be empty. *)
Record state := State { chosen : list edge; hanging : list (R * list edge) }.

Section Round.
  Variables (r : rules) (p : problem).

  Definition g (t : group) (tau : R * list edge) : R := fst tau * INR (units t (snd tau)) / INR (n p).
  Definition chance t tau : R := if units t (snd tau) then 0 else g t tau / lg r (units t (snd tau)).
  Definition miss s t : R :=
    if (met_groups r && meets (chosen s) t)%bool then 0 else product (fun tau => 1 - chance t tau) (hanging s).

  (** The estimators C̃, P̃ and D̃. *)
  Definition C s : R := cost (chosen s) + sum (fun tau => fst tau * weight p (snd tau)) (hanging s).
  Definition P s : R := sum (fun t => 1 - miss s t) (groups p).
  Definition D s : R := C s / P s.

  Definition with_flow es := if zero_capacity r then filter (fun e => 0 <? most_units p e)%nat es else es.
  Definition start : state := State [] [(1, with_flow (top p))].
  Definition finished s : Prop := forall tau, In tau (hanging s) -> snd tau = [].

  (** [picks s l e rest]: e is ANY edge at the root, its tree has the factor l, and [rest] is s without α. *)
  Inductive picks : state -> R -> edge -> state -> Prop :=
  | pick X taus l es e es' taus' :
      picks (State X (taus ++ (l, es ++ e :: es') :: taus')) l e (State X (taus ++ (l, es ++ es') :: taus')).

  Definition split l e rest := State (chosen rest) ((l, [e]) :: hanging rest).
  Definition include l e rest :=
    State (e :: chosen rest) ((l / (l * x p e), with_flow (below e)) :: hanging rest).

  (** DECIDE includes e if D̃^I ≤ D̃^X. *)
  Definition includes l e rest : bool :=
    let I := include l e rest in
    if zero_profit r then if Rle_dec (C I * P rest) (C rest * P I) then true else false
    else if Rle_dec (D I) (D rest) then true else false.
  Definition decide l e rest : state := if includes l e rest then include l e rest else rest.

  (** [run steps s]: these decisions, the latest first, lead from the start to s. *)
  Inductive run : list (vertex * bool) -> state -> Prop :=
  | run_start : run [] start
  | run_step steps s l e rest :
      run steps s -> picks s l e rest -> run ((lower e, includes l e rest) :: steps) (decide l e rest).

  Definition round (X : list edge) : Prop := exists steps s, run steps s /\ finished s /\ chosen s = X.
End Round.

(** ROUND is repeated on the groups not yet met, with their flows alone. *)
Definition unmet p X := Problem (top p) (filter (fun t => negb (meets X t)) (groups p)).
Inductive rounds (r : rules) : problem -> list (list edge) -> Prop :=
| all_met p : groups p = [] -> rounds r p []
| once_more p X Xs : groups p <> [] -> round r p X -> rounds r (unmet p X) Xs -> rounds r p (X :: Xs).

(** The edges of the rounds make one tree at the root that meets every group. [bound] covers even the
    rounds' costs added up, in which an edge counts as often as it was chosen. *)
Definition solves p (Xs : list (list edge)) (bound : R) : Prop :=
  exists X, (forall e, In e X <-> In e (concat Xs)) /\ tree_at_root p X /\
            (forall t, In t (groups p) -> meets X t = true) /\ cost X <= sum cost Xs <= bound.

(** * The theorems *)

(** A run has fewer than n steps, and it can go on until nothing hangs. *)
Definition Termination : Prop :=
  forall r p steps s, run r p steps s ->
  (length steps < n p)%nat /\ (finished s \/ exists l e rest, picks s l e rest).

(** 0 ≤ g ≤ 1 in every hanging tree, and DECIDE divides by a y(e) with 0 < y(e) ≤ 1. *)
Definition Lemma_3_2 : Prop :=
  forall lg p steps s, valid p -> run (repaired lg) p steps s ->
  (forall tau t, In tau (hanging s) -> In t (groups p) -> 0 <= g p t tau <= 1) /\
  (forall l e rest, picks s l e rest -> 0 < l * x p e <= 1 /\
     forall tau t, In tau (hanging (split l e rest)) -> In t (groups p) -> 0 <= g p t tau <= 1).

(** A group's chance in a tree is at most its chance in one or the other of two independent halves. *)
Definition Inequality_1 : Prop :=
  forall lg p t l alpha beta, logarithm lg -> 0 <= g p t (l, alpha ++ beta) <= 1 ->
  let c es := chance (repaired lg) p t (l, es) in c (alpha ++ beta) <= c alpha + c beta - c alpha * c beta.

(** SPLIT keeps C̃ and does not lower P̃, which is positive. So it does not raise D̃. *)
Definition Lemma_3_3a : Prop :=
  forall lg p steps s l e rest, let r := repaired lg in
  logarithm lg -> valid p -> run r p steps s -> picks s l e rest ->
  C p (split l e rest) = C p s /\ 0 < P r p s <= P r p (split l e rest) /\ D r p (split l e rest) <= D r p s.

(** DECIDE keeps P̃ positive and does not raise D̃. *)
Definition Lemma_3_3b : Prop :=
  forall lg p steps s l e rest, let r := repaired lg in
  logarithm lg -> valid p -> run r p steps s -> picks s l e rest ->
  0 < P r p (decide r p l e rest) /\ D r p (decide r p l e rest) <= D r p (split l e rest).

(** At the end the chosen edges are a tree at the root that meets some group, and its density is D̃. *)
Definition Lemma_3_4 : Prop :=
  forall lg p steps s, logarithm lg -> valid p -> run (repaired lg) p steps s -> finished s ->
  tree_at_root p (chosen s) /\ (1 <= groups_met p (chosen s))%nat /\
  cost (chosen s) / INR (groups_met p (chosen s)) = D (repaired lg) p s.

(** The first D̃ is z*·lg(n)/k, and so no round ends with a greater density. *)
Definition Lemma_3_5 : Prop :=
  forall lg p, let r := repaired lg in logarithm lg -> valid p ->
  D r p (start r p) = z_star p * lg (n p) / INR (k p) /\
  forall X, round r p X -> cost X / INR (groups_met p X) <= z_star p * lg (n p) / INR (k p).

(** The repetition can always be completed. However the edges are picked, it takes at most k rounds,
    and gives a tree that meets every group at no more than lg(n)·H_k·z*. *)
Definition Theorem_3_1_abstract : Prop :=
  forall lg p, logarithm lg -> valid p ->
  (exists Xs, rounds (repaired lg) p Xs) /\
  forall Xs, rounds (repaired lg) p Xs ->
  (length Xs <= k p)%nat /\ solves p Xs (lg (n p) * harmonic (k p) * z_star p).

(** Both divisors are logarithms in the sense above, and the harmonic one is never the greater. *)
Definition Two_logarithms : Prop :=
  logarithm log_2n /\ logarithm harmonic /\ forall j, (1 <= j)%nat -> harmonic j <= log_2n j.

(** With the paper's divisor, the cost is at most log2(2n)·log2(2k)·z*. *)
Definition Theorem_3_1 : Prop :=
  forall p Xs, valid p -> rounds (repaired log_2n) p Xs -> solves p Xs (log_2n (n p) * log_2n (k p) * z_star p).

(** With harmonic numbers, the cost is at most H_n·H_k·z*. *)
Definition Theorem_3_1_harmonic : Prop :=
  forall p Xs, valid p -> rounds (repaired harmonic) p Xs ->
  solves p Xs (harmonic (n p) * harmonic (k p) * z_star p).

(** * Each repair is needed *)

(** If a group that is met does not count 1, DECIDE can raise D̃, against Lemma 3.3(b). *)
Definition Without_met_groups : Prop :=
  let r := Rules log_2n false true true in
  exists p l e rest, valid p /\ picks (start r p) l e rest /\
  0 < P r p rest /\ 0 < P r p (include r p l e rest) /\ 0 < D r p (split l e rest) < D r p (decide r p l e rest).

(** If densities are compared as quotients, D̃^X can be 0/0. Read as 0, as Coq does, it makes a round meet
    no group, against Lemma 3.4. *)
Definition Without_zero_profit : Prop :=
  let r := Rules log_2n true false true in
  exists p l e rest, valid p /\ picks (start r p) l e rest /\ C p rest = 0 /\ P r p rest = 0 /\ round r p [].

(** If edges without flow take part, DECIDE can divide by y(e) = 0, against Lemma 3.2. *)
Definition Without_zero_capacity : Prop :=
  let r := Rules log_2n true true false in
  exists p l e rest, valid p /\ picks (start r p) l e rest /\ l * x p e = 0.
