(** Section 2: metrics, trees, Definition 1, the recursion of Theorem 2.2, and Remark 1.

    Numbers are rational. The separation, which the paper calls k, is [s]. *)

From Coq Require Export QArith Qminmax List Permutation.
Export ListNotations.
Open Scope Q_scope.

(** * Finite sets, as lists without repetition *)

Definition vertex := N.
Definition mem (v : vertex) (U : list vertex) : bool := existsb (N.eqb v) U.

(** [Qred] only reduces the fraction. *)
Definition sum {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a rest => Qred (f a + rest)) 0 l.
Definition count {A} (l : list A) : Q := inject_Z (Z.of_nat (length l)).

(** Sorting by rising key. Items with equal keys keep their order, so [least] is the first of the least. *)
Fixpoint insert {A} (a : Q * A) (l : list (Q * A)) : list (Q * A) :=
  match l with
  | b :: rest => if Qle_bool (fst a) (fst b) then a :: l else b :: insert a rest
  | [] => [a]
  end.
Definition sort_by {A} (key : A -> Q) (l : list A) : list A :=
  map snd (fold_right insert [] (map (fun a => (key a, a)) l)).
Definition least {A} (key : A -> Q) (l : list A) : option A := hd_error (sort_by key l).
Definition position (v : vertex) : Q := inject_Z (Z.of_N v).

(** * Metrics *)

(** It follows that d ≥ 0. Distinct vertices may be at distance 0. *)
Record metric (V : list vertex) (d : vertex -> vertex -> Q) : Prop := {
  metric_distinct : NoDup V;
  metric_nonempty : V <> [];
  metric_zero : forall u, In u V -> d u u == 0;
  metric_symmetric : forall u v, In u V -> In v V -> d u v == d v u;
  metric_triangle : forall u v w, In u V -> In v V -> In w V -> d u w <= d u v + d v w }.

Definition diameter (d : vertex -> vertex -> Q) (U : list vertex) : Q :=
  fold_right Qmax 0 (flat_map (fun u => map (d u) U) U).

(** Weights x live on ordered pairs, and may be 0. [volume x d U] is Σ x·d within U. *)
Definition weights (V : list vertex) (x : vertex -> vertex -> Q) : Prop :=
  forall u v, In u V -> In v V -> 0 <= x u v.
Definition pair_sum (f : vertex -> vertex -> Q) (U : list vertex) : Q := sum (fun u => sum (f u) U) U.
Definition volume (x d : vertex -> vertex -> Q) (U : list vertex) : Q :=
  pair_sum (fun u v => x u v * d u v) U.

(** * Trees *)

(** [len] is the length of the edge to the parent, and means nothing at the root. A virtual node
    has no label. *)
Inductive tree := Node (len : Q) (label : option vertex) (children : list tree).
Definition len (t : tree) := let (l, _, _) := t in l.
Definition label (t : tree) := let (_, v, _) := t in v.
Definition children (t : tree) := let (_, _, cs) := t in cs.

Definition listed {A} (o : option A) : list A := match o with Some a => [a] | None => [] end.
Fixpoint vertices (t : tree) : list vertex := let (_, v, cs) := t in listed v ++ flat_map vertices cs.
Fixpoint subtrees (t : tree) : list tree := t :: let (_, _, cs) := t in flat_map subtrees cs.

(** The first vertex of a tree that has one. *)
Definition first (t : tree) : vertex := fold_right N.min (hd 0%N (vertices t)) (vertices t).

(** d_T(u, v) adds up the edges that have exactly one of u and v below them. *)
Definition separates (U : list vertex) (u v : vertex) : bool := xorb (mem u U) (mem v U).
Fixpoint dist (t : tree) (u v : vertex) : Q :=
  let (_, _, cs) := t in sum (fun c => (if separates (vertices c) u v then len c else 0) + dist c u v) cs.

(** The distance from the root down to u. *)
Fixpoint depth (t : tree) (u : vertex) : Q :=
  let (_, _, cs) := t in sum (fun c => (if mem u (vertices c) then len c else 0) + depth c u) cs.

