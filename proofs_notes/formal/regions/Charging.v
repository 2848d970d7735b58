(** From one level to the whole tree: inequality (∗) of hst.md, with a potential that pays for
    each level's cut. *)

From Treeround Require Export hst.Building regions.Logs.
Open Scope Q_scope.

Section Charging.
  Context V d s split x (M : metric V d) (Hs : 1 < s) (promise : keeps_promise V d s split)
    (Hx : weights V x).

  (** A pair that a level cuts is at most s/(s − 1)·Δ apart in the tree. *)
  Lemma level_cost l U (sub : list vertex -> tree) : cluster V U ->
    (forall P, In P (parts d split U) -> len (sub P) = diameter d U / 2 /\ built d s P (sub P)) ->
    volume x (dist (Node l None (map sub (parts d split U)))) U <=
    sum (fun P => volume x (dist (sub P)) P) (parts d split U) +
      s / (s - 1) * (diameter d U * crossing x U (parts d split U)).
  Proof.
    intros HU Hsub. destruct (built_node V d s split Hs promise l U sub HU Hsub) as (Ht & Hvertices & Hhalf).
    destruct (parts_spec V d s split Hs promise U HU) as (Hperm & _). destruct HU as (Hdistinct & HV & _).
    set (Ps := parts d split U) in *. set (t := Node l None _) in *. rewrite <- Hvertices in Hdistinct.
    set (far := s / (s - 1) * diameter d U).
    assert (Hfar : forall u v, In u U -> In v U -> dist t u v <= far).
    { intros u v. rewrite <- Hvertices. intros Hu Hv. destruct (dist_between s t u v Ht) as (_ & ->).
      rewrite !(half_diameters_depth s d t), (diameter_perm d _ _ Hvertices) by easy.
      apply Qle_lteq. right. unfold far. field. lra. }
    set (slack := fun u v => x u v * (far - dist t u v)).
    assert (Hslack : forall P, pair_sum slack P == far * pair_sum x P - volume x (dist t) P).
    { intros P. enough (pair_sum slack P + volume x (dist t) P == far * pair_sum x P) by lra.
      unfold volume. rewrite <- pair_sum_plus, <- pair_sum_scale. apply pair_sum_eq. intros. unfold slack.
      ring. }
    assert (H : sum (pair_sum slack) Ps <= pair_sum slack U).
    { rewrite <- (pair_sum_perm _ _ _ Hperm). apply pair_sum_parts. intros u v. rewrite Hperm. intros Hu Hv.
      specialize (Hfar u v Hu Hv). apply Qmult_le_0_compat; [auto | lra]. }
    rewrite (sum_eq _ _ Ps (fun P _ => Hslack P)), sum_minus, sum_scale, Hslack in H.
    rewrite (sum_eq _ (volume x (dist t))); [unfold crossing, far in *; lra |].
    intros P HP. apply pair_sum_eq. intros u v. destruct (Hsub P HP) as (_ & _ & HPperm & _).
    rewrite <- HPperm at 1 2.
    intros Hu Hv. rewrite (dist_child t (sub P)); try easy. now apply in_map.
  Qed.

  Context (potential : list vertex -> R).
  Context (nonneg : forall U, cluster V U -> (0 <= potential U)%R).
  Context (pays : forall U, cluster V U -> 0 < diameter d U ->
             (Q2R (diameter d U * crossing x U (split U)) + real_sum potential (split U) <= potential U)%R).

  Lemma charging : (Q2R (volume x (dist (build d split V)) V) <= Q2R s / (Q2R s - 1) * potential V)%R.
  Proof.
    assert (Hfactor : Q2R (s / (s - 1)) = (Q2R s / (Q2R s - 1))%R)
      by (rewrite Q2R_div by lra; now autorewrite with real).
    rewrite <- Hfactor. assert (Hpositive : 0 <= s / (s - 1)) by (apply Qle_shift_div_l; lra). real Hpositive.
    assert (Hfree : forall U cost, cluster V U -> cost <= 0 ->
      (Q2R cost <= Q2R (s / (s - 1)) * potential U)%R).
    { intros U cost HU%nonneg H. real H. nra. }
    apply (grow_induction V d s split M Hs promise
             (fun U t => built d s U t /\ (Q2R (volume x (dist t) U) <= Q2R (s / (s - 1)) * potential U)%R)).
    - intros l v Hv. split; [apply built_leaf |]. apply Hfree.
      + repeat split; [repeat constructor; easy | now intros ? [<- | []] | easy].
      + unfold volume, pair_sum. rewrite !sum_one, dist_self. lra.
    - intros l U sub HU Hsub.
      assert (Hbuilt : forall P, In P (parts d split U) -> len (sub P) = diameter d U / 2 /\
        built d s P (sub P))
        by (intros P HP; split; now apply Hsub).
      split; [now apply (built_node V) |]. pose proof (level_cost l U sub HU Hbuilt) as Hlevel.
      pose proof (diameter_nonneg d U). unfold parts in *.
      destruct (Qle_spec (diameter d U) 0) as [Hzero | Hwide].
      + apply Hfree; [easy |].
        rewrite Hlevel, sum_map, sum_zero; [setoid_replace (diameter d U) with 0; lra |].
        intros v _. unfold volume, pair_sum. rewrite !sum_one, dist_self. ring.
      + pose proof (real_sum_le _ potential _ (split U) (fun P HP => proj2 (proj2 (proj2 (Hsub P HP)))))
          as Hparts.
        specialize (pays U HU Hwide). real Hlevel. rewrite Q2R_mult in pays. cbv beta in Hparts. nra.
  Qed.
End Charging.
