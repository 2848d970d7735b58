(** Theorem 3.1. A round that meets m of the k groups left costs at most z*·lg(n)·m/k, and m/k ≤ H(k) − H(k − m). *)

From Treeround Require Export round.Density round.Logarithms.

Lemma k_unmet p X : (k (unmet p X) + groups_met p X = k p)%nat.
Proof.
  unfold k, groups_met. simpl. induction (groups p) as [| t ts IH]; simpl; [reflexivity |].
  destruct (meets X t); simpl; lia.
Qed.

Lemma valid_unmet p X : valid p -> groups (unmet p X) <> [] -> valid (unmet p X).
Proof. intros (_ & ? & ? & H) ?. repeat split; try assumption. intros t [Ht _]%filter_In. now apply H. Qed.

(** Fewer groups need no more capacity. *)
Lemma z_star_unmet p X : valid p -> z_star (unmet p X) <= z_star p.
Proof.
  intros Hp. apply sum_le. intros e He. apply Rmult_le_compat_r; [now apply (length_nonneg p) |].
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat, n_positive |].
  apply le_INR, most_units_le. intros t [Ht _]%filter_In. now apply units_le_most.
Qed.

Lemma z_star_nonneg p : valid p -> 0 <= z_star p.
Proof. intros Hp. apply weight_nonneg; [exact Hp |]. intros e. apply in_edges. Qed.

Lemma tree_unmet p X Y : tree_at_root (unmet p X) Y -> tree_at_root p Y.
Proof. induction 1; now constructor. Qed.

Lemma meets_incl X Y t : incl X Y -> meets X t = true -> meets Y t = true.
Proof. unfold meets. rewrite !existsb_exists. intros H (e & ? & ?). eauto. Qed.

Lemma solves_weaken p Xs a b : a <= b -> solves p Xs a -> solves p Xs b.
Proof. intros H (X & ? & ? & ? & ?). exists X. do 3 (split; [assumption |]). lra. Qed.

Lemma solves_one_more p X Xs bound : valid p -> tree_at_root p X ->
  solves (unmet p X) Xs bound -> solves p (X :: Xs) (cost X + bound).
Proof.
  intros Hp HX (Y & members & HY%tree_unmet & all & cheap).
  destruct (tree_union p X Y Hp HX HY) as (U & union & HU & cheaper).
  exists U. split; [| split; [exact HU | split; [| simpl; lra]]].
  - intros e. simpl. now rewrite union, members, in_app_iff.
  - intros t Ht. destruct (meets X t) eqn:E.
    + apply (meets_incl X); [| exact E]. intros e ?. apply union. auto.
    + apply (meets_incl Y); [intros e ?; apply union; auto |]. apply all, filter_In. now rewrite E.
Qed.

Section Repeat.
  Variable lg : nat -> R.
  Hypothesis Hlg : logarithm lg.

  Lemma rounds_exist p : (groups p <> [] -> valid p) -> exists Xs, rounds (repaired lg) p Xs.
  Proof.
    induction p as [p IH] using (induction_ltof1 _ k). unfold ltof in IH. intros Hp.
    destruct (groups p) eqn:E; [exists []; now constructor |]. specialize (Hp ltac:(easy)).
    destruct (round_exists (repaired lg) p) as [X HX].
    destruct (round_density lg p Hlg Hp X HX) as (_ & some & _). pose proof (k_unmet p X).
    destruct (IH (unmet p X)) as [Xs HXs]; [lia | now apply valid_unmet |].
    exists (X :: Xs). constructor; [now rewrite E | assumption ..].
  Qed.

  Lemma rounds_solve p Xs : rounds (repaired lg) p Xs -> (groups p <> [] -> valid p) ->
    (length Xs <= k p)%nat /\ solves p Xs (lg (n p) * harmonic (k p) * z_star p).
  Proof.
    induction 1 as [p none | p X Xs nonempty HX _ IH]; intros Hp.
    { split; [simpl; lia |]. exists []. unfold k. rewrite none. unfold harmonic. simpl.
      repeat split; easy || lra || constructor. }
    specialize (Hp nonempty). destruct (IH (valid_unmet p X Hp)) as [few solved].
    destruct (round_density lg p Hlg Hp X HX) as (tree & some & density). pose proof (k_unmet p X) as count.
    split; [simpl; lia |]. eapply solves_weaken; [| exact (solves_one_more p X Xs _ Hp tree solved)].
    change (n (unmet p X)) with (n p).
    pose proof (harmonic_gap (k (unmet p X)) (groups_met p X)) as gap. rewrite count in gap.
    pose proof (z_star_nonneg p Hp). pose proof (lg_n_at_least_1 lg p Hlg).
    apply (Rmult_le_compat_l (lg (n p) * z_star p)) in gap; [| nra].
    apply lt_INR in some. apply (Rmult_le_compat_r (INR (groups_met p X))) in density; [| apply pos_INR].
    rewrite times_div in density by exact some.
    pose proof (z_star_unmet p X Hp) as smaller. pose proof (harmonic_nonneg (k (unmet p X))).
    apply (Rmult_le_compat_l (lg (n p) * harmonic (k (unmet p X)))) in smaller; [lra | nra].
  Qed.
End Repeat.
