(** Writes proved.ml, for stage.ml. *)

From Treeround Require Import common.Zarith round_program.Program.

Extraction "proved.ml" hypotheses_hold harmonic_round.
