(** Remark 1: merging each node into its first vertex leaves a tree on the vertices, at most twice as long. *)

From Treeround Require Export hst.Building.

(** * A tree of true lengths dominates the metric *)

Lemma dist_cons l a c cs u v :
  dist (Node l a (c :: cs)) u v ==
  (if separates (vertices c) u v then len c else 0) + dist c u v + dist (Node l a cs) u v.
Proof. cbn [dist]. now rewrite sum_cons. Qed.

Lemma label_vertex t z : label t = Some z -> In z (vertices t).
Proof. destruct t. simpl. intros ->. now left. Qed.

Section Dominating.
  Context (V : list vertex) (d : vertex -> vertex -> Q) (M : metric V d).

  (** A vertex outside the tree counts as its root z, just as it does for [dist]. *)
  Let seen (t : tree) (z u : vertex) := if mem u (vertices t) then u else z.

  Let seen_in t z u : label t = Some z -> incl (vertices t) V -> In (seen t z u) V.
  Proof. intros Hz%label_vertex Ht. unfold seen. destruct (mem_spec u (vertices t)); auto. Qed.

  Lemma true_lengths_seen t : true_lengths d t -> NoDup (vertices t) -> incl (vertices t) V ->
    forall z u v, label t = Some z -> d (seen t z u) (seen t z v) <= dist t u v.
  Proof.
    induction 1 as [l z cs Hlen _ IH]. intros Hdistinct HV ? u v [= <-].
    assert (Hz : In z V) by (apply HV; now left).
    induction cs as [| c cs IHcs].
    - assert (E : forall u, seen (Node l (Some z) []) z u = z).
      { intros w. unfold seen. now destruct (mem_spec w (vertices (Node l (Some z) []))) as [[-> | []] |]. }
      rewrite !E, (metric_zero V d M) by easy. apply Qle_refl.
    - set (rest := Node l (Some z) cs) in *. destruct (Hlen c) as (w & Hw & Hc); [now left |].
      assert (P : Permutation (vertices (Node l (Some z) (c :: cs))) (vertices c ++ vertices rest))
        by exact (Permutation_middle _ _ z).
      rewrite P in Hdistinct. apply NoDup_app_iff in Hdistinct as (Dc & Drest & Hapart).
      assert (incl (vertices c) V /\ incl (vertices rest) V) as (Vc & Vrest).
      { apply incl_app_inv. intros a. rewrite <- P. apply HV. }
      assert (E : forall a, seen (Node l (Some z) (c :: cs)) z a = if mem a (vertices c)
        then a else seen rest z a).
      { intros a. unfold seen. rewrite (mem_perm _ _ _ P). unfold mem. rewrite existsb_app.
        now destruct existsb. }
      specialize (IH c (or_introl eq_refl) Dc Vc w u v Hw) as Hin.
      assert (Hrest : d (seen rest z u) (seen rest z v) <= dist rest u v)
        by (apply IHcs; auto with datatypes).
      rewrite dist_cons, !E. fold rest. unfold separates. unfold seen in Hin.
      pose proof (seen_in rest z u eq_refl Vrest) as Hu'. pose proof (seen_in rest z v eq_refl Vrest) as Hv'.
      pose proof (metric_nonneg V d _ _ M Hu' Hv'). apply label_vertex, Vc in Hw.
      assert (Hhome : forall a, In a (vertices c) -> seen rest z a = z)
        by (intros; unfold seen; rewrite mem_false; auto).
      destruct M as [_ _ Hzero Hsym Htriangle].
      destruct (mem_spec u (vertices c)) as [Hu | Hu], (mem_spec v (vertices c)) as [Hv | Hv]; cbn [xorb].
      + lra.
      + rewrite (Hhome u Hu) in Hrest.
        rewrite (Htriangle u w), (Htriangle w z (seen rest z v)), (Hsym w z) by auto. lra.
      + rewrite (Hhome v Hv) in Hrest. rewrite (Htriangle _ z v), (Htriangle z w v) by auto. lra.
      + rewrite Hzero in Hin by easy. lra.
  Qed.

  Lemma true_lengths_dominate t :
    true_lengths d t -> NoDup (vertices t) -> incl (vertices t) V -> dominates t d.
  Proof.
    intros Ht Hdistinct HV u v Hu Hv.
    assert (exists z, label t = Some z) as (z & Hz) by (destruct Ht; simpl; eauto).
    rewrite <- (true_lengths_seen t Ht Hdistinct HV z u v Hz). unfold seen. rewrite !mem_true by easy.
    apply Qle_refl.
  Qed.
End Dominating.

(** * The contracted tree *)

