(** The combinatorics of a run, whatever DECIDE answers: it ends, and the chosen edges are a tree at the root. *)

From Treeround Require Export round.Flows.

Section Chosen.
  Variables (r : rules) (p : problem).

  (** The edges that hang from the root at this moment. *)
  Definition pending (s : state) : list edge := flat_map snd (hanging s).

  Lemma picks_pending s l e rest : picks s l e rest ->
    chosen rest = chosen s /\ exists a b, pending s = a ++ e :: b /\ pending rest = a ++ b.
  Proof.
    intros [X taus ? es ? es' taus']. split; [reflexivity |].
    exists (flat_map snd taus ++ es), (es' ++ flat_map snd taus'). unfold pending. simpl.
    rewrite !flat_map_app. simpl. now rewrite <- !app_assoc.
  Qed.

  (** No edge is used twice: under any weights w, what is chosen or still hangs is part of the input. *)
  Lemma conservation steps s : run r p steps s ->
    forall w, (list_sum (map w (chosen s)) + total w (pending s) <= total w (top p))%nat.
  Proof.
    induction 1 as [| steps s l e rest _ IH (HX & a & b & Hs & Hrest)%picks_pending]; intros w.
    - unfold pending. simpl. rewrite app_nil_r. apply total_with_flow.
    - specialize (IH w). rewrite Hs, total_app, total_cons, <- HX in IH.
      pose proof (total_with_flow r p w (below e)).
      unfold decide, pending in *. destruct includes; simpl; rewrite Hrest, !total_app; lia.
  Qed.

  (** Each step uses up an edge. *)
  Lemma steps_bounded steps s : run r p steps s -> (length steps + total (fun _ => 1) (pending s) < n p)%nat.
  Proof.
    replace (n p) with (S (total (fun _ => 1%nat) (top p)))
      by (unfold n, total; f_equal; induction (edges (top p)); simpl; auto).
    induction 1 as [| steps s l e rest _ IH (_ & a & b & Hs & Hrest)%picks_pending].
    - unfold pending. simpl. rewrite app_nil_r. apply le_n_S, total_with_flow.
    - rewrite Hs, total_app, total_cons in IH. pose proof (total_with_flow r p (fun _ => 1%nat) (below e)).
      unfold decide, pending in *. destruct includes; simpl; rewrite Hrest, !total_app; lia.
  Qed.

  Lemma progress s : finished s \/ exists l e rest, picks s l e rest.
  Proof.
    destruct s as [X taus]. destruct (flat_map snd taus) as [| e es] eqn:E.
    - left. intros [l [| e es]] H; [reflexivity |]. exfalso. apply (in_nil (a := e)).
      rewrite <- E. apply in_flat_map. exists (l, e :: es). simpl. auto.
    - right. assert (He : In e (flat_map snd taus)) by (rewrite E; now left).
      apply in_flat_map in He as ([l ds] & (? & ? & ->)%in_split & He). simpl in He.
      apply in_split in He as (? & ? & ->). do 3 eexists. constructor.
  Qed.

  Lemma round_exists : exists X, round r p X.
  Proof.
    enough (H : forall fuel steps s, run r p steps s -> (n p <= fuel + length steps)%nat -> exists X, round r p X)
      by (apply (H (n p) _ _ (run_start r p)); lia).
    induction fuel as [| fuel IH]; intros steps s Hrun Hfuel.
    - apply steps_bounded in Hrun. lia.
    - destruct (progress s) as [Hdone | (l & e & rest & Hpick)].
      + now exists (chosen s), steps, s.
      + apply (IH _ _ (run_step r p _ _ _ _ _ Hrun Hpick)). simpl length. lia.
  Qed.

  Definition attached (X : list edge) (e : edge) : Prop := In e (top p) \/ exists d, In d X /\ In e (below d).

  Lemma attached_incl X Y e : incl X Y -> attached X e -> attached Y e.
  Proof. intros H [? | (d & ? & ?)]; [left | right]; eauto. Qed.

  Lemma attached_in_input X e : incl X (edges (top p)) -> attached X e -> In e (edges (top p)).
  Proof. intros HX [H | (d & Hd%HX & H)]; [| apply (edges_closed _ d Hd)]; now apply in_edges. Qed.

  Lemma tree_in_input X : tree_at_root p X -> incl X (edges (top p)).
  Proof. induction 1; [easy |]. apply incl_cons; [now apply (attached_in_input X) | assumption]. Qed.

  Lemma with_flow_incl es : incl (with_flow r p es) es.
  Proof. unfold with_flow. destruct (zero_capacity r); [apply incl_filter | apply incl_refl]. Qed.

  Lemma pending_attached steps s : run r p steps s -> forall e, In e (pending s) -> attached (chosen s) e.
  Proof.
    induction 1 as [| steps s l e rest _ IH (HX & a & b & Hs & Hrest)%picks_pending]; intros d.
    - unfold pending. simpl. rewrite app_nil_r. left. now apply with_flow_incl.
    - assert (old : In d (pending rest) -> attached (chosen rest) d).
      { rewrite Hrest, HX. intros H. apply IH. rewrite Hs. rewrite in_app_iff in *. simpl. tauto. }
      unfold decide. destruct includes; [| exact old]. intros [H%with_flow_incl | H%old]%in_app_iff.
      + right. exists e. simpl. auto.
      + apply (attached_incl (chosen rest)); [apply incl_tl, incl_refl | exact H].
  Qed.

  (** Conservation, with the weight 1 on one vertex, shows that a pending edge has not been chosen. *)
  Lemma pending_is_new steps s l e rest : valid p -> run r p steps s -> picks s l e rest ->
    ~ In (lower e) (map lower (chosen s)).
  Proof.
    intros (_ & distinct & _) Hrun (_ & a & b & Hs & _)%picks_pending.
    set (w d := if N.eq_dec (lower d) (lower e) then 1%nat else O).
    assert (counts : forall X, list_sum (map w X) = count_occ N.eq_dec (map lower X) (lower e)).
    { induction X as [| d X IH]; simpl; [reflexivity |]. unfold w at 1. rewrite IH. now destruct N.eq_dec. }
    assert (w e = 1%nat) by (unfold w; now destruct N.eq_dec).
    pose proof (conservation _ _ Hrun w) as Hw. rewrite Hs, total_app, total_cons in Hw.
    unfold total at 4 in Hw. rewrite !counts in Hw.
    rewrite (NoDup_count_occ N.eq_dec) in distinct. specialize (distinct (lower e)).
    apply (count_occ_not_In N.eq_dec). unfold vertex in *. lia.
  Qed.

  Lemma chosen_is_tree steps s : valid p -> run r p steps s -> tree_at_root p (chosen s).
  Proof.
    intros Hp. induction 1 as [| steps s l e rest Hrun IH Hpick]; [constructor |].
    destruct (picks_pending _ _ _ _ Hpick) as (HX & a & b & Hs & _).
    unfold decide. destruct includes; simpl; rewrite HX; [| exact IH]. constructor.
    - exact IH.
    - now apply (pending_is_new steps s l e rest).
    - apply (pending_attached steps s Hrun). rewrite Hs. apply in_elt.
  Qed.

  (** Two trees at the root have a union that is one, and is no dearer than the two together. *)
  Lemma tree_union X Y : valid p -> tree_at_root p X -> tree_at_root p Y ->
    exists U, (forall e, In e U <-> In e X \/ In e Y) /\ tree_at_root p U /\ cost U <= cost X + cost Y.
  Proof.
    intros Hp HX HY. induction HX as [| e X HX (U & members & HU & cheap) _ Hattached].
    { exists Y. simpl. repeat split; tauto || lra. }
    assert (He : In e (edges (top p))) by (apply (attached_in_input X); [now apply tree_in_input | assumption]).
    pose proof (length_nonneg p e Hp He).
    destruct (in_dec N.eq_dec (lower e) (map lower U)) as [(d & same & Hd)%in_map_iff | new].
    - assert (d = e) as ->.
      { apply (tree_in_input U HU) in Hd. destruct Hp as (_ & distinct & _).
        apply in_split in He as (a & b & E). rewrite E, map_app in *. apply NoDup_remove_2 in distinct.
        apply in_elt_inv in Hd as [? | Hd]; [assumption |].
        contradict distinct. rewrite <- map_app, <- same. now apply in_map. }
      exists U. split; [| split; [exact HU | simpl; lra]].
      intros d. apply members in Hd. rewrite members. simpl. intuition (subst; tauto).
    - exists (e :: U). split; [| split; [| simpl; lra]].
      + intros d. simpl. rewrite members. tauto.
      + constructor; [assumption .. |]. apply (attached_incl X); [| assumption]. intros d ?. apply members. auto.
  Qed.
End Chosen.
