(** The statements of Section 2 that hold for every splitter. *)

From Treeround Require Import hst.Contracting.

Theorem definition_1 : Definition_1.
Proof. intros V d s split M Hs promise. split; now apply (build_built V d s). Qed.

Theorem theorem_2_2_properties : Theorem_2_2_properties.
Proof.
  intros V d s split M Hs promise. destruct (build_built V d s split M Hs promise) as (Ht & Hperm & Hhalf).
  split; [easy |]. intros p Hp.
  assert (Hdistinct : NoDup (vertices p)) by (apply (subtree_distinct _ p Hp); rewrite Hperm; apply M).
  apply (subtree_hst s _ p Hp) in Ht. apply (half_diameters_subtree d _ p Hp) in Hhalf. split.
  - apply (half_diameters_dominate s); try easy. intros u Hu. apply M. rewrite <- Hperm.
    now apply subtree_vertices with p.
  - intros u. now apply half_diameters_depth.
Qed.

Theorem remark_1 : Remark_1.
Proof.
  intros V d s t M Ht Hperm Hhalf t'.
  assert (Hdistinct : NoDup (vertices t)) by (rewrite Hperm; apply M).
  assert (Hperm' : Permutation (vertices t') V) by (rewrite <- Hperm; now apply contract_vertices with s).
  assert (Htrue : true_lengths d t') by apply contract_true_lengths.
  split; [easy |]. split; [easy |]. intros u v Hu Hv. split; [| now apply contract_short with s].
  apply (true_lengths_dominate V d M t' Htrue); try intros a; rewrite Hperm'; easy || apply M.
Qed.
