(** Tests that decide the hypotheses of Lemmas 4.1 to 4.3, for the driver and the examples. *)

From Treeround Require Export hst.Checking kmedian.Statements.

Definition check_openings site (demand y : vertex -> Q) (k : nat) (V : list vertex) : bool :=
  (1 <=? k)%nat && (k <=? length (sites site V))%nat && Qeq_bool (sum y V) (inject_Z (Z.of_nat k)) &&
  forallb (fun v => Qle_bool 0 (demand v) && Qle_bool 0 (y v) && (site v || Qeq_bool (y v) 0)) V.

Definition check_admissible site demand y k (t : tree) : bool :=
  check_hst 2 t && check_distinct (vertices t) && check_openings site demand y k (vertices t).

Definition check_assignment (demand y : vertex -> Q) (V : list vertex) (x : vertex -> vertex -> Q) : bool :=
  check_weights V x && all_pairs V (fun u v => Qle_bool (x u v) (y v)) &&
  forallb (fun u => Qle_bool (demand u) 0 || Qeq_bool (sum (x u) V) 1) V.

Lemma openings_checked site demand y k V :
  check_openings site demand y k V = true <-> openings site demand y k V.
Proof.
  unfold check_openings. rewrite !andb_true_iff, !Nat.leb_le, forallb_forall.
  repeat setoid_rewrite andb_true_iff. setoid_rewrite orb_true_iff. setoid_rewrite Qle_bool_iff.
  setoid_rewrite Qeq_bool_iff. split.
  - intros ((Hk & Htotal) & H). split; try easy; intros v Hv; destruct (H v Hv); intuition congruence.
  - intros [Hk Hdemand Hy Hsites Htotal]. split; [easy |]. intros v Hv. specialize (Hsites v Hv).
    destruct (site v); auto.
Qed.

Lemma admissible_checked site demand y k t :
  check_admissible site demand y k t = true <-> admissible site demand y k t.
Proof.
  unfold check_admissible, admissible.
  rewrite !andb_true_iff, hst_checked, distinct_checked, openings_checked. tauto.
Qed.

Lemma assignment_checked demand y V x : check_assignment demand y V x = true -> assignment demand y V x.
Proof.
  unfold check_assignment. rewrite !andb_true_iff, forallb_forall. intros ((Hx & Hopen) & Htotal). split.
  - now apply weights_checked.
  - intros u v Hu Hv. apply Qle_bool_iff, (all_pairs_checked _ _ u v Hopen Hu Hv).
  - intros u [?%Qle_bool_iff | ?%Qeq_bool_iff]%Htotal%orb_true_iff; lra.
Qed.
