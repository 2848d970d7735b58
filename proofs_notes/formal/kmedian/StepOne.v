(** Step 1 opens one site in each minimal saturated subtree. So it opens at most k, and Lemma 4.2 holds. *)

From Treeround Require Export kmedian.Subtrees.

Lemma ranked_sorted site demand Xs :
  StronglySorted (fun X Y => - gain site demand X <= - gain site demand Y) (ranked site demand Xs).
Proof. apply (sort_sorted (fun X => - gain site demand X)). Qed.

Lemma mass_children s y p : hst s p -> children p <> [] -> mass y p == sum (mass y) (children p).
Proof. destruct 1; [easy |]. intros _. apply sum_flat_map. Qed.

Section StepOne.
  Context {site demand y k t} (A : admissible site demand y k t).
  Let opened := step_one site demand y t.

  Lemma leaf_opened p v : In p (subtrees t) -> saturated y p = true -> label p = Some v -> In v opened.
  Proof.
    intros Hp Hsat Hv. apply in_flat_map. exists p. rewrite Hv. split; [| now left].
    apply (minimal_iff A). repeat split; try easy. now destruct (hst_at A p Hp).
  Qed.

  Lemma best_child_opened p : In p (minimal_saturated y t) -> children p <> [] ->
    exists X c, In X (children p) /\ center site demand X = Some c /\ In c opened /\
      forall Y, In Y (children p) -> has_site site Y = true -> gain site demand Y <= gain site demand X.
  Proof.
    intros Hmin Hinner. destruct (in_minimal y t p Hmin) as (Hsat & Hp & _).
    pose proof (fun X => in_ranked site demand X (children p)) as Hranked.
    pose proof (ranked_sorted site demand (children p)) as Hsorted.
    destruct (ranked site demand (children p)) as [| X rest] eqn:E.
    - (* Without a site below it, p would not be saturated. *)
      apply Qle_bool_iff in Hsat. rewrite (mass_children 2), sum_zero in Hsat; eauto using hst_at; [lra |].
      intros X HX. apply (mass_without_site A); [now apply subtree_child with p |].
      apply not_true_is_false. intros H. now apply (Hranked X).
    - destruct (proj1 (Hranked X) (or_introl eq_refl)) as (HX & Hsite).
      pose proof (center_spec site demand X) as H.
      destruct (center site demand X) as [c |] eqn:Hc; [| congruence].
      exists X, c. repeat split; try easy.
      + apply in_flat_map. exists p. unfold open_best. rewrite E. simpl. rewrite Hc. simpl.
        auto with datatypes.
      + intros Y HY HsiteY. apply StronglySorted_inv in Hsorted as (_ & Hbest).
        rewrite Forall_forall in Hbest.
        destruct (proj2 (Hranked Y) (conj HY HsiteY)) as [<- | ?%Hbest]; lra.
  Qed.

  Lemma saturated_has_center p :
    In p (subtrees t) -> saturated y p = true -> exists c, In c opened /\ In c (vertices p).
  Proof.
    intros Hp Hsat. destruct (some_minimal y p Hsat) as (q & Hq).
    pose proof (proj2 (lists_within A p Hp Hsat) q Hq) as Hmin.
    apply in_minimal in Hq as (Hsatq & Hqp & _). destruct (in_minimal y t q Hmin) as (_ & Hqt & _).
    enough (exists c, In c opened /\ In c (vertices q)) as (c & ? & ?) by eauto using subtree_vertices.
    destruct (hst_at A q Hqt) as [l v | l e cs Hinner].
    - exists v. split; [now apply (leaf_opened _ v Hqt) | now left].
    - destruct (best_child_opened _ Hmin Hinner) as (X & c & HX & Hc & Hopen & _).
      pose proof (center_spec site demand X) as Hspec. rewrite Hc in Hspec.
      exists c. split; [easy | now apply child_vertices with X].
  Qed.

  Lemma step_one_near : all_near y t opened.
  Proof.
    intros X u (_ & p & Hp & Hsat & HX)%(maximal_iff A) Hu. apply (child_vertices p X u HX) in Hu.
    destruct (saturated_has_center p Hp Hsat) as (c & Hopen & Hc). exists c. split; [easy |].
    rewrite (dist_subtree t p) by (easy || apply A).
    apply dist_within_parent; eauto using hst_at, distinct_at.
  Qed.

  Lemma step_one_sites c : In c opened -> In c (sites site (vertices t)).
  Proof.
    intros (p & (Hsat & Hp & _)%in_minimal & [Hc | Hc]%in_app_or)%in_flat_map; apply in_sites.
    - destruct (hst_at A p Hp) as [l v |]; [| easy]. destruct Hc as [-> | []].
      split; [apply (subtree_vertices t _ c Hp); now left |].
      apply not_false_is_true. intros Hsite. apply Qle_bool_iff in Hsat.
      rewrite (mass_without_site A _ Hp) in Hsat; [lra |]. unfold has_site. simpl. now rewrite Hsite.
    - apply in_open_best in Hc as (X & HX & Hc & Hsite & _). eauto using subtree_vertices, child_vertices.
  Qed.

  Lemma minimal_few p : In p (subtrees t) -> count (minimal_saturated y p) <= mass y p.
  Proof.
    induction p as [l a cs IH] using tree_induction. intros Hp. rewrite minimal_eq. destruct existsb eqn:E.
    - rewrite count_flat_map, (mass_children 2); [| eauto using hst_at | now destruct cs].
      apply sum_le. eauto using subtree_child.
    - destruct (saturated_spec y (Node l a cs)); [easy | now apply (mass_nonneg A)].
  Qed.

  Lemma step_one_count : count opened <= count (minimal_saturated y t).
  Proof.
    unfold opened, step_one. rewrite count_flat_map, <- (Qmult_1_l (count _)), <- sum_const.
    apply sum_le. intros p (_ & Hp & _)%in_minimal. apply (count_le _ [p]).
    destruct (hst_at A p Hp); [easy | apply open_best_length].
  Qed.

  Lemma step_one_length : (length opened <= k)%nat.
  Proof.
    apply Nat2Z.inj_le. rewrite Zle_Qle. fold (count opened).
    rewrite step_one_count, minimal_few by apply subtree_self. unfold mass.
    now destruct A as (_ & _ & [_ _ _ _ ->]).
  Qed.
End StepOne.
