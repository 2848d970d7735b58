(** Contraction: giving length 0 to the short pairs and taking shortest paths leaves a metric close to d. *)

From Treeround Require Export hst.Metrics regions.Logs.
Open Scope Q_scope.

(** The length of the walk from u through the points [via] to v. *)
Fixpoint walk (f : vertex -> vertex -> Q) (u : vertex) (via : list vertex) (v : vertex) : Q :=
  match via with [] => f u v | w :: via => f u w + walk f w via v end.

Lemma walk_app f u a w b v : walk f u (a ++ w :: b) v == walk f u a w + walk f w b v.
Proof. revert u. induction a as [| c a IH]; intros u; simpl; rewrite ?IH; ring. Qed.

Lemma closure_below f W u v : closure f W u v <= f u v.
Proof. induction W; simpl; [lra | now rewrite Q.le_min_l]. Qed.

Lemma closure_is_walk f W u v : exists via, incl via W /\ walk f u via v <= closure f W u v.
Proof.
  revert u v. induction W as [| w W IH]; intros u v; [exists []; simpl; auto using incl_refl, Qle_refl |].
  cbn [closure].
  destruct (Q.min_spec (closure f W u v) (closure f W u w + closure f W w v)) as [(_ & E) | (_ & E)].
  - destruct (IH u v) as (via & ? & ?). exists via. rewrite E. auto with datatypes.
  - destruct (IH u w) as (a & ? & ?), (IH w v) as (b & ? & ?). exists (a ++ w :: b). rewrite E, walk_app.
    split; [auto with datatypes | lra].
Qed.

Section Closure.
  Context (U : list vertex) (f : vertex -> vertex -> Q) (Hf : weights U f).

  Lemma walk_nonneg u via v : In u U -> incl via U -> In v U -> 0 <= walk f u via v.
  Proof.
    revert u. induction via as [| w via IH]; intros u Hu; simpl; [auto |].
    intros (Hw & Hvia)%incl_cons_inv Hv.
    rewrite <- (IH w), <- (Hf u w); easy.
  Qed.

  Lemma closure_nonneg W u v : incl W U -> In u U -> In v U -> 0 <= closure f W u v.
  Proof.
    intros HW Hu Hv. destruct (closure_is_walk f W u v) as (via & Hvia & <-).
    eauto using walk_nonneg, incl_tran.
  Qed.

  Lemma closure_symmetric W u v : (forall u v, In u U -> In v U -> f u v == f v u) ->
    incl W U -> In u U -> In v U -> closure f W u v == closure f W v u.
  Proof.
    intros Hsym. revert u v. induction W as [| w W IH]; intros u v; simpl; [auto |].
    intros (Hw & HW)%incl_cons_inv Hu Hv.
    now rewrite (IH u v), (IH u w), (IH w v), Qplus_comm.
  Qed.

  Lemma closure_triangle W u a v : incl W U -> In u U -> In a W -> In v U ->
    closure f W u v <= closure f W u a + closure f W a v.
  Proof.
    revert u v. induction W as [| w W IH]; intros u v; [easy |]. intros (Hw & HW)%incl_cons_inv Hu Ha Hv.
    cbn [closure].
    set (g := closure f W) in *. pose proof (closure_nonneg W w w HW Hw Hw) as Hloop. fold g in Hloop.
    pose proof (Q.le_min_l (g u v) (g u w + g w v)). pose proof (Q.le_min_r (g u v) (g u w + g w v)).
    pose proof (Q.min_spec (g u a) (g u w + g w a)). pose proof (Q.min_spec (g a v) (g a w + g w v)).
    destruct Ha as [<- | Ha]; [lra |].
    pose proof (IH u v HW Hu Ha Hv). pose proof (IH u w HW Hu Ha Hw). pose proof (IH w v HW Hw Ha Hv).
    pose proof (IH w w HW Hw Ha Hw). lra.
  Qed.

  (** Leaving out the loops does not lengthen a walk. *)
  Lemma simple_walk u via v : In u U -> incl via U -> In v U ->
    exists path, NoDup (u :: path) /\ incl path U /\ walk f u path v <= walk f u via v.
  Proof.
    revert u. induction via as [| w via IH]; intros u Hu Hvia Hv.
    { exists []. repeat split; [now repeat constructor | easy | lra]. }
    apply incl_cons_inv in Hvia as (Hw & Hvia).
    destruct (IH w Hw Hvia Hv) as (path & Hsimple & Hpath & Hshort).
    assert (Hall : incl (w :: path) U) by auto with datatypes.
    assert (Hwalk : walk f u (w :: path) v <= walk f u (w :: via) v) by (simpl; lra).
    destruct (mem_spec u (w :: path)) as [(loop & rest & E)%in_split | Hnew].
    - rewrite E in *. exists rest. apply NoDup_app_iff in Hsimple.
      apply incl_app_inv in Hall as (Hloop & (_ & ?)%incl_cons_inv).
      repeat split; try easy. rewrite walk_app in Hwalk. pose proof (walk_nonneg u loop u Hu Hloop Hu). lra.
    - exists (w :: path). repeat split; try easy. now constructor.
  Qed.
End Closure.

Lemma metric_within V d U : metric V d -> NoDup U -> incl U V -> U <> [] -> metric U d.
Proof. intros [] ? ? ?. split; auto. Qed.

Section Contraction.
  Context {U d} (M : metric U d) (threshold : Q) (Hthreshold : 0 <= threshold).
  Let f := shortened d threshold.

  Let shortened_range u v : In u U -> In v U -> 0 <= f u v /\ f u v <= d u v <= f u v + threshold.
  Proof.
    intros Hu Hv. pose proof (metric_nonneg U d u v M Hu Hv). unfold f, shortened.
    destruct (Qle_spec (d u v) threshold); lra.
  Qed.

  Let Hf : weights U f.
  Proof. intros u v Hu Hv. now apply shortened_range. Qed.

  Lemma contracted_metric : metric U (closure f U).
  Proof.
    split; try apply M.
    - intros u Hu. apply Qle_antisym; [| apply (closure_nonneg U); auto using incl_refl].
      rewrite closure_below, <- (metric_zero U d M u Hu). now apply shortened_range.
    - intros u v. apply closure_symmetric; [| apply incl_refl]. intros a b Ha Hb.
      pose proof (metric_symmetric U d M a b Ha Hb). unfold f, shortened.
      destruct (Qle_spec (d a b) threshold), (Qle_spec (d b a) threshold); lra.
    - intros. apply (closure_triangle U); auto using incl_refl.
  Qed.

  (** A simple path has at most |U| edges, and each has lost at most the threshold. *)
  Lemma contracted_close u v : In u U -> In v U -> d u v <= closure f U u v + count U * threshold.
  Proof.
    intros Hu Hv. destruct (closure_is_walk f U u v) as (via & Hvia & <-).
    destruct (simple_walk U f Hf u via v Hu Hvia Hv) as (path & Hsimple & Hpath & <-).
    assert (Hfew : count (u :: path) <= count U) by (apply count_le, NoDup_incl_length; auto with datatypes).
    enough (d u v <= walk f u path v + count (u :: path) * threshold) by nra.
    clear Hsimple Hfew. revert u Hu.
    induction path as [| w path IH]; intros u Hu; rewrite count_cons; cbn [walk].
    - rewrite count_nil. pose proof (shortened_range u v Hu Hv). lra.
    - apply incl_cons_inv in Hpath as (Hw & Hpath).
      rewrite (metric_triangle U d M u w v), (IH Hpath w) by easy.
      pose proof (shortened_range u w Hu Hw). lra.
  Qed.
End Contraction.
