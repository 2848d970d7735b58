(** Inputs that meet the hypotheses of Statements.v. The runs of the harmonic ROUND are found by the program. *)

From Treeround Require Import round.Repeat round.Repairs round.Theorems round_program.Program round_program.Theorems.

(** Seven vertices on two levels. The edge e1 has the capacity 6/7, so choosing it rescales. *)
Definition leaf v c := Edge v c [].
Definition e1 := Edge 1%N 2%Q [leaf 3%N 1%Q; leaf 4%N 3%Q].
Definition e2 := Edge 2%N 4%Q [leaf 5%N 2%Q; leaf 6%N 5%Q].
Definition two_levels := Problem [e1; e2]
  [fun v => match v with 3 => Some 3 | 4 => Some 3 | 5 => Some 1 | _ => None end;
   fun v => match v with 5 => Some 3 | 6 => Some 4 | _ => None end]%N.

Lemma two_levels_valid : valid two_levels.
Proof. now apply round_hypotheses_checked. Qed.

(** A whole run, with both decisions on both levels. Each of its steps is an instance of Lemma 3.3. *)
Example harmonic_run : logarithm harmonic /\ valid two_levels /\
  exists s, run (repaired harmonic) two_levels [(4, false); (3, true); (2, false); (1, true)]%N s /\
            finished s /\ chosen s = [leaf 3%N 1%Q; e1].
Proof.
  split; [exact harmonic_logarithm | split; [exact two_levels_valid |]].
  apply (program_is_round two_levels); now vm_compute.
Qed.

(** That run meets only the first group, so a second round is needed. *)
Example two_rounds : logarithm harmonic /\ valid two_levels /\
  rounds (repaired harmonic) two_levels [[leaf 3%N 1%Q; e1]; [leaf 5%N 2%Q; e2]].
Proof.
  split; [exact harmonic_logarithm | split; [exact two_levels_valid |]].
  constructor; [easy | eexists; apply harmonic_run |].
  constructor; [easy | | now constructor].
  exists [(6, false); (5, true); (2, true)]%N. apply program_is_round; now vm_compute.
Qed.

(** The paper's divisor on the same input. *)
Example logarithmic_rounds : valid two_levels /\ exists X Xs, rounds (repaired log_2n) two_levels (X :: Xs).
Proof.
  split; [exact two_levels_valid |].
  destruct (theorem_3_1_abstract log_2n two_levels log_2n_logarithm two_levels_valid) as [[[| X Xs] H] _].
  - now inversion H.
  - eauto.
Qed.

(** Flow in both halves, and chances that are neither 0 nor 1. *)
Example two_halves_of_the_fork (r := repaired log_2n) :
  logarithm log_2n /\ Forall (fun t => g fork t (1, [ab] ++ [ac]) = 1 /\
    chance r fork t (1, [ab]) = 1 / 3 /\ chance r fork t (1, [ac]) = 1 / 3) (groups fork).
Proof. split; [exact log_2n_logarithm |]. repeat constructor; evaluate. Qed.

Example the_divisors_differ : harmonic 2 = 3 / 2 /\ log_2n 2 = 2.
Proof. split; [evaluate | exact log_2n_of_2]. Qed.

(** With the repairs, the three counterexamples behave: on the fork, D̃ falls from 9/5 to 5/3. *)
Example fork_repaired (r := repaired log_2n) (rest := fork_without_ab) :
  valid fork /\ picks (start r fork) 1 ab rest /\
  D r fork (split 1 ab rest) = 9 / 5 /\ D r fork (decide r fork 1 ab rest) = 5 / 3.
Proof.
  split; [exact fork_valid |]. split; [apply fork_picks_ab |]. split; [evaluate |].
  unfold decide, includes. cbn [zero_profit r repaired]. destruct Rle_dec as [_ | H]; [evaluate |].
  contradict H. evaluate. lra.
Qed.

Example one_edge_repaired : includes (repaired log_2n) one_edge 1 ab nothing_left = true.
Proof.
  unfold includes. cbn [zero_profit repaired]. destruct Rle_dec as [_ | H]; [reflexivity |].
  contradict H. right. evaluate.
Qed.

Example lopsided_repaired : hanging (start (repaired log_2n) lopsided) = [(1, [ac])].
Proof. reflexivity. Qed.
