(** Theorem 2.3: the allowances of all balls telescope against the potential W·ln(W/σ). *)

From Treeround Require Import seymour.Carving regions.Charging seymour.Allowance.
Open Scope Q_scope.

Lemma Q2R_count {A} (l : list A) : Q2R (count l) = INR (length l).
Proof. unfold count. now rewrite Q2R_inject, INR_IZR_INZ. Qed.

(** Splitting W into B ≤ v and C ≤ W − v releases v·ln(W/v) of the potential. *)
Lemma telescoping (seed B C v W : R) : (0 < seed -> seed <= B <= v -> seed <= C -> C + v <= W ->
  v * (ln W - ln v) + B * (ln B - ln seed) + C * (ln C - ln seed) <= W * (ln W - ln seed))%R.
Proof.
  intros Hseed HB HC HW.
  assert (Hrises : forall a b c,
    (seed <= a -> a <= b -> a <= c -> a * (ln a - ln seed) <= b * (ln c - ln seed))%R).
  { intros a b c Ha Hb Hc. pose proof (ln_monotone seed a ltac:(lra)).
    pose proof (ln_monotone a c ltac:(lra)). nra. }
  pose proof (Hrises B v v ltac:(lra) ltac:(lra) ltac:(lra)).
  pose proof (Hrises C (W - v)%R W ltac:(lra) ltac:(lra) ltac:(lra)). lra.
Qed.

