(** Finite sums and products of reals, and the moving of a divisor across an inequality. *)

From Coq Require Export List NArith QArith Qreals Reals Lia Lra Psatz.
From Treeround Require Export round.Statements.
Export ListNotations.
Global Open Scope R_scope.

Section Sums.
  Context {A : Type}.
  Implicit Types (f h : A -> R) (l : list A).

  Lemma sum_app f l l' : sum f (l ++ l') = sum f l + sum f l'.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_le f h l : (forall a, In a l -> f a <= h a) -> sum f l <= sum h l.
  Proof. induction l; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

  Lemma sum_eq f h l : (forall a, In a l -> f a = h a) -> sum f l = sum h l.
  Proof. induction l; simpl; intros H; [| f_equal]; auto. Qed.

  Lemma sum_constant c l : sum (fun _ => c) l = INR (length l) * c.
  Proof. induction l; cbn [length]; [| rewrite S_INR]; simpl; lra. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros H. apply sum_le in H. rewrite sum_constant in H. lra. Qed.

  Lemma sum_linear a b f h l : a * sum f l + b * sum h l = sum (fun v => a * f v + b * h v) l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_indicator (test : A -> bool) l :
    sum (fun a => if test a then 1 else 0) l = INR (length (filter test l)).
  Proof.
    induction l as [| a l IH]; [reflexivity |]. cbn [filter].
    destruct (test a) eqn:E; cbn [length]; rewrite ?S_INR; simpl; rewrite E; lra.
  Qed.

  Lemma product_app f l l' : product f (l ++ l') = product f l * product f l'.
  Proof. induction l as [| a l IH]; simpl; [| rewrite IH]; lra. Qed.

  Lemma product_unit f l : (forall a, In a l -> 0 <= f a <= 1) -> 0 <= product f l <= 1.
  Proof.
    induction l as [| a l IH]; simpl; intros H; [lra |].
    assert (0 <= f a <= 1) by auto. assert (0 <= product f l <= 1) by auto. nra.
  Qed.

  Lemma product_ones f l : (forall a, In a l -> f a = 1) -> product f l = 1.
  Proof. induction l as [| a l IH]; simpl; intros H; [| rewrite IH, H by auto]; lra. Qed.
End Sums.

Lemma times_div a b : 0 < b -> a / b * b = a.
Proof. intros. field. lra. Qed.

Lemma div_le_div a b c d : 0 < b -> 0 < d -> a * d <= c * b -> a / b <= c / d.
Proof.
  intros Hb Hd H. apply Rmult_le_reg_r with (b * d); [nra |].
  replace (a / b * (b * d)) with (a * d) by (field; lra).
  now replace (c / d * (b * d)) with (c * b) by (field; lra).
Qed.
