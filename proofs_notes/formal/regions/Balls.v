(** A growing ball: its volume rises at least as fast as its cut is large, so some radius has a cheap cut. *)

From Treeround Require Export hst.Metrics hst.Sorting regions.Logs.
Open Scope Q_scope.

Lemma inside_spec d z r u : BoolSpec (d z u < r) (r <= d z u) (inside d z r u).
Proof. unfold inside. destruct (Qle_spec r (d z u)); now constructor. Qed.

Lemma in_ball d U z r u : In u (ball d U z r) <-> In u U /\ d z u < r.
Proof. unfold ball. rewrite filter_In. destruct (inside_spec d z r u); intuition (easy || lra). Qed.

Lemma in_beyond d U z r u : In u (beyond d U z r) <-> In u U /\ r <= d z u.
Proof. unfold beyond. rewrite filter_In. destruct (inside_spec d z r u); intuition (easy || lra). Qed.

Lemma ball_beyond d U z r : Permutation (ball d U z r ++ beyond d U z r) U.
Proof. apply filter_split. Qed.

Lemma beyond_shorter d U z r u : In u U -> d z u < r -> (length (beyond d U z r) < length U)%nat.
Proof.
  intros Hu Hnear. assert (H : In u (ball d U z r)) by now apply in_ball.
  rewrite <- (ball_beyond d U z r) at 2. rewrite app_length. destruct ball; [easy | simpl; lia].
Qed.

Lemma count_ball d U z r : count (ball d U z r) == sum (fun u => if inside d z r u then 1 else 0) U.
Proof. unfold ball. rewrite <- sum_filter, sum_const. ring. Qed.

Lemma crossing_ball d x U z r Ps :
  crossing x U (ball d U z r :: Ps) == cut d x U z r + crossing x (beyond d U z r) Ps.
Proof.
  unfold crossing. rewrite sum_cons.
  enough (pair_sum x U == cut d x U z r + pair_sum x (ball d U z r) + pair_sum x (beyond d U z r)) by lra.
  unfold cut, ball, beyond. rewrite !pair_sum_filter, <- !pair_sum_plus. apply pair_sum_eq. intros u v _ _.
  destruct (inside d z r u), (inside d z r v); simpl; ring.
Qed.

Lemma in_radii d U z limit r :
  In r (radii d U z limit) <-> r = limit \/ exists u, r = d z u /\ In u U /\ 0 < d z u < limit.
Proof.
  unfold radii. rewrite in_app_iff, in_sort, filter_In, in_map_iff. setoid_rewrite in_ball. simpl. split.
  - intros [((u & <- & ? & ?) & Hpos) | [<- | []]]; [right | now left].
    destruct (Qle_spec (d z u) 0); [easy | eauto].
  - intros [-> | (u & -> & ? & ? & ?)]; [auto | left]. split; [eauto |].
    destruct (Qle_spec (d z u) 0); [lra | easy].
Qed.

Lemma radii_range d U z limit r : 0 < limit -> In r (radii d U z limit) -> 0 < r <= limit.
Proof. intros H [-> | (u & -> & ? & ?)]%in_radii; lra. Qed.

Lemma best_radius_spec d x U z limit budget : let best := best_radius d x U z limit budget in
  In best (radii d U z limit) /\
  forall r, In r (radii d U z limit) -> cut d x U z best / budget best <= cut d x U z r / budget r.
Proof.
  pose proof (least_spec (fun r => cut d x U z r / budget r) (radii d U z limit)) as H.
  unfold best_radius, least in *. destruct sort_by; [| exact H]. now apply app_eq_nil in H.
Qed.

Lemma best_radius_range d x U z limit budget : 0 < limit -> 0 < best_radius d x U z limit budget <= limit.
Proof. intros H. apply (radii_range d U z), best_radius_spec. exact H. Qed.

(** Decide, for each point, whether it is inside each ball. *)
Ltac by_sides :=
  unfold share;
  repeat match goal with |- context [inside ?d ?z ?r ?u] => destruct (inside_spec d z r u) end;
    cbn [xorb andb negb].

