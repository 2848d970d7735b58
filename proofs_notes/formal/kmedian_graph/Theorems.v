(** Sections 2 and 4 put together. *)

From Treeround Require Import hst.Theorems regions.Theorems seymour.Theorems kmedian.Theorems.
From Treeround Require Import kmedian_graph.Statements kmedian.Cost regions.Logs.
Open Scope Q_scope.

Lemma filter_perm {A} (p : A -> bool) l l' : Permutation l l' -> Permutation (filter p l) (filter p l').
Proof. induction 1; simpl; repeat destruct (p _); eauto using Permutation. Qed.

Lemma feasible_perm V V' site demand k x y :
  Permutation V' V -> feasible V site demand k x y -> feasible V' site demand k x y.
Proof.
  intros P ([Hk Hdemand Hy Hsites Htotal] & [Hx Hopen Hone]). unfold sites in Hk. rewrite sort_perm in Hk.
  assert (Hin : incl V' V) by (intros v; now rewrite P). split; split; unfold weights; auto.
  - unfold sites. now rewrite sort_perm, (filter_perm site _ _ P).
  - now rewrite (sum_perm _ _ _ P).
  - intros. rewrite (sum_perm _ _ _ P). auto.
Qed.

Lemma traffic_weights V site demand k x y : feasible V site demand k x y -> weights V (traffic demand x).
Proof. intros (O & F) u v Hu Hv. apply Qmult_le_0_compat; [now apply O | now apply F]. Qed.

Theorem twice_the_stretch : Twice_the_stretch.
Proof.
  intros V d site demand k x y split alpha M F promise Hstretch. unfold solve.
  destruct (definition_1 V d 2 split M eq_refl promise) as (Ht & P).
  destruct (theorem_2_2_properties V d 2 split M eq_refl promise) as (_ & Hsubtrees).
  set (t := build d split V) in *. destruct (Hsubtrees t (subtree_self t)) as (Hdominates & _).
  destruct (feasible_perm V _ _ _ _ _ _ P F) as (O & Fx).
  assert (A : admissible site demand y k t) by (split; [easy | split; [rewrite P; apply M | easy]]).
  destruct (lemma_4_3 _ _ _ _ _ _ A Fx) as ((Hdistinct & Hlength & Hsites) & Hcost).
  set (C := centers _ _ _ _ _) in *.
  split; [repeat split; try easy; intros c; rewrite <- (filter_perm site _ _ P); apply Hsites |].
  (* The tree dominates the metric, so the centres cost no more in the metric. *)
  assert (Hdown : cost demand V d C <= cost demand (vertices t) (dist t) C).
  { unfold cost. rewrite <- (sum_perm _ _ _ P). apply sum_le. intros u Hu.
    pose proof (demand_nonneg _ _ _ _ _ O u Hu).
    enough (nearest d C u <= nearest (dist t) C u) by (unfold nearest in *; nra).
    unfold nearest at 2. pose proof (least_spec (dist t u) C) as Hleast.
    destruct least as [c |]; [| now rewrite Hleast].
    destruct Hleast as (Hc & _). rewrite (nearest_le d C u c Hc). apply Hsites, filter_In in Hc.
    now apply Hdominates. }
  rewrite Hcost in Hdown. unfold lp_cost, volume in Hdown. rewrite (pair_sum_perm _ _ _ P) in Hdown.
  real Hdown.
  unfold stretch_at_most, lp_cost, volume in *. lra.
Qed.

Theorem with_seymour : With_seymour.
Proof.
  intros V d site demand k x y M F.
  destruct (theorem_2_3 V d _ 2 M (traffic_weights _ _ _ _ _ _ F) eq_refl) as (promise & H).
  rewrite Q2R_2 in H. now apply twice_the_stretch.
Qed.

Theorem with_region_growing : With_region_growing.
Proof.
  intros V d site demand k x y M F.
  destruct (theorem_2_2 V d _ 2 M (traffic_weights _ _ _ _ _ _ F) eq_refl) as (promise & H).
  set (q := Nat.log2_up _).
  replace (64 * _ * _)%R with (2 * (8 * Q2R 2 ^ 2 / (Q2R 2 - 1) * ln (Q2R (count V) + 1) * INR q))%R
    by (rewrite Q2R_2; field).
  apply twice_the_stretch; try easy. apply H.
  assert (Hq : (4 * length V <= 2 ^ q)%nat)
    by (apply Nat.log2_up_le_pow2; [destruct M, V; [easy | simpl; lia] | easy]).
  apply Nat2Z.inj_le in Hq. rewrite Nat2Z.inj_pow, Nat2Z.inj_mul, Zle_Qle, Zpower_Qpower in Hq by lia.
  exact Hq.
Qed.

Theorem lp_is_a_relaxation : Lp_is_a_relaxation.
Proof.
  intros V d site demand k C HV Hdemand Hk (Hdistinct & Hlength & Hsites).
  assert (HC : incl C V) by now intros c (? & _)%Hsites%filter_In.
  set (served := fun u => listed (least (d u) C)).
  assert (Hserved : forall u, exists c, least (d u) C = Some c /\ In c C).
  { intros u. pose proof (least_spec (d u) C) as H.
    destruct least as [c |]; [now exists c | subst; simpl in Hk; lia]. }
  assert (Hsum : forall c f, In c C -> sum (fun v => if mem v [c] then f v else 0) V == f c).
  { intros c f Hc. rewrite sum_restrict, sum_one; auto using NoDup_cons, NoDup_nil with datatypes; [easy |].
    intros ? [<- | []]. auto. }
  exists (fun u v => if mem v (served u) then 1 else 0), (fun v => if mem v C then 1 else 0). unfold served.
  repeat split; try easy.
  - unfold sites. rewrite sort_perm, <- Hlength. now apply NoDup_incl_length.
  - intros v _. now destruct mem.
  - intros v _ Hsite. destruct (mem_spec v C) as [(_ & ?)%Hsites%filter_In |]; [congruence | easy].
  - rewrite sum_restrict, sum_const, <- Hlength by easy. apply Qmult_1_l.
  - intros u v _ _. now destruct mem.
  - intros u v _ _. destruct (Hserved u) as (c & -> & Hc). cbn [listed].
    destruct (mem_spec v [c]) as [[<- | []] |]; [now rewrite mem_true | now destruct mem].
  - intros u _ _. destruct (Hserved u) as (c & -> & Hc). now apply (Hsum c (fun _ => 1)).
  - apply sum_eq. intros u _. unfold traffic. destruct (Hserved u) as (c & -> & Hc).
    rewrite <- (Hsum c (fun v => demand u * d u v) Hc). apply sum_eq. intros v _. cbn [listed].
    destruct mem; ring.
Qed.
