(** Subtrees and distances, in any tree and then in an HST. *)

From Treeround Require Export hst.Sums.

Lemma tree_induction (P : tree -> Prop) :
  (forall l v cs, (forall c, In c cs -> P c) -> P (Node l v cs)) -> forall t, P t.
Proof.
  intros step. fix IH 1. intros [l v cs]. apply step, Forall_forall.
  induction cs; constructor; [apply IH | assumption].
Qed.

(** * Subtrees *)

Lemma subtree_self t : In t (subtrees t).
Proof. destruct t. now left. Qed.

Lemma in_subtrees p t : In p (subtrees t) <-> t = p \/ exists c, In c (children t) /\ In p (subtrees c).
Proof. destruct t. simpl. now rewrite in_flat_map. Qed.

(** What children inherit, all subtrees inherit. *)
Lemma inherited (P : tree -> Prop) :
  (forall p c, In c (children p) -> P p -> P c) -> forall t p, In p (subtrees t) -> P t -> P p.
Proof.
  intros step. induction t as [l v cs IH] using tree_induction.
  intros p [<- | (c & Hc & Hp)]%in_subtrees; eauto.
Qed.

Lemma subtree_below t c p : In c (children t) -> In p (subtrees c) -> In p (subtrees t).
Proof. intros. apply in_subtrees. eauto. Qed.

Lemma subtree_child t p c : In p (subtrees t) -> In c (children p) -> In c (subtrees t).
Proof.
  induction t as [l v cs IH] using tree_induction.
  intros [<- | (a & Ha & Hp)]%in_subtrees Hc; eauto using subtree_below, subtree_self.
Qed.

Lemma from_the_root (P : tree -> Prop) t :
  P t -> (forall p c, In p (subtrees t) -> In c (children p) -> P p -> P c) -> forall p, In p (subtrees t) ->
    P p.
Proof.
  intros root step p Hp.
  apply (inherited (fun p => In p (subtrees t) /\ P p)) with t; auto using subtree_self.
  intros q c Hc (Hq & H). eauto using subtree_child.
Qed.

Lemma child_vertices t c v : In c (children t) -> In v (vertices c) -> In v (vertices t).
Proof. destruct t. simpl. rewrite in_app_iff, in_flat_map. eauto. Qed.

Lemma subtree_vertices t p v : In p (subtrees t) -> In v (vertices p) -> In v (vertices t).
Proof.
  intros Hp. apply (inherited (fun p => In v (vertices p) -> In v (vertices t)) ) with t;
    eauto using child_vertices.
Qed.

Lemma child_distinct t c : In c (children t) -> NoDup (vertices t) -> NoDup (vertices c).
Proof. destruct t. simpl. rewrite NoDup_app_iff. intros Hc (_ & H & _). eauto using NoDup_flat_map. Qed.

Definition subtree_distinct := inherited _ child_distinct.

Lemma child_hst s t c : In c (children t) -> hst s t -> hst s c.
Proof. intros Hc H. destruct H; [easy | auto]. Qed.

Definition subtree_hst s := inherited _ (child_hst s).

Lemma hst_nonempty s t : hst s t -> exists v, In v (vertices t).
Proof.
  induction 1 as [l v | l e cs (c & Hc)%inhabitant _ _ _ _ IH]; [exists v; now left |].
  destruct (IH c Hc) as (v & Hv). exists v. now apply child_vertices with c.
Qed.

(** * Distances *)

Lemma dist_symmetric t u v : dist t u v == dist t v u.
Proof.
  induction t as [l a cs IH] using tree_induction. apply sum_eq. intros c Hc.
  unfold separates. now rewrite xorb_comm, (IH c Hc).
Qed.

Lemma dist_self t u : dist t u u == 0.
Proof.
  induction t as [l a cs IH] using tree_induction. apply sum_zero. intros c Hc.
  unfold separates. now rewrite xorb_nilpotent, (IH c Hc).
Qed.

