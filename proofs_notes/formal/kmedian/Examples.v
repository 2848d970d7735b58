(** An input on which every part of the rounding acts. *)

From Treeround Require Export kmedian.Checking.

Definition tip (l : Q) (v : vertex) : tree := Node l (Some v) [].

(** Vertex 0 is a saturated leaf, and {1, 2} is minimal saturated. {3, 4} and {5, 6} compete in
    step 2. Vertex 4 is no site. *)
Definition town : tree :=
  Node 0 None [tip 4 0%N; Node 4 None [tip 1 1%N; tip 1 2%N]; Node 4 None [tip 2 3%N; tip 2 4%N];
    Node 4 None [tip 1 5%N; tip 1 6%N]].
Definition plots (v : vertex) : bool := negb (v =? 4)%N.
Definition people : vertex -> Q := table [1; 1; 2; 1; 3; 2; 2].
Definition shares : vertex -> Q := table [1; 1 # 2; 1 # 2; 1 # 2; 0; 1 # 4; 1 # 4].
Definition trips : vertex -> vertex -> Q :=
  matrix [[1]; [0; 1 # 2; 1 # 2]; [0; 1 # 2; 1 # 2]; [1 # 2; 0; 0; 1 # 2]; [1 # 2; 0; 0; 1 # 2];
          [1 # 2; 0; 0; 0; 0; 1 # 4; 1 # 4]; [1 # 2; 0; 0; 0; 0; 1 # 4; 1 # 4]].

Lemma town_admissible : admissible plots people shares 3 town.
Proof. apply admissible_checked. vm_compute. reflexivity. Qed.

Example rounding_example :
  admissible plots people shares 3 town /\ assignment people shares (vertices town) trips /\
  step_one plots people shares town = [0; 2]%N /\ centers plots people shares 3 town = [0; 2; 5]%N /\
  bound_2 plots people shares town = 43 /\ lp_cost people (vertices town) (dist town) trips = 49 /\
  cost people (vertices town) (dist town) [0; 2; 5]%N = 46.
Proof. split; [exact town_admissible |]. split; [apply assignment_checked |]; vm_compute; auto 6. Qed.
