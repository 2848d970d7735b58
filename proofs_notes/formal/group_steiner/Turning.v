(** A tree can be hung from any of its vertices, and that changes no distance. *)

From Treeround Require Export round.Repeat group_steiner.Statements hst.Trees hst.Metrics.
From Coq Require Export Psatz.
Global Open Scope Q_scope.

Lemma can_turn root t : In root (vertices t) ->
  forall l more, exists t', turned (Node l (label t) (more ++ children t)) t' /\ label t' = Some root.
Proof.
  induction t as [l0 u cs IH] using tree_induction. cbn [vertices label children].
  intros [here | (c & Hc & below)%in_flat_map]%in_app_iff l more.
  - eexists. split; [constructor |]. destruct u; [now destruct here as [-> | []] | easy].
  - destruct (in_split _ _ Hc) as (a & b & ->).
    destruct (IH c Hc below 0 [Node (len c) u ((more ++ a) ++ b)]) as (t' & H & ?).
    exists t'. split; [| assumption]. rewrite app_assoc. destruct c. now apply turn.
Qed.

Section Turn.
  Variables (V : list vertex) (d : vertex -> vertex -> Q).
  Hypothesis M : metric V d.

  Section Once.
    Variables (l e : Q) (u v : option vertex) (before cs after : list tree).
    Let old := Node l u (before ++ Node e v cs :: after).
    Let up := Node e u (before ++ after).
    Let down := Node e v cs.
    Let new := Node 0 v (up :: cs).

    Lemma two_sides : Permutation (vertices old) (vertices up ++ vertices down).
    Proof.
      cbn. rewrite !flat_map_app. cbn [flat_map]. rewrite <- !app_assoc. do 2 apply Permutation_app_head.
      apply (Permutation_app_comm (vertices down)).
    Qed.

    Lemma turn_vertices : Permutation (vertices new) (vertices old).
    Proof. rewrite two_sides. apply (Permutation_app_swap_app (listed v) (vertices up)). Qed.

    Hypothesis spans : Permutation (vertices old) V.

    Lemma turn_dist a b : In a V -> In b V -> dist new a b == dist old a b.
    Proof.
      assert (opposite : forall w, In w V -> mem w (vertices up) = negb (mem w (vertices down))).
      { intros w. pose proof (metric_distinct V d M) as distinct. rewrite <- spans, two_sides in *.
        apply NoDup_app_iff in distinct as (_ & _ & apart). specialize (apart w). rewrite in_app_iff.
        destruct (mem_spec w (vertices up)), (mem_spec w (vertices down)); tauto || reflexivity. }
      intros Ha%opposite Hb%opposite. unfold new, old. fold down. cbn [dist]. rewrite sum_app, !sum_cons.
      unfold separates at 1. rewrite Ha, Hb, Bool.xorb_negb_negb. fold (separates (vertices down) a b).
      destruct (separates (vertices down) a b); cbn [dist up down len]; rewrite sum_app; lra.
    Qed.

    Lemma turn_lengths : true_lengths d old -> true_lengths d new.
    Proof.
      intros H. inversion H as [? a ? lengths deeper E].
      assert (Hdown : In down (before ++ down :: after)) by apply in_elt.
      destruct (lengths down Hdown) as (b & Eb & Ee). specialize (deeper down Hdown) as below.
      cbn in Eb, Ee. unfold new, up. unfold down in below. rewrite Eb in *.
      assert (In a V /\ In b V) as [Ha Hb].
      { rewrite <- spans, two_sides, !in_app_iff. cbn. subst u. rewrite Eb. cbn. auto. }
      assert (others : forall c, In c (before ++ after) -> In c (before ++ Node e (Some b) cs :: after))
        by (intros c; rewrite !in_app_iff; cbn [In]; tauto).
      inversion below. constructor; intros c [<- | Hc]; auto.
      - exists a. split; [now subst u | rewrite (metric_symmetric V d M) by assumption; exact Ee].
      - subst u. constructor; auto.
    Qed.
  End Once.

  Lemma turned_same t t' : turned t t' -> Permutation (vertices t) V -> true_lengths d t ->
    Permutation (vertices t') V /\ true_lengths d t' /\ forall a b, In a V -> In b V -> dist t' a b == dist t a b.
  Proof.
    induction 1 as [| l u before e v cs after t' _ IH]; intros spans lengths; [easy |].
    destruct IH as (? & ? & same); [now rewrite (turn_vertices l) | now apply (turn_lengths l) |].
    do 2 (split; [assumption |]). intros a b Ha Hb. rewrite same by assumption. now apply turn_dist.
  Qed.
End Turn.
