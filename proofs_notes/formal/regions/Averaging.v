(** From Corollary 1 to the paper's form of Theorem 2.1: some part of a partition is no worse
    than the average. *)

From Treeround Require Export hst.Metrics regions.Logs.
Open Scope Q_scope.

Lemma below_average {A} (f g : A -> Q) (c : R) l : l <> [] -> (Q2R (sum f l) <= c * Q2R (sum g l))%R ->
  exists a, In a l /\ (Q2R (f a) <= c * Q2R (g a))%R.
Proof.
  induction l as [| a l IH]; [easy |]. intros _. rewrite !sum_cons, !Q2R_plus. intros H.
  destruct (Rle_dec (Q2R (f a)) (c * Q2R (g a))); [exists a; auto with datatypes |].
  destruct IH as (b & Hb & Hcheap); [| lra | exists b; auto with datatypes].
  intros ->. rewrite !sum_nil, Q2R_0 in H. lra.
Qed.

Section Averaging.
  Context {V d x} (M : metric V d) (Hx : weights V x) {Ps} (Hperm : Permutation (concat Ps) V).

  Lemma part_within P : In P Ps -> NoDup P /\ incl P V.
  Proof.
    intros HP. split; [| intros v Hv; rewrite <- Hperm; apply in_concat; eauto].
    apply (NoDup_flat_map (fun P => P) Ps); [| easy]. rewrite flat_map_concat_map, map_id, Hperm. apply M.
  Qed.

  Lemma sum_by_parts f : sum (fun P => sum (fun v => if mem v P then f v else 0) V) Ps == sum f V.
  Proof.
    rewrite <- (sum_perm f _ _ Hperm), <- (map_id Ps), <- flat_map_concat_map, map_id, sum_flat_map.
    apply sum_eq. intros P (? & ?)%part_within. apply sum_restrict; easy || apply M.
  Qed.

  (** Each pair starts in exactly one part, and ends in exactly one. *)
  Lemma pairs_by_start f :
    sum (fun P => pair_sum (fun u v => if mem u P then f u v else 0) V) Ps == pair_sum f V.
  Proof.
    unfold pair_sum. rewrite <- (sum_by_parts (fun u => sum (f u) V)). apply sum_eq. intros P _.
    apply sum_eq. intros u _. destruct mem; [easy | now apply sum_zero].
  Qed.

  Lemma pairs_by_end f :
    sum (fun P => pair_sum (fun u v => if mem v P then f u v else 0) V) Ps == pair_sum f V.
  Proof. unfold pair_sum. rewrite sum_swap. apply sum_eq. intros u _. apply sum_by_parts. Qed.

  Lemma boundaries : sum (boundary x V) Ps == 2 * crossing x V Ps.
  Proof.
    enough (sum (boundary x V) Ps + 2 * sum (pair_sum x) Ps == pair_sum x V + pair_sum x V)
      by (unfold crossing; lra).
    rewrite <- (pairs_by_start x) at 1. rewrite <- (pairs_by_end x), <- sum_scale, <- !sum_plus.
    apply sum_eq. intros P (? & ?)%part_within. rewrite (pair_sum_restrict x P V) by (easy || apply M).
    unfold boundary, separates. rewrite <- pair_sum_scale, <- !pair_sum_plus. apply pair_sum_eq.
    intros u v _ _.
    destruct (mem u P), (mem v P); simpl; ring.
  Qed.

  Lemma touchings : volume x d V <= sum (touching d x V) Ps.
  Proof.
    unfold volume. rewrite <- pairs_by_start. apply sum_le. intros P _. apply pair_sum_le. intros u v Hu Hv.
    assert (0 <= x u v * d u v) by (apply Qmult_le_0_compat; eauto using metric_nonneg).
    destruct (mem u P), (mem v P); simpl; lra.
  Qed.

  Lemma cheap_part (c : R) : (0 <= c)%R -> (Q2R (crossing x V Ps) <= c * Q2R (volume x d V))%R ->
    exists P, In P Ps /\ (Q2R (boundary x V P) <= 2 * c * Q2R (touching d x V P))%R.
  Proof.
    intros Hc Hcut. apply below_average.
    - intros E. rewrite E in Hperm. now apply M, Permutation_nil.
    - pose proof touchings as H. real H. rewrite boundaries. autorewrite with real. nra.
  Qed.
End Averaging.
