(** The harmonic numbers and log2(2j) both have the three properties that ROUND needs. *)

From Treeround Require Export round.Sums.

Lemma harmonic_next j : harmonic (S j) = harmonic j + / INR (S j).
Proof. unfold harmonic. rewrite seq_S, sum_app. change (1 + j)%nat with (S j). cbn [sum fold_right]. lra. Qed.

(** H(a + b) − H(a) has b terms, each at least 1/(a + b). *)
Lemma harmonic_gap a b : harmonic a + INR b / INR (a + b) <= harmonic (a + b).
Proof.
  unfold harmonic, Rdiv. rewrite seq_app, sum_app. apply Rplus_le_compat_l.
  rewrite <- (seq_length b (1 + a)) at 1. rewrite <- sum_constant. apply sum_le. intros i Hi%in_seq.
  apply Rinv_le_contravar; [apply lt_0_INR | apply le_INR]; lia.
Qed.

Lemma harmonic_monotone a b : (a <= b)%nat -> harmonic a <= harmonic b.
Proof.
  induction 1 as [| b _ IH]; [lra |]. rewrite harmonic_next.
  pose proof (Rinv_0_lt_compat _ (lt_0_INR _ (Nat.lt_0_succ b))). lra.
Qed.

Lemma harmonic_nonneg j : 0 <= harmonic j.
Proof. apply (harmonic_monotone 0), Nat.le_0_l. Qed.

Lemma harmonic_logarithm : logarithm harmonic.
Proof.
  intros a b H. repeat split; [| apply harmonic_monotone; lia | apply harmonic_gap].
  replace 1 with (harmonic 1) by (unfold harmonic; simpl; lra). now apply harmonic_monotone.
Qed.

Lemma ln_2_range : 0 < ln 2 <= 1.
Proof.
  pose proof ln_lt_2. split; [lra |]. rewrite <- (ln_exp 1). left. apply ln_increasing; [lra |].
  pose proof (exp_ineq1 1). lra.
Qed.

Lemma log_2n_of_1 : log_2n 1 = 1.
Proof. unfold log_2n. simpl. rewrite Rmult_1_r. pose proof ln_2_range. field. lra. Qed.

Lemma log_2n_monotone a b : (1 <= a <= b)%nat -> log_2n a <= log_2n b.
Proof.
  intros [Ha%le_INR [Hab%lt_INR | ->]%Nat.lt_eq_cases]; [| lra]. simpl in Ha. pose proof ln_2_range.
  pose proof (ln_increasing (2 * INR a) (2 * INR b)). apply div_le_div; nra.
Qed.

Lemma log_2n_double a : (1 <= a)%nat -> log_2n (a + a) = log_2n a + 1.
Proof.
  intros Ha%le_INR. simpl in Ha. unfold log_2n. replace (INR (a + a)) with (2 * INR a) by (rewrite plus_INR; lra).
  rewrite (ln_mult 2 (2 * _)) by lra. pose proof ln_2_range. field. lra.
Qed.

Lemma log_2n_logarithm : logarithm log_2n.
Proof.
  intros a b H. repeat split.
  - rewrite <- log_2n_of_1. apply log_2n_monotone. lia.
  - apply log_2n_monotone. lia.
  - apply Rle_trans with (log_2n (a + a)); [| apply log_2n_monotone; lia]. rewrite log_2n_double by lia.
    assert (0 < INR (a + b)) by (apply lt_0_INR; lia). assert (INR b <= INR (a + b)) by (apply le_INR; lia).
    pose proof (times_div (INR b) (INR (a + b))). nra.
Qed.

(** Each term 1/(j + 1) is at most ln(j + 1) − ln j, because ln u ≤ u − 1. *)
Lemma harmonic_le_log_2n j : (1 <= j)%nat -> harmonic j <= log_2n j.
Proof.
  induction 1 as [| j Hj%le_INR IH]; [rewrite log_2n_of_1; unfold harmonic; simpl; lra |].
  rewrite harmonic_next. unfold log_2n in *. rewrite S_INR. simpl in Hj. pose proof ln_2_range as Hln.
  set (u := INR j / (INR j + 1)). assert (Hu : 0 < u) by (apply Rdiv_lt_0_compat; lra).
  assert (term : / (INR j + 1) = 1 - u) by (unfold u; field; lra).
  assert (0 < / (INR j + 1)) by (apply Rinv_0_lt_compat; lra).
  pose proof (exp_ineq1_le (ln u)) as tangent. rewrite exp_ln in tangent by exact Hu.
  replace (2 * INR j) with (2 * (INR j + 1) * u) in IH by (unfold u; field; lra). rewrite ln_mult in IH by lra.
  assert (ln u / ln 2 <= ln u / 1) by (apply div_le_div; nra). lra.
Qed.
