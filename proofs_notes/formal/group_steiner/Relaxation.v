(** A tree carries a unit from the root to the first member of a group on some path. *)

From Treeround Require Export group_steiner.Carrying.

Definition is (u v : vertex) : Q := if (u =? v)%N then 1 else 0.
Definition usage (T : list (vertex * vertex)) (u v : vertex) : Q := sum (fun e => is (fst e) u * is (snd e) v) T.

Lemma is_nonneg a b u v : 0 <= is a u * is b v.
Proof. unfold is. destruct (a =? u)%N, (b =? v)%N; lra. Qed.

Lemma is_other u v : u <> v -> is u v = 0.
Proof. unfold is. now intros ->%N.eqb_neq. Qed.

Lemma usage_nonneg T u v : 0 <= usage T u v.
Proof. apply sum_nonneg. intros. apply is_nonneg. Qed.

Lemma sum_is a (f : vertex -> Q) U : NoDup U -> In a U -> sum (fun u => is a u * f u) U == f a.
Proof.
  intros HU Ha%mem_true. pose proof (sum_single a (f a) U HU) as E. rewrite Ha in E. rewrite <- E.
  apply sum_eq. intros u _. unfold is. destruct (N.eqb_spec a u) as [<- | _]; ring.
Qed.

Section Relaxation.
  Variables (V : list vertex) (root : vertex).
  Hypotheses (distinct : NoDup V) (Hroot : In root V).

  Lemma tree_points T : steiner_tree V root T -> incl (root :: map snd T) V.
  Proof. induction 1; intros w; cbn in *; [| specialize (IHsteiner_tree w); cbn in *]; intuition congruence. Qed.

  Lemma usage_cost d T : steiner_tree V root T -> volume (usage T) d V == tree_cost d T.
  Proof.
    unfold volume, tree_cost. induction 1 as [| a b T HT IH Ha%(tree_points T HT) Hb _].
    { apply sum_zero. intros u _. now apply sum_zero. }
    rewrite sum_cons, <- IH. cbn [fst snd].
    rewrite <- (sum_is a (fun u => d u b) V distinct Ha). unfold pair_sum. rewrite <- sum_plus. apply sum_eq.
    intros u _.
    rewrite <- (sum_is b (d u) V distinct Hb), <- sum_scale, <- sum_plus. apply sum_eq. intros v _.
    unfold usage. rewrite sum_cons. cbn [fst snd]. ring.
  Qed.

  Variable group : list vertex.

  (** The pairs P carry a unit from the root to v, and leave no member. *)
  Definition route (P : list (vertex * vertex)) (v : vertex) : Prop :=
    (forall e, In e P -> ~ In (fst e) group) /\
    forall w, sum (fun u => usage P u w) V == sum (usage P w) V + is v w - is root w.

  Lemma route_on P a b : route P a -> In a V -> In b V -> ~ In a group -> route ((a, b) :: P) b.
  Proof.
    intros [tails balance] Ha Hb outside. split; [intros e [<- | ?]; auto |]. intros w.
    rewrite (sum_eq (fun u => usage ((a, b) :: P) u w) (fun u => is a u * is b w + usage P u w))
      by (intros; unfold usage; now rewrite sum_cons).
    rewrite (sum_eq (usage ((a, b) :: P) w) (fun u => is b u * is a w + usage P w u))
      by (intros; unfold usage; rewrite sum_cons; cbn [fst snd]; ring).
    rewrite !sum_plus, balance, (sum_is a (fun _ => is b w)), (sum_is b (fun _ => is a w)) by assumption. ring.
  Qed.

  Lemma route_towards T : steiner_tree V root T -> forall v, In v (root :: map snd T) ->
    exists P last, route P last /\ (last = v \/ In last group) /\ forall a b, usage P a b <= usage T a b.
  Proof.
    induction 1 as [| u v T HT IH Hu Hv _].
    { intros ? [<- | []]. exists [], root. split; [split; [easy |] | split; [auto | easy]].
      intros w. rewrite !sum_zero by easy. ring. }
    assert (more : forall a b, usage T a b <= usage ((u, v) :: T) a b).
    { intros a b. unfold usage. rewrite sum_cons. pose proof (is_nonneg u v a b). cbn [fst snd]. lra. }
    intros w Hw. assert (In w (root :: map snd T) \/ v = w) as [old | <-] by (cbn in *; tauto).
    - destruct (IH w old) as (P & last & ? & ? & ?). exists P, last. eauto using Qle_trans.
    - destruct (IH u Hu) as (P & last & HP & ends & within).
      destruct (mem_spec last group) as [| outside]; [exists P, last; eauto using Qle_trans |].
      destruct ends as [-> | ?]; [| easy]. exists ((u, v) :: P), v.
      split; [apply route_on; auto; now apply (tree_points T) | split; [now left |]].
      intros a b. unfold usage. rewrite !sum_cons. apply Qplus_le_r, within.
  Qed.

  Lemma tree_carries_a_unit T : steiner_tree V root T -> NoDup group -> incl group V -> ~ In root group ->
    reaches T group -> exists on_arc, feasible V root (usage T) (Flow group on_arc).
  Proof.
    intros HT once known outside (v & member & joined).
    destruct (route_towards T HT v) as (P & last & [tails balance] & ends & within); [now right |].
    assert (Hlast : In last group) by (destruct ends; congruence).
    assert (stays : forall a b, In a group -> usage P a b == 0).
    { intros a b Ha. apply sum_zero. intros e He%tails. rewrite is_other by congruence. ring. }
    exists (usage P). split; unfold inflow; cbn [members on_arc]; auto.
    - intros w Hw. split; [auto | congruence].
    - intros a b _ _. split; [apply usage_nonneg | now apply Qplus_le_compat].
    - intros w _ ? ?. rewrite balance, !is_other by congruence. ring.
    - rewrite <- (sum_is last (fun _ => 1) group once Hlast). apply sum_eq. intros w Hw.
      rewrite balance, (is_other root), sum_zero by (auto; congruence). ring.
  Qed.
End Relaxation.
