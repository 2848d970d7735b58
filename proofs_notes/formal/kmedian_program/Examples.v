(** The program answers the example of kmedian/Examples.v, and refuses it once y is no longer whole. *)

From Treeround Require Import kmedian.Examples kmedian_program.Statements.

Example run_example :
  admissible plots people shares 3 town /\ run plots people shares town = Some [0; 2; 5]%N /\
  run plots people (fun v => shares v / 2) town = None.
Proof. split; [exact town_admissible |]. vm_compute. auto. Qed.
