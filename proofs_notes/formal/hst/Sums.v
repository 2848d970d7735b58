(** Finite sums of rationals, over lists and over pairs. *)

From Coq Require Export Lia Lqa Morphisms.
From Treeround Require Export hst.Statements.

(** These let [rewrite] use an inequality. *)
#[global] Instance Qle_preorder : PreOrder Qle.
Proof. split; [exact Qle_refl | exact Qle_trans]. Qed.

#[global] Instance Qplus_monotone : Proper (Qle ==> Qle ==> Qle) Qplus.
Proof. intros a b H c e H'. lra. Qed.

(** * Membership *)

Lemma mem_spec v U : reflect (In v U) (mem v U).
Proof.
  apply iff_reflect. unfold mem. rewrite existsb_exists. split.
  - intros H. exists v. split; [exact H | apply N.eqb_refl].
  - intros (u & H & ->%N.eqb_eq). exact H.
Qed.

Lemma mem_true v U : In v U -> mem v U = true.
Proof. now destruct (mem_spec v U). Qed.

Lemma mem_false v U : ~ In v U -> mem v U = false.
Proof. now destruct (mem_spec v U). Qed.

Lemma mem_perm v U U' : Permutation U U' -> mem v U = mem v U'.
Proof.
  intros P. destruct (mem_spec v U') as [H | H]; rewrite <- P in H; auto using mem_true, mem_false.
Qed.

Lemma Qle_spec a b : BoolSpec (a <= b) (b < a) (Qle_bool a b).
Proof.
  destruct (Qle_bool a b) eqn:E; constructor; [now apply Qle_bool_iff |].
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma NoDup_app_iff {A} (a b : list A) :
  NoDup (a ++ b) <-> NoDup a /\ NoDup b /\ forall v, In v a -> ~ In v b.
Proof.
  induction a as [| u a IH]; simpl.
  - intuition constructor.
  - rewrite !NoDup_cons_iff, IH, in_app_iff. firstorder congruence.
Qed.

Lemma NoDup_flat_map {A B} (f : A -> list B) l a : NoDup (flat_map f l) -> In a l -> NoDup (f a).
Proof. induction l; simpl; [easy |]. rewrite NoDup_app_iff. intuition congruence. Qed.

Lemma filter_split {A} (p : A -> bool) l : Permutation (filter p l ++ filter (fun a => negb (p a)) l) l.
Proof.
  induction l as [| a l IH]; simpl; [constructor |].
  destruct (p a); simpl; rewrite <- ?Permutation_middle; now constructor.
Qed.

Lemma restrict_perm U V : NoDup U -> NoDup V -> incl U V -> Permutation (filter (fun v => mem v U) V) U.
Proof.
  intros HU HV Hincl. apply NoDup_Permutation; auto using NoDup_filter.
  intros v. rewrite filter_In. specialize (Hincl v). destruct (mem_spec v U); intuition congruence.
Qed.

Lemma inhabitant {A} (l : list A) : l <> [] -> exists a, In a l.
Proof. destruct l as [| a l]; [easy |]. exists a. now left. Qed.

(** * Sums *)

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma sum_nil f : sum f [] == 0.
  Proof. reflexivity. Qed.

  Lemma sum_cons f a l : sum f (a :: l) == f a + sum f l.
  Proof. apply Qred_correct. Qed.

  Lemma sum_one f a : sum f [a] == f a.
  Proof. rewrite sum_cons, sum_nil. ring. Qed.

  Lemma sum_app f l l' : sum f (l ++ l') == sum f l + sum f l'.
  Proof. induction l; cbn [app]; rewrite ?sum_cons, ?sum_nil; lra. Qed.

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof.
    induction l; intros H; rewrite ?sum_cons; [apply Qle_refl |].
    apply Qplus_le_compat; auto with datatypes.
  Qed.

  Lemma sum_eq f g l : (forall a, In a l -> f a == g a) -> sum f l == sum g l.
  Proof. intros H. apply Qle_antisym; apply sum_le; intros a Ha; rewrite (H a Ha); lra. Qed.

  Lemma sum_plus f g l : sum (fun a => f a + g a) l == sum f l + sum g l.
  Proof. induction l; rewrite ?sum_cons, ?sum_nil; lra. Qed.

  Lemma sum_minus f g l : sum (fun a => f a - g a) l == sum f l - sum g l.
  Proof. induction l; rewrite ?sum_cons, ?sum_nil; lra. Qed.

  Lemma sum_scale c f l : sum (fun a => c * f a) l == c * sum f l.
  Proof. induction l; rewrite ?sum_cons, ?sum_nil, ?IHl; ring. Qed.

  Lemma count_nil : count (@nil A) == 0.
  Proof. reflexivity. Qed.

  Lemma count_app l l' : count (l ++ l') == count l + count l'.
  Proof. unfold count. now rewrite app_length, Nat2Z.inj_add, inject_Z_plus. Qed.

  Lemma count_cons a l : count (a :: l) == 1 + count l.
  Proof. apply (count_app [a]). Qed.

  Lemma count_le {B} l (l' : list B) : (length l <= length l')%nat <-> count l <= count l'.
  Proof. unfold count. rewrite <- Zle_Qle. lia. Qed.

  Lemma count_pos a l : In a l -> 1 <= count l.
  Proof. intros H. apply (count_le [a]). destruct l; simpl; [easy | lia]. Qed.

  Lemma sum_const c l : sum (fun _ => c) l == c * count l.
  Proof. induction l; rewrite ?sum_cons, ?sum_nil, ?count_cons, ?count_nil, ?IHl; ring. Qed.

  Lemma sum_zero f l : (forall a, In a l -> f a == 0) -> sum f l == 0.
  Proof. intros H. rewrite (sum_eq _ _ _ H), sum_const. ring. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

  Lemma sum_member f l a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sum f l.
  Proof.
    intros H (before & after & ->)%in_split. rewrite sum_app, sum_cons.
    assert (0 <= sum f before /\ 0 <= sum f after) by (split; apply sum_nonneg; auto with datatypes). lra.
  Qed.

  Lemma sum_perm f l l' : Permutation l l' -> sum f l == sum f l'.
  Proof. induction 1; rewrite ?sum_cons; lra. Qed.

  Lemma sum_filter f p l : sum f (filter p l) == sum (fun a => if p a then f a else 0) l.
  Proof.
    induction l as [| a l]; [easy |]. cbn [filter]. rewrite sum_cons. destruct (p a); rewrite ?sum_cons; lra.
  Qed.
