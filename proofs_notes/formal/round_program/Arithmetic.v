(** The program's arithmetic in Q, read in the reals: sums, the table of harmonic numbers, and the comparison. *)

From Coq Require Import Qround FMapPositive.
From Treeround Require Export round.Logarithms round_program.Program.

Lemma Q2R_red q : Q2R (Qred q) = Q2R q.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma Q2R_quotient a b : Q2R (a / b) = Q2R a / Q2R b.
Proof.
  unfold Qdiv, Rdiv. rewrite Q2R_mult. f_equal. destruct (Qeq_dec b 0) as [E | E]; [| now apply Q2R_inv].
  rewrite E, RMicromega.Q2R_0, Rinv_0. apply RMicromega.Q2R_0.
Qed.

Lemma Q2R_integer z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_ratio a b : Q2R (Z.of_nat a # Pos.of_succ_nat b) = INR a / INR (S b).
Proof. now rewrite !INR_IZR_INZ. Qed.

#[export] Hint Rewrite Q2R_red Q2R_quotient Q2R_plus Q2R_minus Q2R_mult Q2R_integer
  RMicromega.Q2R_0 RMicromega.Q2R_1 : reals.

Lemma Q2R_times a b : Q2R (times a b) = Q2R a * Q2R b.
Proof.
  unfold times. destruct (Z.eqb_spec (Qnum a) 0) as [E | _]; [unfold Q2R; rewrite E; simpl; lra |].
  destruct (Z.eqb_spec (Qnum b) (Zpos (Qden b))) as [E | _]; [| apply Q2R_mult].
  unfold Q2R at 3. rewrite E, Rinv_r; [lra | now apply not_0_IZR].
Qed.

Lemma Q2R_add_up {A} (f : A -> Q) l : Q2R (add_up f l) = sum (fun a => Q2R (f a)) l.
Proof.
  induction l as [| a l IH]; [apply RMicromega.Q2R_0 |]. cbn [add_up fold_right]. rewrite Q2R_red, Q2R_plus.
  now apply Rplus_eq_compat_l.
Qed.

Lemma Qle_bool_reals a b : if Qle_bool a b then Q2R a <= Q2R b else Q2R b < Q2R a.
Proof.
  destruct Qle_bool eqn:E; [now apply Qle_Rle, Qle_bool_iff |].
  apply Rnot_le_lt. intros H%Rle_Qle%Qle_bool_iff. congruence.
Qed.

Lemma table_correct j : Q2R (fst (harmonic_table j)) = harmonic j /\
  forall i h, PositiveMap.find i (snd (harmonic_table j)) = Some h -> Q2R h = harmonic (Pos.to_nat i).
Proof.
  induction j as [| j [last table]].
  - split; [apply RMicromega.Q2R_0 |]. intros i h. simpl. now rewrite PositiveMap.gempty.
  - cbn [harmonic_table]. destruct (harmonic_table j) as [h t]. cbn [fst snd] in *.
    assert (next : Q2R (Qred (h + (1 # Pos.of_succ_nat j))) = harmonic (S j)).
    { rewrite Q2R_red, Q2R_plus, harmonic_next, last, (Q2R_ratio 1 j : Q2R (1 # _) = 1 / _). lra. }
    split; [exact next |]. intros i h'. destruct (Pos.eq_dec i (Pos.of_succ_nat j)) as [-> | other].
    + rewrite PositiveMap.gss, SuccNat2Pos.id_succ, <- next. congruence.
    + rewrite PositiveMap.gso by exact other. apply table.
Qed.

Lemma look_up_correct j i : Q2R (look_up (snd (harmonic_table j)) i) = harmonic (Pos.to_nat i).
Proof. unfold look_up. destruct PositiveMap.find eqn:E; [now apply (table_correct j) | apply table_correct]. Qed.

Definition profit (misses : list Q) : R := sum (fun m => 1 - m) (map Q2R misses).

Lemma exact_profit_correct ms : Q2R (exact_profit ms) = profit ms.
Proof. unfold profit. induction ms as [| m ms IH]; simpl; autorewrite with reals; lra. Qed.

Lemma floor_profit_correct unit ms :
  IZR (floor_profit unit ms) <= Q2R unit * profit ms <= IZR (floor_profit unit ms) + INR (length ms).
Proof.
  unfold profit, floor_profit, sum. induction ms as [| m ms IH]; [simpl; lra |].
  cbn [fold_right map length]. rewrite plus_IZR, S_INR.
  pose proof (Qle_Rle _ _ (Qfloor_le ((1 - m) * unit))) as low.
  pose proof (Qlt_Rlt _ _ (Qlt_floor ((1 - m) * unit))) as high.
  autorewrite with reals in low, high. rewrite plus_IZR in high. lra.
Qed.

Lemma no_denser_correct ci mi cx mx :
  no_denser ci mi cx mx = if Rle_dec (Q2R ci * profit mx) (Q2R cx * profit mi) then true else false.
Proof.
  assert (unit : 0 < Q2R precision) by (unfold precision; rewrite Q2R_integer; now apply IZR_lt).
  pose proof (floor_profit_correct precision mi) as [Li Hi]. pose proof (floor_profit_correct precision mx) as [Lx Hx].
  assert (exact : Qle_bool (ci * exact_profit mx) (cx * exact_profit mi) =
                  if Rle_dec (Q2R ci * profit mx) (Q2R cx * profit mi) then true else false).
  { pose proof (Qle_bool_reals (ci * exact_profit mx) (cx * exact_profit mi)) as E.
    rewrite !Q2R_mult, !exact_profit_correct in E. destruct Qle_bool, Rle_dec; reflexivity || lra. }
  unfold no_denser. cbv zeta. rewrite exact. clear exact.
  generalize (Qle_bool_reals 0 ci) (Qle_bool_reals 0 cx). rewrite RMicromega.Q2R_0.
  destruct (Qle_bool 0 ci), (Qle_bool 0 cx); try reflexivity. intros Ci Cx. cbn [andb].
  apply (Rmult_le_compat_l _ _ _ Cx) in Li, Hi. apply (Rmult_le_compat_l _ _ _ Ci) in Lx, Hx.
  repeat match goal with |- context [Qle_bool ?a ?b] => generalize (Qle_bool_reals a b); destruct (Qle_bool a b) end;
    rewrite !Q2R_mult, !Q2R_plus, !Q2R_integer, <- !INR_IZR_INZ; intros.
  all: destruct Rle_dec; try reflexivity; exfalso; nra.
Qed.
