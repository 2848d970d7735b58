(** The recursion of Theorem 2.2 gives an HST with properties 1 to 3, whatever the splitter. *)

From Treeround Require Export hst.Metrics hst.Trees.

(** * Properties 1 and 3 follow from property 2 *)

Lemma half_diameters_subtree d t p : In p (subtrees t) -> half_diameters t d -> half_diameters p d.
Proof. apply (inherited (fun t => half_diameters t d)). unfold half_diameters. eauto using subtree_below. Qed.

Lemma half_diameters_child d t c : In c (children t) -> half_diameters t d -> half_diameters c d.
Proof. eauto using half_diameters_subtree, subtree_below, subtree_self. Qed.

Lemma half_diameters_len d t c :
  half_diameters t d -> In c (children t) -> 2 * len c == diameter d (vertices t).
Proof. intros H Hc. rewrite (H t c) by auto using subtree_self. field. Qed.

Lemma half_diameters_dominate s d t :
  hst s t -> NoDup (vertices t) -> half_diameters t d -> (forall u, In u (vertices t) -> d u u == 0) ->
    dominates t d.
Proof.
  induction t as [l a cs IH] using tree_induction. intros Ht Hdistinct Hhalf Hzero u v Hu Hv.
  destruct cs as [| c0 cs].
  - destruct a; [| easy]. destruct Hu as [<- | []], Hv as [<- | []].
    rewrite dist_self, Hzero; [lra | now left].
  - destruct (hst_home _ _ c0 u Ht (or_introl eq_refl) Hu) as (c & Hc & Huc).
    destruct (mem_spec v (vertices c)) as [Hvc | Hvc].
    + rewrite (dist_child _ c) by easy.
      apply IH; eauto using child_hst, child_distinct, half_diameters_child, child_vertices.
    + rewrite <- (dist_leaving s _ c), (half_diameters_len d _ c Hhalf) by easy. now apply diameter_ge.
Qed.

Lemma half_diameters_depth s d t u :
  1 < s -> hst s t -> NoDup (vertices t) -> half_diameters t d -> In u (vertices t) ->
  depth t u <= s / (2 * (s - 1)) * diameter d (vertices t).
