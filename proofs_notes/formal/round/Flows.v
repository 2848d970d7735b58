(** Flows, capacities and weights on the input tree. *)

From Treeround Require Export round.Sums.

Lemma edge_induction (Q : edge -> Prop) :
  (forall e, (forall d, In d (below e) -> Q d) -> Q e) -> forall e, Q e.
Proof.
  intros H. fix IH 1. intros [v c es]. apply H. simpl.
  induction es as [| e es IHes]; intros d Hd; [destruct Hd |].
  destruct Hd as [<- | Hd]; [apply IH | apply IHes, Hd].
Qed.

Lemma edges_cons e es : edges (e :: es) = e :: edges (below e) ++ edges es.
Proof. now destruct e. Qed.

Lemma edges_one e : edges [e] = e :: edges (below e).
Proof. now rewrite edges_cons, app_nil_r. Qed.

Lemma edges_app es es' : edges (es ++ es') = edges es ++ edges es'.
Proof. apply flat_map_app. Qed.

Lemma in_edges e es : In e es -> In e (edges es).
Proof. intros H. apply in_flat_map. exists e. destruct e; simpl; auto. Qed.

Lemma edges_closed es d : In d (edges es) -> incl (edges (below d)) (edges es).
Proof.
  intros (e & He & Hd)%in_flat_map c Hc. apply in_flat_map. exists e. split; [exact He |]. clear He.
  induction e as [[v len ds] IH] using edge_induction. right.
  destruct Hd as [<- | (e & He & Hd)%in_flat_map]; [exact Hc |].
  apply in_flat_map. exists e. auto.
Qed.

(** * Adding up a natural number over all the edges of some branches; [units] is such a total *)

Definition total (w : edge -> nat) (es : list edge) : nat := list_sum (map w (edges es)).

Lemma total_app w es es' : total w (es ++ es') = (total w es + total w es')%nat.
Proof. unfold total. now rewrite edges_app, map_app, list_sum_app. Qed.

Lemma total_cons w e es : total w (e :: es) = (w e + total w (below e) + total w es)%nat.
Proof. unfold total. rewrite edges_cons. simpl. rewrite map_app, list_sum_app. lia. Qed.

Lemma total_with_flow r p w es : (total w (with_flow r p es) <= total w es)%nat.
Proof.
  unfold with_flow. destruct (zero_capacity r); [| lia].
  induction es as [| e es IH]; cbn [filter]; [lia |]. destruct (_ <? _)%nat; rewrite !total_cons; lia.
Qed.

Lemma units_app t es es' : units t (es ++ es') = (units t es + units t es')%nat.
Proof. apply total_app. Qed.

Lemma units_middle t es e es' : units t (es ++ e :: es') = units t ([e] ++ es ++ es').
Proof. change (e :: es') with ([e] ++ es'). rewrite !units_app. lia. Qed.

Lemma units_one t e : units t [e] = (absorbed t e + units t (below e))%nat.
Proof. unfold units. now rewrite edges_one. Qed.

Lemma units_inside t d es : In d (edges es) -> (units t [d] <= units t es)%nat.
Proof.
  assert (member : forall e es, In e es -> (units t [e] <= units t es)%nat).
  { intros e ? (a & b & ->)%in_split. rewrite units_middle, units_app. lia. }
  intros (e & He%member & Hd)%in_flat_map. rewrite <- He. clear He.
  induction e as [e IH] using edge_induction. rewrite (units_one t e). destruct e as [v len ds].
  destruct Hd as [<- | (e & He & Hd)%in_flat_map]; [now rewrite units_one |].
  specialize (IH e He Hd). apply member in He. cbn [below] in *. lia.
Qed.

(** * Capacities *)

Lemma n_positive p : 0 < INR (n p).
Proof. apply lt_0_INR, Nat.lt_0_succ. Qed.

Lemma most_units_le p e m : (most_units p e <= m)%nat <-> forall t, In t (groups p) -> (units t [e] <= m)%nat.
Proof. unfold most_units. now rewrite list_max_le, Forall_map, Forall_forall. Qed.

Lemma units_le_most p e t : In t (groups p) -> (units t [e] <= most_units p e)%nat.
Proof. now apply most_units_le. Qed.

Lemma most_units_attained p e :
  (0 < most_units p e)%nat -> exists t, In t (groups p) /\ units t [e] = most_units p e.
Proof.
  unfold most_units. induction (groups p) as [| t ts IH]; simpl; [lia |].
  apply Nat.max_case; intros H; [| destruct (IH H) as (u & ? & ?)]; eauto.
Qed.

Lemma x_nonneg p e : 0 <= x p e.
Proof. apply Rle_mult_inv_pos; [apply pos_INR | apply n_positive]. Qed.

Lemma weight_app p es es' : weight p (es ++ es') = weight p es + weight p es'.
Proof. unfold weight. now rewrite edges_app, sum_app. Qed.

Lemma weight_one p e : weight p [e] = x p e * Q2R (length_of e) + weight p (below e).
Proof. unfold weight. now rewrite edges_one. Qed.

(** * Edges without flow add nothing to either estimator *)

Lemma units_with_flow r p t es : In t (groups p) -> units t (with_flow r p es) = units t es.
Proof.
  intros Ht. unfold with_flow. destruct (zero_capacity r); [| reflexivity].
  induction es as [| e es IH]; [reflexivity |]. cbn [filter]. rewrite (units_app t [e] es : units t (e :: es) = _).
  destruct (Nat.ltb_spec 0 (most_units p e)).
  - rewrite <- IH. apply (units_app t [e]).
  - pose proof (units_le_most p e t Ht). lia.
Qed.

Lemma weight_without_flow p e : (most_units p e <= 0)%nat -> weight p [e] = 0.
Proof.
  intros H. unfold weight. rewrite (sum_eq _ (fun _ => 0)), sum_constant; [lra |].
  intros d Hd. unfold x. replace (most_units p d) with O; [simpl; lra |].
  symmetry. apply Nat.le_0_r, most_units_le. intros t Ht.
  rewrite (units_inside t d [e] Hd). now apply (most_units_le p e).
Qed.

Lemma weight_with_flow r p es : weight p (with_flow r p es) = weight p es.
Proof.
  unfold with_flow. destruct (zero_capacity r); [| reflexivity].
  induction es as [| e es IH]; [reflexivity |]. cbn [filter]. rewrite (weight_app p [e] es : weight p (e :: es) = _).
  destruct (Nat.ltb_spec 0 (most_units p e)).
  - rewrite <- IH. apply (weight_app p [e]).
  - rewrite weight_without_flow by assumption. lra.
Qed.

Lemma length_nonneg p e : valid p -> In e (edges (top p)) -> 0 <= Q2R (length_of e).
Proof. intros (_ & _ & H & _) He%H%Qle_Rle. now rewrite RMicromega.Q2R_0 in He. Qed.

Lemma weight_nonneg p es : valid p -> incl es (edges (top p)) -> 0 <= weight p es.
Proof.
  intros Hp Hes. apply sum_nonneg. intros d (e & He%Hes & Hd)%in_flat_map.
  apply Rmult_le_pos; [apply x_nonneg | apply (length_nonneg p); [exact Hp |]].
  destruct e, Hd as [<- | Hd]; [exact He | exact (edges_closed _ _ He _ Hd)].
Qed.
