(** Theorems 2.1 and 2.2, Corollary 1, and the counterexamples to them without each repair. *)

From Treeround Require Import hst.Checking regions.Separation regions.Averaging regions.Levels.
Open Scope Q_scope.

Theorem theorem_2_1_seeded : Theorem_2_1_seeded.
Proof.
  intros V d x z limit M Hx Hz Hlimit seed r. assert (Hr : 0 < r <= limit) by now apply best_radius_range.
  pose proof (incl_refl V) as HV.
  repeat split; [now apply (center_inside M) | rewrite (ball_diameter M HV Hz); lra |].
  pose proof (seeded_cut M Hx limit Hlimit (count V) (count_pos z V Hz) V z HV Hz (Qle_refl _)) as H.
  assert (Hpositive := Hlimit). real Hpositive. apply (Rmult_le_reg_l (Q2R limit)); [easy |].
  eapply Rle_trans; [exact H |]. right. fold seed. fold r. field. lra.
Qed.

Theorem corollary_1 : Corollary_1.
Proof.
  intros V d x s M Hx Hs Hwide Ps. set (limit := diameter d V / (2 * s)) in Ps.
  assert (E : 2 * s * limit == diameter d V) by (unfold limit; field; lra).
  assert (Hlimit : 0 < limit) by nra.
  destruct (regions_partition (x := x) M limit Hlimit (volume x d V / count V) (length V) V)
    as (Hperm & Hparts);
    auto using incl_refl.
  split; [easy |]. split; [intros P (? & ?)%Hparts; split; [easy | nra] |].
  assert (Hleads : leads d V V) by (intros u Hu; exists u; now rewrite (metric_zero V d M)).
  pose proof (regions_cut limit V M Hx Hlimit (incl_refl V) Hleads (le_n _)) as H. fold Ps in H. clearbody Ps.
  rewrite <- E. autorewrite with real. real Hlimit. real Hs. apply (Rmult_le_reg_l (Q2R limit)); [easy |].
  eapply Rle_trans; [exact H |]. right. field. lra.
Qed.

Theorem theorem_2_1 : Theorem_2_1.
Proof.
  intros V d x s M Hx Hs Hwide. destruct (corollary_1 V d x s M Hx Hs Hwide) as (Hperm & Hparts & Hcut).
  real Hs. real Hwide. pose proof (ln_count_nonneg V).
  apply (cheap_part M Hx Hperm) in Hcut as (P & HP & Hcheap).
  - exists P. repeat split; [now apply Hparts | now apply (part_within M Hperm) | now apply Hparts | lra].
  - apply Rmult_le_pos; [nra | now apply Rlt_le, Rinv_0_lt_compat].
Qed.

Theorem theorem_2_2 : Theorem_2_2.
Proof.
  intros V d x s M Hx Hs. split; [now apply region_growing_promise | now apply region_growing_stretch].
Qed.

(** * The counterexamples *)

