(** The three examples of errata.md, run with one repair switched off. The root is a; b is 1, and c is 2. *)

From Treeround Require Export round.Logarithms.

Definition ab := Edge 1%N 1%Q [].
Definition ac := Edge 2%N 1%Q [].
Definition one_group (es : list edge) (b c : option N) :=
  Problem es [fun v => match v with 1 => b | 2 => c | _ => None end%N].

Definition fork := one_group [ab; ac] (Some 1%N) (Some 2%N).
Definition one_edge := one_group [ab] (Some 2%N) None.
Definition lopsided := one_group [ab; ac] (Some 0%N) (Some 3%N).

Definition fork_without_ab := State [] [(1, [ac])].
Definition nothing_left := State [] [(1, [])].

Lemma log_2n_of_2 : log_2n 2 = 2.
Proof. rewrite (log_2n_double 1 : _ -> log_2n 2 = _), log_2n_of_1; [lra | lia]. Qed.

(** Evaluate an estimator down to arithmetic on reals. *)
Ltac evaluate :=
  cbv -[Rplus Rminus Rmult Rdiv Rinv IZR log_2n Rle]; rewrite ?log_2n_of_1, ?log_2n_of_2; try field.

Ltac check_valid :=
  split; [easy |]; split; [repeat constructor; simpl; intuition discriminate |];
  split; simpl; intros; intuition (subst; easy).

Lemma fork_valid : valid fork.
Proof. check_valid. Qed.

Lemma fork_picks_ab r : picks (start r fork) 1 ab fork_without_ab.
Proof. destruct r as [? ? ? []]; exact (pick [] [] 1 [] ab [ac] []). Qed.

Lemma fork_needs_met_groups (r := Rules log_2n false true true) (p := fork) (rest := fork_without_ab) :
  valid p /\ picks (start r p) 1 ab rest /\ 0 < P r p rest /\ 0 < P r p (include r p 1 ab rest) /\
  0 < D r p (split 1 ab rest) < D r p (decide r p 1 ab rest).
Proof.
  assert (CX : C p rest = 2 / 3) by evaluate.
  assert (PX : P r p rest = 1 / 3) by evaluate.
  assert (CI : C p (include r p 1 ab rest) = 5 / 3) by evaluate.
  assert (PI : P r p (include r p 1 ab rest) = 1 / 3) by evaluate.
  assert (before : D r p (split 1 ab rest) = 9 / 5) by evaluate.
  split; [exact fork_valid |]. split; [apply fork_picks_ab |]. rewrite before.
  unfold decide, includes. cbn [zero_profit r]. fold r. rewrite CX, PX, CI, PI.
  destruct Rle_dec; [lra |]. unfold D. rewrite CX, PX. lra.
Qed.

Lemma one_edge_needs_zero_profit (r := Rules log_2n true false true) (p := one_edge) (rest := nothing_left) :
  valid p /\ picks (start r p) 1 ab rest /\ C p rest = 0 /\ P r p rest = 0 /\ round r p [].
Proof.
  assert (Hpick : picks (start r p) 1 ab rest) by exact (pick [] [] 1 [] ab [] []).
  assert (CX : C p rest = 0) by evaluate.
  assert (DI : D r p (include r p 1 ab rest) = 1) by evaluate.
  assert (excluded : decide r p 1 ab rest = rest).
  { unfold decide, includes. cbn [zero_profit r]. fold r. rewrite DI. unfold D. rewrite CX.
    destruct Rle_dec; [lra | reflexivity]. }
  split; [check_valid |]. split; [exact Hpick |]. split; [exact CX |]. split; [evaluate |].
  do 2 eexists. split; [exact (run_step r p _ _ _ _ _ (run_start r p) Hpick) |].
  rewrite excluded. split; [now intros tau [<- | []] | reflexivity].
Qed.

Lemma lopsided_needs_zero_capacity (r := Rules log_2n true true false) (p := lopsided) :
  valid p /\ picks (start r p) 1 ab fork_without_ab /\ 1 * x p ab = 0.
Proof. split; [check_valid |]. split; [exact (pick [] [] 1 [] ab [ac] []) | evaluate]. Qed.
