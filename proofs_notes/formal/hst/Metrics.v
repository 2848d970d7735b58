(** Distances and diameters in a finite metric. *)

From Treeround Require Export hst.Sums.

Lemma metric_nonneg V d u v : metric V d -> In u V -> In v V -> 0 <= d u v.
Proof.
  intros M Hu Hv. pose proof (metric_triangle V d M u v u Hu Hv Hu) as H.
  rewrite (metric_zero V d M), (metric_symmetric V d M v u) in H by easy. lra.
Qed.

Lemma diameter_le d U bound :
  diameter d U <= bound <-> 0 <= bound /\ forall u v, In u U -> In v U -> d u v <= bound.
Proof.
  assert (Hmax : forall l, fold_right Qmax 0 l <= bound <-> 0 <= bound /\ Forall (fun a => a <= bound) l).
  { induction l; simpl; [now intuition |]. rewrite Q.max_lub_iff, Forall_cons_iff. tauto. }
  unfold diameter. rewrite Hmax, Forall_flat_map, Forall_forall.
  setoid_rewrite Forall_map. setoid_rewrite Forall_forall. intuition.
Qed.

Lemma diameter_nonneg d U : 0 <= diameter d U.
Proof. apply (diameter_le d U), Qle_refl. Qed.

Lemma diameter_ge d U u v : In u U -> In v U -> d u v <= diameter d U.
Proof. apply (diameter_le d U), Qle_refl. Qed.

Lemma diameter_incl d U U' : incl U U' -> diameter d U <= diameter d U'.
Proof. intros H. apply diameter_le. auto using diameter_nonneg, diameter_ge. Qed.

Lemma diameter_perm d U U' : Permutation U U' -> diameter d U == diameter d U'.
Proof. intros P. apply Qle_antisym; apply diameter_incl; intros v; now rewrite P. Qed.

Lemma volume_nonneg V d x U : metric V d -> weights V x -> incl U V -> 0 <= volume x d U.
Proof.
  intros M Hx HU. apply pair_sum_nonneg. intros u v Hu Hv. apply Qmult_le_0_compat; eauto using metric_nonneg.
Qed.

Lemma volume_incl V d x U : metric V d -> weights V x -> NoDup U -> incl U V -> volume x d U <= volume x d V.
Proof.
  intros M Hx Hdistinct HU. unfold volume. rewrite (pair_sum_restrict _ U V) by (easy || apply M).
  apply pair_sum_le. intros u v Hu Hv.
  destruct andb; [lra | apply Qmult_le_0_compat; eauto using metric_nonneg].
Qed.

Lemma half a : a / 2 == (1 # 2) * a.
Proof. field. Qed.