End Sums.

Lemma sum_map {A B} (f : B -> Q) (g : A -> B) l : sum f (map g l) == sum (fun a => f (g a)) l.
Proof. induction l; cbn [map]; rewrite ?sum_cons, ?sum_nil; lra. Qed.

Lemma sum_flat_map {A B} (f : B -> Q) (g : A -> list B) l :
  sum f (flat_map g l) == sum (fun a => sum f (g a)) l.
Proof. induction l; cbn [flat_map]; rewrite ?sum_app, ?sum_cons, ?sum_nil; lra. Qed.

Lemma count_flat_map {A B} (g : A -> list B) l : count (flat_map g l) == sum (fun a => count (g a)) l.
Proof. induction l; cbn [flat_map]; rewrite ?count_app, ?count_nil, ?sum_cons, ?sum_nil; lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> Q) l l' :
  sum (fun a => sum (f a) l') l == sum (fun b => sum (fun a => f a b) l) l'.
Proof.
  induction l; [symmetry; now apply sum_zero |].
  rewrite sum_cons, IHl, <- sum_plus. apply sum_eq. intros. now rewrite sum_cons.
Qed.

Lemma sum_restrict f U V :
  NoDup U -> NoDup V -> incl U V -> sum (fun v => if mem v U then f v else 0) V == sum f U.
Proof. intros. rewrite <- sum_filter. now apply sum_perm, restrict_perm. Qed.

(** * Sums over pairs *)

Lemma pair_sum_le f g U : (forall u v, In u U -> In v U -> f u v <= g u v) -> pair_sum f U <= pair_sum g U.
Proof. intros H. apply sum_le. intros. apply sum_le. auto. Qed.

Lemma pair_sum_eq f g U : (forall u v, In u U -> In v U -> f u v == g u v) -> pair_sum f U == pair_sum g U.
Proof. intros H. apply sum_eq. intros. apply sum_eq. auto. Qed.

Lemma pair_sum_nonneg f U : weights U f -> 0 <= pair_sum f U.
Proof. intros H. apply sum_nonneg. intros. apply sum_nonneg. auto. Qed.

Lemma pair_sum_plus f g U : pair_sum (fun u v => f u v + g u v) U == pair_sum f U + pair_sum g U.
Proof. unfold pair_sum. rewrite <- sum_plus. apply sum_eq. intros. apply sum_plus. Qed.

Lemma pair_sum_scale c f U : pair_sum (fun u v => c * f u v) U == c * pair_sum f U.
Proof. unfold pair_sum. rewrite <- sum_scale. apply sum_eq. intros. apply sum_scale. Qed.

Lemma pair_sum_perm f U U' : Permutation U U' -> pair_sum f U == pair_sum f U'.
Proof. intros P. unfold pair_sum. rewrite (sum_perm _ _ _ P). apply sum_eq. intros. now apply sum_perm. Qed.

Lemma pair_sum_filter f p U :
  pair_sum f (filter p U) == pair_sum (fun u v => if p u && p v then f u v else 0) U.
Proof.
  unfold pair_sum. rewrite sum_filter. apply sum_eq. intros u _.
  destruct (p u); [apply sum_filter | symmetry; now apply sum_zero].
Qed.

Lemma pair_sum_restrict f U V : NoDup U -> NoDup V -> incl U V ->
  pair_sum f U == pair_sum (fun u v => if mem u U && mem v U then f u v else 0) V.
Proof.
  intros HU HV Hincl. rewrite <- (pair_sum_filter f (fun u => mem u U)).
  now apply pair_sum_perm, Permutation_sym, restrict_perm.
Qed.

Lemma pair_sum_member f U u v : weights U f -> In u U -> In v U -> f u v <= pair_sum f U.
Proof.
  intros H Hu Hv. apply Qle_trans with (sum (f u) U); [apply sum_member; auto |].
  apply (sum_member (fun u => sum (f u) U)); auto using sum_nonneg.
Qed.

(** The pairs within the parts are some of the pairs within the whole. *)
Lemma pair_sum_parts f Ps : weights (concat Ps) f -> sum (pair_sum f) Ps <= pair_sum f (concat Ps).
Proof.
  induction Ps as [| P Ps IH]; cbn [concat]; intros H; [apply Qle_refl |].
  rewrite sum_cons, IH by (intros u v ? ?; auto with datatypes).
  unfold pair_sum. rewrite sum_app. apply Qplus_le_compat; apply sum_le; intros u Hu; rewrite sum_app.
  - assert (0 <= sum (f u) (concat Ps)) by (apply sum_nonneg; auto with datatypes). lra.
  - assert (0 <= sum (f u) P) by (apply sum_nonneg; auto with datatypes). lra.
Qed.

#[global] Arguments sum : simpl never.
