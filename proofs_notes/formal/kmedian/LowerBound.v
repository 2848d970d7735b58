(** Lemma 4.1: what a client does not take from inside its subtree T_u, it takes from at least 2·l_u away. *)

From Treeround Require Export kmedian.Subtrees.

Section LowerBound.
  Context {site demand y k t} (A : admissible site demand y k t) {x} (F : assignment demand y (vertices t) x).

  Let pays (u : vertex) : Q := sum (fun v => traffic demand x u v * dist t u v) (vertices t).

  Lemma client_bound X u : In X (maximal_unsaturated y t) -> In u (vertices X) ->
    2 * len X * (1 - mass y X) * demand u + sum (fun v => y v * (demand u * dist X u v)) (vertices X) <=
      pays u.
  Proof.
    intros HX Hu. pose proof (maximal_subtree A X HX) as Hsub. pose proof A as (Ht & Hdistinct & _).
    assert (Hincl : incl (vertices X) (vertices t)) by (intros v; now apply subtree_vertices).
    pose proof (demand_at A X u Hsub Hu) as Hdemand.
    assert (Htotal : demand u * sum (x u) (vertices t) == demand u).
    { destruct (Qlt_le_dec 0 (demand u)); [rewrite (x_total _ _ _ _ F) by auto; ring |].
      setoid_replace (demand u) with 0 by lra. ring. }
    (* Measured against 2·l, a site inside saves at most its y, and a site outside saves nothing. *)
    assert (Hsaving : sum (fun v => y v * (dist X u v - 2 * len X)) (vertices X)
                      <= sum (fun v => x u v * (dist t u v - 2 * len X)) (vertices t)).
    { rewrite <- (sum_restrict _ (vertices X) (vertices t)) by eauto using distinct_at.
      apply sum_le. intros v Hv. destruct (mem_spec v (vertices X)) as [Hin | Hout].
      - rewrite (dist_subtree t X) by easy.
        pose proof (maximal_diameter A X u v HX Hu Hin). pose proof (x_open _ _ _ _ F u v (Hincl u Hu) Hv).
        nra.
      - pose proof (dist_without t X u v Ht Hdistinct Hsub Hu Hv Hout).
        pose proof (x_nonneg _ _ _ _ F u v (Hincl u Hu) Hv). nra. }
    assert (Hleft : sum (fun v => y v * (demand u * dist X u v)) (vertices X) ==
                    demand u * sum (fun v => y v * (dist X u v - 2 * len X)) (vertices X) +
                      2 * len X * demand u * mass y X).
    { unfold mass. rewrite <- !sum_scale, <- sum_plus. apply sum_eq. intros. ring. }
    assert (Hright : pays u == demand u * sum (fun v => x u v * (dist t u v - 2 * len X)) (vertices t) +
                               2 * len X * (demand u * sum (x u) (vertices t))).
    { unfold pays, traffic. rewrite <- !sum_scale, <- sum_plus. apply sum_eq. intros. ring. }
    rewrite Hleft, Hright, Htotal. nra.
  Qed.

  Lemma subtree_bound X : In X (maximal_unsaturated y t) ->
    2 * len X * load demand X * (1 - mass y X) + mass y X * r site demand X <= sum pays (vertices X).
  Proof.
    intros HX. pose proof (maximal_subtree A X HX) as Hsub.
    rewrite <- (sum_le _ pays _ (fun u => client_bound X u HX)), sum_plus, sum_scale, sum_swap.
    apply Qplus_le_compat; [unfold load; lra |].
    unfold mass. rewrite Qmult_comm, <- sum_scale. apply sum_le. intros v Hv. rewrite sum_scale.
    fold (service demand X v).
    destruct (site v) eqn:Hsite.
    - pose proof (center_spec site demand X) as H. destruct center.
      + destruct H as (_ & _ & _ & _ & Hleast). specialize (Hleast v Hv Hsite).
        pose proof (y_at A X v Hsub Hv). nra.
      + now rewrite (none_exists site _ v H Hv) in Hsite.
    - setoid_replace (y v) with 0; [lra |]. apply A; eauto using subtree_vertices.
  Qed.

  Lemma bound_2_below_lp : bound_2 site demand y t <= lp_cost demand (vertices t) (dist t) x.
  Proof.
    change (bound_2 site demand y t <= sum pays (vertices t)). rewrite (sum_by_subtrees A).
    rewrite <- (Qplus_0_r (bound_2 _ _ _ _)). apply Qplus_le_compat; [apply sum_le, subtree_bound |].
    apply sum_nonneg. intros p Hp. destruct saturated; [| lra]. apply sum_nonneg. intros u Hu.
    assert (In u (vertices t)) by (apply subtree_vertices with p; destruct p; simpl; auto with datatypes).
    apply sum_nonneg. intros v Hv. repeat apply Qmult_le_0_compat; [now apply A | now apply F |].
    apply (dist_between 2), A.
  Qed.
End LowerBound.
