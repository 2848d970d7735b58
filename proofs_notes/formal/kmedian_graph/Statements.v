(** The whole of Section 4's algorithm: from a solution of the LP on a finite metric to k centres. *)

From Treeround Require Export seymour.Statements kmedian.Statements.

(** Build a 2-HST with [split], and round y on it. *)
Definition solve V d (split : splitter) site demand y k : list vertex :=
  centers site demand y k (build d split V).

Definition feasible V site demand k x y : Prop := openings site demand y k V /\ assignment demand y V x.

(** C is a set of exactly k sites, and costs at most [ratio] × [value]. *)
Definition within V d site demand k (C : list vertex) (ratio : R) (value : Q) : Prop :=
  solution site k V C /\ (Q2R (cost demand V d C) <= ratio * Q2R value)%R.

(** Any splitter with the stretch α for the weights demand × x gives the ratio 2α. *)
Definition Twice_the_stretch : Prop :=
  forall V d site demand k x y split alpha, metric V d -> feasible V site demand k x y ->
    keeps_promise V d 2 split -> stretch_at_most V d (traffic demand x) (build d split V) alpha ->
    within V d site demand k (solve V d split site demand y k) (2 * alpha) (lp_cost demand V d x).

(** With Theorem 2.3 the ratio is 32·ln(2n)·H(⌈log2 n⌉), and nothing is assumed of the tree. *)
Definition With_seymour : Prop :=
  forall V d site demand k x y, metric V d -> feasible V site demand k x y ->
    within V d site demand k (solve V d (seymour V d (traffic demand x) 2) site demand y k)
      (2 * seymour_stretch 2 (length V)) (lp_cost demand V d x).

(** With Theorem 2.2 it is 64·ln(n + 1)·⌈log2(4n)⌉. *)
Definition With_region_growing : Prop :=
  forall V d site demand k x y, metric V d -> feasible V site demand k x y ->
    within V d site demand k (solve V d (region_growing d (traffic demand x) 2) site demand y k)
      (64 * ln (Q2R (count V) + 1) * INR (Nat.log2_up (4 * length V))) (lp_cost demand V d x).

(** The LP is a relaxation. So if (x, y) is optimal, these ratios hold against every set of k sites. *)
Definition Lp_is_a_relaxation : Prop :=
  forall V d site demand k C, NoDup V -> (forall u, In u V -> 0 <= demand u) -> (1 <= k)%nat ->
    solution site k V C ->
    exists x y, feasible V site demand k x y /\ lp_cost demand V d x == cost demand V d C.
