(** k-median: follow one solution down the search, to a node whose bound it cannot beat. *)

From Coq Require Import Permutation.
From Treeround Require Export certificates.Multipliers.

Lemma NoDup_append {A} (u v : list A) : NoDup u -> NoDup v -> (forall a, In a u -> ~ In a v) -> NoDup (u ++ v).
Proof.
  induction 1; simpl; intros Hv apart; [exact Hv |]. constructor; [rewrite in_app_iff; firstorder | auto].
Qed.

Lemma NoDup_suffix {A} (u v : list A) : NoDup (u ++ v) -> NoDup v.
Proof. induction u; [easy |]. inversion 1. auto. Qed.

Lemma some_or_none {A} (test : A -> bool) l : (exists a, In a l /\ test a = true) \/ forall a, In a l -> test a <> true.
Proof.
  destruct (existsb test l) eqn:E; [left; now apply existsb_exists | right].
  intros a ? ?. enough (existsb test l = true) by congruence. apply existsb_exists. eauto.
Qed.

Section Search.
  Variables (I : median) (S : list vertex) (c : Q).
  Hypotheses (distinct : NoDup S) (size : length S = k I) (served : serves I S c).

  (** The solution S belongs to the node with the open sites O and the free sites F. *)
  Definition fits (node : list vertex * list vertex) : Prop :=
    let (O, F) := node in
    NoDup O /\ NoDup F /\ (forall v, In v O -> In v S /\ ~ In v F) /\ forall v, In v S -> In v O \/ In v F.

  Definition beaten (bounds : list Q) : Prop := Exists (fun b => b <= c) bounds.

  Lemma node_bound_holds alpha O F : fits (O, F) -> beaten (node_bound I alpha O F).
  Proof.
    intros (HO & HF & opened & covered). set (chosen := filter (fun v => mem v S) F).
    assert (members : forall v, In v chosen <-> In v F /\ In v S) by (intros v; unfold chosen; now rewrite filter_In, mem_In).
    assert (same : Permutation S (O ++ chosen)).
    { apply NoDup_Permutation; [exact distinct | apply NoDup_append; [exact HO | now apply NoDup_filter |] |];
        intros v; rewrite ?in_app_iff, members; specialize (opened v); specialize (covered v); tauto. }
    assert (count : k I = (length O + length chosen)%nat) by now rewrite <- size, same, app_length.
    assert (length chosen <= length F)%nat by (apply NoDup_incl_length; [now apply NoDup_filter | apply incl_filter]).
    unfold node_bound. rewrite !(proj2 (Nat.leb_le _ _)) by lia. left.
    replace (k I - length O)%nat with (length chosen) by lia.
    pose proof (largest_suffice _ (fun v => mem v S) F (offer_nonneg I alpha)) as largest. fold chosen in largest.
    pose proof (sum_part (offer I alpha) S (O ++ chosen) distinct (fun v => Permutation_in v same)
                         (fun v _ => offer_nonneg I alpha v)) as parts.
    rewrite sum_app in parts. pose proof (lagrangian I alpha S c served). lra.
  Qed.

  (** Settling some free sites as S has them. *)
  Lemma fits_settled open gone O F : fits (O, F) -> NoDup open -> incl open gone -> incl gone F ->
    (forall v, In v gone -> In v open <-> In v S) -> fits (open ++ O, without gone F).
  Proof.
    intros (HO & HF & opened & covered) Hopen Hgone free agree.
    split; [apply NoDup_append; [assumption .. |] | split; [now apply NoDup_filter | split]]; intros v.
    all: rewrite ?in_app_iff, ?in_without; generalize (opened v) (covered v) (Hgone v) (free v) (agree v).
    all: destruct (in_dec N.eq_dec v gone); tauto.
  Qed.

  Lemma fits_open v O F : fits (O, F) -> In v F -> In v S -> fits (v :: O, without [v] F).
  Proof.
    intros H ? ?. apply (fits_settled [v] [v] O F H); [now repeat constructor | apply incl_refl | ..];
      intros u [<- | []]; simpl; tauto.
  Qed.

  Lemma fits_closed v O F : fits (O, F) -> In v F -> ~ In v S -> fits (O, without [v] F).
  Proof. intros H ? ?. apply (fits_settled [] [v] O F H); [constructor | easy | ..]; intros u [<- | []]; simpl; tauto. Qed.

  Lemma search_sound stack bounds : searched I stack bounds -> Exists fits stack -> beaten bounds.
  Proof.
    unfold beaten.
    induction 1 as [| v O F ? ? free _ IH | alpha O F ? ? _ IH | alpha close open O F ? ? once free _ IH];
      rewrite ?Exists_cons, ?Exists_app in *.
    - inversion 1.
    - pose proof (fits_open v O F). pose proof (fits_closed v O F). destruct (in_dec N.eq_dec v S); tauto.
    - pose proof (node_bound_holds alpha O F). tauto.
    - intros [H | H]; [| tauto]. rewrite !Exists_flat_map. destruct (incl_app_inv _ _ free) as [close_free open_free].
      (* S has a site that the step closes, or lacks one that it opens, or goes on with the search. *)
      destruct (some_or_none (fun v => mem v S) close) as [(v & Hv & ?%mem_In) | lacks].
      { left. apply Exists_exists. exists v. split; [exact Hv |]. apply node_bound_holds, fits_open; auto. }
      destruct (some_or_none (fun v => negb (mem v S)) open) as [(v & Hv & ?%not_mem) | has].
      { right. left. apply Exists_exists. exists v. split; [exact Hv |]. apply node_bound_holds, fits_closed; auto. }
      right. right. apply IH. left.
      apply fits_settled; [exact H | now apply NoDup_suffix in once | apply incl_appr, incl_refl | exact free |].
      intros v. generalize (lacks v) (has v). rewrite in_app_iff, not_mem, mem_In. destruct (in_dec N.eq_dec v S); tauto.
  Qed.
End Search.

Lemma centres_cost_multiple I m m' c : median_grain I m m' -> centres_cost I c -> multiple (m * m') c.
Proof.
  intros [demands distances] (S & d & _ & _ & _ & E & served). unfold multiple. setoid_rewrite E.
  apply multiple_sum. intros u Hu. destruct (served u Hu) as (v & _ & ?). apply multiple_product; eauto.
Qed.

Lemma least_bound_holds I bounds c : NoDup (sites I) -> searched I [([], sites I)] bounds -> centres_cost I c ->
  least (fun b => b) bounds <= c.
Proof.
  intros Hsites Hsearch (S & d & distinct & among & size & served).
  apply (search_sound I S c distinct size (ex_intro _ d served)), Exists_exists in Hsearch as (b & Hb & le).
  - exact (Qle_trans _ _ _ (least_le (fun b => b) b bounds Hb) le).
  - left. split; [constructor |]. split; [exact Hsites |]. split; [easy | auto].
Qed.