Lemma depth_outside t u : ~ In u (vertices t) -> depth t u == 0.
Proof.
  induction t as [l a cs IH] using tree_induction. intros Hu. apply sum_zero. intros c Hc.
  assert (~ In u (vertices c)) by (contradict Hu; now apply child_vertices with c).
  now rewrite mem_false, IH.
Qed.

Lemma dist_outside t u v : ~ In v (vertices t) -> dist t u v == depth t u.
Proof.
  induction t as [l a cs IH] using tree_induction. intros Hv. apply sum_eq. intros c Hc.
  assert (~ In v (vertices c)) by (contradict Hv; now apply child_vertices with c).
  unfold separates. now rewrite (mem_false v), xorb_false_r, IH.
Qed.

(** A vertex lies below one child only, so a sum of terms that vanish elsewhere has one term. *)
Lemma sum_at_child (f : tree -> Q) t c :
  NoDup (vertices t) -> In c (children t) ->
  (forall c', (forall v, In v (vertices c) -> ~ In v (vertices c')) -> f c' == 0) ->
  sum f (children t) == f c.
Proof.
  destruct t as [l a cs]. simpl. intros (_ & Hdistinct & _)%NoDup_app_iff (before & after & ->)%in_split Hf.
  rewrite <- Permutation_middle in Hdistinct. apply NoDup_app_iff in Hdistinct as (_ & _ & Hapart).
  rewrite <- (sum_perm _ _ _ (Permutation_middle _ _ _)), sum_cons, sum_zero; [ring |].
  intros c' Hc'. apply Hf. intros v Hv Hv'. apply (Hapart v Hv), in_flat_map. eauto.
Qed.

Lemma depth_child t c u :
  NoDup (vertices t) -> In c (children t) -> In u (vertices c) -> depth t u == len c + depth c u.
Proof.
  intros Ht Hc Hu. destruct t as [l a cs]. cbn [depth]. rewrite (sum_at_child _ _ c Ht Hc).
  - now rewrite mem_true.
  - intros c' Hapart. rewrite mem_false, depth_outside; easy || auto.
Qed.

Lemma dist_child t c u v :
  NoDup (vertices t) -> In c (children t) -> In u (vertices c) -> In v (vertices c) ->
    dist t u v == dist c u v.
Proof.
  intros Ht Hc Hu Hv. destruct t as [l a cs]. cbn [dist].
  rewrite (sum_at_child _ _ c Ht Hc); unfold separates.
  - rewrite !mem_true by easy. simpl. ring.
  - intros c' Hapart. rewrite !mem_false, dist_outside, depth_outside; easy || auto.
Qed.

Lemma dist_subtree t p u v :
  NoDup (vertices t) -> In p (subtrees t) -> In u (vertices p) -> In v (vertices p) ->
    dist t u v == dist p u v.
Proof.
  induction t as [l a cs IH] using tree_induction. intros Ht [<- | (c & Hc & Hp)]%in_subtrees Hu Hv; [easy |].
  rewrite (dist_child _ c); eauto using subtree_vertices, child_distinct.
Qed.

(** The path between vertices below different children passes the root. *)
Lemma dist_across t c u v :
  NoDup (vertices t) -> In c (children t) -> In u (vertices c) -> ~ In v (vertices c) ->
  dist t u v == depth t u + depth t v.
Proof.
  intros Ht Hc Hu Hv. rewrite (depth_child t c u) by easy. destruct t as [l a cs].
  enough (E : dist (Node l a cs) u v - depth (Node l a cs) v == len c + depth c u) by lra.
  cbn [dist depth]. rewrite <- sum_minus, (sum_at_child _ _ c Ht Hc); unfold separates.
  - rewrite (mem_true u), (mem_false v), dist_outside, (depth_outside c v) by easy. simpl. ring.
  - intros c' Hapart. rewrite (mem_false u), xorb_false_l, dist_symmetric, dist_outside by auto. ring.
Qed.

(** * In an HST *)