Theorem printed_theorem_2_1_fails : Printed_theorem_2_1_fails.
Proof.
  exists [0; 1]%N, (matrix [[0; 1]; [1; 0]]), (matrix [[0; 1]]).
  repeat apply conj; [now apply metric_checked | now apply weights_checked | reflexivity |].
  intros [| a [| ? [| ? ?]]] [| b P'] HP HP' [E | E]%Permutation_sym%Permutation_length_2_inv; inversion E;
    now subst.
Qed.

Lemma small_ln a : (0 < a <= 4 -> ln a <= 7 / 4)%R.
Proof.
  intros Ha. apply Rle_trans with (ln ((5 / 4) ^ 7)); [apply ln_monotone; simpl; lra |].
  rewrite ln_pow by lra. pose proof (ln_tangent (5 / 4) 1) as H. rewrite ln_1 in H. simpl. lra.
Qed.

(** On at most three points, ln(n + 1) ≤ 7/4. *)
Lemma too_dear (V : list vertex) limit budget cut : count V <= 3 -> 0 < limit -> 0 <= budget ->
  (7 # 4) * budget < limit * cut -> (ln (Q2R (count V) + 1) / Q2R limit * Q2R budget < Q2R cut)%R.
Proof.
  intros Hn Hlimit Hbudget H. assert (H0 : 0 <= count V) by (apply (count_le (@nil vertex)); simpl; lia).
  change 3 with (inject_Z 3) in Hn. real Hn. real H0. real Hlimit. real Hbudget. real H.
  replace (Q2R (7 # 4)) with (7 / 4)%R in H by easy. pose proof (small_ln (Q2R (count V) + 1) ltac:(lra)).
  apply (Rmult_lt_reg_l (Q2R limit)); [easy |]. field_simplify; nra.
Qed.

(** Three points in a row, with much more x on the second gap than on the first. *)
Theorem seed_is_needed : Seed_is_needed.
Proof.
  pose (d := matrix [[0; 1; 2]; [1; 0; 1]; [2; 1; 0]]). pose (x := matrix [[0; 1; 0]; [0; 0; 100]]).
  exists [0; 1; 2]%N, d, x, 0%N, 2.
  repeat apply conj; [now apply metric_checked | now apply weights_checked | now left | easy |].
  intros r Hr. enough (H : 0 <= ball_volume d x [0; 1; 2]%N 0%N r /\
                           (7 # 4) * ball_volume d x [0; 1; 2]%N 0%N r < 2 * cut d x [0; 1; 2]%N 0%N r).
  { apply too_dear; [easy | reflexivity | apply H | apply H]. }
  unfold ball_volume, volume, cut, pair_sum, sum. cbn [fold_right]. rewrite !Qred_correct.
  by_sides; cbv [d x matrix table nth N.to_nat Pos.to_nat Pos.iter_op Nat.add] in *; lra.
Qed.

(** One edge. The ball has no pair inside, and the seed alone is too small. *)
Theorem cut_pairs_must_count : Cut_pairs_must_count.
Proof.
  pose (d := matrix [[0; 1]; [1; 0]]). pose (x := matrix [[0; 1]]).
  exists [0; 1]%N, d, x, 0%N, 1.
  repeat apply conj; [now apply metric_checked | now apply weights_checked | now left | easy |].
  intros r Hr. assert (inside d 0%N r 0%N = true /\ inside d 0%N r 1%N = false) as (E0 & E1).
  { split; by_sides; easy || (cbv [d matrix table nth N.to_nat Pos.to_nat Pos.iter_op] in *; lra). }
  unfold ball, cut, pair_sum, sum. cbn [filter fold_right]. rewrite E0, E1. now apply too_dear.
Qed.

Theorem stretch_grows_with_separation : Stretch_grows_with_separation.
Proof.
  intros s Hs. exists [0; 1; 2]%N, (needle s), (matrix [[0; 1]]).
  assert (E : forall d, volume (matrix [[0; 1]]) d [0; 1; 2]%N == d 0%N 1%N).
  { intros d. unfold volume, pair_sum, sum. cbn [fold_right]. rewrite !Qred_correct.
    cbv [matrix table nth N.to_nat Pos.to_nat Pos.iter_op Nat.add]. ring. }
  repeat apply conj; [now apply needle_metric | now apply weights_checked | reflexivity | now rewrite E |].
  intros t. rewrite E. now apply needle_parted.
Qed.

(** The erratum's path, with the lengths 8, 1, 8. *)
Theorem closure_is_needed : Closure_is_needed.
Proof.
  exists [0; 1; 2; 3]%N, (matrix [[0; 8; 9; 17]; [8; 0; 1; 9]; [9; 1; 0; 8]; [17; 9; 8; 0]]).
  split; [now apply metric_checked |]. intros M.
  pose proof (metric_triangle _ _ M 0 1 2)%N as H. vm_compute in H. apply H; auto.
Qed.
