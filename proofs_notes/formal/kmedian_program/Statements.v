(** What is known of [run], the extracted k-median rounding. Its text, in Program.v, need not be trusted. *)

From Treeround Require Export kmedian.Statements kmedian_program.Program.

(** An answer is given only under the hypotheses of Lemmas 4.1 to 4.3, and it is the one that
    they speak of. *)
Definition Run_is_sound : Prop :=
  forall site demand y t C, run site demand y t = Some C ->
    exists k, admissible site demand y k t /\ C = centers site demand y k t.

(** No input that meets the hypotheses is refused. *)
Definition Run_is_complete : Prop :=
  forall site demand y k t, admissible site demand y k t ->
    run site demand y t = Some (centers site demand y k t).
