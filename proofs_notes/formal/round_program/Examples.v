(** The check accepts and refuses, and the program makes both decisions. *)

From Treeround Require Import round.Repairs round.Examples round_program.Program.

Example accepted_and_refused :
  hypotheses_hold two_levels = true /\
  hypotheses_hold (one_group [ab; ac] (Some 1%N) (Some 1%N)) = false /\       (* not a whole unit *)
  hypotheses_hold (one_group [ac; ab; ab] (Some 1%N) (Some 2%N)) = false /\   (* a vertex twice *)
  hypotheses_hold (one_group [leaf 1%N (-1)%Q] (Some 2%N) None) = false.      (* a negative length *)
Proof. now vm_compute. Qed.

Example program_on_two_levels :
  hypotheses_hold two_levels = true /\
  harmonic_round two_levels = ([(4, false); (3, true); (2, false); (1, true)]%N, [leaf 3%N 1%Q; e1]).
Proof. now vm_compute. Qed.