Lemma hst_len s t c : hst s t -> In c (children t) -> 0 <= len c.
Proof. destruct 1 as [| l e cs _ He Hlen]; intros Hc; [easy | now rewrite Hlen]. Qed.

Lemma hst_siblings s t c c' : hst s t -> In c (children t) -> In c' (children t) -> len c == len c'.
Proof. destruct 1 as [| l e cs _ _ Hlen]; intros; [easy | now rewrite !Hlen]. Qed.

Lemma hst_falls s t c g : hst s t -> In c (children t) -> In g (children c) -> s * len g <= len c.
Proof. destruct 1; [easy | auto]. Qed.

Lemma hst_home s t c u :
  hst s t -> In c (children t) -> In u (vertices t) -> exists c', In c' (children t) /\ In u (vertices c').
Proof. destruct 1; [easy |]. intros _. apply in_flat_map. Qed.

Lemma dist_between s t u v : hst s t -> 0 <= dist t u v <= depth t u + depth t v.
Proof.
  induction t as [l a cs IH] using tree_induction. intros Ht. cbn [dist depth]. rewrite <- sum_plus.
  split; [apply sum_nonneg | apply sum_le]; intros c Hc;
    pose proof (hst_len _ _ c Ht Hc); specialize (IH c Hc (child_hst _ (Node l a cs) c Hc Ht));
    unfold separates; destruct (mem u _), (mem v _); simpl; lra.
Qed.

Lemma depth_nonneg s t u : hst s t -> 0 <= depth t u.
Proof. intros Ht. pose proof (dist_between s t u u Ht). lra. Qed.

(** The lengths down a path form a geometric series. *)
Lemma depth_bound s t e u :
  1 < s -> hst s t -> NoDup (vertices t) -> In u (vertices t) ->
  0 <= e -> (forall c, In c (children t) -> s * len c <= e) -> (s - 1) * depth t u <= e.
Proof.
  intros Hs. revert e. induction t as [l a cs IH] using tree_induction. intros e Ht Hdistinct Hu He Hshort.
  destruct cs as [| c0 cs]; [cbn [depth]; rewrite sum_nil; lra |].
  destruct (hst_home _ _ c0 u Ht (or_introl eq_refl) Hu) as (c & Hc & Huc).
  rewrite (depth_child _ c) by easy. specialize (Hshort c Hc).
  assert ((s - 1) * depth c u <= len c)
    by (apply IH; eauto using child_hst, child_distinct, hst_len, hst_falls).
  lra.
Qed.

(** Leaving a child takes its own edge and a sibling's. *)
Lemma dist_leaving s t c u v :
  hst s t -> NoDup (vertices t) -> In c (children t) ->
  In u (vertices c) -> In v (vertices t) -> ~ In v (vertices c) -> 2 * len c <= dist t u v.
Proof.
  intros Ht Hdistinct Hc Hu Hv Hout. destruct (hst_home _ _ c v Ht Hc Hv) as (c' & Hc' & Hvc').
  rewrite (dist_across t c), (depth_child t c u), (depth_child t c' v), (hst_siblings s t c' c) by easy.
  pose proof (depth_nonneg s c u (child_hst _ _ _ Hc Ht)).
  pose proof (depth_nonneg s c' v (child_hst _ _ _ Hc' Ht)). lra.
Qed.

(** * The first vertex *)

Lemma first_spec t u : In u (vertices t) -> In (first t) (vertices t) /\ (first t <= u)%N.
Proof.
  unfold first. intros Hu.
  assert (Hstart : In (hd 0%N (vertices t)) (vertices t)) by (destruct (vertices t); simpl; auto).
  set (start := hd _ _) in *. clearbody start. split.
  - enough (forall U, incl U (vertices t) -> In (fold_right N.min start U) (vertices t))
      by auto using incl_refl.
    induction U; simpl; [easy |]. intros [? ?]%incl_cons_inv. apply N.min_case; auto.
  - clear Hstart. induction (vertices t) as [| a U IH]; [easy |]. simpl. destruct Hu as [-> | Hu%IH]; lia.
Qed.
