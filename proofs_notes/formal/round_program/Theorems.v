(** Each step of the program is a step of ROUND, and its fuel lasts. *)

From Treeround Require Import round.Density round_program.Vectors round_program.Statements.

Lemma locate_spec {A} (test : A -> bool) l :
  match locate test l with
  | Some (u, a, v) => l = u ++ a :: v /\ test a = true
  | None => existsb test l = false
  end.
Proof.
  induction l as [| a l IH]; simpl; [reflexivity |]. destruct (test a) eqn:E; [auto |].
  destruct locate as [[[u b] v] |]; [destruct IH as [-> ?] |]; auto.
Qed.

Lemma least_is_listed v vs : In (fold_right N.min v vs) (v :: vs).
Proof. induction vs; simpl in *; [| apply N.min_case]; tauto. Qed.

Section Steps.
  Variable p : problem.
  Let r := repaired harmonic.
  Let ts := groups p.

  Lemma pick_first_correct X taus :
    match pick_first ts (size_of p) (divisor p) (machine_of p X taus) with
    | Some (l, b, m) => exists e rest, b = twig_of p e /\ m = machine_of p X rest /\
                                       picks (state_of X taus) (Q2R l) e (state_of X rest)
    | None => finished (state_of X taus)
    end.
  Proof.
    unfold pick_first. cbn [machine_of trees taken]. destruct (map _ (flat_map _ _)) as [| v vs] eqn:E.
    { apply map_eq_nil in E. intros ? ([l [| e es]] & <- & Htau)%in_map_iff; [reflexivity | exfalso].
      apply (in_nil (a := twig_of p e)). rewrite <- E. apply in_flat_map.
      exists (built p (l, e :: es)). split; [now apply in_map | now left]. }
    set (is_first b := (lower (edge_of b) =? fold_right N.min v vs)%N).
    generalize (locate_spec (fun tau => existsb is_first (twigs tau)) (map (built p) taus)).
    cbv zeta. fold is_first. destruct locate as [[[before tau] after] |].
    - intros [(us & ? & -> & <- & ([l es] & vs' & -> & <- & <-)%map_eq_cons)%map_eq_app found].
      generalize (locate_spec is_first (twigs (built p (l, es)))). destruct locate as [[[bs b] bs'] |]; [| congruence].
      intros [(ds & ? & Ees & <- & (e & ds' & -> & <- & <-)%map_eq_cons)%map_eq_app _]. simpl in Ees. subst es.
      exists e, (us ++ (l, ds ++ ds') :: vs'). unfold machine_of, state_of. rewrite <- map_app, !(map_app _ us).
      repeat split.
    - (* The least lower end belongs to some tree. *)
      intros none%Bool.not_true_iff_false. contradict none. pose proof (least_is_listed v vs) as listed.
      unfold vertex in E. rewrite <- E in listed.
      apply in_map_iff in listed as (b & Hb%N.eqb_eq & (tau & ? & ?)%in_flat_map).
      apply existsb_exists. exists tau. split; [assumption |]. apply existsb_exists. eauto.
  Qed.

  Lemma contract_correct l e X taus : exists taus',
    contract ts (size_of p) (divisor p) l (twig_of p e) (machine_of p X taus) = machine_of p (e :: X) taus' /\
    include r p (Q2R l) e (state_of X taus) = state_of (e :: X) taus'.
  Proof.
    exists ((Qred (l / (l * (most (twig_of p e) # size_of p))), with_flow r p (below e)) :: taus). split.
    - unfold contract. now rewrite twig_edge, twig_below, live_twigs.
    - unfold state_of. cbn [map]. unfold real at 2. cbn [fst snd]. autorewrite with reals. now rewrite twig_capacity.
  Qed.

  Lemma loop_correct fuel : forall steps X taus,
    run r p steps (state_of X taus) -> (n p <= fuel + length steps)%nat ->
    let answer := loop ts (size_of p) (divisor p) fuel steps (machine_of p X taus) in
    exists s, run r p (fst answer) s /\ finished s /\ chosen s = snd answer.
  Proof.
    induction fuel as [| fuel IH]; intros steps X taus Hrun Hfuel; [apply steps_bounded in Hrun; lia |].
    cbn [loop]. generalize (pick_first_correct X taus). destruct pick_first as [[[l b] m] |]; [| eauto].
    intros (e & rest & -> & -> & Hnext%(run_step r p _ _ _ _ _ Hrun)).
    destruct (contract_correct l e X rest) as (included & -> & E).
    unfold decide, includes in Hnext. cbn [zero_profit r repaired] in Hnext. rewrite E in Hnext.
    unfold ts. rewrite no_denser_correct, !cost_correct, !profit_correct, twig_edge. fold r.
    destruct Rle_dec; apply IH; (exact Hnext || simpl length; lia).
  Qed.

  Lemma harmonic_round_correct : exists s,
    run r p (fst (harmonic_round p)) s /\ finished s /\ chosen s = snd (harmonic_round p).
  Proof.
    unfold harmonic_round. cbv zeta. fold (twig_of p). rewrite live_twigs.
    apply (loop_correct (n p) [] [] [(1%Q, with_flow r p (top p))]); [| lia].
    unfold state_of, real. cbn [map fst snd]. rewrite RMicromega.Q2R_1. constructor.
  Qed.

  Lemma chosen_are_included steps s : run r p steps s -> map lower (chosen s) = map fst (filter snd steps).
  Proof.
    induction 1 as [| steps s l e rest _ IH [E _]%picks_pending]; [reflexivity |].
    unfold decide. destruct includes; simpl; congruence.
  Qed.
End Steps.

Lemma distinct_correct vs : distinct vs = true <-> NoDup vs.
Proof.
  induction vs as [| v vs IH]; [split; constructor |]. simpl.
  rewrite NoDup_cons_iff, Bool.andb_true_iff, IH, Bool.negb_true_iff, <- Bool.not_true_iff_false, existsb_exists.
  setoid_rewrite N.eqb_eq. split; intros [H ?]; (split; [| assumption]); [eauto | now intros (u & ? & <-)].
Qed.

Theorem round_hypotheses_checked : Round_hypotheses_checked.
Proof.
  intros p. unfold hypotheses_hold, valid. cbv zeta. fold (twig_of p).
  rewrite forest_flows, !Bool.andb_true_iff, distinct_correct, !forallb_forall, <- (Forall_forall _ (unit_vector _ _)).
  unfold unit_vector. rewrite Forall_map, Forall_forall. setoid_rewrite Qle_bool_iff.
  assert (units_n : forall u, (Zpos (size_of p) =? Z.of_nat u)%Z = true <-> u = n p)
    by (intros u; rewrite Z.eqb_eq; change (Zpos _) with (Z.of_nat (n p)); lia).
  setoid_rewrite units_n. destruct (groups p); intuition discriminate.
Qed.

Theorem program_is_round : Program_is_round.
Proof.
  intros p steps X Hp%round_hypotheses_checked E. pose proof (harmonic_round_correct p) as H. rewrite E in H.
  split; [exact H |]. destruct H as (s & Hrun & Hdone & HX). simpl in *. subst X.
  split; [now apply (chosen_are_included p) |]. apply (round_density _ p harmonic_logarithm Hp). now exists steps, s.
Qed.
