(** Multiples of 1/n: a group loses less than 1/n at each of at most n members, so a whole unit is left. *)

From Coq Require Import Qround.
From Treeround Require Export group_steiner.Carrying.

Definition amount (t : group) (v : vertex) : Q := match t v with Some a => inject_Z (Z.of_N a) | None => 0 end.

Lemma units_as_sum t es : inject_Z (Z.of_nat (units t es)) == sum (amount t) (lower_ends es).
Proof.
  unfold units, lower_ends. induction (edges es) as [| e l IH]; [reflexivity |]. cbn [map list_sum fold_right].
  rewrite sum_cons, <- IH, Nat2Z.inj_add, inject_Z_plus. unfold absorbed, amount.
  destruct (t (lower e)); now rewrite ?N_nat_Z.
Qed.

Section Keep.
  Variable wanted : vertex -> Z.
  Hypothesis nonneg : forall v, (0 <= wanted v)%Z.

  Lemma keep_others vs u : ~ In u vs -> forall missing, keep missing wanted vs u = None.
  Proof.
    induction vs as [| v vs IH]; cbn; [easy |]. intros H missing. destruct (N.eqb_spec u v); intuition congruence.
  Qed.

  Lemma keep_at_most vs u : forall missing, amount (keep missing wanted vs) u <= inject_Z (wanted u).
  Proof.
    pose proof (nonneg u). unfold amount. induction vs as [| v vs IH]; intros missing; cbn [keep].
    - now rewrite <- (Zle_Qle 0).
    - destruct (N.eqb_spec u v) as [<- | _]; [rewrite <- Zle_Qle; lia | apply IH].
  Qed.

  Lemma keep_total vs : NoDup vs -> forall missing, (0 <= missing)%Z ->
    inject_Z missing <= sum (fun v => inject_Z (wanted v)) vs ->
      sum (amount (keep missing wanted vs)) vs == inject_Z missing.
  Proof.
    induction 1 as [| v vs new _ IH]; intros missing Hm enough.
    { rewrite Zle_Qle in Hm. now apply Qle_antisym. }
    pose proof (nonneg v). rewrite sum_cons in *. set (kept := Z.min missing (wanted v)).
    rewrite (sum_eq _ (amount (keep (missing - kept) wanted vs))), IH.
    - unfold amount. cbn [keep]. rewrite N.eqb_refl, <- inject_Z_plus. apply inject_Z_injective. lia.
    - lia.
    - unfold kept. apply Z.min_case.
      + rewrite Z.sub_diag. apply sum_nonneg. intros u _. now rewrite <- (Zle_Qle 0).
      + unfold Z.sub. rewrite inject_Z_plus, inject_Z_opp. lra.
    - intros u Hu. unfold amount. cbn [keep]. now destruct (N.eqb_spec u v) as [-> | _].
  Qed.
End Keep.

Lemma Q2R_sum {A} (f : A -> Q) l : Q2R (sum f l) = round.Statements.sum (fun a => Q2R (f a)) l.
Proof.
  induction l as [| a l IH]; [apply RMicromega.Q2R_0 |]. now rewrite (Qeq_eqR _ _ (sum_cons f a l)), Q2R_plus, IH.
Qed.

Lemma Q2R_nat j : Q2R (inject_Z (Z.of_nat j)) = INR j.
Proof. rewrite INR_IZR_INZ. unfold Q2R. cbn. lra. Qed.

