(** Theorem 2.3, for the Seymour-style builder of seymour.md. Balls are those of regions/Statements.v. *)

From Coq Require Export Qround.
From Treeround Require Export regions.Statements.
Open Scope Q_scope.

(** v·log2(w/v), interpolated linearly between the points v = w/2^j. *)
Definition allowance (v w : Q) : Q :=
  let j := Z.log2 (Qfloor (w / v)) in (inject_Z j - 1) * v + w / inject_Z (2 ^ j).

Section Seymour.
  Context (d x : vertex -> vertex -> Q) (seed limit : Q).

  (** W(U) and V(r) of the note: every point carries a seed. *)
  Definition whole (U : list vertex) : Q := seed * count U + volume x d U.
  Definition size U z r : Q := seed * count (ball d U z r) + ball_volume d x U z r.

  Definition farthest (U : list vertex) (a : vertex) : vertex := hd a (sort_by (fun b => - d a b) U).
  Definition light_end U a : vertex := if Qle_bool (2 * size U a limit) (whole U) then a else farthest U a.
  Definition allowed_radius U z : Q := best_radius d x U z limit (fun r => allowance (size U z r) (whole U)).

  (** While two points are more than twice the limit apart, cut a ball around one of them. *)
  Fixpoint carve (fuel : nat) (U : list vertex) : list (list vertex) :=
    match fuel, find (fun a => negb (Qle_bool (d a (farthest U a)) (2 * limit))) U with
    | S fuel, Some a =>
        let z := light_end U a in let r := allowed_radius U z in ball d U z r :: carve fuel (beyond d U z r)
    | _, _ => [U]
    end.
End Seymour.

Definition seymour V d x (s : Q) : splitter :=
  let seed := volume x d V / count V in fun U => carve d x seed (diameter d U / (2 * s)) (length U) U.

Fixpoint harmonic (n : nat) : R := match n with O => 0 | S m => harmonic m + / INR n end.

(** This is O(log n·log log n). For n = 1 it has H(1). *)
Definition seymour_stretch (s : R) (n : nat) : R :=
  4 * s ^ 2 / (s - 1) * ln (2 * INR n) * harmonic (Nat.max 1 (Nat.log2_up n)).

(** The builder keeps the diameter promise, and its stretch is at most 4s²/(s − 1)·ln(2n)·H(⌈log2 n⌉). *)
Definition Theorem_2_3 : Prop :=
  forall V d x s, metric V d -> weights V x -> 1 < s ->
    keeps_promise V d s (seymour V d x s) /\
    stretch_at_most V d x (build d (seymour V d x s) V) (seymour_stretch (Q2R s) (length V)).