(** Definition 1, for a tree whose leaves, and only they, are vertices. *)
Inductive hst (s : Q) : tree -> Prop :=
| hst_leaf l v : hst s (Node l (Some v) [])
| hst_node l e cs :
    cs <> [] -> 0 <= e ->
    (forall c, In c cs -> len c == e) ->
    (forall c g, In c cs -> In g (children c) -> s * len g <= len c) ->
    (forall c, In c cs -> hst s c) ->
    hst s (Node l None cs).

(** * The recursion of Theorem 2.2 *)

Definition splitter := list vertex -> list (list vertex).

(** A splitter divides each set of diameter Δ > 0 into nonempty parts of diameter at most Δ/s. *)
Definition keeps_promise (V : list vertex) d (s : Q) (split : splitter) : Prop :=
  forall U, NoDup U -> incl U V -> 0 < diameter d U ->
    Permutation (concat (split U)) U /\
    forall P, In P (split U) -> P <> [] /\ s * diameter d P <= diameter d U.

Definition parts d (split : splitter) (U : list vertex) : list (list vertex) :=
  if Qle_bool (diameter d U) 0 then map (fun v => [v]) U else split U.

(** The theorems show that the fuel does not run out. *)
Fixpoint grow d (split : splitter) (fuel : nat) (l : Q) (U : list vertex) : tree :=
  match fuel, U with
  | O, _ => Node l None []
  | S _, [v] => Node l (Some v) []
  | S fuel, _ => Node l None (map (grow d split fuel (diameter d U / 2)) (parts d split U))
  end.
Definition build d (split : splitter) (V : list vertex) : tree := grow d split (length V) 0 V.

(** The x that a partition of U cuts: that on all pairs, less that within the parts. *)
Definition crossing x (U : list vertex) (Ps : list (list vertex)) : Q := pair_sum x U - sum (pair_sum x) Ps.

Definition dominates (t : tree) (d : vertex -> vertex -> Q) : Prop :=
  forall u v, In u (vertices t) -> In v (vertices t) -> d u v <= dist t u v.
Definition half_diameters (t : tree) d : Prop :=
  forall p c, In p (subtrees t) -> In c (children p) -> len c == diameter d (vertices p) / 2.

(** Whatever the splitter, the tree is an s-HST whose leaves are the vertices, each once. *)
Definition Definition_1 : Prop :=
  forall V d s split, metric V d -> 1 < s -> keeps_promise V d s split ->
    hst s (build d split V) /\ Permutation (vertices (build d split V)) V.

(** Properties 1 to 3, whatever the splitter: edges of length Δ/2, and domination and depth in
    every subtree. *)
Definition Theorem_2_2_properties : Prop :=
  forall V d s split, metric V d -> 1 < s -> keeps_promise V d s split ->
    half_diameters (build d split V) d /\
    forall p, In p (subtrees (build d split V)) ->
      dominates p d /\
      forall u, In u (vertices p) -> depth p u <= s / (2 * (s - 1)) * diameter d (vertices p).

(** * Remark 1 *)

(** Each node merges into the first vertex below it. [hanging d t] is what then hangs from [first t]. *)
Fixpoint hanging d (t : tree) : list tree :=
  let (_, _, cs) := t in
  flat_map (fun c => if (first c =? first t)%N then hanging d c
                     else [Node (d (first t) (first c)) (Some (first c)) (hanging d c)]) cs.
Definition contract d (t : tree) : tree := Node 0 (Some (first t)) (hanging d t).

(** Every node is a vertex, and every edge is as long as its ends are apart. *)
Inductive true_lengths (d : vertex -> vertex -> Q) : tree -> Prop :=
| true_node l u cs :
    (forall c, In c cs -> exists v, label c = Some v /\ len c == d u v) ->
    (forall c, In c cs -> true_lengths d c) ->
    true_lengths d (Node l (Some u) cs).

(** The contracted tree has just the vertices for nodes, dominates d, and at most doubles any distance. *)
Definition Remark_1 : Prop :=
  forall V d s t, metric V d -> hst s t -> Permutation (vertices t) V -> half_diameters t d ->
    let t' := contract d t in
    Permutation (vertices t') V /\ true_lengths d t' /\
    forall u v, In u V -> In v V -> d u v <= dist t' u v <= 2 * dist t u v.