Section Rounding.
  Variables (V : list vertex) (d cap : vertex -> vertex -> Q) (root : vertex) (fs : list flow) (t : tree).
  Hypotheses (M : metric V d) (F : forall f, In f fs -> feasible V root cap f) (spans : spanning V d root t).
  Let es := top_of t.
  Let p := rounded V es fs.
  Let wanted f v := Qfloor (2 * count V * carried V es f v).
  Let group_of f := keep (Z.of_nat (length V)) (wanted f) (members f).

  Lemma same_n : n p = length V.
  Proof. rewrite <- (all_points d V root t spans). unfold n, lower_ends. cbn [length]. now rewrite map_length. Qed.

  Lemma some_points : 1 <= count V.
  Proof. apply (count_pos root). rewrite <- (all_points d V root t spans). now left. Qed.

  Lemma wanted_nonneg f v : In f fs -> (0 <= wanted f v)%Z.
  Proof.
    intros Hf. apply (Qfloor_resp_le 0). pose proof some_points.
    pose proof (carried_nonneg V cap root f (F f Hf) es v). nra.
  Qed.

  Lemma whole_unit f : In f fs -> units (group_of f) es = length V.
  Proof.
    intros Hf. pose proof (F f Hf) as Ff. apply Nat2Z.inj, inject_Z_injective. rewrite units_as_sum.
    rewrite <- (keep_total (wanted f) (fun v => wanted_nonneg f v Hf) (members f)); [| apply Ff | lia |].
    - rewrite <- (sum_restrict _ (members f) (lower_ends es));
        [| apply Ff | now apply (ends_distinct d V root) | intros v Hv; now apply (ends_are d V root), Ff].
      apply sum_eq. intros v _. destruct (mem_spec v (members f)); [reflexivity |].
      unfold amount, group_of. now rewrite keep_others.
    - transitivity (sum (fun v => 2 * count V * carried V es f v - 1) (members f)).
      + rewrite sum_minus, sum_scale, sum_const, (carried_unit V cap root f Ff). fold (count V).
        enough (count (members f) <= count V) by lra. apply count_le, NoDup_incl_length; [| intros v]; apply Ff.
      + apply sum_le. intros v _. pose proof (Qlt_floor (2 * count V * carried V es f v)) as H.
        rewrite inject_Z_plus in H. change (inject_Z 1) with 1 in H. unfold wanted. lra.
  Qed.

  Lemma rounded_valid : fs <> [] -> valid p.
  Proof.
    intros some. split; [now intros ?%map_eq_nil |]. split; [now apply (ends_distinct d V root t) |].
    split; [now apply (lengths_nonneg d V root t) |]. intros ? (f & <- & Hf)%in_map_iff. rewrite same_n.
    now apply whole_unit.
  Qed.

  Lemma capacity_doubled e :
    inject_Z (Z.of_nat (most_units p e)) <=
      2 * count V * fold_right Qmax 0 (map (fun f => sum (carried V es f) (lower_ends [e])) fs).
  Proof.
    assert (each : forall f, In f fs ->
      inject_Z (Z.of_nat (units (group_of f) [e])) <= 2 * count V * sum (carried V es f) (lower_ends [e])).
    { intros f Hf. rewrite units_as_sum, <- sum_scale. apply sum_le. intros v _.
      eapply Qle_trans; [apply keep_at_most; intros; now apply wanted_nonneg | apply Qfloor_le]. }
    pose proof some_points as Hn.
    change (most_units p e) with (list_max (map (fun t => units t [e]) (map group_of fs))).
    clear -each Hn. induction fs as [| f rest IH]; cbn [map list_max fold_right]; [change (inject_Z _) with 0; lra |].
    apply Nat.max_case; [rewrite each by now left | rewrite IH by auto with datatypes]; apply Qmult_le_l;
      (lra || apply Q.le_max_l || apply Q.le_max_r).
  Qed.

  Lemma cost_doubled : (z_star p <= 2 * Q2R (tree_lp V es fs))%R.
  Proof.
    unfold tree_lp. rewrite Q2R_sum. set (total := round.Statements.sum _ _).
    replace (2 * total)%R with (1 * total + 1 * total)%R by lra. unfold total. rewrite sum_linear.
    apply round.Sums.sum_le. intros e He%(lengths_nonneg d V root t M spans)%Qle_Rle. rewrite RMicromega.Q2R_0 in He.
    pose proof (Qle_Rle _ _ (capacity_doubled e)) as H. unfold count in H. rewrite !Q2R_mult, !Q2R_nat, <- same_n in *.
    replace (Q2R 2) with 2%R in H by (unfold Q2R; cbn; lra).
    pose proof (n_positive p) as Hn. pose proof (times_div (INR (most_units p e)) _ Hn) as E. fold (x p e) in E.
    set (m := Q2R (fold_right _ _ _)) in *. assert (x p e <= 2 * m)%R by nra. nra.
  Qed.
End Rounding.
