(** One whole round: D̃ starts at z*·lg(n)/k, never rises, and ends as the density of the chosen tree. *)

From Treeround Require Export round.Decide.

Section Density.
  Variables (lg : nat -> R) (p : problem).
  Hypotheses (Hlg : logarithm lg) (Hp : valid p).
  Let r := repaired lg.

  Lemma k_positive : 0 < INR (k p).
  Proof. apply lt_0_INR. destruct Hp as [H _]. unfold k. destruct (groups p); [easy | simpl; lia]. Qed.

  Lemma lg_n_at_least_1 : 1 <= lg (n p).
  Proof. apply (lg_at_least_1 lg Hlg). unfold n. lia. Qed.

  Lemma first_P : P r p (start r p) = INR (k p) * / lg (n p).
  Proof.
    unfold k. rewrite <- sum_constant. apply sum_eq. intros t Ht. unfold miss.
    cbn [start chosen hanging meets existsb product fold_right]. rewrite Bool.andb_false_r.
    unfold chance, r. rewrite (g_at_start lg p Hp t Ht). cbn [snd]. rewrite units_with_flow by exact Ht.
    destruct Hp as (_ & _ & _ & ->); [| exact Ht]. unfold n. simpl. lra.
  Qed.

  Lemma first_D : D r p (start r p) = z_star p * lg (n p) / INR (k p).
  Proof.
    unfold D, C, z_star. rewrite first_P. cbn [start chosen hanging cost sum fold_right fst snd].
    rewrite weight_with_flow. pose proof k_positive. pose proof lg_n_at_least_1. field. lra.
  Qed.

  (** Both halves of Lemma 3.3, given that there is some profit before the step. *)
  Lemma one_step steps s l e rest : run r p steps s -> picks s l e rest -> 0 < P r p s ->
    (P r p s <= P r p (split l e rest) /\ D r p (split l e rest) <= D r p s) /\
    0 < P r p (decide r p l e rest) /\ D r p (decide r p l e rest) <= D r p (split l e rest).
  Proof.
    intros Hrun Hpick HP. pose proof (run_sound lg p Hp _ _ Hrun) as Hs.
    pose proof (tree_in_input p _ (chosen_is_tree r p _ _ Hp Hrun)) as HX.
    pose proof (split_raises_P lg p Hlg _ _ _ _ Hs Hpick) as raised. fold r in raised.
    destruct (sound_split p _ _ _ _ Hs Hpick) as [alpha others]. split.
    - split; [exact raised |]. unfold D. rewrite (split_keeps_C p _ _ _ _ Hpick).
      pose proof (C_nonneg p Hp s HX Hs). apply div_le_div; nra.
    - apply decide_lowers_D; try assumption; [| fold r; lra].
      now destruct (picks_pending _ _ _ _ Hpick) as [-> _].
  Qed.

  Lemma D_never_rises steps s : run r p steps s -> 0 < P r p s /\ D r p s <= D r p (start r p).
  Proof.
    induction 1 as [| steps s l e rest Hrun [HP HD] Hpick].
    - split; [| lra]. rewrite first_P. pose proof lg_n_at_least_1. apply Rdiv_lt_0_compat; [apply k_positive | lra].
    - pose proof (one_step _ _ _ _ _ Hrun Hpick HP). lra.
  Qed.

  Lemma last_estimates s : finished s -> C p s = cost (chosen s) /\ P r p s = INR (groups_met p (chosen s)).
  Proof.
    intros H. split.
    - unfold C. rewrite (sum_eq _ (fun _ => 0) (hanging s)), sum_constant; [lra |].
      intros tau ->%H. unfold weight. simpl. lra.
    - unfold groups_met. rewrite <- sum_indicator. apply sum_eq. intros t _. unfold miss. simpl.
      destruct meets; [lra |]. rewrite product_ones; [lra |]. intros tau E%H. unfold chance. rewrite E. simpl. lra.
  Qed.

  Lemma last_D steps s : run r p steps s -> finished s ->
    (1 <= groups_met p (chosen s))%nat /\ cost (chosen s) / INR (groups_met p (chosen s)) = D r p s.
  Proof.
    intros [HP _]%D_never_rises [EC EP]%last_estimates. unfold D. rewrite EC, EP in *.
    split; [now apply (INR_lt 0) | reflexivity].
  Qed.

  Lemma round_density X : round r p X ->
    tree_at_root p X /\ (1 <= groups_met p X)%nat /\
    cost X / INR (groups_met p X) <= z_star p * lg (n p) / INR (k p).
  Proof.
    intros (steps & s & Hrun & Hdone & <-). destruct (last_D _ _ Hrun Hdone) as [some ->].
    split; [now apply (chosen_is_tree r p steps) | split; [exact some |]].
    rewrite <- first_D. now apply (D_never_rises steps).
  Qed.
End Density.
