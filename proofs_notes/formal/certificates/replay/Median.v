(** The conditions on a k-median search as a function of its steps. The examples use it, and `make proofs`
    compares it with the Python checker. *)

From Treeround Require Export certificates.Sums.

(** A table as a function. *)
Definition look_up {A} (default : A) (table : list (vertex * A)) (v : vertex) : A :=
  match find (fun entry => N.eqb v (fst entry)) table with Some (_, a) => a | None => default end.

Fixpoint distinct (vs : list vertex) : bool := match vs with [] => true | v :: vs => negb (mem v vs) && distinct vs end.

Lemma distinct_NoDup vs : distinct vs = true -> NoDup vs.
Proof. induction vs; simpl; [constructor |]. intros [?%not_mem ?]%andb_prop. constructor; auto. Qed.

Inductive median_step := Site (v : vertex) | Leaf (alpha : vertex -> Q) | Eliminate (alpha : vertex -> Q) (close open : list vertex).

Fixpoint median_replay I (steps : list median_step) (stack : list (list vertex * list vertex)) : option (list Q) :=
  match steps, stack with
  | [], [] => Some []
  | Site v :: steps, (opened, free) :: stack =>
    if mem v free then median_replay I steps ((v :: opened, without [v] free) :: (opened, without [v] free) :: stack)
    else None
  | Leaf alpha :: steps, (opened, free) :: stack =>
    option_map (app (node_bound I alpha opened free)) (median_replay I steps stack)
  | Eliminate alpha close open :: steps, (opened, free) :: stack =>
    if distinct (close ++ open) && forallb (fun v => mem v free) (close ++ open) then
      option_map (fun bounds => flat_map (fun v => node_bound I alpha (v :: opened) (without [v] free)) close ++
                                flat_map (fun v => node_bound I alpha opened (without [v] free)) open ++ bounds)
                 (median_replay I steps ((open ++ opened, without (close ++ open) free) :: stack))
    else None
  | _, _ => None
  end.

Lemma median_replay_sound I steps : forall stack bounds, median_replay I steps stack = Some bounds -> searched I stack bounds.
Proof.
  induction steps as [| [v | alpha | alpha close open] steps IH]; intros [| [opened free] stack] bounds; simpl; try easy.
  - intros [= <-]. constructor.
  - destruct mem eqn:E; [| easy]. intros H%IH. apply (branch_on_site I v); [now apply mem_In | exact H].
  - destruct median_replay eqn:E; intros [= <-]. now apply leaf, IH.
  - destruct (_ && _) eqn:named; [| easy]. destruct median_replay eqn:E; intros [= <-].
    apply andb_prop in named as [once%distinct_NoDup free_sites]. rewrite forallb_forall in free_sites.
    apply eliminate; [exact once | now intros v ?%free_sites%mem_In | now apply IH].
Qed.
