(** ROUND's edges, read as pairs of the metric. *)

From Treeround Require Export group_steiner.Rounding.

Section Answer.
  Variables (V : list vertex) (d : vertex -> vertex -> Q) (root : vertex) (fs : list flow) (t : tree).
  Hypotheses (M : metric V d) (spans : spanning V d root t).
  Let p := rounded V (top_of t) fs.

  Lemma as_pairs X : tree_at_root p X ->
    exists T, steiner_tree V root T /\ map snd T = map lower X /\ Q2R (tree_cost d T) = cost X.
  Proof.
    unfold tree_cost.
    induction 1 as [| e X HX (T & HT & ends & same) new attached].
    { exists []. split; [constructor | split; [reflexivity | apply RMicromega.Q2R_0]]. }
    pose proof (tree_in_input p X HX) as inside.
    pose proof (in_map lower _ _ (attached_in_input p X e inside attached)) as
      [known other]%(ends_are d V root t M spans).
    assert (exists u, In u (root :: map lower X) /\ length_of e == d u (lower e)) as (u & Hu & E).
    { pose proof (length_of_children d t (proj1 (proj2 spans))) as lengths. rewrite edges_one, as_edge_below in lengths.
      destruct attached as [He | (above & Habove & He)].
      - exists root. split; [now left |]. rewrite <- (root_is_lower d V root t spans).
        apply lengths; [now left | now rewrite as_edge_below].
      - exists (lower above). split; [right; now apply in_map |]. apply lengths; [right; now apply inside | exact He]. }
    exists ((u, lower e) :: T). split; [| split].
    - constructor; rewrite ?ends; try assumption. intros [? | ?]; congruence || contradiction.
    - cbn. now f_equal.
    - rewrite (Qeq_eqR _ _ (sum_cons _ _ _)), Q2R_plus, same. cbn [fst snd]. now rewrite <- (Qeq_eqR _ _ E).
  Qed.

  Lemma solves_answers Xs bound : solves p Xs bound -> answers V d root fs Xs bound.
  Proof.
    intros (X & union & (T & HT & ends & same)%as_pairs & all & cheap). exists T. unfold reaches. rewrite ends, same.
    split; [exact HT | split; [| split; [| lra]]].
    - intros v. rewrite !in_map_iff. now setoid_rewrite union.
    - intros f Hf. pose proof (all _ (in_map _ _ _ Hf)) as (e & He & member)%existsb_exists.
      exists (lower e). split; [| now apply in_map].
      destruct (mem_spec (lower e) (members f)); [assumption |]. unfold holds in member.
      now rewrite keep_others in member.
  Qed.
End Answer.
