(** A fractional solution on the line of hst/Examples.v, rounded with each builder. *)

From Treeround Require Import hst.Examples kmedian.Checking seymour.Theorems kmedian_graph.Statements.
Open Scope Q_scope.

Definition thirds (v : vertex) : Q := 1 # 3.
Definition own_side (u v : vertex) : Q := if Bool.eqb (u <? 3)%N (v <? 3)%N then 1 # 3 else 0.

Lemma thirds_feasible : feasible points everywhere one 2 own_side thirds.
Proof. split; [apply openings_checked | apply assignment_checked]; vm_compute; reflexivity. Qed.

Example solve_example :
  metric points line /\ feasible points everywhere one 2 own_side thirds /\
    lp_cost one points line own_side = 32 # 3 /\
  solve points line (seymour points line (traffic one own_side) 2) everywhere one thirds 2 = [0; 3]%N /\
  solve points line (region_growing line (traffic one own_side) 2) everywhere one thirds 2 = [0; 3]%N /\
  cost one points line [0; 3]%N = 9.
Proof. split; [exact line_metric |]. split; [exact thirds_feasible |]. vm_compute. auto. Qed.

Example splitter_example :
  let split := seymour points line (traffic one own_side) 2 in
  keeps_promise points line 2 split /\
  stretch_at_most points line (traffic one own_side) (build line split points) (seymour_stretch (Q2R 2) 6).
Proof. apply (theorem_2_3 points); [exact line_metric | now apply weights_checked | reflexivity]. Qed.

Example solution_example : NoDup points /\ solution everywhere 2 points [0; 3]%N.
Proof. repeat split; try now apply distinct_checked. intros v [<- | [<- | []]]; simpl; auto. Qed.
