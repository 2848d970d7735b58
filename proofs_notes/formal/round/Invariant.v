(** Lemma 3.2: in every hanging tree, the current flows lie between 0 and 1. *)

From Treeround Require Export round.Chosen.

Section Invariant.
  Variables (lg : nat -> R) (p : problem).
  Hypothesis Hp : valid p.
  Let r := repaired lg.

  (** What stays true of a hanging tree. *)
  Record sound (tau : R * list edge) : Prop := {
    factor_positive : 0 < fst tau;
    flow_at_most_1 : forall t, In t (groups p) -> g p t tau <= 1;
    edges_live : forall e, In e (snd tau) -> In e (edges (top p)) /\ (0 < most_units p e)%nat;
  }.

  Lemma g_monotone t l es es' : 0 < l -> (units t es <= units t es')%nat -> g p t (l, es) <= g p t (l, es').
  Proof.
    intros Hl H%le_INR. pose proof (n_positive p). apply div_le_div; [assumption .. |].
    apply Rmult_le_compat_r; simpl fst; simpl snd; nra.
  Qed.

  Lemma g_in_range tau t : sound tau -> In t (groups p) -> 0 <= g p t tau <= 1.
  Proof.
    intros [Hl Hg _] Ht. split; [| auto]. apply Rle_mult_inv_pos; [| apply n_positive].
    pose proof (pos_INR (units t (snd tau))). nra.
  Qed.

  (** SPLIT divides the flow between two trees. *)
  Lemma sound_part l es es' :
    sound (l, es) -> incl es' es -> (forall t, units t es' <= units t es)%nat -> sound (l, es').
  Proof.
    intros [Hl Hg He] Hincl Hunits. split; [exact Hl | | auto].
    intros t Ht. apply Rle_trans with (2 := Hg t Ht). now apply g_monotone.
  Qed.

  Lemma sound_split s l e rest : Forall sound (hanging s) -> picks s l e rest ->
    sound (l, [e]) /\ Forall sound (hanging rest).
  Proof.
    intros H Hpick. destruct Hpick as [X taus l es e es' taus'].
    simpl in *. rewrite Forall_app, Forall_cons_iff in *. destruct H as (? & H & ?).
    split; [| split; [assumption | split; [| assumption]]]; apply (sound_part _ _ _ H).
    all: try (intros t; rewrite units_middle, (units_app t [e]); lia).
    all: intros d; rewrite !in_app_iff; simpl; tauto.
  Qed.

  (** g_t(e) ≤ y(e), and y(e) is the flow of some group. *)
  Lemma g_le_y t l e : 0 < l -> In t (groups p) -> g p t (l, [e]) <= l * x p e.
  Proof.
    intros Hl H%(units_le_most p e)%le_INR. pose proof (Rinv_0_lt_compat _ (n_positive p)).
    unfold g, x, Rdiv. simpl fst. simpl snd. rewrite Rmult_assoc. apply Rmult_le_compat_l; nra.
  Qed.

  Lemma y_in_range l e : sound (l, [e]) -> 0 < l * x p e <= 1.
  Proof.
    intros [Hl Hg He]. destruct (He e) as [_ live]; [now left |]. split.
    - apply Rmult_lt_0_compat; [exact Hl |]. apply Rdiv_lt_0_compat; [now apply lt_0_INR | apply n_positive].
    - destruct (most_units_attained p e live) as (t & Ht%Hg & E).
      unfold g, x in *. rewrite <- E. simpl fst in Ht. simpl snd in Ht. lra.
  Qed.

  Lemma g_rescaled t l y es : g p t (l / y, es) = g p t (l, es) / y.
  Proof. unfold g, Rdiv. simpl fst. simpl snd. ring. Qed.

  (** What flows on below e is at most y(e), and is divided by y(e). *)
  Lemma sound_include l e : sound (l, [e]) -> sound (l / (l * x p e), with_flow r p (below e)).
  Proof.
    intros H. pose proof (y_in_range l e H) as Hy. destruct H as [Hl _ He]. simpl in Hl. split.
    - now apply Rdiv_lt_0_compat.
    - intros t Ht. rewrite g_rescaled. replace 1 with (1 / 1) by lra. apply div_le_div; [lra .. |].
      pose proof (g_le_y t l e Hl Ht).
      enough (g p t (l, with_flow r p (below e)) <= g p t (l, [e])) by lra.
      apply g_monotone; [exact Hl |]. rewrite units_with_flow, units_one by exact Ht. lia.
    - intros d [Hd live%Nat.ltb_lt]%filter_In. split; [| exact live].
      apply (edges_closed _ e); [apply He; now left | now apply in_edges].
  Qed.

  Lemma g_at_start t : In t (groups p) -> g p t (1, with_flow r p (top p)) = 1.
  Proof.
    intros Ht. unfold g. cbn [fst snd]. rewrite units_with_flow by exact Ht.
    destruct Hp as (_ & _ & _ & ->); [| exact Ht]. pose proof (n_positive p). field. lra.
  Qed.

  Lemma run_sound steps s : run r p steps s -> Forall sound (hanging s).
  Proof.
    induction 1 as [| steps s l e rest _ IH Hpick].
    - constructor; [| constructor]. split.
      + simpl. lra.
      + intros t Ht. rewrite g_at_start by exact Ht. lra.
      + intros d [Hd live%Nat.ltb_lt]%filter_In. auto using in_edges.
    - destruct (sound_split _ _ _ _ IH Hpick) as [alpha others]. unfold decide.
      destruct includes; [constructor; [now apply sound_include |] |]; exact others.
  Qed.

  Lemma C_nonneg s : incl (chosen s) (edges (top p)) -> Forall sound (hanging s) -> 0 <= C p s.
  Proof.
    rewrite Forall_forall. intros HX H. apply Rplus_le_le_0_compat; apply sum_nonneg.
    - intros e He%HX. now apply (length_nonneg p).
    - intros tau [Hl _ He]%H. apply Rmult_le_pos; [lra |]. apply weight_nonneg; [exact Hp |]. intros e. apply He.
  Qed.
End Invariant.
