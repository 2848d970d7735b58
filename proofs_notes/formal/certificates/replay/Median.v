(** The conditions on a k-median search as a function of its steps. The examples use it, and `make proofs`
    compares it with the Python checker. *)

From Treeround Require Export certificates.Sums.

(** A table as a function. *)
Definition look_up {A} (default : A) (table : list (vertex * A)) (v : vertex) : A :=
  match find (fun entry => N.eqb v (fst entry)) table with Some (_, a) => a | None => default end.

Fixpoint distinct (vs : list vertex) : bool := match vs with [] => true | v :: vs => negb (mem v vs) && distinct vs end.

Lemma distinct_NoDup vs : distinct vs = true -> NoDup vs.
Proof. induction vs; simpl; [constructor |]. intros [?%not_mem ?]%andb_prop. constructor; auto. Qed.

Definition are_free (vs : list vertex) (n : node) : bool := distinct vs && forallb (fun v => mem v (free n)) vs.
Definition prices (mu : list Q) (n : node) : bool := (length mu =? length (regions n))%nat && forallb (Qle_bool 0) mu.

Lemma are_free_sound vs n : are_free vs n = true -> NoDup vs /\ incl vs (free n).
Proof.
  intros [?%distinct_NoDup H]%andb_prop. rewrite forallb_forall in H. split; [assumption |]. now intros v ?%H%mem_In.
Qed.

Lemma prices_sound mu n : prices mu n = true -> Forall (Qle 0) mu.
Proof. intros [_ H]%andb_prop. rewrite forallb_forall in H. apply Forall_forall. now intros m ?%H%Qle_bool_iff. Qed.

Inductive median_step :=
| Site (v : vertex)
| Region (T : list vertex)
| Leaf (alpha : vertex -> Q) (mu : list Q)
| Eliminate (alpha : vertex -> Q) (mu : list Q) (open close : list vertex).

Fixpoint median_replay I (steps : list median_step) (stack : list node) : option (list Q) :=
  match steps, stack with
  | [], [] => Some []
  | Site v :: steps, n :: stack =>
    if mem v (free n) then median_replay I steps (settle [v] [] n :: settle [] [v] n :: stack) else None
  | Region T :: steps, n :: stack =>
    if are_free T n then median_replay I steps (with_region T n :: settle [] T n :: stack) else None
  | Leaf alpha mu :: steps, n :: stack =>
    if prices mu n then option_map (app (node_bound I alpha mu n)) (median_replay I steps stack) else None
  | Eliminate alpha mu open close :: steps, n :: stack =>
    if prices mu n && are_free (close ++ open) n
    then option_map (app (side_bounds I alpha mu open close n)) (median_replay I steps (settle open close n :: stack))
    else None
  | _, _ => None
  end.

Lemma median_replay_sound I steps stack bounds : median_replay I steps stack = Some bounds -> searched I stack bounds.
Proof.
  revert stack bounds.
  induction steps as [| [v | T | alpha mu | alpha mu open close] steps IH]; intros [| n stack] bounds; simpl; try easy.
  - intros [= <-]. constructor.
  - destruct mem eqn:E; [| easy]. intros H%IH. apply (branch_on_site I v); [now apply mem_In | exact H].
  - destruct are_free eqn:E; [| easy]. intros H%IH. apply (branch_on_region I T); [now apply are_free_sound | exact H].
  - destruct prices eqn:Hmu; [| easy]. destruct median_replay eqn:E; intros [= <-].
    apply leaf; [exact (prices_sound _ _ Hmu) | now apply IH].
  - destruct (_ && _) eqn:passes; [| easy]. destruct median_replay eqn:E; intros [= <-].
    apply andb_prop in passes as [?%prices_sound [? ?]%are_free_sound]. apply eliminate; auto.
Qed.
