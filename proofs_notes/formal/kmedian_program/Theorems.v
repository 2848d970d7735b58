(** The extracted program computes [centers]. *)

From Treeround Require Import kmedian.Subtrees kmedian_program.Statements.

Lemma depths_keys t base : map fst (depths base t) = vertices t.
Proof.
  revert base. induction t as [l a cs IH] using tree_induction. intros base. cbn [depths vertices].
  rewrite map_app, map_map, map_id, !flat_map_concat_map, concat_map, map_map. do 2 f_equal. apply map_ext_in.
  auto.
Qed.

Lemma depths_values t base v q : NoDup (vertices t) -> In (v, q) (depths base t) -> q == base + depth t v.
Proof.
  revert base. induction t as [l a cs IH] using tree_induction. intros base Hdistinct.
  intros [(u & [= -> <-] & Hv)%in_map_iff | (c & Hc & Hv)%in_flat_map]%in_app_or.
  - apply NoDup_app_iff in Hdistinct as (_ & _ & Hapart).
    change (depth _ v) with (depth (Node l None cs) v). rewrite depth_outside; [ring | now apply Hapart].
  - rewrite (IH c Hc _ (child_distinct (Node l a cs) c Hc Hdistinct) Hv), Qred_correct,
      (depth_child (Node l a cs) c); try easy; [ring |].
    apply (in_map fst) in Hv. now rewrite depths_keys in Hv.
Qed.

Section Quick.
  Context (site : vertex -> bool) (demand y : vertex -> Q).

  Lemma shifts_vertices total t : vertices (shifts demand total t) = vertices t.
  Proof.
    induction t as [l a cs IH] using tree_induction. cbn [shifts vertices].
    rewrite !flat_map_concat_map, map_map. do 2 f_equal. now apply map_ext_in.
  Qed.

  Lemma service_by_shifts U t v : NoDup U -> NoDup (vertices t) -> incl (vertices t) U ->
    sum (fun u => demand u * dist t u v) U ==
      root_service demand t + depth (shifts demand (sum demand U) t) v.
  Proof.
    intros HU. induction t as [l a cs IH] using tree_induction. intros Hdistinct Hincl.
    cbn [dist root_service shifts depth]. rewrite sum_map, <- sum_plus.
    erewrite sum_eq by (intros; symmetry; apply sum_scale). rewrite sum_swap. apply sum_eq. intros c Hc.
    pose proof (child_distinct (Node l a cs) c Hc Hdistinct) as Dc.
    assert (HcU : incl (vertices c) U) by (intros u Hu; now apply Hincl, child_vertices with c).
    erewrite sum_eq by (intros; apply Qmult_plus_distr_r). rewrite sum_plus, IH, shifts_vertices by easy.
    replace (len (shifts _ _ c)) with (len c * (sum demand U - 2 * load demand c)) by now destruct c.
    set (below := fun u => if mem u (vertices c) then demand u else 0).
    rewrite (sum_eq _ (fun u => len c * if mem v (vertices c) then demand u - below u else below u)),
      sum_scale.
    - pose proof (sum_restrict demand (vertices c) U Dc HU HcU) as E. fold below in E. unfold load.
      destruct (mem v (vertices c)); rewrite ?sum_minus, <- E; unfold below; ring.
    - intros u _. unfold separates, below. destruct (mem u _), (mem v _); simpl; ring.
  Qed.

  Lemma quick_service_eq X v :
    NoDup (vertices X) -> In v (vertices X) -> quick_service (services demand X) v == service demand X v.
  Proof.
    intros HX Hv. unfold quick_service, services, service. rewrite service_by_shifts by auto using incl_refl.
    destruct find as [(u, q) |] eqn:E.
    - apply find_some in E as (H & ?%N.eqb_eq). simpl in *. subst u.
      apply depths_values; [now rewrite shifts_vertices | easy].
    - rewrite <- (shifts_vertices (load demand X)), <- (depths_keys _ (root_service demand X)) in Hv.
      apply in_map_iff in Hv as (entry & <- & H). now apply (find_none _ _ E), N.eqb_neq in H.
  Qed.

  Lemma quick_center_eq X : NoDup (vertices X) -> quick_center site demand X = center site demand X.
  Proof.
    intros HX. unfold quick_center, center, least. f_equal. apply sort_by_ext. intros v (Hv & _)%in_sites.
    now apply quick_service_eq.
  Qed.

  Lemma quick_gain_eq X : NoDup (vertices X) -> quick_gain site demand X == gain site demand X.
  Proof.
    intros HX. unfold quick_gain, gain, r. rewrite quick_center_eq by easy.
    pose proof (center_spec site demand X).
    destruct center; [now rewrite quick_service_eq | easy].
  Qed.

  Lemma flat_map_ext_in {A B} (f g : A -> list B) l :
    (forall a, In a l -> f a = g a) -> flat_map f l = flat_map g l.
  Proof. intros. rewrite !flat_map_concat_map. f_equal. now apply map_ext_in. Qed.

  Lemma quick_best_eq number Xs : (forall X, In X Xs -> NoDup (vertices X)) ->
    quick_best site demand number Xs = open_best site demand number Xs.
  Proof.
    intros H. unfold quick_best. rewrite (sort_by_ext _ (fun X => - gain site demand X)).
    - fold (ranked site demand Xs). apply flat_map_ext_in. intros X HX. rewrite quick_center_eq; [easy |].
      apply H, (in_ranked site demand). rewrite <- (firstn_skipn number). auto with datatypes.
    - intros X (HX & _)%in_sort%filter_In. rewrite quick_gain_eq; easy || auto.
  Qed.

  Lemma quick_centers_eq k t :
    admissible site demand y k t -> quick_centers site demand y k t = centers site demand y k t.
  Proof.
    intros A. unfold quick_centers.
    replace (flat_map _ (minimal_saturated y t)) with (step_one site demand y t).
    - assert (H : forall X, In X (maximal_unsaturated y t) -> NoDup (vertices X))
        by (intros X HX; now apply (distinct_at A), (maximal_subtree A)).
      unfold centers, step_two, remaining. rewrite quick_best_eq by (intros X (? & _)%filter_In; auto).
      do 3 f_equal. apply filter_ext_in. intros X HX. now rewrite quick_center_eq by auto.
    - apply flat_map_ext_in. intros p (_ & Hp & _)%in_minimal. rewrite quick_best_eq; [easy |].
      intros X HX. now apply (distinct_at A), subtree_child with p.
  Qed.
End Quick.

Theorem run_is_sound : Run_is_sound.
Proof.
  intros site demand y t C. unfold run. destruct check_admissible eqn:A; [| easy].
  apply admissible_checked in A.
  intros [= <-]. eauto using quick_centers_eq.
Qed.

Theorem run_is_complete : Run_is_complete.
Proof.
  intros site demand y k t A. unfold run. replace (Z.to_nat _) with k.
  - now rewrite (proj2 (admissible_checked _ _ _ _ _) A), quick_centers_eq.
  - destruct A as (_ & _ & [Hk _ _ _ Htotal]). unfold mass. rewrite Htotal, Qfloor_Z.
    unfold sites in Hk. rewrite sort_perm in Hk. rewrite <- (filter_split site (vertices t)), app_length. lia.
Qed.
