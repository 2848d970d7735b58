(** [sort_by] sorts, and [least] finds a least item. *)

From Coq Require Export Sorted.
From Treeround Require Export hst.Sums.

Section Sorting.
  Context {A : Type} (key : A -> Q).

  (** Insertion without the stored keys, which are only there for speed. *)
  Fixpoint place (a : A) (l : list A) : list A :=
    match l with
    | b :: rest => if Qle_bool (key a) (key b) then a :: l else b :: place a rest
    | [] => [a]
    end.

  Lemma sort_by_place l : sort_by key l = fold_right place [] l.
  Proof.
    set (keyed := map (fun a => (key a, a))).
    assert (Hinsert : forall a l, insert (key a, a) (keyed l) = keyed (place a l)).
    { intros a. induction l0 as [| b rest IH]; simpl; [easy |]. rewrite IH. now destruct Qle_bool. }
    assert (E : fold_right insert [] (keyed l) = keyed (fold_right place [] l)).
    { induction l as [| a l IH]; simpl; [easy |]. now rewrite IH. }
    unfold sort_by. fold keyed. rewrite E. unfold keyed. rewrite map_map. apply map_id.
  Qed.

  Lemma place_perm a l : Permutation (place a l) (a :: l).
  Proof.
    induction l as [| b l IH]; simpl; [easy |]. destruct Qle_bool; [easy |]. rewrite IH. constructor.
  Qed.

  Lemma sort_perm l : Permutation (sort_by key l) l.
  Proof. rewrite sort_by_place. induction l; simpl; rewrite ?place_perm; now constructor. Qed.

  Lemma in_sort a l : In a (sort_by key l) <-> In a l.
  Proof. now rewrite sort_perm. Qed.

  Lemma sort_sorted l : StronglySorted (fun a b => key a <= key b) (sort_by key l).
  Proof.
    rewrite sort_by_place. induction l as [| a l IH]; simpl; [constructor |].
    induction IH as [| b rest Hsorted IH Hb]; simpl; [repeat constructor |].
    destruct (Qle_spec (key a) (key b)).
    - repeat constructor; auto. revert Hb. apply Forall_impl. intros. lra.
    - constructor; [easy |]. rewrite place_perm. constructor; [lra | easy].
  Qed.

  Lemma least_spec l :
    match least key l with
    | Some a => In a l /\ forall b, In b l -> key a <= key b
    | None => l = []
    end.
  Proof.
    unfold least. pose proof (sort_perm l) as P. destruct (sort_sorted l) as [| a rest _ Ha]; simpl.
    - now apply Permutation_nil.
    - rewrite Forall_forall in Ha. split; [| intros b]; rewrite <- P; [now left |].
      intros [<- | Hb]; [lra | auto].
  Qed.
End Sorting.

Lemma sort_by_ext {A} (f g : A -> Q) l : (forall a, In a l -> f a == g a) -> sort_by f l = sort_by g l.
Proof.
  induction l as [| a l IH]; intros H; [easy |].
  rewrite !sort_by_place. simpl. rewrite <- !sort_by_place, IH by auto with datatypes.
  assert (Hrest : forall b, In b (sort_by g l) -> f b == g b) by (intros b ?%in_sort; auto with datatypes).
  clear IH. induction (sort_by g l) as [| b rest IH]; simpl; [easy |].
  now rewrite (H a), (Hrest b), IH by auto with datatypes.
Qed.
