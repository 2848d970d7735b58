(** The allowance g(v) is at most v·log2(w/v), and the integral of 1/g over J halvings is at most
    ln 2·H(J). *)

From Treeround Require Export seymour.Statements regions.Logs.
Open Scope R_scope.

Lemma power_positive j : 0 < 2 ^ j.
Proof. apply pow_lt. lra. Qed.

(** [allowance] is linear on the piece w/2^(i+1) ≤ v ≤ w/2^i, where w = 2^i·c. *)
Lemma allowance_piece (v w : Q) : (0 < v)%Q -> (2 * v <= w)%Q ->
  exists i c, (1 <= i)%nat /\ Q2R w = 2 ^ i * c /\ Q2R v <= c <= 2 * Q2R v /\
    Q2R (allowance v w) = (INR i - 1) * Q2R v + c.
Proof.
  intros Hv Hw. unfold allowance. assert (E : (w / v * v == w)%Q) by (field; lra).
  set (ratio := (w / v)%Q) in *.
  assert (Htwo : (2 <= Qfloor ratio)%Z) by (apply (Qfloor_resp_le 2); nra).
  destruct (Z.log2_spec (Qfloor ratio)) as (Hlow & Hhigh); [lia |].
  pose proof (Z.log2_pos (Qfloor ratio)) as Hj.
  set (j := Z.log2 _) in *. rewrite Z.pow_succ_r in Hhigh by lia.
  assert (Hrange : (inject_Z (2 ^ j) <= ratio /\ ratio <= inject_Z (2 * 2 ^ j))%Q).
  { split; [rewrite <- (Qfloor_le ratio) | rewrite (Qlt_le_weak _ _ (Qlt_floor ratio))]; rewrite <- Zle_Qle;
      lia. }
  assert (Hpower : IZR (2 ^ j) = 2 ^ Z.to_nat j) by (rewrite pow_IZR, Z2Nat.id; lia || easy).
  destruct Hrange as (Hbelow & Habove). real Hbelow. real Habove. real E. real Hv.
  rewrite mult_IZR, Hpower in *.
  pose proof (power_positive (Z.to_nat j)).
  assert (Ec : Q2R w = 2 ^ Z.to_nat j * (Q2R w / 2 ^ Z.to_nat j)) by (field; lra).
  exists (Z.to_nat j), (Q2R w / 2 ^ Z.to_nat j). repeat split; [lia | easy | nra | nra |].
  rewrite Q2R_plus, Q2R_div; [| intros Hzero; real Hzero; lra].
  autorewrite with real. now rewrite Hpower, INR_IZR_INZ, Z2Nat.id by lia.
Qed.

Lemma allowance_below (v w : Q) : (0 < v)%Q -> (2 * v <= w)%Q ->
  ln 2 * Q2R (allowance v w) <= Q2R v * (ln (Q2R w) - ln (Q2R v)).
Proof.
  intros Hv Hw. destruct (allowance_piece v w Hv Hw) as (i & c & _ & -> & Hc & ->). real Hv.
  assert (E : c / Q2R v * Q2R v = c) by (field; lra). pose proof (ln_chord (c / Q2R v) ltac:(nra)) as H.
  rewrite ln_quotient in H by lra. rewrite ln_mult, ln_pow by (apply power_positive || lra).
  apply (Rmult_le_compat_l (Q2R v)) in H; [| lra]. rewrite <- E at 1. lra.
Qed.

(** 2^(j − i) ≥ 1 + j − i, whichever of i and j is larger. *)
Lemma power_tangent i j : (1 + INR j - INR i) * 2 ^ i <= 2 ^ j.
Proof.
  destruct (Nat.le_gt_cases i j) as [H | H].
  - induction H as [| j H IH]; [lra |]. rewrite S_INR. simpl. pose proof (Rle_pow 2 i j ltac:(lra) H). lra.
  - apply le_INR in H. rewrite S_INR in H. pose proof (power_positive i). pose proof (power_positive j). nra.
Qed.

(** The allowance never falls, and is at least j·a on the piece j. *)
Lemma allowance_above (v w : Q) j a : (0 < v)%Q -> (2 * v <= w)%Q ->
  0 < a <= Q2R v -> 2 ^ j * a <= Q2R w -> INR j * a <= Q2R (allowance v w).
