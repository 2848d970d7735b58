(** In a 2-HST, the vertices of T_u are within 2·l_u of each other, and at least that far from all others. *)

From Treeround Require Export hst.Trees.

Lemma depth_within t X u :
  hst 2 t -> NoDup (vertices t) -> In X (children t) -> In u (vertices X) -> depth X u <= len X.
Proof.
  intros Ht Hdistinct HX Hu.
  enough ((2 - 1) * depth X u <= len X) by lra.
  apply depth_bound; eauto using child_hst, child_distinct, hst_len, hst_falls. reflexivity.
Qed.

Lemma dist_within p X u v : hst 2 p -> NoDup (vertices p) -> In X (children p) ->
  In u (vertices X) -> In v (vertices X) -> dist X u v <= 2 * len X.
Proof.
  intros Hp Hdistinct HX Hu Hv. destruct (dist_between 2 X u v) as (_ & ->); [eauto using child_hst |].
  rewrite !(depth_within p X) by easy. lra.
Qed.

Lemma dist_within_parent p X u v : hst 2 p -> NoDup (vertices p) -> In X (children p) ->
  In u (vertices p) -> In v (vertices p) -> dist p u v <= 4 * len X.
Proof.
  intros Hp Hdistinct HX Hu Hv. destruct (dist_between 2 p u v Hp) as (_ & ->).
  enough (H : forall w, In w (vertices p) -> depth p w <= 2 * len X) by (rewrite !H by easy; lra).
  intros w Hw. destruct (hst_home 2 p X w Hp HX Hw) as (c & Hc & Hwc).
  rewrite (depth_child p c), (depth_within p c), (hst_siblings 2 p c X) by easy. lra.
Qed.

Lemma len_falls t c X : hst 2 t -> In c (children t) -> In X (subtrees c) -> len X <= len c.
Proof.
  revert t. induction c as [l a cs IH] using tree_induction.
  intros t Ht Hc [<- | (g & Hg & HX)]%in_subtrees; [lra |].
  pose proof (child_hst 2 t _ Hc Ht) as Hhst. rewrite (IH g Hg _ Hhst Hg HX).
  pose proof (hst_falls 2 t _ g Ht Hc Hg). pose proof (hst_len 2 _ g Hhst Hg). lra.
Qed.

Lemma dist_without t X u v : hst 2 t -> NoDup (vertices t) -> In X (subtrees t) ->
  In u (vertices X) -> In v (vertices t) -> ~ In v (vertices X) -> 2 * len X <= dist t u v.
Proof.
  induction t as [l a cs IH] using tree_induction.
  intros Ht Hdistinct [<- | (c & Hc & HX)]%in_subtrees Hu Hv Hout; [easy |].
  pose proof (subtree_vertices c X u HX Hu) as Huc. destruct (mem_spec v (vertices c)).
  - rewrite (dist_child _ c) by easy. apply IH; eauto using child_hst, child_distinct.
  - rewrite <- (dist_leaving 2 _ c) by easy. pose proof (len_falls _ c X Ht Hc HX). lra.
Qed.
