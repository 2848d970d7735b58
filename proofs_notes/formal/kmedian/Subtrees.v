(** Saturated and unsaturated subtrees of a 2-HST, with their centres and gains. *)

From Treeround Require Export hst.Sorting kmedian.Distances kmedian.Statements.

(** * Sites and centres *)

Lemma in_sites site V v : In v (sites site V) <-> In v V /\ site v = true.
Proof. unfold sites. now rewrite in_sort, filter_In. Qed.

Definition has_site (site : vertex -> bool) (X : tree) : bool := existsb site (vertices X).

Lemma center_spec site demand X :
  match center site demand X with
  | Some c => has_site site X = true /\ In c (vertices X) /\ site c = true /\
    r site demand X = service demand X c /\
              forall v, In v (vertices X) -> site v = true -> r site demand X <= service demand X v
  | None => has_site site X = false
  end.
Proof.
  unfold r, center, has_site. pose proof (least_spec (service demand X) (sites site (vertices X))) as H.
  destruct least as [c |].
  - setoid_rewrite in_sites in H. destruct H as ((Hc & Hsite) & Hleast). rewrite existsb_exists.
    repeat split; eauto.
  - apply not_true_is_false. intros (v & Hv%in_sites)%existsb_exists. now rewrite H in Hv.
Qed.

Lemma in_ranked site demand X Xs : In X (ranked site demand Xs) <-> In X Xs /\ has_site site X = true.
Proof. unfold ranked. now rewrite !in_sort, filter_In. Qed.

Lemma in_open_best site demand number Xs c : In c (open_best site demand number Xs) ->
  exists X, In X Xs /\ In c (vertices X) /\ site c = true /\ center site demand X = Some c.
