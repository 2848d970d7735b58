(** Why the stretch must grow in proportion to the separation s, however few the points. *)

From Treeround Require Export hst.Building.

(** A pair longer than Δ/s is parted at the root, since a node above it would have edges that are too long. *)
Lemma parted_at_the_root s d t u v : 0 < s -> hst s t -> NoDup (vertices t) -> half_diameters t d ->
  In u (vertices t) -> In v (vertices t) -> u <> v -> diameter d (vertices t) < s * d u v ->
  diameter d (vertices t) <= dist t u v.
Proof.
  intros Hs Ht Hdistinct Hhalf Hu Hv Hdiffer Hlong.
  assert (Hinner : forall p, hst s p -> In u (vertices p) -> In v (vertices p) ->
                     exists c, In c (children p) /\ In u (vertices c)).
  { destruct 1; [simpl; intuition congruence |]. intros Hin%in_flat_map _. exact Hin. }
  destruct (Hinner t Ht Hu Hv) as (c & Hc & Huc). rewrite <- (half_diameters_len d t c) in * by easy.
  apply (dist_leaving s); try easy. intros Hvc.
  destruct (Hinner c (child_hst s t c Hc Ht) Huc Hvc) as (g & Hg & _).
  pose proof (half_diameters_len d c g (half_diameters_child d t c Hc Hhalf) Hg).
  pose proof (hst_falls s t c g Ht Hc Hg). pose proof (diameter_ge d (vertices c) u v Huc Hvc). nra.
Qed.

(** The erratum's triangle, with the lengths 1, s − 1 and s − 1. *)
Definition needle (s : Q) (u v : vertex) : Q :=
  if (u =? v)%N then 0 else if (u + v =? 1)%N then 1 else s - 1.

Lemma needle_metric s : 2 <= s -> metric [0; 1; 2]%N (needle s).
Proof.
  intros Hs. split; [repeat constructor; simpl; lia | easy | | |]; intros;
    repeat match goal with H : In _ _ |- _ => destruct H as [<- | [<- | [<- | []]]] end;
    unfold needle; simpl; lra.
Qed.

Lemma needle_parted s t : 2 <= s -> hst s t -> Permutation (vertices t) [0; 1; 2]%N ->
  half_diameters t (needle s) -> s - 1 <= dist t 0%N 1%N.
Proof.
  intros Hs Ht P Hhalf. assert (E : diameter (needle s) (vertices t) == s - 1).
  { rewrite (diameter_perm _ _ _ P). apply Qle_antisym.
    - apply diameter_le. split; [lra |]. intros u v _ _. unfold needle.
      destruct (u =? v)%N, (u + v =? 1)%N; lra.
    - apply (diameter_ge (needle s) _ 0 2)%N; simpl; auto. }
  rewrite <- E. apply parted_at_the_root with s; rewrite ?E, ?P; try easy; simpl; auto; [lra | |].
  - now apply (needle_metric s).
  - change (needle s 0%N 1%N) with 1. lra.
Qed.
