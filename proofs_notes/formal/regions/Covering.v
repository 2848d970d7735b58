(** Theorem 2.1 for one ball, and Corollary 1 for all of them. *)

From Treeround Require Export regions.Balls.
Open Scope Q_scope.

Lemma count_nonempty {A} (l : list A) : l <> [] -> 1 <= count l.
Proof. intros (a & Ha)%inhabitant. now apply count_pos with a. Qed.

Lemma ln_count_nonneg {A} (l : list A) : (0 <= ln (Q2R (count l) + 1))%R.
Proof.
  apply ln_nonneg. assert (H : 0 <= count l) by (apply (count_le (@nil A)); simpl; lia). real H. lra.
Qed.

(** Each point of U is at distance 0 from one of the [leaders]. *)
Definition leads (d : vertex -> vertex -> Q) (leaders U : list vertex) : Prop :=
  forall u, In u U -> exists w, In w leaders /\ d w u <= 0.

Section Covering.
  Context {V d x} (M : metric V d) (Hx : weights V x) (limit : Q) (Hlimit : 0 < limit).

  Lemma regions_partition seed fuel U : incl U V -> (length U <= fuel)%nat ->
    Permutation (concat (regions d x seed limit fuel U)) U /\
    forall P, In P (regions d x seed limit fuel U) -> P <> [] /\ diameter d P <= 2 * limit.
  Proof.
    revert U. induction fuel as [| fuel IH]; intros [| z rest] HU Hfuel; try easy. cbn [regions concat].
    assert (Hz : In z (z :: rest)) by now left. set (U := z :: rest) in *.
    set (r := seeded_radius _ _ _ _ _ _).
    assert (Hr : 0 < r <= limit) by now apply best_radius_range.
    pose proof (center_inside M HU Hz r (proj1 Hr)) as Hcenter.
    destruct (IH (beyond d U z r)) as (Hperm & Hparts).
    - intros u (Hu & _)%in_beyond. auto.
    - apply in_ball in Hcenter as (_ & H). apply (beyond_shorter d U) in H; [lia | easy].
    - split; [rewrite Hperm; apply ball_beyond |]. intros P [<- | HP]; [| auto].
      split; [intros E; now rewrite E in Hcenter |].
      rewrite (ball_diameter M HU Hz); lra.
  Qed.

  Context (m : Q) (Hm : 1 <= m).
  Let seed := volume x d V / m.

  Let seeds_total : seed * m == volume x d V.
  Proof. unfold seed. field. lra. Qed.

  (** The volume with its seed stays between vol/m and (m + 1)·vol/m, and the clock is its logarithm. *)
  Lemma seeded_cut U z : incl U V -> In z U -> volume x d U <= volume x d V -> let r :=
    seeded_radius d x seed limit U z in
    (Q2R limit * Q2R (cut d x U z r) <= ln (Q2R m + 1) * Q2R (seed + ball_volume d x U z r))%R.
  Proof.
    intros HU Hz Hvolume r. pose proof (volume_nonneg V d x V M Hx (incl_refl V)). pose proof seeds_total.
    assert (Hm' := Hm). real Hm'. destruct (Qlt_le_dec 0 seed) as [Hseed | Hzero].
    - assert (Hseed' := Hseed). real Hseed'.
      apply (cheap_cut M Hx HU Hz limit seed (seed * (m + 1)) (fun _ => seed) (fun b => b)
        (fun b => ln (Q2R b))); intros; try lra.
      + pose proof (ball_volume_beyond M Hx HU Hz limit).
        enough (0 <= volume x d (beyond d U z limit)) by lra. apply (volume_nonneg V); try easy.
        intros u (Hu & _)%in_beyond. auto.
      + assert (Ha : 0 < a) by lra. assert (Hb : 0 < b) by lra. real Ha. real Hb. rewrite Q2R_minus.
        now apply ln_tangent.
      + assert (seed <= b /\ b <= seed * (m + 1)) as (Hlow & Hhigh) by easy. real Hlow. real Hhigh.
        enough (ln (Q2R b) <= ln (Q2R seed) + ln (Q2R m + 1))%R by lra. rewrite <- ln_mult by lra.
        apply ln_monotone. lra.
    - rewrite (cut_without_volume M Hx HU Hz), Q2R_0 by nra. pose proof (ball_volume_nonneg M Hx HU Hz r).
      assert (Hsize : 0 <= seed + ball_volume d x U z r) by nra. apply Qle_Rle in Hsize.
      rewrite Q2R_0 in Hsize.
      pose proof (ln_nonneg (Q2R m + 1) ltac:(lra)). nra.
  Qed.

  (** Each ball is paid for by volume that no later ball has, and by the seed of a leader that it takes. *)
  Lemma regions_cut_by_seeds fuel U leaders :
    incl U V -> incl leaders V -> leads d leaders U -> (length U <= fuel)%nat ->
      volume x d U <= volume x d V ->
    (Q2R limit * Q2R (crossing x U (regions d x seed limit fuel U))
     <= ln (Q2R m + 1) * Q2R (seed * count leaders + volume x d U))%R.
  Proof.
    pose proof (volume_nonneg V d x V M Hx (incl_refl V)). pose proof seeds_total.
    assert (Hseed : 0 <= seed) by nra.
    assert (Hln : (0 <= ln (Q2R m + 1))%R) by (apply ln_nonneg; assert (Hm' := Hm); real Hm'; lra).
    assert (Hempty : forall leaders : list vertex,
              (Q2R limit * Q2R (crossing x [] []) <=
                ln (Q2R m + 1) * Q2R (seed * count leaders + volume x d []))%R).
    { intros l. assert (0 <= count l) by (apply (count_le (@nil vertex)); simpl; lia).
      assert (Hpaid : 0 <= seed * count l + volume x d []) by (change (volume x d []) with 0; nra).
      apply Qle_Rle in Hpaid. change (crossing x [] []) with 0. rewrite Q2R_0 in *. nra. }
    revert U leaders. induction fuel as [| fuel IH]; intros [| z rest] leaders HU HL Hleads Hfuel Hvolume;
      try apply Hempty; [easy |].
    cbn [regions]. assert (Hz : In z (z :: rest)) by now left. set (U := z :: rest) in *.
    pose proof (seeded_cut U z HU Hz Hvolume) as Hball. set (r := seeded_radius _ _ _ _ _ _) in *.
    cbv zeta in Hball.
    assert (Hr : 0 < r <= limit) by now apply best_radius_range.
    pose proof (ball_volume_beyond M Hx HU Hz r) as Hshares. pose proof (ball_volume_nonneg M Hx HU Hz r).
    assert (Hfewer : 1 + count (beyond d leaders z r) <= count leaders).
    { destruct (Hleads z Hz) as (w & Hw & Hnear). rewrite <- (count_cons w).
      apply count_le, beyond_shorter with w; [easy |].
      rewrite (metric_symmetric V d M) by auto. lra. }
    assert (Hrest := IH (beyond d U z r) (beyond d leaders z r)).
    lapply Hrest; [clear Hrest; intros Hrest | intros u (? & _)%in_beyond; auto].
    assert (Hpaid : (seed + ball_volume d x U z r) +
      (seed * count (beyond d leaders z r) + volume x d (beyond d U z r))
                    <= seed * count leaders + volume x d U) by nra.
    apply Qle_Rle in Hpaid. rewrite Q2R_plus in Hpaid. rewrite crossing_ball, Q2R_plus, Rmult_plus_distr_l.
    eapply Rle_trans; [apply Rplus_le_compat; [exact Hball | apply Hrest] | nra]; [| | | lra].
    - intros u (Hu & _)%in_beyond. auto.
    - intros u (Hu & Hfar)%in_beyond. destruct (Hleads u Hu) as (w & Hw & Hnear). exists w. split; [| easy].
      apply in_beyond. split; [easy |]. rewrite (metric_triangle V d M z w u) in Hfar by auto. lra.
    - enough (length (beyond d U z r) < length U)%nat by lia. apply beyond_shorter with z; [easy |].
      now rewrite (metric_zero V d M) by auto.
  Qed.
End Covering.

Lemma regions_cut {V d x} limit leaders :
  metric V d -> weights V x -> 0 < limit -> incl leaders V -> leads d leaders V ->
    (length leaders <= length V)%nat ->
  (Q2R limit * Q2R (crossing x V (regions d x (volume x d V / count leaders) limit (length V) V))
   <= 2 * ln (Q2R (count V) + 1) * Q2R (volume x d V))%R.
Proof.
  intros M Hx Hlimit HL Hleads Hfew%count_le.
  assert (Hm : 1 <= count leaders).
  { destruct (inhabitant V (metric_nonempty V d M)) as (u & (w & Hw & _)%Hleads). now apply count_pos with w.
    }
  eapply Rle_trans;
    [apply (regions_cut_by_seeds M Hx limit Hlimit _ Hm _ V leaders); auto using incl_refl, Qle_refl |].
  setoid_replace (volume x d V / count leaders * count leaders + volume x d V) with (2 * volume x d V)
    by (field; lra).
  pose proof (volume_nonneg V d x V M Hx (incl_refl V)) as Hvolume. real Hvolume. real Hm. real Hfew.
  autorewrite with real.
  pose proof (ln_monotone (Q2R (count leaders) + 1) (Q2R (count V) + 1) ltac:(lra)). nra.
Qed.

Lemma blobs_lead V d U : metric V d -> incl U V ->
  incl (blobs d U) U /\ leads d (blobs d U) U /\ (length (blobs d U) <= length U)%nat.
Proof.
  intros M. induction U as [| z U IH]; [now repeat split |]. intros (Hz & HU)%incl_cons_inv.
  destruct (IH HU) as (Hincl & Hleads & Hfew). cbn [blobs]. repeat split.
  - intros w [<- | (Hw & _)%filter_In]; auto with datatypes.
  - intros u [<- | Hu]; [exists z; rewrite (metric_zero V d M) by easy; split; [now left | lra] |].
    destruct (Hleads u Hu) as (w & Hw & Hnear). destruct (Qle_bool (d z w) 0) eqn:E.
    + exists z. split; [now left |]. apply Qle_bool_iff in E. rewrite (metric_triangle V d M z w u) by auto.
      lra.
    + exists w. split; [right | easy]. apply filter_In. now rewrite E.
  - rewrite <- (filter_split (fun v => negb (Qle_bool (d z v) 0)) (blobs d U)), app_length in Hfew. simpl.
    lia.
Qed.
