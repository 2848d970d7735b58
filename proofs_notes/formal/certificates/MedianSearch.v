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

Definition premium (priced : list (list vertex * Q)) (v : vertex) : Q :=
  sum (fun Tm => if mem v (fst Tm) then snd Tm else 0) priced.

(** Centres that meet every region collect every region's multiplier. *)
Lemma premiums priced S : (forall T m, In (T, m) priced -> 0 <= m /\ exists v, In v T /\ In v S) ->
  (forall v, 0 <= premium priced v) /\ sum snd priced <= sum (premium priced) S.
Proof.
  intros H. split.
  - intros v. apply sum_nonneg. intros [T m] [? _]%H. simpl. destruct mem; lra.
  - unfold premium. rewrite sum_swap. apply sum_le. intros [T m] (? & v & inside%mem_In & Hv)%H. simpl.
    eapply Qle_trans; [| apply (sum_term _ v _ Hv)]; cbv beta; [rewrite inside; lra |].
    intros u _. destruct (mem u T); lra.
Qed.

Section Search.
  Variables (I : median) (S : list vertex) (c : Q).
  Hypotheses (distinct : NoDup S) (size : length S = k I) (served : serves I S c).

  (** The solution S belongs to a node. *)
  Record fits (n : node) : Prop := {
    opened_distinct : NoDup (opened n);
    free_distinct : NoDup (free n);
    has_opened : forall v, In v (opened n) -> In v S /\ ~ In v (free n);
    has_no_other : forall v, In v S -> In v (opened n) \/ In v (free n);
    meets_regions : forall T, In T (regions n) -> exists v, In v T /\ In v S;
  }.

  Definition beaten (bounds : list Q) : Prop := Exists (fun b => b <= c) bounds.

  Lemma most_worth (worth : vertex -> Q) n : (forall v, 0 <= worth v) -> fits n ->
    (length (opened n) <= k I <= length (opened n) + length (free n))%nat /\
    sum worth S <= sum worth (opened n) + sum_of_largest (k I - length (opened n)) (map worth (free n)).
  Proof.
    intros nonneg [HO HF has covered _]. set (chosen := filter (fun v => mem v S) (free n)).
    assert (Hchosen : NoDup chosen) by now apply NoDup_filter.
    assert (same : Permutation S (opened n ++ chosen)).
    { apply NoDup_Permutation; [exact distinct | apply NoDup_append; [assumption .. |] |].
      all: intros v; unfold chosen; rewrite ?in_app_iff, filter_In, mem_In; generalize (has v) (covered v); tauto. }
    assert (count : k I = (length (opened n) + length chosen)%nat) by now rewrite <- size, same, app_length.
    pose proof (NoDup_incl_length Hchosen (incl_filter _ _)). split; [lia |].
    replace (k I - length (opened n))%nat with (length chosen) by lia.
    pose proof (largest_suffice worth (fun v => mem v S) (free n) nonneg) as largest. fold chosen in largest.
    pose proof (sum_part worth S _ distinct (fun v => Permutation_in v same) (fun v _ => nonneg v)) as parts.
    rewrite sum_app in parts. lra.
  Qed.

  Lemma node_bound_holds alpha mu n : Forall (Qle 0) mu -> fits n -> beaten (node_bound I alpha mu n).
  Proof.
    rewrite Forall_forall. intros Hmu Hn. destruct (premiums (combine (regions n) mu) S) as [nonneg collected].
    { intros T m H. split; [now apply in_combine_r, Hmu in H | now apply in_combine_l, Hn in H]. }
    destruct (most_worth (fun v => offer I alpha v + premium (combine (regions n) mu) v) n) as [reach most].
    { intros v. pose proof (offer_nonneg I alpha v). specialize (nonneg v). lra. }
    { exact Hn. }
    unfold node_bound. rewrite !(proj2 (Nat.leb_le _ _)) by lia. left.
    rewrite sum_plus in most. pose proof (lagrangian I alpha S c served). unfold premium in *. lra.
  Qed.

  (** S goes on to the node that opens sites it has, and closes sites it lacks. *)
  Lemma fits_settled open close n : fits n -> NoDup open -> incl open (free n) ->
    incl open S -> (forall v, In v close -> ~ In v S) -> fits (settle open close n).
  Proof.
    intros [HO HF has covered met] Hopen among takes lacks.
    split; simpl; [apply NoDup_append; [assumption .. |] | now apply NoDup_filter | | | exact met]; intros v.
    all: rewrite ?in_without, ?in_app_iff; generalize (has v) (covered v) (among v) (takes v) (lacks v).
    all: destruct (in_dec N.eq_dec v open); tauto.
  Qed.

  Lemma fits_open v n : fits n -> In v (free n) -> In v S -> fits (settle [v] [] n).
  Proof. intros. apply fits_settled; [assumption | now repeat constructor | now intros u [<- | []] .. | easy]. Qed.

  Lemma fits_closed T n : fits n -> (forall v, In v T -> ~ In v S) -> fits (settle [] T n).
  Proof. intros. apply fits_settled; easy || constructor. Qed.

  Lemma fits_region T n : fits n -> fits (with_region T n) \/ fits (settle [] T n).
  Proof.
    intros H. destruct (some_or_none (fun v => mem v S) T) as [(v & ? & ?%mem_In) | lacks].
    - left. split; try apply H. intros T' [old | [<- | []]]%in_app_iff; [now apply H | eauto].
    - right. apply fits_closed; [exact H |]. intros v. rewrite <- (mem_In v S). apply lacks.
  Qed.

  (** S has a site that the step closes, or lacks one that it opens, or goes on with the search. *)
  Lemma fits_eliminated alpha mu open close n : Forall (Qle 0) mu -> NoDup (close ++ open) ->
    incl (close ++ open) (free n) -> fits n ->
    beaten (side_bounds I alpha mu open close n) \/ fits (settle open close n).
  Proof.
    intros Hmu once%NoDup_suffix [close_free open_free]%incl_app_inv H.
    unfold beaten, side_bounds. rewrite Exists_app, !Exists_flat_map.
    destruct (some_or_none (fun v => mem v S) close) as [(v & Hv & ?%mem_In) | lacks].
    { left. left. apply Exists_exists. exists v. split; [exact Hv |]. apply node_bound_holds, fits_open; auto. }
    destruct (some_or_none (fun v => negb (mem v S)) open) as [(v & Hv & ?%not_mem) | has].
    { left. right. apply Exists_exists. exists v. split; [exact Hv |].
      apply node_bound_holds, fits_closed; auto. now intros u [<- | []]. }
    right. apply fits_settled; try assumption.
    - intros v Hv%has. rewrite not_mem in Hv. now destruct (in_dec N.eq_dec v S).
    - intros v. rewrite <- (mem_In v S). apply lacks.
  Qed.

  Lemma search_sound stack bounds : searched I stack bounds -> Exists fits stack -> beaten bounds.
  Proof.
    unfold beaten.
    induction 1 as [| v n | T n | alpha mu n | alpha mu open close n]; rewrite ?Exists_cons, ?Exists_app in *.
    - inversion 1.
    - pose proof (fits_open v n). pose proof (fits_closed [v] n). destruct (in_dec N.eq_dec v S); [tauto |].
      assert (forall u, In u [v] -> ~ In u S) by now intros u [<- | []]. tauto.
    - pose proof (fits_region T n). tauto.
    - pose proof (node_bound_holds alpha mu n). tauto.
    - pose proof (fits_eliminated alpha mu open close n). tauto.
  Qed.
End Search.

Lemma centres_cost_multiple I m m' c : median_grain I m m' -> centres_cost I c -> multiple (m * m') c.
Proof.
  intros [demands distances] (S & d & _ & _ & _ & E & served). unfold multiple. setoid_rewrite E.
  apply multiple_sum. intros u Hu. destruct (served u Hu) as (v & _ & ?). apply multiple_product; eauto.
Qed.

Lemma least_bound_holds I bounds c : NoDup (sites I) -> searched I [Node [] (sites I) []] bounds ->
  centres_cost I c -> least (fun b => b) bounds <= c.
Proof.
  intros Hsites Hsearch (S & d & distinct & among & size & served).
  apply (search_sound I S c distinct size (ex_intro _ d served)), Exists_exists in Hsearch as (b & Hb & le).
  - exact (Qle_trans _ _ _ (least_le (fun b => b) b bounds Hb) le).
  - left. split; simpl; [constructor | exact Hsites | easy | auto | easy].
Qed.
