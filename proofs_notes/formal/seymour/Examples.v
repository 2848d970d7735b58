(** Theorem 2.3 on the line of hst/Examples.v, where the tree does stretch the weighted pairs. *)

From Treeround Require Import hst.Examples seymour.Statements.

Example seymour_example :
  metric points line /\ weights points neighbours /\
  volume neighbours line points = 30 /\
    volume neighbours (dist (build line (seymour points line neighbours 2) points)) points = 67.
Proof. split; [exact line_metric |]. split; [exact neighbours_weights |]. vm_compute. auto. Qed.
