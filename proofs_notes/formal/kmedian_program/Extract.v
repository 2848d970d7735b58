(** Writes the OCaml code of [run], for stage.ml. *)

From Treeround Require Import common.Zarith kmedian_program.Program.

Extraction "proved.ml" run.
