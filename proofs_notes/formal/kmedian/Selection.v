(** The argument with bound (3): the selected subtrees gain at least what y gains.

    The paper moves weight from subtree to subtree.
    Here a centre has a price θ, the gain of the best subtree that
    step 2 leaves out, and each step is compared with y at that price. *)

From Treeround Require Export kmedian.StepOne.

(** At a suitable price, taking the best j of a list is as good as taking all that are worth the price. *)
Lemma best_at_a_price {A} (g : A -> Q) l :
  StronglySorted (fun a b => - g a <= - g b) l -> (forall a, In a l -> 0 <= g a) ->
  forall j, exists price, 0 <= price /\
    (forall bound, 0 <= bound -> (forall a, In a l -> g a <= bound) -> price <= bound) /\
    sum (fun a => Qmax 0 (g a - price)) l + price * inject_Z (Z.of_nat j) <= sum g (firstn j l).
Proof.
  induction 1 as [| a l _ IH Ha]; intros Hg j.
  - exists 0. rewrite firstn_nil, !sum_nil. repeat split; auto; lra.
  - rewrite Forall_forall in Ha. assert (Hga : 0 <= g a) by auto with datatypes.
    assert (Hbest : forall b, In b l -> g b <= g a) by (intros b ?%Ha; lra). destruct j as [| j].
    + exists (g a). repeat split; auto with datatypes. cbn [firstn].
      rewrite sum_nil, sum_zero; [change (inject_Z _) with 0; lra |].
      intros b [<- | ?%Hbest]; apply Q.max_l; lra.
    + destruct (IH (fun b Hb => Hg b (or_intror Hb)) j) as (price & Hprice & Hleast & Hsum).
      exists price. repeat split; auto with datatypes. specialize (Hleast (g a) Hga Hbest).
      cbn [firstn]. rewrite !sum_cons, Q.max_r, Nat2Z.inj_succ by lra. unfold Z.succ. rewrite inject_Z_plus.
      change (inject_Z 1) with 1. lra.
Qed.

