(** Theorem 2.2: one level of region growing keeps the promise, and a pair pays on at most q levels. *)

From Treeround Require Export regions.Closure regions.Covering regions.Charging.
Open Scope Q_scope.

(** How many of the q numbers c, c·s, c·s², … are at most [width]. *)
Fixpoint levels (s : Q) (q : nat) (c width : Q) : Q :=
  match q with O => 0 | S q => (if Qle_bool c width then 1 else 0) + levels s q (s * c) width end.

Lemma levels_range s q c width : 0 <= levels s q c width <= inject_Z (Z.of_nat q).
Proof.
  revert c. induction q as [| q IH]; intros c; [easy |]. specialize (IH (s * c)).
  rewrite Nat2Z.inj_succ. unfold Z.succ. rewrite inject_Z_plus. change (inject_Z 1) with 1. cbn [levels].
  destruct Qle_bool; lra.
Qed.

Lemma levels_monotone s q c w w' : w <= w' -> levels s q c w <= levels s q c w'.
Proof.
  intros H. revert c. induction q as [| q IH]; intros c; simpl; [lra |]. specialize (IH (s * c)).
  destruct (Qle_spec c w), (Qle_spec c w'); lra.
Qed.

Lemma levels_drop s q c w w' : 1 < s -> 0 <= w' -> s * w' <= w -> c <= w < s ^ Z.of_nat q * c ->
  1 + levels s q c w' <= levels s q c w.
Proof.
  intros Hs Hw' Hfalls. revert c. induction q as [| q IH]; intros c (Hc & Hw); [simpl in Hw; lra |].
  rewrite Nat2Z.inj_succ in Hw. unfold Z.succ in Hw. rewrite Qpower_plus, Qpower_1_r in Hw by lra.
  cbn [levels].
  pose proof (levels_monotone s q (s * c) w' w ltac:(nra)).
  destruct (Qle_spec c w), (Qle_spec c w'); try lra. rewrite <- IH; nra.
Qed.

Section Levels.
  Context {V d x s} (M : metric V d) (Hx : weights V x) (Hs : 1 < s).

  Section OneLevel.
    Context {U} (Hdistinct : NoDup U) (HU : incl U V) (Hwide : 0 < diameter d U).
    Let threshold := diameter d U / (2 * s * count U).
    Let limit := diameter d U / (4 * s).
    Let d' := closure (shortened d threshold) U.

    Let Hsome : U <> [].
    Proof. now intros ->. Qed.

    Let sizes : 1 <= count U <= count V /\ 0 < threshold /\ 2 * s * count U * threshold == diameter d U /\
                0 < limit /\ 4 * s * limit == diameter d U.
    Proof.
      pose proof (count_nonempty U Hsome). unfold threshold, limit.
      repeat split; try (apply Qlt_shift_div_l; nra); try (field; lra);
        [easy | now apply count_le, NoDup_incl_length].
    Qed.

    Let MU : metric U d := metric_within V d U M Hdistinct HU Hsome.

    Let M' : metric U d'.
    Proof. apply (contracted_metric MU). pose proof sizes. lra. Qed.

    Lemma level_promise : Permutation (concat (region_growing d x s U)) U /\
      forall P, In P (region_growing d x s U) -> P <> [] /\ s * diameter d P <= diameter d U.
    Proof.
      destruct sizes as (Hcount & Hthreshold & Ethreshold & Hlimit & Elimit).
      destruct (regions_partition (x := x) M' limit Hlimit (volume x d' U / count (blobs d' U)) (length U) U)
        as (Hperm & Hparts);
        auto using incl_refl.
      split; [exact Hperm |]. intros P HP. destruct (Hparts P HP) as (Hnonempty & Hsmall). split; [easy |].
      enough (diameter d P <= 2 * limit + count U * threshold) by nra.
      assert (HPU : incl P U) by (intros u Hu; rewrite <- Hperm; apply in_concat; eauto).
      apply diameter_le. split; [nra |]. intros u v Hu Hv.
      rewrite (contracted_close MU threshold), <- Hsmall, <- (diameter_ge d' P u v); easy || auto with qarith.
    Qed.

    Lemma level_cut : (Q2R (diameter d U * crossing x U (region_growing d x s U))
                       <= 8 * Q2R s * ln (Q2R (count V) + 1) * Q2R (volume x d' U))%R.
    Proof.
      destruct sizes as ((Hone & Hcount) & _ & _ & Hlimit & Elimit).
      assert (HxU : weights U x) by (intros u v; auto).
      destruct (blobs_lead U d' U M' (incl_refl U)) as (Hincl & Hleads & Hfew).
      pose proof (regions_cut limit _ M' HxU Hlimit Hincl Hleads Hfew) as Hcut.
      change (regions _ _ _ _ _ _) with (region_growing d x s U) in Hcut.
      pose proof (volume_nonneg U d' x U M' HxU (incl_refl U)) as Hvolume. real Hvolume. real Hone.
      real Hcount.
      pose proof (ln_monotone (Q2R (count U) + 1) (Q2R (count V) + 1) ltac:(lra)) as Hln.
      apply (Rmult_le_compat_r _ _ _ Hvolume) in Hln. assert (Hs' := Hs). real Hs'.
      rewrite <- Elimit at 1. change 4 with (inject_Z 4). autorewrite with real. nra.
    Qed.

    (** A pair that is not contracted uses up one of its levels. *)
    Lemma level_used q u v : 2 * s * count V <= s ^ Z.of_nat q -> In u U -> In v U ->
      d' u v + d u v * levels s q (d u v) (diameter d U / s) <= d u v * levels s q (d u v) (diameter d U).
    Proof.
      intros Hq Hu Hv. destruct sizes as (Hcount & Hthreshold & Ethreshold & _).
      assert (Enext : s * (diameter d U / s) == diameter d U) by (field; lra).
      set (next := diameter d U / s) in *.
      assert (Hnext : 0 <= next) by nra. pose proof (metric_nonneg U d u v MU Hu Hv).
      unfold d'. rewrite closure_below. unfold shortened. destruct (Qle_spec (d u v) threshold).
      - pose proof (levels_monotone s q (d u v) next (diameter d U) ltac:(nra)). nra.
      - enough (1 + levels s q (d u v) next <= levels s q (d u v) (diameter d U)) by nra.
        apply levels_drop; try lra. split; [now apply diameter_ge |].
        assert (0 < 2 * s * count U <= s ^ Z.of_nat q) by nra. nra.
    Qed.
  End OneLevel.

  Lemma region_growing_promise : keeps_promise V d s (region_growing d x s).
  Proof. exact (@level_promise). Qed.

  Context (q : nat) (Hq : 2 * s * count V <= s ^ Z.of_nat q).

  (** What the pairs of U have yet to pay, once the diameter is down to [width]. *)
  Let owed (width : Q) (U : list vertex) : Q := volume x (fun u v => d u v * levels s q (d u v) width) U.

  Let owed_nonneg width U : incl U V -> weights U (fun u v => x u v * (d u v * levels s q (d u v) width)).
  Proof.
    intros HU u v Hu Hv. repeat apply Qmult_le_0_compat; eauto using metric_nonneg. apply levels_range.
  Qed.

  Lemma region_growing_stretch : stretch_at_most V d x (build d (region_growing d x s) V)
    (8 * Q2R s ^ 2 / (Q2R s - 1) * ln (Q2R (count V) + 1) * INR q).
  Proof.
    pose proof (ln_count_nonneg V) as Hln. assert (Hs' := Hs). real Hs'.
    set (price := (8 * Q2R s * ln (Q2R (count V) + 1))%R).
    assert (Hprice : (0 <= price)%R) by (unfold price; nra).
    eapply Rle_trans; [apply
      (charging V d s _ x M Hs region_growing_promise Hx (fun U => price * Q2R (owed (diameter d U) U))%R) |].
    - intros U (_ & HU & _). apply Rmult_le_pos; [easy |]. rewrite <- Q2R_0.
      now apply Qle_Rle, pair_sum_nonneg, owed_nonneg.
    - intros U (Hdistinct & HU & _) Hwide. destruct (level_promise Hdistinct HU Hwide) as (Hperm & Hparts).
      pose proof (level_cut Hdistinct HU Hwide) as Hcut. fold price in Hcut. set (d' := closure _ _) in Hcut.
      rewrite real_sum_scale.
      enough (H : volume x d' U + sum (fun P => owed (diameter d P) P) (region_growing d x s U) <=
        owed (diameter d U) U)
        by (real H; nra).
      rewrite (sum_le _ (owed (diameter d U / s))).
      + unfold owed at 1, volume at 2.
        rewrite pair_sum_parts by (apply owed_nonneg; intros u; rewrite Hperm; auto).
        rewrite (pair_sum_perm _ _ _ Hperm). unfold volume. rewrite <- pair_sum_plus. apply pair_sum_le.
        intros u v Hu Hv.
        pose proof (level_used Hdistinct HU Hwide q u v Hq Hu Hv) as H. fold d' in H.
        pose proof (Hx u v (HU u Hu) (HU v Hv)). nra.
      + intros P HP.
        assert (HPV : incl P V) by (intros u Hu; apply HU; rewrite <- Hperm; apply in_concat; eauto).
        apply pair_sum_le. intros u v Hu%HPV Hv%HPV.
        assert (0 <= x u v * d u v) by (apply Qmult_le_0_compat; eauto using metric_nonneg).
        enough (levels s q (d u v) (diameter d P) <= levels s q (d u v) (diameter d U / s)) by nra.
        apply levels_monotone, Qle_shift_div_l; [lra |]. rewrite Qmult_comm. now apply Hparts.
    - assert (H : owed (diameter d V) V <= inject_Z (Z.of_nat q) * volume x d V).
      { unfold owed, volume. rewrite <- pair_sum_scale. apply pair_sum_le. intros u v Hu Hv.
        assert (0 <= x u v * d u v) by (apply Qmult_le_0_compat; eauto using metric_nonneg).
        pose proof (levels_range s q (d u v) (diameter d V)). nra. }
      real H. rewrite <- INR_IZR_INZ in H.
      apply (Rmult_le_compat_l price), (Rmult_le_compat_l (Q2R s / (Q2R s - 1))) in H.
      + eapply Rle_trans; [exact H |]. right. unfold price. field. lra.
      + apply Rlt_le, Rdiv_lt_0_compat; lra.
      + easy.
  Qed.
End Levels.
