(** The extracted program of the stage [round] is ROUND as ../round/Statements.v defines it. *)

From Coq Require Import List Reals.
From Treeround Require Import round.Statements round_program.Program.
Local Open Scope R_scope.

(** The driver's check of an input accepts exactly the hypotheses of the theorems. *)
Definition Round_hypotheses_checked : Prop :=
  forall p, hypotheses_hold p = true <-> valid p.

(** On an accepted input, the program's decisions are a whole run of ROUND with the harmonic estimator. The
    edges that it includes are a tree at the root, whose cost for each group met is at most z*·H_n/k. *)
Definition Program_is_round : Prop :=
  forall p steps X, hypotheses_hold p = true -> harmonic_round p = (steps, X) ->
  (exists s, run (repaired harmonic) p steps s /\ finished s /\ chosen s = X) /\
  map lower X = map fst (filter snd steps) /\ tree_at_root p X /\ (1 <= groups_met p X)%nat /\
  cost X / INR (groups_met p X) <= z_star p * harmonic (n p) / INR (k p).