Section Contracting.
  Context (d : vertex -> vertex -> Q) (s : Q).

  (** What a child becomes, when its parent merges into z. *)
  Let image (z : vertex) (c : tree) : list tree :=
    if (first c =? z)%N then hanging d c else [Node (d z (first c)) (Some (first c)) (hanging d c)].

  Let hanging_eq t : hanging d t = flat_map (image (first t)) (children t).
  Proof. now destruct t. Qed.

  Lemma first_in t : hst s t -> In (first t) (vertices t).
  Proof. intros (v & Hv)%hst_nonempty. now apply first_spec with v. Qed.

  Lemma contract_vertices t :
    hst s t -> NoDup (vertices t) -> Permutation (vertices (contract d t)) (vertices t).
  Proof.
    induction t as [l a cs IH] using tree_induction. intros Ht Hdistinct.
    inversion Ht as [| ? e ? Hsome _ _ _ Hcs]; subst.
    { unfold contract, first. simpl. now rewrite N.min_id. }
    pose proof (first_in _ Ht) as Hz. set (t := Node l None cs) in *. set (z := first t) in *.
    assert (IH' : forall c, In c cs -> Permutation (first c :: flat_map vertices (hanging d c)) (vertices c))
      by (intros c Hc; apply IH; eauto using (child_distinct t)).
    (* Exactly one child holds z. It merges into z, and the others keep their vertices. *)
    apply in_flat_map in Hz as (c & Hc & Hzc).
    assert (Hfirst : first c = z).
    { apply N.le_antisymm; [now apply first_spec |].
      apply first_spec, (child_vertices t c); auto using first_in. }
    assert (Hothers : forall cs', incl cs' cs -> ~ In z (flat_map vertices cs') ->
                        Permutation (flat_map vertices (flat_map (image z) cs')) (flat_map vertices cs')).
    { induction cs' as [| c' cs' IHcs]; [easy |]. intros (Hc' & Hcs')%incl_cons_inv. cbn [flat_map].
      rewrite in_app_iff, flat_map_app. intros Hout. apply Permutation_app; [| tauto].
      unfold image. destruct (N.eqb_spec (first c') z) as [E | _].
      - exfalso. apply Hout. left. rewrite <- E. auto using first_in.
      - simpl. rewrite app_nil_r. auto. }
    change (Permutation (z :: flat_map vertices (flat_map (image z) cs)) (flat_map vertices cs)).
    change (NoDup (flat_map vertices cs)) in Hdistinct. clearbody z. clear IH Ht t.
    specialize (IH' c Hc). apply in_split in Hc as (before & after & ->).
    rewrite <- Permutation_middle in Hdistinct |- *. cbn [flat_map] in *.
    apply NoDup_app_iff in Hdistinct as (_ & _ & Hapart).
    rewrite flat_map_app, Hothers, <- IH'; auto using incl_app with datatypes.
    unfold image. now rewrite Hfirst, N.eqb_refl.
  Qed.

  Lemma contract_true_lengths t l : true_lengths d (Node l (Some (first t)) (hanging d t)).
  Proof.
    revert l. induction t as [l0 a cs IH] using tree_induction. intros l. set (t := Node l0 a cs).
    enough (H : forall h, In h (hanging d t) ->
                  (exists v, label h = Some v /\ len h == d (first t) v) /\ true_lengths d h)
      by (constructor; apply H).
    intros h. rewrite hanging_eq. intros (c & Hc & Hh)%in_flat_map. unfold image in Hh.
    destruct (N.eqb_spec (first c) (first t)) as [<- | _].
    - specialize (IH c Hc 0). inversion IH. auto.
    - destruct Hh as [<- | []]. split; [now exists (first c) | auto].
  Qed.

  (** The edge that comes from a child has the same vertices below it, and is at most twice as long. *)
  Lemma contract_short t u v :
    hst s t -> NoDup (vertices t) -> half_diameters t d -> dist (contract d t) u v <= 2 * dist t u v.
  Proof.
    induction t as [l a cs IH] using tree_induction. intros Ht Hdistinct Hhalf.
    unfold contract. rewrite hanging_eq. cbn [dist children]. set (t := Node l a cs) in *.
    rewrite sum_flat_map, <- sum_scale. apply sum_le. intros c Hc.
    pose proof (child_hst s t c Hc Ht) as Hhst. pose proof (child_distinct t c Hc Hdistinct) as Dc.
    specialize (IH c Hc Hhst Dc (half_diameters_child d t c Hc Hhalf)). pose proof (hst_len s t c Ht Hc).
    unfold image. destruct (first c =? first t)%N.
    - change (sum _ (hanging d c)) with (dist (contract d c) u v). destruct separates; lra.
    - assert (d (first t) (first c) <= 2 * len c).
      { rewrite (half_diameters_len d t c) by easy.
        apply diameter_ge; eauto using first_in, (child_vertices t). }
      rewrite sum_one. change (vertices (Node _ _ _)) with (vertices (contract d c)).
      change (dist (Node _ _ _) u v) with (dist (contract d c) u v).
      unfold separates. rewrite !(mem_perm _ _ _ (contract_vertices c Hhst Dc)). cbn [len].
      destruct xorb; lra.
  Qed.
End Contracting.