Proof.
  intros Hv Hw Ha. destruct (allowance_piece v w Hv Hw) as (i & c & Hi%le_INR & -> & _ & ->). intros Hj.
  simpl in Hi.
  enough ((1 + INR j - INR i) * a <= c) by nra. apply (Rmult_le_reg_l (2 ^ i)); [apply power_positive |].
  pose proof (power_tangent i j). nra.
Qed.

Lemma harmonic_nonneg n : 0 <= harmonic n.
Proof.
  induction n as [| n IH]; cbn [harmonic]; [lra |]. enough (0 < / INR (S n)) by lra.
  apply Rinv_0_lt_compat, lt_0_INR. lia.
Qed.

Section Clock.
  Context (w : R) (Hw : 0 < w).

  Let edge (j : nat) : R := w / 2 ^ j.
  Let clamp (j : nat) (b : R) : R := Rmax (edge (S j)) (Rmin b (edge j)).

  (** The integral of 1/(j·b) over the pieces j = 1, …, J, up to b. *)
  Fixpoint clock (J : nat) (b : R) : R :=
    match J with O => 0 | S J' => clock J' b + / INR J * ln (clamp J b) end.

  Let edge_spec j : 0 < edge (S j) /\ edge j = 2 * edge (S j) /\ 2 ^ j * edge j = w.
  Proof.
    pose proof (power_positive j). unfold edge. simpl.
    repeat split; [apply Rdiv_lt_0_compat; lra | field; lra | field; lra].
  Qed.

  Local Ltac by_pieces := unfold clamp, Rmax, Rmin; repeat destruct Rle_dec; lra.

  Lemma clock_span J a b : clock J b - clock J a <= ln 2 * harmonic J.
  Proof.
    induction J as [| J IH]; cbn [clock harmonic]; [lra |]. destruct (edge_spec (S J)) as (Hedge & Hhalf & _).
    assert (0 < / INR (S J)) by (apply Rinv_0_lt_compat, lt_0_INR; lia).
    enough (ln (clamp (S J) b) <= ln 2 + ln (clamp (S J) a)) by nra.
    rewrite <- ln_mult by by_pieces. apply ln_monotone. by_pieces.
  Qed.

  Lemma clock_ticks J a b g : 0 < a <= b -> 2 * b <= w ->
    (forall j c, 0 < c <= b -> 2 ^ j * c <= w -> INR j * c <= g) ->
    w <= 2 ^ S J * a -> b - a <= g * (clock J b - clock J a).
  Proof.
    intros Hab Hb Hg Ha.
    enough (H : Rmax b (edge (S J)) - Rmax a (edge (S J)) <= g * (clock J b - clock J a)).
    { destruct (edge_spec (S J)) as (_ & _ & E). pose proof (power_positive (S J)).
      rewrite !Rmax_left in H; nra. }
    clear Ha. induction J as [| J IH]; cbn [clock].
    { destruct (edge_spec 1) as (_ & _ & E). simpl in E. by_pieces. }
    destruct (edge_spec (S J)) as (Hedge & Hhalf & E). set (a' := clamp (S J) a). set (b' := clamp (S J) b).
    assert (Hsplit : Rmax b (edge (S (S J))) - Rmax a (edge (S (S J))) =
      Rmax b (edge (S J)) - Rmax a (edge (S J)) + (b' - a'))
      by (unfold a', b'; by_pieces).
    enough (b' - a' <= g * / INR (S J) * (ln b' - ln a')) by lra.
    assert (a' = b' \/ 0 < a' <= b' /\ b' <= b /\ b' <= edge (S J)) as [-> | (Horder & Hb' & Htop)]
      by (unfold a', b'; by_pieces); [lra |].
    assert (Hj : 0 < INR (S J)) by (apply lt_0_INR; lia). pose proof (power_positive (S J)).
    assert (b' <= g * / INR (S J)).
    { apply (Rmult_le_reg_l (INR (S J))); [easy |]. replace (INR (S J) * (g * _)) with g by (field; lra).
      apply Hg; nra. }
    pose proof (ln_tangent a' b' ltac:(lra) ltac:(lra)). pose proof (ln_monotone a' b' Horder). nra.
  Qed.
End Clock.
