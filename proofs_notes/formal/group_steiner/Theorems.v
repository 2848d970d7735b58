(** The theorems of Statements.v, put together from the lemmas and from the theorems on HSTs and ROUND. *)

From Treeround Require Import hst.Theorems seymour.Theorems round.Theorems.
From Treeround Require Import group_steiner.Answer group_steiner.Relaxation.

Theorem lemma_3_1 : Lemma_3_1.
Proof.
  intros V d root x fs t M Hx F spans. split; [| now apply (tree_lp_le V d root)].
  rewrite Forall_forall in F. intros f Hf%F.
  split; [now apply (carried_nonneg V x root) | now apply (carried_unit V x root)].
Qed.

Theorem flow_rounding : Flow_rounding.
Proof.
  intros V d root x fs t M some F spans p. rewrite Forall_forall in F.
  split; [now apply (rounded_valid V d x root) |].
  split; [now apply (same_n V d root) | now apply (cost_doubled V d x root)].
Qed.

Theorem theorem_3_2_any_builder : Theorem_3_2_any_builder.
Proof.
  intros V d root x fs s splitter alpha lg M Hroot Hx some F Hs promise Hlg stretch.
  destruct (definition_1 V d s splitter M Hs promise) as [is_hst leaves].
  destruct (theorem_2_2_properties V d s splitter M Hs promise) as [halves _].
  destruct (remark_1 V d s _ M is_hst leaves halves) as (points & lengths & doubled).
  assert (spanning_turned : forall t, turned (contract d (build d splitter V)) t -> label t = Some root ->
    spanning V d root t).
  { intros t H ?. destruct (turned_same V d M _ t H points lengths) as (? & ? & _). now split. }
  split.
  - rewrite <- points in Hroot. destruct (can_turn root _ Hroot 0 []) as (t & Ht & at_root).
    destruct (flow_rounding V d root x fs t M some F (spanning_turned t Ht at_root)) as [Hp _].
    destruct (theorem_3_1_abstract lg _ Hlg Hp) as [[Xs HXs] _]. now exists t, Xs.
  - intros t Xs (Ht & at_root & HXs). pose proof (spanning_turned t Ht at_root) as spans.
    destruct (flow_rounding V d root x fs t M some F spans) as (Hp & same_n & rounding).
    destruct (lemma_3_1 V d root x fs t M Hx F spans) as [_ carrying%Qle_Rle].
    assert (contracting : volume x (dist t) V <=
      volume x (dist (build d splitter V)) V + volume x (dist (build d splitter V)) V).
    { unfold volume. rewrite <- pair_sum_plus. apply pair_sum_le. intros u v Hu Hv.
      destruct (turned_same V d M _ t Ht points lengths) as (_ & _ & ->); [| assumption ..].
      pose proof (doubled u v Hu Hv). pose proof (Hx u v Hu Hv). nra. }
    apply Qle_Rle in contracting. rewrite Q2R_plus in contracting.
    apply (solves_answers V d root fs t M spans). eapply solves_weaken; [| now apply (theorem_3_1_abstract lg)].
    pose proof (lg_n_at_least_1 lg (rounded V (top_of t) fs) Hlg). pose proof (harmonic_nonneg (length fs)).
    replace (k _) with (length fs) by (symmetry; apply map_length). rewrite same_n in *.
    apply Rle_trans with (lg (length V) * harmonic (length fs) * (4 * (alpha * Q2R (volume x d V))))%R; [| lra].
    apply Rmult_le_compat_l; [nra | unfold stretch_at_most in stretch; lra].
Qed.

Theorem theorem_3_2 : Theorem_3_2.
Proof.
  intros V d root x fs lg M Hroot Hx some F which. destruct (theorem_2_3 V d x 2 M Hx eq_refl) as [promise stretch].
  replace (Q2R 2) with 2%R in stretch by (unfold Q2R; cbn; lra).
  apply (theorem_3_2_any_builder V d root x fs 2); try easy. destruct which as [-> | ->]; apply two_logarithms.
Qed.

Theorem flow_lp_is_a_relaxation : Flow_lp_is_a_relaxation.
Proof.
  intros V d root T distinct Hroot HT. exists (usage T). split; [intros u v _ _; apply usage_nonneg |].
  split; [now apply (usage_cost V root) | intros group; now apply tree_carries_a_unit].
Qed.
