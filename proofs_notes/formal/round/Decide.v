(** Lemma 3.3(b). The state after SPLIT is no better than a mixture of its two futures, with the weights
    y(e) and 1 − y(e), so the better future is no worse than it. *)

From Treeround Require Export round.Split.

Lemma decide_algebra y C P CI PI CX PX :
  0 < y <= 1 -> 0 <= CI -> 0 <= CX -> 0 <= PX <= PI -> 0 < P ->
  C = y * CI + (1 - y) * CX -> P <= y * PI + (1 - y) * PX ->
  if Rle_dec (CI * PX) (CX * PI) then 0 < PI /\ CI / PI <= C / P else 0 < PX /\ CX / PX <= C / P.
Proof.
  intros Hy HCI HCX HPX HP -> mixture. destruct Rle_dec as [better | worse%Rnot_le_lt].
  - assert (0 < PI) by nra. split; [assumption |]. apply div_le_div; [assumption .. |].
    apply (Rmult_le_compat_l CI) in mixture; [nra | assumption].
  - assert (0 < PX) by nra. split; [assumption |]. apply div_le_div; [assumption .. |].
    apply (Rmult_le_compat_l CX) in mixture; [nra | assumption].
Qed.

Section Decide.
  Variables (lg : nat -> R) (p : problem) (l : R) (e : edge) (rest : state).
  Hypotheses (Hlg : logarithm lg) (alpha : sound p (l, [e])) (others : Forall (sound p) (hanging rest)).
  Let r := repaired lg.
  Let y := l * x p e.
  Let I := include r p l e rest.

  Lemma cost_mixture : C p (split l e rest) = y * C p I + (1 - y) * C p rest.
  Proof.
    pose proof (y_in_range p l e alpha). unfold C, y. cbn [I include split chosen hanging sum fold_right cost fst snd].
    rewrite weight_with_flow, weight_one. fold (@sum edge) (@sum (R * list edge)). unfold cost, sum. field. nra.
  Qed.

  (** One group. If e's lower end is no member, inclusion divides the chance by y(e). If it is a member,
      the group is met, and its chance was at most y(e). *)
  Lemma group_mixture t : In t (groups p) ->
    0 <= miss r p I t <= miss r p rest t /\ miss r p rest t <= 1 /\
    y * miss r p I t + (1 - y) * miss r p rest t <= miss r p (split l e rest) t.
  Proof.
    intros Ht. assert (Hy : 0 < y <= 1) by now apply y_in_range.
    pose proof (misses_in_range lg p Hlg t _ others Ht) as Hm.
    assert (Hc : 0 <= chance r p t (l, [e]) <= y).
    { pose proof (chance_in_range lg p Hlg t (l, [e])). pose proof (g_in_range p _ t alpha Ht).
      pose proof (g_le_y p t l e (factor_positive _ _ alpha) Ht). unfold y, r. lra. }
    unfold miss. cbn [I include split chosen hanging meets existsb product fold_right met_groups r repaired andb].
    fold (meets (chosen rest) t) y r. fold r in Hm. unfold product in *.
    destruct (meets (chosen rest) t); [rewrite Bool.orb_true_r; lra |].
    destruct (holds t e) eqn:member; cbn [orb]; [nra |].
    assert (rescaled : chance r p t (l / y, with_flow r p (below e)) * y = chance r p t (l, [e])).
    { unfold r. rewrite !chance_by_units, units_with_flow, units_one by exact Ht.
      replace (absorbed t e) with O by (unfold absorbed, holds in *; now destruct (t (lower e))).
      rewrite <- (times_div l y) at 2 by lra. simpl (0 + _)%nat. unfold Rdiv. ring. }
    rewrite <- rescaled in *. assert (0 <= chance r p t (l / y, with_flow r p (below e)) <= 1) by nra. nra.
  Qed.

  Lemma profit_mixture :
    0 <= P r p rest <= P r p I /\ P r p (split l e rest) <= y * P r p I + (1 - y) * P r p rest.
  Proof.
    unfold P. rewrite sum_linear.
    repeat split; [apply sum_nonneg | apply sum_le ..]; intros t Ht%group_mixture; lra.
  Qed.

  Lemma decide_lowers_D : valid p -> incl (chosen rest) (edges (top p)) -> 0 < P r p (split l e rest) ->
    0 < P r p (decide r p l e rest) /\ D r p (decide r p l e rest) <= D r p (split l e rest).
  Proof.
    intros Hp HX HP. destruct profit_mixture as [ordered mixture].
    assert (CX : 0 <= C p rest) by now apply C_nonneg.
    assert (CI : 0 <= C p I).
    { apply C_nonneg; [exact Hp | | constructor; [now apply sound_include | exact others]].
      apply incl_cons; [apply (edges_live _ _ alpha); now left | exact HX]. }
    pose proof (decide_algebra y _ _ _ _ _ _ (y_in_range p l e alpha) CI CX ordered HP cost_mixture mixture) as H.
    unfold decide, includes. cbn [zero_profit r repaired]. fold r I. now destruct Rle_dec.
  Qed.
End Decide.
