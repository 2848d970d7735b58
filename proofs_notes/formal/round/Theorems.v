(** The theorems of Statements.v, put together from the lemmas. *)

From Treeround Require Import round.Repeat round.Repairs.

Theorem termination : Termination.
Proof. intros r p steps s H%steps_bounded. split; [lia | apply progress]. Qed.

Theorem lemma_3_2 : Lemma_3_2.
Proof.
  intros lg p steps s Hp Hs%run_sound; [| exact Hp].
  assert (range : forall taus, Forall (sound p) taus ->
                  forall tau t, In tau taus -> In t (groups p) -> 0 <= g p t tau <= 1).
  { intros taus H tau t Htau. apply g_in_range. rewrite Forall_forall in H. auto. }
  split; [now apply range |]. intros l e rest [alpha others]%(sound_split p _ _ _ _ Hs).
  split; [now apply y_in_range | apply range; now constructor].
Qed.

Theorem inequality_1 : Inequality_1.
Proof. intros lg p t l alpha beta Hlg. now apply chance_splits. Qed.

Theorem lemma_3_3a : Lemma_3_3a.
Proof.
  intros lg p steps s l e rest r Hlg Hp Hrun Hpick. destruct (D_never_rises lg p Hlg Hp _ _ Hrun) as [HP _].
  pose proof (one_step lg p Hlg Hp _ _ _ _ _ Hrun Hpick HP). pose proof (split_keeps_C p _ _ _ _ Hpick). tauto.
Qed.

Theorem lemma_3_3b : Lemma_3_3b.
Proof.
  intros lg p steps s l e rest r Hlg Hp Hrun Hpick. destruct (D_never_rises lg p Hlg Hp _ _ Hrun) as [HP _].
  apply (one_step lg p Hlg Hp _ _ _ _ _ Hrun Hpick HP).
Qed.

Theorem lemma_3_4 : Lemma_3_4.
Proof.
  intros lg p steps s Hlg Hp Hrun Hdone.
  split; [exact (chosen_is_tree _ p _ _ Hp Hrun) | exact (last_D lg p Hlg Hp _ _ Hrun Hdone)].
Qed.

Theorem lemma_3_5 : Lemma_3_5.
Proof. intros lg p r Hlg Hp. split; [now apply first_D | intros X HX; now apply round_density]. Qed.

Theorem theorem_3_1_abstract : Theorem_3_1_abstract.
Proof. intros lg p Hlg Hp. split; [now apply rounds_exist | intros Xs HXs; now apply rounds_solve]. Qed.

Theorem two_logarithms : Two_logarithms.
Proof. exact (conj log_2n_logarithm (conj harmonic_logarithm harmonic_le_log_2n)). Qed.

Theorem theorem_3_1 : Theorem_3_1.
Proof.
  intros p Xs Hp HXs. eapply solves_weaken; [| now apply (rounds_solve _ log_2n_logarithm)].
  pose proof (lg_n_at_least_1 _ p log_2n_logarithm).
  apply Rmult_le_compat_r; [now apply z_star_nonneg |]. apply Rmult_le_compat_l; [lra |].
  apply harmonic_le_log_2n, (INR_lt 0), k_positive, Hp.
Qed.

Theorem theorem_3_1_harmonic : Theorem_3_1_harmonic.
Proof. intros p Xs Hp HXs. now apply (rounds_solve _ harmonic_logarithm). Qed.

Theorem without_met_groups : Without_met_groups.
Proof. exists fork, 1, ab, fork_without_ab. exact fork_needs_met_groups. Qed.

Theorem without_zero_profit : Without_zero_profit.
Proof. exists one_edge, 1, ab, nothing_left. exact one_edge_needs_zero_profit. Qed.

Theorem without_zero_capacity : Without_zero_capacity.
Proof. exists lopsided, 1, ab, fork_without_ab. exact lopsided_needs_zero_capacity. Qed.
