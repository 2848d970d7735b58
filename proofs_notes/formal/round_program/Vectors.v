(** What the program's branches and trees carry is what ../round defines: flows, capacities, C̃ and P̃. *)

From Treeround Require Export round.Chosen round_program.Arithmetic.

Lemma zip_map {A B} (op : B -> B -> B) (f h : A -> B) l : zip op (map f l) (map h l) = map (fun a => op (f a) (h a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma zip_times u v : map Q2R (zip times u v) = zip Rmult (map Q2R u) (map Q2R v).
Proof. revert v. induction u as [| a u IH]; intros [| b v]; simpl; now rewrite ?Q2R_times, ?IH. Qed.

Lemma sum_map {A B} (f : B -> R) (h : A -> B) l : sum f (map h l) = sum (fun a => f (h a)) l.
Proof. induction l; simpl; congruence. Qed.

Section Vectors.
  Variable p : problem.
  Let r := repaired harmonic.
  Let ts := groups p.
  Definition twig_of := annotate ts (size_of p).
  Definition divisor := look_up (snd (harmonic_table (n p))).

  Lemma twig_edge e : edge_of (twig_of e) = e.
  Proof. now destruct e. Qed.

  Lemma twig_below e : twigs_below (twig_of e) = map twig_of (below e).
  Proof. now destruct e. Qed.

  Definition unit_vector (es : list edge) := map (fun t => Z.of_nat (units t es)) ts.

  Lemma flows_of_twigs es :
    (forall e, In e es -> flows (twig_of e) = unit_vector [e]) -> flows_of ts (map twig_of es) = unit_vector es.
  Proof.
    induction es as [| e es IH]; intros H; [reflexivity |]. simpl. rewrite H, IH by (simpl in *; auto).
    unfold unit_vector. rewrite zip_map. apply map_ext. intros t. now rewrite <- Nat2Z.inj_add, <- units_app.
  Qed.

  Lemma twig_flows e : flows (twig_of e) = unit_vector [e].
  Proof.
    induction e as [[v len es] IH%flows_of_twigs] using edge_induction. simpl in *. rewrite IH.
    unfold unit_vector. rewrite zip_map. apply map_ext. intros t. rewrite units_one.
    unfold absorbed. simpl. destruct (t v); lia.
  Qed.

  Lemma forest_flows es : flows_of ts (map twig_of es) = unit_vector es.
  Proof. apply flows_of_twigs. intros. apply twig_flows. Qed.

  Lemma twig_most e : most (twig_of e) = Z.of_nat (most_units p e).
  Proof.
    replace (most (twig_of e)) with (fold_right Z.max 0%Z (flows (twig_of e))) by now destruct e.
    rewrite twig_flows. unfold unit_vector, most_units, ts.
    induction (groups p) as [| t ? IH]; simpl; [| rewrite IH]; lia.
  Qed.

  Lemma twig_capacity e : Q2R (most (twig_of e) # size_of p) = x p e.
  Proof. rewrite twig_most. apply Q2R_ratio. Qed.

  Lemma weight_of_twigs es : (forall e, In e es -> Q2R (twig_weight (twig_of e)) = weight p [e]) ->
    Q2R (add_up twig_weight (map twig_of es)) = weight p es.
  Proof.
    intros H. rewrite Q2R_add_up, sum_map, (sum_eq _ _ _ H). clear H.
    induction es as [| e es IH]; [reflexivity |]. cbn [sum fold_right]. symmetry.
    rewrite (weight_app p [e] es : weight p (e :: es) = _). now rewrite <- IH.
  Qed.

  Lemma forest_weight es : Q2R (add_up twig_weight (map twig_of es)) = weight p es.
  Proof.
    apply weight_of_twigs. intros e _. induction e as [e IH%weight_of_twigs] using edge_induction.
    rewrite weight_one, <- IH, <- twig_capacity, <- Q2R_mult, <- Q2R_plus, <- (Q2R_red (_ + _)). now destruct e.
  Qed.

  Lemma live_twigs es : live (map twig_of es) = map twig_of (with_flow r p es).
  Proof.
    unfold with_flow. simpl. induction es as [| e es IH]; [reflexivity |]. simpl. rewrite IH, twig_most.
    now destruct (most_units p e).
  Qed.

  (** A state with rational factors has two images: the program's, and the definition's. *)
  Definition built (tau : Q * list edge) := hang ts (size_of p) divisor (fst tau) (map twig_of (snd tau)).
  Definition real (tau : Q * list edge) := (Q2R (fst tau), snd tau).
  Definition machine_of X taus := Machine X (map built taus).
  Definition state_of X taus := State X (map real taus).

  Lemma cost_correct X taus : Q2R (cost_of (machine_of X taus)) = C p (state_of X taus).
  Proof.
    unfold cost_of, C. cbn [machine_of state_of taken trees chosen hanging].
    rewrite Q2R_plus, !Q2R_add_up, !sum_map. f_equal. apply sum_eq. intros tau _.
    cbn [built hang tree_cost]. now rewrite Q2R_mult, forest_weight.
  Qed.

  Lemma tree_misses_correct tau : map Q2R (tree_misses (built tau)) = map (fun t => 1 - chance r p t (real tau)) ts.
  Proof.
    cbn [built hang tree_misses]. rewrite forest_flows. unfold unit_vector. rewrite !map_map. apply map_ext. intros t.
    unfold chance, g. cbn [real fst snd]. destruct (units t (snd tau)) as [| j]; [unfold Q2R; simpl; lra |].
    change (miss_one _ _ _ _) with (Qred (1 - fst tau * (Z.of_nat (S j) # size_of p) / divisor (Pos.of_succ_nat j))).
    autorewrite with reals. unfold divisor, size_of. rewrite look_up_correct, SuccNat2Pos.id_succ, Q2R_ratio.
    fold (n p). cbn [lg r repaired]. lra.
  Qed.

  Lemma misses_correct X taus : map Q2R (misses_of ts (machine_of X taus)) = map (miss r p (state_of X taus)) ts.
  Proof.
    induction taus as [| tau taus IH].
    { unfold misses_of, miss. simpl. rewrite map_map. apply map_ext. intros t. destruct meets; unfold Q2R; simpl; lra. }
    change (misses_of ts (machine_of X (tau :: taus))) with
      (if map twig_of (snd tau) then misses_of ts (machine_of X taus)
       else zip times (misses_of ts (machine_of X taus)) (tree_misses (built tau))).
    destruct (map twig_of (snd tau)) eqn:E.
    - apply map_eq_nil in E. rewrite IH. apply map_ext. intros t. unfold miss. simpl.
      unfold chance at 2. simpl. rewrite E. simpl. destruct meets; lra.
    - rewrite zip_times, IH, tree_misses_correct, zip_map. apply map_ext. intros u. unfold miss. simpl.
      destruct meets; lra.
  Qed.

  Lemma profit_correct X taus : profit (misses_of ts (machine_of X taus)) = P r p (state_of X taus).
  Proof. unfold profit. now rewrite misses_correct, sum_map. Qed.
End Vectors.