Proof.
  intros (X & HX & Hc)%in_flat_map. exists X. pose proof (center_spec site demand X) as H.
  destruct center as [c' |]; [| easy]. destruct Hc as [-> | []]. repeat split; try easy.
  apply (in_ranked site demand). rewrite <- (firstn_skipn number). auto with datatypes.
Qed.

Lemma open_best_length site demand number Xs : (length (open_best site demand number Xs) <= number)%nat.
Proof.
  unfold open_best. generalize (ranked site demand Xs).
  induction number as [| n IH]; intros [| X l]; simpl; try lia.
  specialize (IH l). destruct center; simpl; lia.
Qed.

(** * Saturation *)

Lemma saturated_spec y X : BoolSpec (1 <= mass y X) (mass y X < 1) (saturated y X).
Proof. apply Qle_spec. Qed.

Lemma maximal_eq y t :
  maximal_unsaturated y t = if saturated y t then flat_map (maximal_unsaturated y) (children t) else [t].
Proof. now destruct t. Qed.

Lemma minimal_eq y t :
  minimal_saturated y t = if existsb (saturated y) (children t)
    then flat_map (minimal_saturated y) (children t)
                          else if saturated y t then [t] else [].
Proof. now destruct t. Qed.

Lemma none_exists {A} (p : A -> bool) l a : existsb p l = false -> In a l -> p a = false.
Proof.
  intros H Ha. apply not_true_is_false. intros Hp. rewrite (proj2 (existsb_exists p l)) in H; [easy | eauto].
Qed.

Lemma in_minimal y t p : In p (minimal_saturated y t) ->
  saturated y p = true /\ In p (subtrees t) /\ existsb (saturated y) (children p) = false.
Proof.
  induction t as [l a cs IH] using tree_induction. rewrite minimal_eq.
  destruct (existsb _ (children (Node l a cs))) eqn:E.
  - intros (c & Hc & Hp)%in_flat_map. destruct (IH c Hc Hp) as (? & ? & ?). eauto using subtree_below.
  - destruct (saturated y (Node l a cs)) eqn:Hsat; [| easy]. intros [<- | []]. auto using subtree_self.
Qed.

Lemma in_maximal y t X : saturated y t = true -> In X (maximal_unsaturated y t) ->
  saturated y X = false /\ exists p, In p (subtrees t) /\ saturated y p = true /\ In X (children p).
Proof.
  induction t as [l a cs IH] using tree_induction. intros Ht. rewrite maximal_eq, Ht.
  intros (c & Hc & HX)%in_flat_map. destruct (saturated y c) eqn:E.
  - destruct (IH c Hc E HX) as (? & p & ? & ?). eauto using subtree_below.
  - rewrite maximal_eq, E in HX. destruct HX as [<- | []]. eauto using subtree_self.
Qed.

Lemma some_minimal y t : saturated y t = true -> exists p, In p (minimal_saturated y t).
Proof.
  induction t as [l a cs IH] using tree_induction. intros Ht. rewrite minimal_eq, Ht.
  destruct existsb eqn:E; [| eexists; now left].
  apply existsb_exists in E as (c & Hc & (p & Hp)%(IH c Hc)). exists p. apply in_flat_map. eauto.
Qed.

Section Admissible.
  Context {site demand y k t} (A : admissible site demand y k t).

  Lemma hst_at p : In p (subtrees t) -> hst 2 p.
  Proof. intros Hp. apply (subtree_hst 2 t p Hp), A. Qed.

  Lemma distinct_at p : In p (subtrees t) -> NoDup (vertices p).
  Proof. intros Hp. apply (subtree_distinct t p Hp), A. Qed.

  Lemma y_at p v : In p (subtrees t) -> In v (vertices p) -> 0 <= y v.
  Proof. intros Hp Hv. apply A. now apply subtree_vertices with p. Qed.

  Lemma demand_at p v : In p (subtrees t) -> In v (vertices p) -> 0 <= demand v.
  Proof. intros Hp Hv. apply A. now apply subtree_vertices with p. Qed.

  Lemma mass_nonneg p : In p (subtrees t) -> 0 <= mass y p.
  Proof. intros Hp. apply sum_nonneg. eauto using y_at. Qed.

  Lemma mass_without_site p : In p (subtrees t) -> has_site site p = false -> mass y p == 0.
  Proof.
    intros Hp H. apply sum_zero. intros v Hv.
    apply A; [now apply subtree_vertices with p | now apply (none_exists site (vertices p))].
  Qed.

  Lemma root_saturated : saturated y t = true.
  Proof.
    destruct A as (_ & _ & [Hk _ _ _ Htotal]). apply Qle_bool_iff. unfold mass. rewrite Htotal.
    rewrite <- (Zle_Qle 1). lia.
  Qed.

  Lemma saturated_parent p c :
    In p (subtrees t) -> In c (children p) -> saturated y c = true -> saturated y p = true.
  Proof.
    unfold saturated. rewrite !Qle_bool_iff. intros Hp Hc ->. unfold mass.
    rewrite <- (sum_restrict y (vertices c) (vertices p)); eauto using distinct_at, subtree_child.
    - apply sum_le. intros v Hv. destruct mem; [lra | eauto using y_at].
    - intros v. now apply child_vertices.
  Qed.

  (** The lists of a saturated subtree are part of the lists of the whole tree. *)
  Lemma lists_within p : In p (subtrees t) -> saturated y p = true ->
    incl (maximal_unsaturated y p) (maximal_unsaturated y t) /\
      incl (minimal_saturated y p) (minimal_saturated y t).
  Proof.
    revert p. refine (from_the_root _ t _ _); [auto using incl_refl |].
    intros q c Hq Hc IH Hsat. pose proof (saturated_parent q c Hq Hc Hsat) as Hsatq. specialize (IH Hsatq).
    rewrite (maximal_eq y q), (minimal_eq y q), Hsatq, (proj2 (existsb_exists _ _)) in IH by eauto.
    split; intros X HX; apply IH, in_flat_map; eauto.
  Qed.

  Lemma maximal_iff X : In X (maximal_unsaturated y t) <->
    saturated y X = false /\ exists p, In p (subtrees t) /\ saturated y p = true /\ In X (children p).
  Proof.
    split; [apply in_maximal, root_saturated |]. intros (HX & p & Hp & Hsat & Hchild).
    apply (lists_within p Hp Hsat). rewrite maximal_eq, Hsat. apply in_flat_map. exists X.
    rewrite maximal_eq, HX. auto with datatypes.
  Qed.

  Lemma minimal_iff p : In p (minimal_saturated y t) <->
    saturated y p = true /\ In p (subtrees t) /\ existsb (saturated y) (children p) = false.
  Proof.
    split; [apply in_minimal |]. intros (Hsat & Hp & Hnone).
    apply (lists_within p Hp Hsat). rewrite minimal_eq, Hnone, Hsat. now left.
  Qed.

  Lemma maximal_subtree X : In X (maximal_unsaturated y t) -> In X (subtrees t).
  Proof. intros (_ & p & Hp & _ & HX)%maximal_iff. now apply subtree_child with p. Qed.

  Lemma maximal_diameter X u v :
    In X (maximal_unsaturated y t) -> In u (vertices X) -> In v (vertices X) -> dist X u v <= 2 * len X.
  Proof.
    intros (_ & p & Hp & _ & HX)%maximal_iff. apply dist_within with p; auto using hst_at, distinct_at.
  Qed.

  Lemma gain_nonneg X : In X (maximal_unsaturated y t) -> has_site site X = true -> 0 <= gain site demand X.
  Proof.
    intros HX Hsite. pose proof (center_spec site demand X) as H. destruct center as [c |]; [| congruence].
    destruct H as (_ & Hc & _ & E & _). unfold gain, load, service in *.
    rewrite E, <- sum_scale, <- sum_minus.
    apply sum_nonneg. intros u Hu.
    pose proof (maximal_diameter X u c HX Hu Hc). pose proof (demand_at X u (maximal_subtree X HX) Hu). nra.
  Qed.

  (** Every vertex is a saturated leaf or lies in one maximal unsaturated subtree. *)
  Lemma sum_by_subtrees (f : vertex -> Q) :
    sum f (vertices t) ==
    sum (fun X => sum f (vertices X)) (maximal_unsaturated y t) +
    sum (fun p => if saturated y p then sum f (listed (label p)) else 0) (subtrees t).
  Proof.
    generalize (subtree_self t). generalize t at 1 3 4 5. induction t0 as [l a cs IH] using tree_induction.
    set (p := Node l a cs). intros Hp. rewrite maximal_eq. destruct (saturated y p) eqn:E.
    - cbn [p subtrees vertices children]. fold p. rewrite sum_cons, E, sum_app, !sum_flat_map.
      rewrite (sum_eq _ _ cs (fun c Hc => IH c Hc (subtree_child t p c Hp Hc))), sum_plus. simpl. ring.
    - rewrite sum_one, (sum_zero _ (subtrees p)); [ring |]. intros q Hq.
      enough (In q (subtrees t) /\ saturated y q = false) as (_ & ->) by easy.
      pattern q. apply inherited with p; auto. intros q' c Hc (Hq' & Hunsat).
      split; [now apply subtree_child with q' |]. apply not_true_is_false.
      intros H%(saturated_parent q'); congruence.
  Qed.
End Admissible.