Section Ball.
  Context {V d x} (M : metric V d) (Hx : weights V x) {U z} (HU : incl U V) (Hz : In z U).

  Lemma pair_facts u v : In u U -> In v U ->
    0 <= x u v /\ 0 <= d u v /\ 0 <= d z u /\ 0 <= d z v /\ d z v <= d z u + d u v /\ d z u <= d z v + d u v.
  Proof.
    intros Hu%HU Hv%HU. apply HU in Hz. repeat split; eauto using metric_nonneg, metric_triangle.
    rewrite (metric_symmetric V d M u v) by easy. now apply M.
  Qed.

  Lemma center_inside r : 0 < r -> In z (ball d U z r).
  Proof. intros Hr. apply in_ball. now rewrite (metric_zero V d M) by auto. Qed.

  Lemma ball_diameter r : 0 < r -> diameter d (ball d U z r) <= 2 * r.
  Proof.
    intros Hr. apply diameter_le. split; [lra |]. intros u v (Hu & ?)%in_ball (Hv & ?)%in_ball.
    rewrite (metric_triangle V d M u z v), (metric_symmetric V d M u z) by auto. lra.
  Qed.

  Lemma cut_nonneg r : 0 <= cut d x U z r.
  Proof. apply pair_sum_nonneg. intros u v Hu Hv. pose proof (pair_facts u v Hu Hv). destruct xorb; lra. Qed.

  (** Pairs at distance 0 are never cut. *)
  Lemma cut_without_volume r : volume x d V == 0 -> cut d x U z r == 0.
  Proof.
    intros Hzero. apply sum_zero. intros u Hu. apply sum_zero. intros v Hv. pose proof (pair_facts u v Hu Hv).
    assert (x u v * d u v <= volume x d V).
    { apply (pair_sum_member (fun u v => x u v * d u v)); auto.
      intros a b Ha Hb. apply Qmult_le_0_compat; eauto using metric_nonneg. }
    by_sides; nra.
  Qed.

  Lemma ball_volume_inside r : volume x d (ball d U z r) <= ball_volume d x U z r.
  Proof.
    unfold volume, ball. rewrite pair_sum_filter. apply pair_sum_le. intros u v Hu Hv.
    pose proof (pair_facts u v Hu Hv). by_sides; nra.
  Qed.

  Lemma ball_volume_nonneg r : 0 <= ball_volume d x U z r.
  Proof.
    rewrite <- ball_volume_inside. apply (volume_nonneg V); try easy. intros u (Hu & _)%in_ball. auto.
  Qed.

  (** No pair counts for more than its x·d. *)
  Lemma ball_volume_beyond r : ball_volume d x U z r + volume x d (beyond d U z r) <= volume x d U.
  Proof.
    unfold ball_volume, volume, beyond. rewrite pair_sum_filter, <- pair_sum_plus. apply pair_sum_le.
    intros u v Hu Hv.
    pose proof (pair_facts u v Hu Hv). by_sides; nra.
  Qed.

  Lemma ball_volume_monotone r r' : r <= r' -> ball_volume d x U z r <= ball_volume d x U z r'.
  Proof.
    intros Hr. apply pair_sum_le. intros u v Hu Hv. pose proof (pair_facts u v Hu Hv). by_sides; nra.
  Qed.

  (** Between two consecutive distances, the volume rises at the rate of the cut. *)
  Lemma ball_volume_rises r r' : r < r' -> (forall u, In u U -> d z u < r' -> d z u <= r) ->
    ball_volume d x U z r + (r' - r) * cut d x U z r' <= ball_volume d x U z r'.
  Proof.
    intros Hr Hgap. unfold ball_volume, volume, cut. rewrite <- pair_sum_scale, <- pair_sum_plus.
    apply pair_sum_le. intros u v Hu Hv. pose proof (pair_facts u v Hu Hv).
    pose proof (Hgap u Hu) as Gu. pose proof (Hgap v Hv) as Gv.
    by_sides; try (specialize (Gu ltac:(assumption))); try (specialize (Gv ltac:(assumption))); clear Hgap;
      nra.
  Qed.

  (** The differential inequality of the notes, as an induction over the radii. The ball has the size
      [seeds r + ball_volume r], between [low] and [high]. [clock] is an integral of 1/[budget]. *)
  Section Growth.
    Context (limit low high : Q) (seeds budget : Q -> Q) (clock : Q -> R) (span : R).
    Let size (r : Q) : Q := seeds r + ball_volume d x U z r.
    Context (Hlimit : 0 < limit) (Hlow : forall r, 0 < r -> low <= seeds r)
      (Hseeds : forall r r', r <= r' -> seeds r <= seeds r') (Hhigh : size limit <= high)
      (Hbudget : forall b, low <= b <= high -> 0 < budget b)
      (Hclock : forall a b, low <= a -> a <= b -> b <= high ->
        (Q2R (b - a) <= Q2R (budget b) * (clock b - clock a))%R)
      (Hspan : forall b, low <= b <= high -> (clock b - clock low <= span)%R).

    Lemma size_range r : 0 < r <= limit -> low <= size r <= high.
    Proof.
      intros (Hpos & Hr). unfold size in *. pose proof (Hlow r Hpos). pose proof (ball_volume_nonneg r).
      pose proof (Hseeds r limit Hr). pose proof (ball_volume_monotone r limit Hr). lra.
    Qed.

    Lemma clock_runs rate : (forall r, In r (radii d U z limit) -> rate * budget (size r) <= cut d x U z r) ->
      forall r, In r (radii d U z limit) -> (Q2R rate * Q2R r <= clock (size r) - clock low)%R.
    Proof.
      intros Hrate r. induction r as [r IH] using (induction_ltof1 _ (fun r => length (ball d U z r))).
      intros Hr.
      pose proof (radii_range d U z limit r Hlimit Hr) as Hrange.
      destruct (size_range r Hrange) as (Hsize & Htop).
      (* u is the farthest point of the ball. *)
      pose proof (least_spec (fun u => - d z u) (ball d U z r)) as Hfar. destruct least as [u |].
      2: { pose proof (center_inside r (proj1 Hrange)) as H. now rewrite Hfar in H. }
      destruct Hfar as ((Hu & Hnear)%in_ball & Hfar).
      assert (Hrise : ball_volume d x U z (d z u) + (r - d z u) * cut d x U z r <= ball_volume d x U z r).
      { apply ball_volume_rises; [easy |]. intros v Hv ?. enough (- d z u <= - d z v) by lra.
        now apply Hfar, in_ball. }
      assert (Hbefore : exists a, low <= a /\ a + (r - d z u) * cut d x U z r <= size r /\
                                  (Q2R rate * Q2R (d z u) <= clock a - clock low)%R).
      { destruct (Qlt_le_dec 0 (d z u)) as [Hpos | Hzero].
        - exists (size (d z u)).
          repeat split; [apply size_range; lra | pose proof (Hseeds (d z u) r); unfold size; lra |].
          apply IH; [| apply in_radii; right; exists u; intuition lra].
          apply (count_le (u :: _)). rewrite count_cons, !count_ball.
          enough (1 <=
            sum (fun v => (if inside d z r v then 1 else 0) - if inside d z (d z u) v then 1 else 0) U)
            as H by (rewrite sum_minus in H; lra).
          rewrite <- (sum_member _ U u); [by_sides; lra | intros; by_sides; lra | easy].
        - exists low. pose proof (Hlow r (proj1 Hrange)). pose proof (ball_volume_nonneg (d z u)).
          unfold size.
          repeat split; try lra. pose proof (pair_facts u u Hu Hu). setoid_replace (d z u) with 0 by lra.
          rewrite Q2R_0. lra. }
      destruct Hbefore as (a & Ha & Hstep & Hsofar). specialize (Hrate r Hr). pose proof (cut_nonneg r).
      assert (Hgrown : budget (size r) * (rate * (r - d z u)) <= size r - a) by nra.
      assert (Hticks := Hclock a (size r) Ha ltac:(nra) Htop).
      pose proof (Hbudget _ (conj Hsize Htop)) as Hpositive.
      real Hpositive. apply Qle_Rle in Hgrown. rewrite Q2R_mult in Hgrown.
      assert (Hlast : (Q2R (rate * (r - d z u)) <= clock (size r) - clock a)%R) by nra.
      autorewrite with real in Hlast. lra.
    Qed.

    Lemma cheap_cut : let r := best_radius d x U z limit (fun r => budget (size r)) in
      (Q2R limit * Q2R (cut d x U z r) <= span * Q2R (budget (size r)))%R.
    Proof.
      intros best. destruct (best_radius_spec d x U z limit (fun r => budget (size r))) as (Hbest & Hleast).
      fold best in Hbest, Hleast.
      assert (Hpositive : forall r, In r (radii d U z limit) -> 0 < budget (size r))
        by (intros r Hr; now apply Hbudget, size_range, (radii_range d U z)).
      set (rate := cut d x U z best / budget (size best)) in *.
      assert (Hruns : (Q2R rate * Q2R limit <= clock (size limit) - clock low)%R).
      { apply clock_runs; [| apply in_radii; now left]. intros r Hr. specialize (Hleast r Hr).
        specialize (Hpositive r Hr).
        apply (Qmult_le_r _ _ _ Hpositive) in Hleast. rewrite Hleast. apply Qle_lteq. right. field. lra. }
      assert (Hend := Hspan (size limit) (size_range limit ltac:(lra))). specialize (Hpositive best Hbest).
      setoid_replace (cut d x U z best) with (rate * budget (size best)) by (unfold rate; field; lra).
      real Hpositive. rewrite Q2R_mult. nra.
    Qed.
  End Growth.
End Ball.
