(** Moving from the rationals to the reals, and the facts on ln that the stretch bounds use. *)

From Treeround Require Export regions.Statements hst.Sums.
From Coq Require Export Qpower Psatz.
Open Scope Q_scope.

Lemma Q2R_0 : Q2R 0 = 0%R.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_1 : Q2R 1 = 1%R.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_2 : Q2R 2 = 2%R.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_inject z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

#[export] Hint Rewrite Q2R_0 Q2R_1 Q2R_2 Q2R_inject Q2R_plus Q2R_minus Q2R_mult : real.

(** Turn a comparison of rationals into the same comparison of reals. *)
Ltac real H :=
  first [apply Qle_Rle in H | apply Qlt_Rlt in H | apply Qeq_eqR in H]; autorewrite with real in H.

#[global] Instance Q2R_proper : Proper (Qeq ==> eq) Q2R := Qeq_eqR.

Open Scope R_scope.

Lemma ln_monotone a b : 0 < a <= b -> ln a <= ln b.
Proof. intros (Ha & [Hlt | ->]); [now apply Rlt_le, ln_increasing | lra]. Qed.

Lemma ln_quotient a b : 0 < a -> 0 < b -> ln (a / b) = ln a - ln b.
Proof. intros Ha Hb. unfold Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.

(** ln lies below its tangent at b. *)
Lemma ln_tangent a b : 0 < a -> 0 < b -> b - a <= b * (ln b - ln a).
Proof.
  intros Ha Hb. pose proof (exp_ineq1_le (ln (a / b))) as H.
  rewrite exp_ln, ln_quotient in H by auto using Rdiv_lt_0_compat.
  assert (b * (a / b) = a) by (field; lra). nra.
Qed.

Lemma ln_nonneg a : 1 <= a -> 0 <= ln a.
Proof. intros H. rewrite <- ln_1. apply ln_monotone. lra. Qed.

(** On [1, 2], ln lies above its chord. *)
Lemma ln_chord t : 1 <= t <= 2 -> (t - 1) * ln 2 <= ln t.
Proof.
  intros Ht. assert (H1 : t - 1 <= t * (ln t - ln 1)) by (apply ln_tangent; lra).
  assert (H2 : t - 2 <= t * (ln t - ln 2)) by (apply ln_tangent; lra). rewrite ln_1 in H1.
  apply Rmult_le_reg_l with t; [lra |].
  apply Rmult_le_compat_l with (r := 2 - t) in H1; [| lra].
  apply Rmult_le_compat_l with (r := t - 1) in H2; lra.
Qed.

Definition real_sum {A} (f : A -> R) (l : list A) : R := fold_right (fun a rest => f a + rest) 0 l.

Lemma real_sum_le {A} (f : A -> Q) (g : A -> R) c l :
  (forall a, In a l -> Q2R (f a) <= c * g a) -> Q2R (sum f l) <= c * real_sum g l.
Proof.
  induction l as [| a l IH]; intros H; simpl; [rewrite sum_nil, Q2R_0; lra |].
  rewrite sum_cons, Q2R_plus, Rmult_plus_distr_l. apply Rplus_le_compat; auto with datatypes.
Qed.

Lemma real_sum_scale {A} (f : A -> Q) c l : real_sum (fun a => c * Q2R (f a)) l = c * Q2R (sum f l).
Proof. induction l as [| a l IH]; simpl; rewrite ?sum_nil, ?sum_cons, ?IH; autorewrite with real; ring. Qed.
