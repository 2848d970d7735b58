(** What extraction takes on trust: Coq's binary integers are zarith's, and so is the reduction of a fraction.

    The standard library supplies the first. [Qred] is replaced because its binary gcd takes one
    step of big-integer arithmetic for each bit. *)

From Coq Require Import QArith.
From Coq Require Export Extraction ExtrOcamlBasic ExtrOcamlZBigInt.

Extract Constant Qred =>
  "fun { qnum; qden } ->
     let g = Big_int_Z.gcd_big_int qnum qden in
     { qnum = Big_int_Z.div_big_int qnum g; qden = Big_int_Z.div_big_int qden g }".

Extract Constant Pos.eqb => "Big_int_Z.eq_big_int".
Extract Constant N.eqb => "Big_int_Z.eq_big_int".

(** The drivers use OCaml's own modules of these names. *)
Extraction Blacklist List String.
