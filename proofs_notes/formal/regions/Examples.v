(** Region growing on the line of hst/Examples.v. *)

From Treeround Require Import hst.Examples regions.Statements.

(** The best ball stops short of the limit, and cuts a pair. *)
Example ball_example :
  metric points line /\ weights points neighbours /\
  let r := seeded_radius line neighbours (volume neighbours line points / count points) 13 points 0%N in
  r == 12 /\ ball line points 0%N r = [0; 1; 2]%N /\ cut line neighbours points 0%N r = 1.
Proof. split; [exact line_metric |]. split; [exact neighbours_weights |]. vm_compute. auto. Qed.

Example regions_example :
  metric points line /\ weights points neighbours /\ diameter line points == 16 /\
  regions line neighbours (volume neighbours line points / count points) (16 / (2 * 2)) 6 points =
    [[0; 1]; [2]; [3; 4]; [5]]%N.
Proof. split; [exact line_metric |]. split; [exact neighbours_weights |]. vm_compute. auto. Qed.

(** The lengths 8, 1, 8. The middle pair is contracted, and stays together. *)
Definition four : list vertex := [0; 1; 2; 3]%N.
Definition path : vertex -> vertex -> Q := matrix [[0; 8; 9; 17]; [8; 0; 1; 9]; [9; 1; 0; 8]; [17; 9; 8; 0]].

Example region_growing_example :
  metric four path /\ weights four neighbours /\ 2 * 2 * count four <= 2 ^ 4 /\
  closure (shortened path (17 # 16)) four 0%N 3%N == 16 /\
    region_growing path neighbours 2 four = [[0]; [1; 2]; [3]]%N.
Proof.
  split; [now apply metric_checked |]. split; [now apply weights_checked |]. vm_compute. now repeat split.
Qed.
