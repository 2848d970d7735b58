(** Inequality (1) and Lemma 3.3(a): SPLIT keeps C̃, and lowers no group's chance of being met. *)

From Treeround Require Export round.Invariant.

(** The algebra, with the names of round.md. *)
Lemma split_algebra p q A B L : 0 <= p <= 1 -> 0 <= q -> 1 <= A -> 1 <= B <= L -> A + q <= L ->
  (p + q) / L <= p / A + q / B - p / A * (q / B).
Proof.
  intros Hp Hq HA HB HL.
  assert (Ea := times_div p A ltac:(lra)). assert (Eb := times_div q L ltac:(lra)).
  assert (Hb : q / L <= q / B) by (apply div_le_div; nra).
  set (a := p / A) in *. set (b := q / L) in *. assert (Ha : 0 <= a <= 1) by nra.
  apply Rle_trans with (a + b - a * b); [| nra].
  apply Rmult_le_reg_r with L; [lra |]. rewrite times_div by lra.
  replace ((a + b - a * b) * L) with (a * (L - b * L) + b * L) by ring. rewrite Eb. nra.
Qed.

Section Split.
  Variables (lg : nat -> R) (p : problem).
  Hypothesis Hlg : logarithm lg.
  Let r := repaired lg.

  Lemma lg_at_least_1 a : (1 <= a)%nat -> 1 <= lg a.
  Proof. intros H. apply (Hlg a a). lia. Qed.

  (** A group has a units in one half and b in the other, and each unit carries the current flow u. *)
  Lemma two_halves u a b : (1 <= a <= b)%nat -> 0 <= u * INR (a + b) <= 1 ->
    let c j := u * INR j / lg j in c (a + b)%nat <= c a + c b - c a * c b.
  Proof.
    intros Hab Hu c. unfold c. destruct (Hlg a b Hab) as (HA & HB & HL). rewrite plus_INR in *.
    assert (0 < INR a /\ 0 < INR b) as [Ha Hb] by (split; apply lt_0_INR; lia). assert (0 <= u) by nra.
    assert (u * INR b / 1 <= INR b / (INR a + INR b)) by (apply div_le_div; nra).
    pose proof (lg_at_least_1 b ltac:(lia)). rewrite Rmult_plus_distr_l. apply split_algebra; nra.
  Qed.

  Lemma chance_by_units t l es : chance r p t (l, es) = l / INR (n p) * INR (units t es) / lg (units t es).
  Proof.
    unfold chance, g, Rdiv. cbn [fst snd]. destruct (units t es); [simpl INR at 2 | simpl Statements.lg]; ring.
  Qed.

  Lemma chance_splits t l alpha beta : 0 <= g p t (l, alpha ++ beta) <= 1 ->
    let c es := chance r p t (l, es) in c (alpha ++ beta) <= c alpha + c beta - c alpha * c beta.
  Proof.
    unfold g. cbn [fst snd]. rewrite !chance_by_units, units_app.
    generalize (units t alpha) (units t beta). intros a b Hg.
    destruct (Nat.eq_dec a 0) as [-> | Ha]; [simpl (INR 0); simpl (0 + b)%nat; lra |].
    destruct (Nat.eq_dec b 0) as [-> | Hb]; [simpl (INR 0); rewrite Nat.add_0_r; lra |].
    destruct (Nat.le_ge_cases a b).
    - apply (two_halves _ a b); [lia | lra].
    - rewrite Nat.add_comm in *. pose proof (two_halves (l / INR (n p)) b a ltac:(lia) ltac:(lra)) as Hc.
      cbv beta zeta in Hc. lra.
  Qed.

  Lemma chance_in_range t tau : 0 <= g p t tau -> 0 <= chance r p t tau <= g p t tau.
  Proof.
    intros Hg. unfold chance. destruct (units t (snd tau)) as [| j]; [lra |]. simpl Statements.lg.
    pose proof (lg_at_least_1 (S j) ltac:(lia)). pose proof (times_div (g p t tau) (lg (S j)) ltac:(lra)). nra.
  Qed.

  Lemma misses_in_range t taus : Forall (sound p) taus -> In t (groups p) ->
    0 <= product (fun tau => 1 - chance r p t tau) taus <= 1.
  Proof.
    rewrite Forall_forall. intros H Ht. apply product_unit. intros tau Hg%H.
    apply (g_in_range p tau t) in Hg; [| exact Ht]. pose proof (chance_in_range t tau). lra.
  Qed.

  Lemma split_keeps_C s l e rest : picks s l e rest -> C p (split l e rest) = C p s.
  Proof.
    intros [X taus ? es d es' taus']. unfold C. simpl. rewrite !sum_app. simpl.
    change (d :: es') with ([d] ++ es'). rewrite !weight_app. ring.
  Qed.

  Lemma split_raises_P s l e rest : Forall (sound p) (hanging s) -> picks s l e rest ->
    P r p s <= P r p (split l e rest).
  Proof.
    intros H Hpick. destruct Hpick as [X taus l es e es' taus']. simpl in H.
    rewrite Forall_app, Forall_cons_iff in H. destruct H as (left & tau & right).
    apply sum_le. intros t Ht. unfold miss. simpl. destruct (meets X t); [lra |]. rewrite !product_app. simpl.
    pose proof (misses_in_range t _ left Ht) as [Hleft _]. pose proof (misses_in_range t _ right Ht) as [Hright _].
    pose proof (Rmult_le_pos _ _ Hleft Hright) as others.
    apply (g_in_range p _ t) in tau; [| exact Ht]. unfold g in tau. cbn [fst snd] in tau. rewrite units_middle in tau.
    pose proof (chance_splits t l [e] (es ++ es') tau) as inequality_1. cbv beta zeta in inequality_1.
    rewrite (chance_by_units t l (_ ++ _)), <- units_middle, <- chance_by_units in inequality_1.
    apply (Rmult_le_compat_l _ _ _ others) in inequality_1. lra.
  Qed.
End Split.
