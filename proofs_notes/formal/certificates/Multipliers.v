(** k-median: the bound of one vector of multipliers, for the whole problem and for a node of the search. *)

From Treeround Require Export certificates.Sums.

(** * The r largest of some nonnegative numbers add up to at least as much as any r of them *)

Definition first_sum (r : nat) (l : list Q) := sum (fun a => a) (firstn r l).

Fixpoint falling (l : list Q) : Prop := match l with [] => True | a :: l => Forall (fun b => b <= a) l /\ falling l end.

Lemma Qle_bool_spec a b : if Qle_bool a b then a <= b else b < a.
Proof.
  destruct Qle_bool eqn:E; [now apply Qle_bool_iff |]. apply Qnot_le_lt. intros H%Qle_bool_iff. congruence.
Qed.

Lemma insert_keeps (P : Q -> Prop) a l : P a -> Forall P l -> Forall P (insert a l).
Proof. intros Ha. induction 1; simpl; [| destruct Qle_bool]; auto. Qed.

Lemma insert_falling a l : falling l -> falling (insert a l).
Proof.
  induction l as [| b l IH]; simpl; [auto |]. intros [Hb Hl].
  pose proof (Qle_bool_spec b a). destruct Qle_bool; simpl; repeat split; auto.
  - constructor; [assumption |]. revert Hb. apply Forall_impl. intros. lra.
  - apply insert_keeps; [lra | exact Hb].
Qed.

Lemma insert_counted a l r : a + first_sum r l <= first_sum (S r) (insert a l).
Proof.
  unfold first_sum. revert r. induction l as [| b l IH]; intros r; [destruct r; simpl; lra |].
  cbn [insert]. pose proof (Qle_bool_spec b a). destruct Qle_bool; rewrite firstn_cons; [simpl; lra |].
  destruct r as [| r]; [simpl; lra |]. specialize (IH r). rewrite firstn_cons. unfold sum in *. cbn [fold_right]. lra.
Qed.

Lemma one_more a l r : 0 <= a -> Forall (fun b => b <= a) l -> first_sum (S r) l <= a + first_sum r l.
Proof.
  unfold first_sum. intros Ha H. revert r. induction H as [| b l Hb _ IH]; intros [| r]; try (simpl; lra).
  specialize (IH r). rewrite !firstn_cons. unfold sum in *. cbn [fold_right]. lra.
Qed.

Lemma insert_passed_over a l r : 0 <= a -> falling l -> first_sum r l <= first_sum r (insert a l).
Proof.
  intros Ha. revert r. induction l as [| b l IH]; intros [| r] Hl; try (apply Qle_refl).
  { unfold first_sum. destruct r; simpl; lra. }
  destruct Hl as [Hb Hl]. cbn [insert]. pose proof (Qle_bool_spec b a). destruct Qle_bool.
  - apply (one_more a (b :: l) r Ha). constructor; [assumption |]. revert Hb. apply Forall_impl. intros. lra.
  - apply Qplus_le_r, (IH r Hl).
Qed.

Lemma largest_suffice {A} (f : A -> Q) test l : (forall a, 0 <= f a) ->
  sum f (filter test l) <= sum_of_largest (length (filter test l)) (map f l).
Proof.
  intros Hf. induction l as [| a l IH]; [apply Qle_refl |]. cbn [filter]. destruct (test a).
  - eapply Qle_trans; [| apply insert_counted]. apply Qplus_le_r, IH.
  - apply (Qle_trans _ _ _ IH), insert_passed_over; [apply Hf |].
    clear IH. induction l; simpl; auto using insert_falling.
Qed.

(** * The bounds *)

Section Bounds.
  Variables (I : median) (alpha : vertex -> Q).

  Lemma offer_nonneg v : 0 <= offer I alpha v.
  Proof. apply sum_nonneg. intros u _. destruct distance; [apply Q.le_max_r | lra]. Qed.

  Definition serves (S : list vertex) (c : Q) : Prop :=
    exists d, c == sum (fun u => demand I u * d u) (clients I) /\
              forall u, In u (clients I) -> exists v, In v S /\ distance I u v = Some (d u).

  (** What a client does not pay of its α_u, it offers to its own centre. *)
  Lemma lagrangian S c : serves S c -> sum alpha (clients I) - sum (offer I alpha) S <= c.
  Proof.
    intros (d & -> & served). unfold offer. rewrite sum_swap, <- sum_minus. apply sum_le.
    intros u (v & Hv & E)%served. set (f v := match distance I u v with Some _ => _ | None => _ end).
    assert (own : f v <= sum f S).
    { apply sum_term; [exact Hv |]. intros w _. unfold f. destruct (distance I u w); [apply Q.le_max_r | lra]. }
    unfold f at 1 in own. rewrite E in own. pose proof (Q.le_max_l (alpha u - demand I u * d u) 0). lra.
  Qed.

  Lemma whole_bound c : centres_cost I c ->
    sum alpha (clients I) - inject_Z (Z.of_nat (k I)) * fold_right Qmax 0 (map (offer I alpha) (sites I)) <= c.
  Proof.
    intros (S & d & _ & among & <- & served). pose proof (lagrangian S c (ex_intro _ d served)).
    rewrite <- sum_constant. set (most := fold_right _ _ _).
    enough (sum (offer I alpha) S <= sum (fun _ => most) S) by lra.
    apply sum_le. intros v Hv%among. unfold most. clear -Hv.
    induction (sites I); [easy |]. simpl. rewrite Q.max_le_iff. destruct Hv as [-> | ?]; auto using Qle_refl.
  Qed.
End Bounds.