Proof.
  intros Hs Ht Hdistinct Hhalf Hu. apply Qmult_le_l with (s - 1); [lra |].
  setoid_replace ((s - 1) * (s / (2 * (s - 1)) * diameter d (vertices t)))
    with ((1 # 2) * s * diameter d (vertices t)) by (field; lra).
  apply depth_bound; try easy.
  - pose proof (diameter_nonneg d (vertices t)). nra.
  - intros c Hc. rewrite <- (half_diameters_len d t c) by easy. lra.
Qed.

(** * The recursion *)

Section Building.
  Context (V : list vertex) (d : vertex -> vertex -> Q) (s : Q) (split : splitter).
  Context (M : metric V d) (Hs : 1 < s) (promise : keeps_promise V d s split).

  Definition cluster (U : list vertex) : Prop := NoDup U /\ incl U V /\ U <> [].

  Lemma whole_cluster : cluster V.
  Proof. destruct M. repeat split; auto using incl_refl. Qed.

  Lemma parts_spec U : cluster U ->
    Permutation (concat (parts d split U)) U /\
    forall P, In P (parts d split U) -> P <> [] /\ s * diameter d P <= diameter d U.
  Proof.
    intros (Hdistinct & HU & _). unfold parts. destruct (Qle_spec (diameter d U) 0); [| now apply promise].
    split; [clear; induction U; simpl; auto |].
    intros P (v & <- & Hv)%in_map_iff. split; [easy |].
    assert (diameter d [v] <= diameter d U) by (apply diameter_incl; now intros ? [<- | []]).
    pose proof (diameter_nonneg d U). nra.
  Qed.

  (** A part is smaller than the whole, which would not have a smaller diameter. *)
  Lemma part_smaller U P : cluster U -> (2 <= length U)%nat -> In P (parts d split U) ->
    cluster P /\ (length P < length U)%nat.
  Proof.
    intros HU Htwo HP. destruct (parts_spec U HU) as (Hperm & Hparts).
    destruct (Hparts P HP) as (Hnonempty & Hsmall).
    destruct HU as (Hdistinct & HV & _).
    assert (Hincl : incl P U) by (intros v Hv; rewrite <- Hperm; apply in_concat; eauto).
    assert (HdistinctP : NoDup P).
    { apply (NoDup_flat_map (fun P => P) (parts d split U)); [| easy].
      now rewrite flat_map_concat_map, map_id, Hperm. }
    split; [repeat split; eauto using incl_tran |].
    unfold parts in HP. destruct (Qle_spec (diameter d U) 0).
    - apply in_map_iff in HP as (v & <- & _). exact Htwo.
    - apply Nat.nle_gt. intros Hlong.
      pose proof (diameter_incl d U P (NoDup_length_incl HdistinctP Hlong Hincl)). nra.
  Qed.

  (** Induction along the recursion, with the fuel out of the way. *)
  Lemma grow_induction (claim : list vertex -> tree -> Prop) :
    (forall l v, In v V -> claim [v] (Node l (Some v) [])) ->
    (forall l U (sub : list vertex -> tree), cluster U ->
       (forall P, In P (parts d split U) -> cluster P /\ len (sub P) = diameter d U / 2 /\ claim P (sub P)) ->
       claim U (Node l None (map sub (parts d split U)))) ->
    claim V (build d split V).
  Proof.
    intros leaf node.
    enough (H : forall fuel l U, cluster U -> (length U <= fuel)%nat ->
                  len (grow d split fuel l U) = l /\ claim U (grow d split fuel l U))
      by (apply H; auto using whole_cluster).
    induction fuel as [| fuel IH]; intros l [| u [| v U]] HU Hfuel; try (now destruct HU);
      try (simpl in Hfuel; lia).
    - split; [easy |]. apply leaf, HU. now left.
    - split; [easy |]. apply node; [easy |]. intros P HP.
      apply part_smaller in HP as (HP & Hsmaller); [| easy | simpl; lia]. split; [easy |].
      apply IH; [easy | lia].
  Qed.

  Definition built (U : list vertex) (t : tree) : Prop :=
    hst s t /\ Permutation (vertices t) U /\ half_diameters t d.

  Lemma built_leaf l v : built [v] (Node l (Some v) []).
  Proof. repeat split; [constructor | easy | now intros p c [<- | []]]. Qed.

  Lemma built_node l U sub : cluster U ->
    (forall P, In P (parts d split U) -> len (sub P) = diameter d U / 2 /\ built P (sub P)) ->
    built U (Node l None (map sub (parts d split U))).
  Proof.
    intros HU Hsub. destruct (parts_spec U HU) as (Hperm & Hparts). set (Ps := parts d split U) in *.
    assert (Hvertices : Permutation (flat_map vertices (map sub Ps)) U).
    { rewrite <- Hperm. clear Hperm Hparts. induction Ps as [| P Ps IH]; simpl; [easy |].
      apply Permutation_app; [apply Hsub | apply IH]; auto with datatypes. }
    repeat split; [| easy |].
    - apply hst_node with (diameter d U / 2).
      + intros E. rewrite E in Hvertices. now apply HU, Permutation_nil.
      + rewrite half. pose proof (diameter_nonneg d U). lra.
      + intros c (P & <- & HP)%in_map_iff. now destruct (Hsub P HP) as (-> & _).
      + intros c g (P & <- & HP)%in_map_iff Hg. destruct (Hsub P HP) as (-> & _ & HPperm & Hhalf).
        destruct (Hparts P HP) as (_ & Hsmall).
        rewrite <- (diameter_perm d _ _ HPperm), <- (half_diameters_len d _ g) in Hsmall by easy.
        rewrite half. lra.
      + intros c (P & <- & HP)%in_map_iff. now apply Hsub.
    - intros p c [<- | (a & (P & <- & HP)%in_map_iff & Hp)]%in_subtrees; [| now apply (Hsub P HP)].
      intros (P & <- & HP)%in_map_iff. destruct (Hsub P HP) as (-> & _). simpl.
      now rewrite (diameter_perm d _ _ Hvertices).
  Qed.

  Lemma build_built : built V (build d split V).
  Proof. apply grow_induction; intros; [apply built_leaf | apply built_node; firstorder]. Qed.
End Building.
