(** The conditions on a Steiner search as a test of its steps, for the examples and for comparison with the
    Python checker. Bellman–Ford proposes the distances, and their triangle inequalities are checked. *)

From Treeround Require Export certificates.replay.Packings.

Inductive steiner_step :=
| Vertex (v : vertex)
| Close (need : nat)
| Narrow (roots : nat) (ps : list (nat * (vertex -> Q))).

(** Distances from some starts along (from, length, to), cut off at [far]. *)
Definition distances (far : Q) (starts : list (vertex * Q)) (links : list (vertex * Q * vertex)) : vertex -> Q :=
  let lower table v d := if Qle_bool (look_up far table v) d then table else (v, Qred d) :: table in
  let sweep table := fold_left (fun table '(u, len, v) => lower table v (look_up far table u + len)) links table in
  look_up far (Nat.iter (length links) sweep (fold_left (fun table '(v, d) => lower table v d) starts [])).

Section Narrowing.
  Variables (G : steiner) (most : Q) (roots : list vertex) (ps : list potential) (c : case).

  Section Labels.
    Variables before after : vertex -> Q.

    Definition labels_pass : bool :=
      forallb (fun r => Qle_bool (before r) (base ps r)) roots &&
      forallb (fun v => Qle_bool (after v) 0) (concat (needs c)) &&
      forallb (fun a => let s := slack G ps a in
                        Qle_bool 0 s && Qle_bool (before (head a)) (before (tail a) + s)
                                     && Qle_bool (after (tail a)) (s + after (head a))) (arcs_on (usable c)).

    Definition arc_kept a := Qle_bool (before (tail a) + slack G ps a + after (head a)) most.
    Definition kept : case :=
      Case (filter (fun e => existsb arc_kept (arcs_on [e])) (usable c))
           (map (filter (fun v => Qle_bool (before v) most)) (needs c)).

    Lemma kept_narrows : incl (roots :: map goal ps) (needs c) -> labels_pass = true -> narrows G most roots ps c kept.
    Proof.
      intros named [[starts ends]%andb_prop links]%andb_prop. rewrite forallb_forall in starts, ends.
      assert (arcs : forall a, arc_of (usable c) a ->
        0 <= slack G ps a /\ before (head a) <= before (tail a) + slack G ps a
        /\ after (tail a) <= slack G ps a + after (head a)).
      { intros a Ha%(arcs_on_complete _ _ _ links). rewrite !andb_true_iff, !Qle_bool_iff in Ha. tauto. }
      split; [exact named | split; [apply arcs |]].
      assert (along_walk : forall r path v, In r roots -> walk (usable c) r path v ->
                before v <= base ps r + sum (slack G ps) path /\
                (base ps r + sum (slack G ps) path + after v <= most -> incl (map along path) (usable kept))).
      { intros r path v Hr%starts%Qle_bool_iff.
        induction 1 as [| a path _ [reached IH] Ha]; [split; [simpl; lra | easy] |].
        pose proof (arcs a Ha). cbn [sum fold_right map]. fold (sum (slack G ps)). split; [lra |]. intros cheap.
        apply incl_cons; [| apply IH; lra]. apply filter_In. split; [apply Ha |].
        assert (K : arc_kept a = true) by (apply Qle_bool_iff; lra).
        destruct a as [e u w], Ha as [_ [E | E]]; simpl in E; subst e; simpl; rewrite K; auto using orb_true_r. }
      cbn [kept needs]. revert ends. induction (needs c) as [| need rest IH] at 1 2 3; intros ends; constructor.
      - intros v path Hv (r & Hr & W & cheap). destruct (along_walk r path v Hr W) as [reached edges_kept].
        assert (after v <= 0) by (apply Qle_bool_iff, ends, in_or_app; auto).
        split; [apply filter_In; split; [exact Hv | apply Qle_bool_iff] | apply edges_kept]; lra.
      - apply IH. intros v ?. apply ends, in_or_app. auto.
    Qed.
  End Labels.

  Definition narrowed : option case :=
    let links := map (fun a => (tail a, Qred (slack G ps a), head a)) (arcs_on (usable c)) in
    let before := distances (most + 1) (map (fun r => (r, base ps r)) roots) links in
    let after := distances (Qmax 0 (most + 1 - least (base ps) roots)) (map (fun v => (v, 0)) (concat (needs c)))
                           (map (fun '(u, len, v) => (v, len, u)) links) in
    if labels_pass before after then Some (kept before after) else None.
End Narrowing.

Fixpoint steiner_replay G most (steps : list steiner_step) (stack : list case) : bool :=
  match steps, stack with
  | [], [] => true
  | Vertex v :: steps, c :: stack => steiner_replay G most steps (with_vertex v c :: without_vertex v c :: stack)
  | Close i :: steps, c :: stack =>
    match nth_error (needs c) i with Some [] => steiner_replay G most steps stack | _ => false end
  | Narrow i ps :: steps, c :: stack =>
    let need j := nth j (needs c) [] in
    forallb (fun j => j <? length (needs c))%nat (i :: map fst ps) &&
    match (if existsb (fun vs : list vertex => if vs then true else false) (needs c)
           then Some (Case [] (map (fun _ => []) (needs c)))
           else narrowed G most (need i) (map (fun '(j, h) => Potential (need j) h) ps) c) with
    | Some c' => steiner_replay G most steps (c' :: stack)
    | None => false
    end
  | _, _ => false
  end.

Lemma steiner_replay_sound G most steps : forall stack, steiner_replay G most steps stack = true -> closed G most stack.
Proof.
  induction steps as [| [v | i | i ps] steps IH]; intros [| c stack]; cbn [steiner_replay]; try easy.
  - constructor.
  - intros H%IH. now apply (branch_on_vertex G most v).
  - destruct nth_error as [[|] |] eqn:E; try easy. intros H%IH.
    apply close_case; [now apply nth_error_In in E | exact H].
  - intros [named H]%andb_prop. rewrite forallb_forall in named. destruct existsb eqn:E.
    + apply existsb_exists in E as ([|] & ? & ?); [| easy]. eapply (narrow G most [] []); [now left | exact (IH _ H)].
    + unfold narrowed in H. destruct labels_pass eqn:labels; [| easy].
      eapply narrow; [right; apply kept_narrows; [| exact labels] | exact (IH _ H)]. rewrite map_map.
      intros ? [<- | ([j h] & <- & Hj%(in_map fst))%in_map_iff]; apply nth_In, Nat.ltb_lt, named; simpl; auto.
Qed.
