(** Tests that decide the hypotheses on trees and metrics, for the drivers and the examples. *)

From Treeround Require Export hst.Trees.

(** Functions given by their values on the vertices 0, 1, …, and 0 elsewhere. *)
Definition table (values : list Q) (v : vertex) : Q := nth (N.to_nat v) values 0.
Definition matrix (rows : list (list Q)) (u : vertex) : vertex -> Q := table (nth (N.to_nat u) rows []).

Fixpoint check_distinct (V : list vertex) : bool :=
  match V with [] => true | v :: rest => negb (mem v rest) && check_distinct rest end.

Fixpoint check_hst (s : Q) (t : tree) : bool :=
  match t with
  | Node _ (Some _) [] => true
  | Node _ None ((c0 :: _) as cs) =>
      Qle_bool 0 (len c0) &&
      forallb (fun c => Qeq_bool (len c) (len c0) &&
        forallb (fun g => Qle_bool (s * len g) (len c)) (children c) &&
                        check_hst s c) cs
  | _ => false
  end.

Definition all_pairs (V : list vertex) (test : vertex -> vertex -> bool) : bool :=
  forallb (fun u => forallb (test u) V) V.

Definition check_weights (V : list vertex) (x : vertex -> vertex -> Q) : bool :=
  all_pairs V (fun u v => Qle_bool 0 (x u v)).

Definition check_metric (V : list vertex) (d : vertex -> vertex -> Q) : bool :=
  check_distinct V && negb (length V =? 0)%nat && forallb (fun u => Qeq_bool (d u u) 0) V &&
  all_pairs V (fun u v => Qeq_bool (d u v) (d v u)) &&
  all_pairs V (fun u v => forallb (fun w => Qle_bool (d u w) (d u v + d v w)) V).

Lemma distinct_checked V : check_distinct V = true <-> NoDup V.
Proof.
  induction V as [| v V IH]; simpl; [intuition constructor |].
  rewrite andb_true_iff, NoDup_cons_iff, IH. destruct (mem_spec v V); now intuition.
Qed.

Lemma hst_checked s t : check_hst s t = true <-> hst s t.
Proof.
  induction t as [l a cs IH] using tree_induction.
  destruct a, cs as [| c0 cs]; try (split; [discriminate | now inversion 1]); [repeat constructor |].
  cbn [check_hst]. rewrite andb_true_iff, Qle_bool_iff, forallb_forall.
  repeat setoid_rewrite andb_true_iff. setoid_rewrite forallb_forall. setoid_rewrite Qle_bool_iff.
  setoid_rewrite Qeq_bool_iff. split.
  - intros (He & H).
    apply hst_node with (len c0); try easy; intros c; [| intros g |]; intros Hc; rewrite <- ?IH
      by easy; now apply H.
  - intros Ht. assert (Hc0 : In c0 (c0 :: cs)) by now left. split; [exact (hst_len s _ c0 Ht Hc0) |].
    intros c Hc. rewrite IH by easy. repeat split.
    + exact (hst_siblings s _ c c0 Ht Hc Hc0).
    + intros g. exact (hst_falls s _ c g Ht Hc).
    + now apply (child_hst s _ c) in Ht.
Qed.

Lemma all_pairs_checked V test u v : all_pairs V test = true -> In u V -> In v V -> test u v = true.
Proof. unfold all_pairs. rewrite forallb_forall. setoid_rewrite forallb_forall. auto. Qed.

Lemma weights_checked V x : check_weights V x = true -> weights V x.
Proof. intros H u v Hu Hv. apply Qle_bool_iff, (all_pairs_checked _ _ u v H Hu Hv). Qed.

Lemma metric_checked V d : check_metric V d = true -> metric V d.
Proof.
  unfold check_metric. rewrite !andb_true_iff, distinct_checked, forallb_forall.
  intros ((((Hdistinct & Hsome) & Hzero) & Hsym) & Htriangle). split; [easy | now intros -> | | |].
  - intros u Hu. now apply Qeq_bool_iff, Hzero.
  - intros u v Hu Hv. apply Qeq_bool_iff, (all_pairs_checked _ _ u v Hsym Hu Hv).
  - intros u v w Hu Hv Hw. apply Qle_bool_iff. revert w Hw.
    apply forallb_forall, (all_pairs_checked _ _ u v Htriangle Hu Hv).
Qed.