Section Selection.
  Context {site demand y k t} (A : admissible site demand y k t).
  Local Notation gain := (gain site demand).
  Local Notation selected := (selected site demand).
  Local Notation first_step := (step_one site demand y t).
  Local Notation both_steps := (step_two site demand y k t first_step).

  Lemma selected_has_site C X : selected C X = true -> has_site site X = true.
  Proof. unfold Statements.selected. pose proof (center_spec site demand X). now destruct center. Qed.

  Section Priced.
    Context (price : Q) (Hprice : 0 <= price).

    (** A subtree of step 1 earns its gain. Any other earns what is left of its gain after the price. *)
    Definition earns (X : tree) : Q :=
      if selected first_step X then gain X else if has_site site X then Qmax 0 (gain X - price) else 0.

    Lemma earns_enough X lower : In X (maximal_unsaturated y t) ->
      lower <= price -> (has_site site X = true -> lower < price -> gain X <= lower) ->
      mass y X * gain X - earns X <= lower * mass y X.
    Proof.
      intros HX Hlower Hgain. pose proof (maximal_subtree A X HX) as Hsub. unfold earns.
      destruct (has_site site X) eqn:Hsite.
      - pose proof (mass_nonneg A X Hsub). pose proof (gain_nonneg A X HX Hsite).
        apply (maximal_iff A) in HX as (Hunsat & _). destruct (saturated_spec y X); [easy |].
        pose proof (Q.le_max_l 0 (gain X - price)). pose proof (Q.le_max_r 0 (gain X - price)).
        destruct (Qlt_le_dec lower price) as [?%Hgain | ?]; destruct (selected first_step X); easy || nra.
      - rewrite (mass_without_site A X Hsub Hsite).
        destruct (selected first_step X) eqn:E; [apply selected_has_site in E; congruence | lra].
    Qed.

    (** The children of a minimal saturated node weigh at least 1, and the best of them is selected. *)
    Lemma minimal_earns p : In p (minimal_saturated y t) ->
      sum (fun X => mass y X * gain X - earns X) (children p) <= price * (mass y p - 1).
    Proof.
      intros Hmin. destruct (in_minimal y t p Hmin) as (Hsat & Hp & Hnone).
      assert (Hmax : forall X, In X (children p) -> In X (maximal_unsaturated y t))
        by (intros X HX; apply (maximal_iff A); eauto 6 using none_exists).
      apply Qle_bool_iff in Hsat.
      assert (children p = [] \/ children p <> []) as [-> | Hinner]
        by (destruct (children p); [now left | now right]);
        [rewrite sum_nil; nra |].
      destruct (best_child_opened A p Hmin Hinner) as (X & c & HX & Hc & Hopen & Hbest).
      set (lower := Qmin price (gain X)).
      assert (Hlower : lower <= price /\ lower <= gain X /\ (lower < price -> lower == gain X))
        by (unfold lower; destruct (Q.min_spec price (gain X)); lra).
      assert (Hown : mass y X * gain X - earns X <= lower * (mass y X - 1)).
      { unfold earns, Statements.selected. rewrite Hc, mem_true by easy.
        pose proof (none_exists _ _ X Hnone HX). destruct (saturated_spec y X); [easy | nra]. }
      rewrite (mass_children 2) in Hsat |- * by eauto using hst_at.
      apply in_split in HX as (before & after & E). rewrite E in *.
      rewrite <- !(sum_perm _ _ _ (Permutation_middle before after X)), !sum_cons in *.
      rewrite Hown, (sum_le _ (fun Y => lower * mass y Y)), sum_scale; [nra |].
      intros Y HY. assert (In Y (before ++ X :: after)) by (rewrite <- Permutation_middle; now right).
      apply earns_enough; [auto | easy |]. intros Hsite ->%Hlower. auto.
    Qed.

    Lemma tree_earns p : In p (subtrees t) -> saturated y p = true ->
      sum (fun X => mass y X * gain X - earns X) (maximal_unsaturated y p)
      <= price * (mass y p - count (minimal_saturated y p)).
    Proof.
      induction p as [l a cs IH] using tree_induction. set (p := Node l a cs). intros Hp Hsat.
      rewrite maximal_eq, minimal_eq, Hsat, sum_flat_map. destruct existsb eqn:E.
      - rewrite count_flat_map, (mass_children 2), <- sum_minus, <- sum_scale;
          [| eauto using hst_at | now destruct cs].
        apply sum_le. intros c Hc. pose proof (subtree_child t p c Hp Hc) as Hct.
        destruct (saturated y c) eqn:Hc'; [now apply IH |].
        rewrite maximal_eq, minimal_eq, Hc', sum_one. destruct (existsb _ (children c)) eqn:E'.
        + apply existsb_exists in E' as (g & Hg & ?%(saturated_parent A c)); congruence.
        + rewrite count_nil, (earns_enough c price); try lra. apply (maximal_iff A). eauto.
      - change (count [p]) with 1. rewrite <- minimal_earns by now apply (minimal_iff A).
        apply sum_le. intros c Hc. now rewrite maximal_eq, (none_exists _ _ c E Hc), sum_one.
    Qed.
  End Priced.

  Lemma selected_gain_enough :
    sum (fun X => mass y X * gain X) (maximal_unsaturated y t)
    <= sum (fun X => if selected both_steps X then gain X else 0) (maximal_unsaturated y t).
  Proof.
    set (others := ranked site demand (remaining site demand y t first_step)).
    set (j := (k - length first_step)%nat).
    set (gained := fun X => if selected both_steps X then gain X else 0).
    assert (Hgain : forall X, In X others -> 0 <= gain X)
      by (intros X ((HX & _)%filter_In & Hsite)%in_ranked; now apply (gain_nonneg A)).
    assert (Hothers : forall f, sum f others ==
              sum (fun X => if selected first_step X then 0 else if has_site site X then f X else 0)
                (maximal_unsaturated y t)).
    { intros f. unfold others, ranked, remaining. rewrite !(sum_perm _ _ _ (sort_perm _ _)), !sum_filter.
      apply sum_eq. intros X _. now destruct (selected first_step X). }
    destruct (best_at_a_price gain others (ranked_sorted _ _ _) Hgain j) as (price & Hprice & _ & Hbest).
    (* Step 2 selects the best j of the others. *)
    assert (Htaken : sum gain (firstn j others) <= sum gained others).
    { rewrite <- (firstn_skipn j others) at 2. rewrite sum_app, <- (Qplus_0_r (sum gain _)).
      apply Qplus_le_compat.
      - apply sum_le. intros X HX. unfold gained, Statements.selected.
        assert (In X others) as (_ & Hsite)%in_ranked by (rewrite <- (firstn_skipn j); auto with datatypes).
        pose proof (center_spec site demand X). destruct center as [c |] eqn:Hc; [| congruence].
        rewrite mem_true; [lra |]. apply in_or_app. right. apply in_flat_map. exists X. rewrite Hc.
        now simpl; auto.
      - apply sum_nonneg. intros X HX. unfold gained. destruct (selected both_steps X); [| lra].
        apply Hgain. rewrite <- (firstn_skipn j). auto with datatypes. }
    (* There are enough of them to pay for the y that step 1 leaves over. *)
    assert (Hroom : mass y t - count (minimal_saturated y t) <= inject_Z (Z.of_nat j)).
    { pose proof (step_one_count A). pose proof (step_one_length A). unfold j, mass.
      rewrite Nat2Z.inj_sub by easy. unfold Z.sub. rewrite inject_Z_plus, inject_Z_opp.
      fold (count first_step).
      destruct A as (_ & _ & [_ _ _ _ ->]). lra. }
    pose proof (tree_earns price Hprice t (subtree_self t) (root_saturated A)) as Hearns.
    rewrite sum_minus in Hearns.
    enough (sum (earns price) (maximal_unsaturated y t) - sum (fun X => Qmax 0 (gain X - price)) others
            <= sum gained (maximal_unsaturated y t) - sum gained others) by nra.
    rewrite !Hothers, <- !sum_minus. apply sum_le. intros X _. unfold earns, gained.
    pose proof (center_spec site demand X) as Hcenter. unfold Statements.selected. destruct center as [c |].
    - destruct Hcenter as (-> & _). destruct (mem_spec c first_step); [| lra].
      rewrite mem_true; [lra | apply in_or_app; now left].
    - rewrite Hcenter. lra.
  Qed.
End Selection.
