(** The lemmas of Section 4, and the counterexamples to the rule without each of its repairs. *)

From Treeround Require Import kmedian.Cost kmedian.LowerBound kmedian.Checking.

Theorem subtrees_as_defined : Subtrees_as_defined.
Proof. intros site demand y k t X A. split; [apply (maximal_iff A) | apply (minimal_iff A)]. Qed.

Theorem lemma_4_1 : Lemma_4_1.
Proof. intros site demand y k t x A F. exact (bound_2_below_lp A F). Qed.

Theorem lemma_4_2 : Lemma_4_2.
Proof. intros site demand y k t A. exact (step_one_near A). Qed.

Theorem twice_bound_2 : Twice_bound_2.
Proof. intros site demand y k t A. exact (cost_twice_bound_2 A). Qed.

Theorem lemma_4_3 : Lemma_4_3.
Proof.
  intros site demand y k t x A F. split; [exact (centers_solution A) |].
  pose proof (cost_twice_bound_2 A). pose proof (bound_2_below_lp A F). lra.
Qed.

(** * The counterexamples *)

Definition leaf (l : Q) (v : vertex) : tree := Node l (Some v) [].
Definition star (V : list vertex) : tree := Node 0 None (map (leaf 1) V).

Ltac by_checking := apply admissible_checked || apply assignment_checked; vm_compute; reflexivity.

Theorem printed_rule_opens_nothing : Printed_rule_opens_nothing.
Proof. split; [by_checking | reflexivity]. Qed.

(** Vertex 2 is far from the others and has y = 1. Padding takes vertex 0 before it. *)
Theorem saturated_leaves_must_open : Saturated_leaves_must_open.
Proof.
  exists (table [1; 0; 1]), 2%nat, (Node 0 None [Node 10 None [leaf 1 0%N; leaf 1 1%N]; leaf 10 2%N]),
    (matrix [[1; 0; 0]; [1; 0; 0]; [0; 0; 1]]).
  split; [by_checking |]. split; [by_checking |]. intros (_ & H). now vm_compute in H.
Qed.

Theorem saturated_leaves_must_count : Saturated_leaves_must_count.
Proof.
  exists (table [1; 0]), 1%nat, (star [0; 1]%N), (matrix [[1; 0]; [1; 0]]).
  split; [by_checking |]. split; [by_checking |]. intros ((_ & H & _) & _). now vm_compute in H.
Qed.

Theorem padding_is_needed : Padding_is_needed.
Proof.
  exists (table [3; 0; 0]), 3%nat, (Node 0 None [leaf 2 0%N; Node 2 None [leaf 1 1%N; leaf 1 2%N]]),
    (fun _ => table [1]).
  split; [by_checking |]. split; [by_checking |]. intros ((_ & H & _) & _). now vm_compute in H.
Qed.

Theorem printed_lemma_4_2_fails : Printed_lemma_4_2_fails.
Proof.
  exists (table [1; 0]), 1%nat, (star [0; 1]%N). split; [by_checking |].
  intros H. destruct (H (leaf 1 1%N) 1%N) as (c & [] & _); now left.
Qed.

Theorem own_site_must_be_open : Own_site_must_be_open.
Proof.
  exists (table [1; 0]), 1%nat, (star [0; 1]%N), (matrix [[1; 0]; [0; 1]]). split; [by_checking |].
  repeat split.
  - now intros u v [<- | [<- | []]] [<- | [<- | []]].
  - now intros u v [<- | [<- | []]] [<- | [<- | []]].
  - now intros u [<- | [<- | []]].
  - intros [| c [| ? ?]] ((_ & Hlength & Hsites) & Hcost); try easy.
    destruct (Hsites c (or_introl eq_refl)) as [<- | [<- | []]]; now vm_compute in Hcost.
Qed.

Theorem centers_must_be_leaves : Centers_must_be_leaves.
Proof.
  pose (X := Node 2 None (map (leaf 1) [1; 2; 3]%N)).
  exists (table [1]), 1%nat, (Node 0 None [leaf 2 0%N; X]), X. split; [by_checking |]. repeat split. now left.
Qed.
