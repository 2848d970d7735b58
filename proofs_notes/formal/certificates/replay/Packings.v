(** The conditions on cut packings as a test, for the examples and for comparison with the Python checker. *)

From Treeround Require Export certificates.replay.Median.

Definition arcs_on (E : list edge) : list arc := flat_map (fun e => [Arc e (fst e) (snd e); Arc e (snd e) (fst e)]) E.

Lemma arcs_on_complete E test a : forallb test (arcs_on E) = true -> arc_of E a -> test a = true.
Proof.
  rewrite forallb_forall. intros H [He ends]. apply H, in_flat_map. exists (along a). split; [exact He |].
  destruct a as [e u v]. simpl in *. destruct ends as [-> | ->]; auto.
Qed.

(** Holds of every vertex that r can reach. The search is not verified; that its result is closed is checked. *)
Definition may_reach (E : list edge) (r : vertex) : vertex -> bool :=
  let grow seen :=
    fold_right (fun a seen => if mem (tail a) seen && negb (mem (head a) seen) then head a :: seen else seen)
               seen (arcs_on E) in
  let seen := Nat.iter (length E) grow [r] in
  if mem r seen && forallb (fun a => implb (mem (tail a) seen) (mem (head a) seen)) (arcs_on E)
  then fun v => mem v seen else fun _ => true.

Lemma may_reach_sound E r arcs v : walk E r arcs v -> may_reach E r v = true.
Proof.
  unfold may_reach. set (seen := Nat.iter _ _ _). destruct (mem r seen && _) eqn:H; [| reflexivity].
  apply andb_prop in H as [start step].
  induction 1 as [| a arcs _ IH Ha%(arcs_on_complete _ _ _ step)]; [exact start |].
  now rewrite IH in Ha.
Qed.

Definition packing_passes (G : steiner) (p : packing) : bool :=
  let reached := may_reach (edges G) (centre p) in
  forallb (fun e => Qle_bool (load p e) (cost G e)) (edges G) &&
  forallb (fun '(side, weight) => Qle_bool 0 weight && negb (mem (centre p) side) &&
                                  existsb (forallb (fun v => implb (reached v) (mem v side))) (groups G)) (cuts p).

Definition roots_pass (G : steiner) (roots : list vertex) : bool :=
  match root G with
  | Some r => mem r roots
  | None => let could_be_root v := forallb (existsb (may_reach (edges G) v)) (groups G) in
            existsb (forallb (fun v => implb (could_be_root v) (mem v roots))) (groups G)
  end.

Lemma packing_passes_sound G p : packing_passes G p = true -> packs G p.
Proof.
  intros [loads sides]%andb_prop. rewrite forallb_forall in loads, sides. split.
  - now intros e ?%loads%Qle_bool_iff.
  - intros side weight [[?%Qle_bool_iff ?%not_mem]%andb_prop (group & ? & inside)%existsb_exists]%sides%andb_prop.
    do 2 (split; [assumption |]). exists group. split; [assumption |]. rewrite forallb_forall in inside.
    intros v arcs Hv%inside W%may_reach_sound. rewrite W in Hv. now apply mem_In.
Qed.

Lemma roots_pass_sound G roots : roots_pass G roots = true -> roots_covered G roots.
Proof.
  unfold roots_pass, roots_covered. destruct (root G); [apply mem_In |].
  intros (group & ? & covered)%existsb_exists. exists group. split; [assumption |]. rewrite forallb_forall in covered.
  intros v Hv%covered all. apply mem_In. rewrite implb_true_iff in Hv. apply Hv, forallb_forall.
  intros other (u & arcs & ? & ?%may_reach_sound)%all. apply existsb_exists. eauto.
Qed.
