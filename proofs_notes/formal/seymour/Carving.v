(** The splitter keeps the diameter promise, and each ball is grown around a centre with at most
    half of the volume. *)

From Treeround Require Export seymour.Statements regions.Balls.
Open Scope Q_scope.

Lemma farthest_spec d U a :
  In a U -> In (farthest d U a) U /\ forall b, In b U -> d a b <= d a (farthest d U a).
Proof.
  intros Ha. pose proof (least_spec (fun b => - d a b) U) as H. unfold least, farthest in *.
  destruct sort_by; simpl in *; [now subst |]. split; [easy |]. intros b ?%H. lra.
Qed.

Section Carving.
  Context {V d x} (M : metric V d) (Hx : weights V x) (seed limit : Q) (Hseed : 0 <= seed)
    (Hlimit : 0 < limit).

  (** Two disjoint balls share the volume. A pair that reaches from one into the other has length to spare. *)
  Lemma two_balls U a b : incl U V -> In a U -> In b U -> 2 * limit < d a b ->
    size d x seed U a limit + size d x seed U b limit <= whole d x seed U.
  Proof.
    intros HU Ha Hb Hfar. unfold size, whole.
    assert (Hapart : forall u, In u U -> 2 * limit < d a u + d b u).
    { intros u Hu. rewrite (metric_symmetric V d M b u) by auto. apply (Qlt_le_trans _ _ _ Hfar), M; auto. }
    assert (count (ball d U a limit) + count (ball d U b limit) <= count U).
    { rewrite !count_ball, <- sum_plus, <- (Qmult_1_l (count U)), <- sum_const. apply sum_le.
      intros u ?%Hapart. by_sides; lra. }
    enough (ball_volume d x U a limit + ball_volume d x U b limit <= volume x d U) by nra.
    unfold ball_volume, volume. rewrite <- pair_sum_plus. apply pair_sum_le. intros u v Hu Hv.
    pose proof (pair_facts M Hx HU Ha u v Hu Hv). pose proof (pair_facts M Hx HU Hb u v Hu Hv).
    enough (share d a limit u v + share d b limit u v <= d u v) by nra.
    pose proof (Hapart u Hu). pose proof (Hapart v Hv). by_sides; lra.
  Qed.

  (** Induction along the loop, with the fuel out of the way. *)
  Lemma carve_induction (claim : list vertex -> list (list vertex) -> Prop) :
    (forall U, NoDup U -> incl U V -> U <> [] -> diameter d U <= 2 * limit -> claim U [U]) ->
    (forall U z Ps, NoDup U -> incl U V -> In z U -> 2 * size d x seed U z limit <= whole d x seed U ->
       let r := allowed_radius d x seed limit U z in
       beyond d U z r <> [] -> claim (beyond d U z r) Ps -> claim U (ball d U z r :: Ps)) ->
    forall fuel U, NoDup U -> incl U V -> U <> [] -> (length U <= fuel)%nat ->
      claim U (carve d x seed limit fuel U).
  Proof.
    intros last step. induction fuel as [| fuel IH]; intros U Hdistinct HU Hsome Hfuel; [now destruct U |].
    cbn [carve]. destruct find as [a |] eqn:E.
    - apply find_some in E as (Ha & Hfar). destruct (farthest_spec d U a Ha) as (Hb & _).
      destruct (Qle_spec (d a (farthest d U a)) (2 * limit)) as [| Hlong]; [easy |].
      set (z := light_end _ _ _ _ _ _). set (r := allowed_radius _ _ _ _ _ _).
      assert (Hr : 0 < r <= limit) by now apply best_radius_range.
      assert (In z U /\ 2 * size d x seed U z limit <= whole d x seed U /\ exists w, In w U /\ limit < d z w)
        as (Hz & Hlight & w & Hw & Hout).
      { pose proof (two_balls U a _ HU Ha Hb Hlong). unfold z, light_end.
        destruct (Qle_spec (2 * size d x seed U a limit) (whole d x seed U)); repeat split; try (easy || lra).
        - exists (farthest d U a). split; [easy | lra].
        - exists a. rewrite (metric_symmetric V d M) by auto. split; [easy | lra]. }
      assert (Hleft : beyond d U z r <> [])
        by (intros E; apply (in_nil (a := w)); rewrite <- E; apply in_beyond; intuition lra).
      apply step; try easy. apply IH; [now apply NoDup_filter | intros u (? & _)%in_beyond; auto | easy |].
      enough (length (beyond d U z r) < length U)%nat by (fold r; lia). apply beyond_shorter with z; [easy |].
      now rewrite (metric_zero V d M) by auto.
    - apply last; try easy. apply diameter_le. split; [lra |]. intros u v Hu Hv.
      destruct (farthest_spec d U u Hu) as (_ & H).
      rewrite (H v Hv). apply Qle_bool_iff, negb_false_iff, (find_none _ _ E u Hu).
  Qed.

  Lemma carve_partition U : NoDup U -> incl U V -> U <> [] -> let Ps := carve d x seed limit (length U) U in
    Permutation (concat Ps) U /\ forall P, In P Ps -> P <> [] /\ diameter d P <= 2 * limit.
  Proof.
    intros Hdistinct HU Hsome. cbv zeta.
    apply (carve_induction
      (fun U Ps => Permutation (concat Ps) U /\ forall P, In P Ps -> P <> [] /\ diameter d P <= 2 * limit));
      try easy; clear U Hdistinct HU Hsome.
    - intros U _ _ Hsome Hsmall. simpl. rewrite app_nil_r. split; [easy |]. now intros P [<- | []].
    - intros U z Ps _ HU Hz _ r _ (Hperm & Hparts).
      assert (Hr : 0 < r <= limit) by now apply best_radius_range.
      split; [simpl; rewrite Hperm; apply ball_beyond |]. intros P [<- | HP]; [| auto]. split.
      + intros E. apply (in_nil (a := z)). rewrite <- E. now apply (center_inside M).
      + rewrite (ball_diameter M HU Hz); lra.
  Qed.
End Carving.

Lemma seed_nonneg {V d x} : metric V d -> weights V x -> 0 <= volume x d V / count V.
Proof.
  intros M Hx. destruct (inhabitant V (metric_nonempty V d M)) as (u & Hu%count_pos).
  apply Qle_shift_div_l; [lra |]. rewrite Qmult_0_l. apply (volume_nonneg V); auto using incl_refl.
Qed.

Lemma seymour_promise {V d x s} : metric V d -> weights V x -> 1 < s -> keeps_promise V d s (seymour V d x s).
Proof.
  intros M Hx Hs U Hdistinct HU Hwide.
  assert (E : 2 * s * (diameter d U / (2 * s)) == diameter d U) by (field; lra).
  destruct (carve_partition M Hx _ (diameter d U / (2 * s)) (seed_nonneg M Hx) ltac:(nra) U)
    as (Hperm & Hparts); try easy.
  - now intros ->.
  - split; [easy |]. intros P (? & ?)%Hparts. split; [easy | nra].
Qed.