Section Stretch.
  Context {V d x} (M : metric V d) (Hx : weights V x).
  Let seed := volume x d V / count V.
  Let J := Nat.max 1 (Nat.log2_up (length V)).
  Local Notation whole := (whole d x seed).
  Local Notation size := (size d x seed).

  Let seeds : 0 <= seed /\ 1 <= count V /\ seed * count V == volume x d V.
  Proof.
    destruct (inhabitant V (metric_nonempty V d M)) as (u & Hu%count_pos).
    repeat split; [now apply seed_nonneg | easy | unfold seed; field; lra].
  Qed.

  Lemma whole_range U : cluster V U -> seed <= whole U <= 2 * count V * seed.
  Proof.
    intros (Hdistinct & HU & (u & Hu%count_pos)%inhabitant). destruct seeds as (Hseed & _ & E).
    pose proof (volume_nonneg V d x U M Hx HU). pose proof (volume_incl V d x U M Hx Hdistinct HU).
    assert (count U <= count V) by now apply count_le, NoDup_incl_length. unfold Statements.whole. nra.
  Qed.

  Let potential (U : list vertex) : R := (Q2R (whole U) * (ln (Q2R (whole U)) - ln (Q2R seed)))%R.

  Let potential_zero U : cluster V U -> seed <= 0 -> potential U = 0%R.
  Proof.
    intros H%whole_range Hzero. unfold potential.
    setoid_replace (whole U) with 0 at 1 by (pose proof seeds; nra). rewrite Q2R_0. lra.
  Qed.

  Let potential_nonneg U : cluster V U -> (0 <= potential U)%R.
  Proof.
    intros HU. destruct (Qlt_le_dec 0 seed) as [Hseed | Hzero]; [| rewrite potential_zero by easy; lra].
    destruct (whole_range U HU) as (H & _). real H. real Hseed. pose proof (ln_monotone _ _ (conj Hseed H)).
    unfold potential. nra.
  Qed.

  Section OneBall.
    Context (limit : Q) (Hlimit : 0 < limit) U z (HU : cluster V U) (Hz : In z U)
      (Hlight : 2 * size U z limit <= whole U).
    Let r := allowed_radius d x seed limit U z.
    Let HUV : incl U V := proj1 (proj2 HU).
    Let Hr : 0 < r <= limit := best_radius_range _ _ _ _ _ _ Hlimit.

    Let seeds_monotone a b : a <= b -> seed * count (ball d U z a) <= seed * count (ball d U z b).
    Proof.
      intros H. enough (count (ball d U z a) <= count (ball d U z b)) by (pose proof seeds; nra).
      rewrite !count_ball. apply sum_le. intros. by_sides; lra.
    Qed.

    Lemma allowed_cut : 0 < seed ->
      (Q2R limit * Q2R (cut d x U z r) <= ln 2 * harmonic J * Q2R (allowance (size U z r) (whole U)))%R.
    Proof.
      intros Hseed. destruct (whole_range U HU) as (Hlow & Hhigh). assert (Hw : 0 < whole U) by lra. real Hw.
      apply (cheap_cut M Hx HUV Hz limit seed ((1 # 2) * whole U) (fun r => seed * count (ball d U z r))
               (fun b => allowance b (whole U)) (fun b => clock (Q2R (whole U)) J (Q2R b))); try easy.
      - intros a Ha. pose proof (count_pos _ _ (center_inside M HUV Hz a Ha)). nra.
      - unfold Statements.size in Hlight. lra.
      - intros b Hb. assert (0 < b /\ 2 * b <= whole U) as (Hpos & Hhalf) by lra.
        pose proof (allowance_above b _ 1 (Q2R b) Hpos Hhalf) as H. real Hpos. real Hhalf. simpl in H.
        apply Rlt_Qlt. rewrite Q2R_0. lra.
      - intros a b Ha Hab Hb. assert (0 < b /\ 2 * b <= whole U) as (Hpos & Hhalf) by lra.
        pose proof (fun j c => allowance_above b _ j c Hpos Hhalf) as Habove.
        real Hseed. real Ha. real Hab. real Hhalf. real Hhigh. rewrite Q2R_minus.
        apply clock_ticks; try easy; [lra |].
        (* From one seed up to W ≤ 2n seeds, there are at most J + 1 doublings. *)
        assert (Hn : (length V <= 2 ^ J)%nat).
        { apply Nat.log2_up_le_pow2; [| lia]. destruct M. destruct V; [easy | simpl; lia]. }
        apply le_INR in Hn. rewrite pow_INR in Hn. change (INR 2) with 2%R in Hn. rewrite Q2R_count in Hhigh.
        pose proof (power_positive J). cbn [pow]. nra.
      - intros b _. now apply clock_span.
    Qed.

    Lemma ball_paid : beyond d U z r <> [] ->
      (Q2R limit * Q2R (cut d x U z r) <=
        harmonic J * (potential U - potential (ball d U z r) - potential (beyond d U z r)))%R.
    Proof.
      intros Hleft. pose proof (center_inside M HUV Hz r (proj1 Hr)) as Hcenter.
      assert (cluster V (ball d U z r) /\ cluster V (beyond d U z r)) as (HB & HC).
      { repeat split; try (apply NoDup_filter, HU); try (intros u (? & _)%filter_In; auto); [| easy].
        intros E. now rewrite E in Hcenter. }
      destruct (Qlt_le_dec 0 seed) as [Hseed | Hzero].
      2: { rewrite !potential_zero, (cut_without_volume M Hx HUV Hz), Q2R_0; try easy;
             [lra | pose proof seeds; nra]. }
      destruct (whole_range _ HB) as (HlowB & _), (whole_range _ HC) as (HlowC & _).
      assert (Hinside : whole (ball d U z r) <= size U z r).
      { unfold Statements.whole, Statements.size. now rewrite (ball_volume_inside M Hx HUV Hz). }
      assert (Hbeyond : whole (beyond d U z r) + size U z r <= whole U).
      { pose proof (ball_volume_beyond M Hx HUV Hz r). unfold Statements.whole, Statements.size.
        assert (E : count U == count (ball d U z r ++ beyond d U z r))
          by (unfold count; now rewrite ball_beyond).
        rewrite E, count_app. lra. }
      assert (Hhalf : 2 * size U z r <= whole U).
      { pose proof (seeds_monotone r limit (proj2 Hr)).
        pose proof (ball_volume_monotone M Hx HUV Hz r limit (proj2 Hr)).
        unfold Statements.size in *. lra. }
      pose proof (allowance_below (size U z r) _ ltac:(lra) Hhalf) as Hallowance.
      pose proof (allowed_cut Hseed) as Hcut.
      real Hseed. real HlowB. real HlowC. real Hinside. real Hbeyond.
      pose proof (telescoping _ _ _ _ _ Hseed (conj HlowB Hinside) HlowC Hbeyond).
      pose proof (harmonic_nonneg J).
      enough (ln 2 * Q2R (allowance (size U z r) (whole U)) <=
        potential U - potential (ball d U z r) - potential (beyond d U z r))%R by nra.
      unfold potential. lra.
    Qed.
  End OneBall.

  Lemma seymour_within s :
    1 < s -> stretch_at_most V d x (build d (seymour V d x s) V) (seymour_stretch (Q2R s) (length V)).
  Proof.
    intros Hs. assert (Hs' := Hs). real Hs'. pose proof (harmonic_nonneg J).
    destruct seeds as (Hseed & Hn & Eseed).
    set (price := (2 * Q2R s * harmonic J)%R).
    eapply Rle_trans;
      [apply (charging V d s _ x M Hs (seymour_promise M Hx Hs) Hx (fun U => price * potential U)%R) |].
    - intros U HU. apply Rmult_le_pos; [unfold price; nra | auto].
    - intros U (Hdistinct & HU & Hsome) Hwide. unfold seymour. fold seed.
      assert (E : 2 * s * (diameter d U / (2 * s)) == diameter d U) by (field; lra).
      set (limit := diameter d U / _) in *.
      assert (Hlimit : 0 < limit) by nra. rewrite <- E. clearbody limit. autorewrite with real.
      apply (carve_induction M Hx seed limit Hseed Hlimit (fun U Ps =>
               2 * Q2R s * Q2R limit * Q2R (crossing x U Ps) + real_sum (fun U => price * potential U) Ps <=
                 price * potential U)%R);
        try easy; clear U Hdistinct HU Hsome Hwide E.
      + intros U _ _ _ _.
        setoid_replace (crossing x U [U]) with 0 by (unfold crossing; rewrite sum_one; ring).
        rewrite Q2R_0. simpl. lra.
      + intros U z Ps Hdistinct HU Hz Hlight r Hleft IH.
        assert (Hcluster : cluster V U) by (repeat split; now try intros ->).
        pose proof (ball_paid limit Hlimit U z Hcluster Hz Hlight Hleft) as Hpaid. fold r in Hpaid.
        apply (Rmult_le_compat_l (2 * Q2R s)) in Hpaid; [| lra].
        rewrite crossing_ball, Q2R_plus. unfold price, real_sum in *. cbn [fold_right]. lra.
    - right. unfold price, seymour_stretch. fold J. destruct (Qlt_le_dec 0 seed) as [Hpos | Hzero].
      + assert (Ewhole : whole V == 2 * count V * seed) by (unfold Statements.whole; lra).
        unfold potential. rewrite Ewhole, <- Eseed. autorewrite with real. real Hpos. real Hn.
        rewrite Q2R_count in *.
        rewrite (ln_mult _ (Q2R seed)) by lra. field. lra.
      + rewrite potential_zero by (easy || now apply (whole_cluster V d)).
        setoid_replace (volume x d V) with 0 by nra.
        rewrite Q2R_0. ring.
  Qed.
End Stretch.

Theorem theorem_2_3 : Theorem_2_3.
Proof. intros V d x s M Hx Hs. split; [now apply seymour_promise | now apply seymour_within]. Qed.
