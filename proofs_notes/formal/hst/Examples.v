(** The hypotheses can be met: six points on a line, two of them in one place, give a tree with
    three levels. *)

From Coq Require Import Qabs.
From Treeround Require Export hst.Checking.
From Treeround Require Import hst.Theorems seymour.Carving.

Definition points : list vertex := [0; 1; 2; 3; 4; 5]%N.
Definition line (u v : vertex) : Q := Qabs (table [0; 1; 4; 12; 12; 16] u - table [0; 1; 4; 12; 12; 16] v).

(** Weight on the neighbouring pairs only. *)
Definition neighbours (u v : vertex) : Q := if (v =? u + 1)%N then table [8; 2; 1; 1; 2] u else 0.

Lemma line_metric : metric points line.
Proof. apply metric_checked. vm_compute. reflexivity. Qed.

Lemma neighbours_weights : weights points neighbours.
Proof. apply weights_checked. vm_compute. reflexivity. Qed.

Definition line_splitter : splitter := seymour points line neighbours 2.
Definition line_tree : tree := build line line_splitter points.

Lemma line_promise : keeps_promise points line 2 line_splitter.
Proof. apply seymour_promise; [exact line_metric | exact neighbours_weights | reflexivity]. Qed.

Example building_example :
  metric points line /\ keeps_promise points line 2 line_splitter /\
  map vertices (children line_tree) = [[0; 1]; [2]; [5; 3; 4]]%N /\
  map (dist line_tree 0%N) points = [0; 1; 33 # 2; 37 # 2; 37 # 2; 37 # 2].
Proof. split; [exact line_metric |]. split; [exact line_promise |]. vm_compute. auto. Qed.

(** Contraction stretches the pair 1, 2 from 3 to 5, and the pair 2, 5 from 12 to 20. *)
Example remark_1_example :
  metric points line /\ hst 2 line_tree /\ Permutation (vertices line_tree) points /\
    half_diameters line_tree line /\
  map (dist (contract line line_tree) 2%N) points = [4; 5; 0; 16; 16; 20].
Proof.
  destruct (definition_1 _ _ 2 _ line_metric eq_refl line_promise) as (Hhst & Hvertices).
  destruct (theorem_2_2_properties _ _ 2 _ line_metric eq_refl line_promise) as (Hhalf & _).
  repeat apply conj;
    [exact line_metric | exact Hhst | exact Hvertices | exact Hhalf | vm_compute; reflexivity].
Qed.
