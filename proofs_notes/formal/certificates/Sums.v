(** Finite sums of rationals, sets as lists, and multiples of a grain. *)

From Coq Require Export List Bool NArith QArith Qminmax Qround Lia Lqa.
From Treeround Require Export certificates.Statements.
Export ListNotations.
Global Open Scope Q_scope.

Section Sums.
  Context {A : Type}.
  Implicit Types (f h : A -> Q) (l : list A).

  Lemma sum_app f l l' : sum f (l ++ l') == sum f l + sum f l'.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_le f h l : (forall a, In a l -> f a <= h a) -> sum f l <= sum h l.
  Proof. induction l; simpl; intros H; [lra | apply Qplus_le_compat; auto]. Qed.

  Lemma sum_constant c l : sum (fun _ => c) l == inject_Z (Z.of_nat (length l)) * c.
  Proof.
    induction l as [| a l IH]; [reflexivity |]. cbn [length]. rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus.
    change (inject_Z 1) with 1. simpl sum. lra.
  Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros H. apply sum_le in H. rewrite sum_constant in H. lra. Qed.

  Lemma sum_plus f h l : sum (fun a => f a + h a) l == sum f l + sum h l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus f h l : sum (fun a => f a - h a) l == sum f l - sum h l.
  Proof. induction l; simpl; lra. Qed.

  (** A sum of nonnegative terms is at least the sum of any distinct ones. *)
  Lemma sum_part f part l : NoDup part -> incl part l -> (forall a, In a l -> 0 <= f a) -> sum f part <= sum f l.
  Proof.
    intros H. revert l. induction H as [| a part new _ IH]; intros l Hincl Hf; [now apply sum_nonneg |].
    apply incl_cons_inv in Hincl as [(u & v & ->)%in_split Hincl].
    enough (H : sum f part <= sum f (u ++ v)) by (rewrite sum_app in *; simpl; lra). apply IH.
    - intros b Hb. destruct (in_elt_inv _ _ _ _ (Hincl b Hb)) as [-> | ?]; easy.
    - intros b Hb. apply Hf. rewrite in_app_iff in *. simpl. tauto.
  Qed.

  Lemma sum_term f a l : In a l -> (forall b, In b l -> 0 <= f b) -> f a <= sum f l.
  Proof.
    intros Ha Hf. enough (H : sum f [a] <= sum f l) by (simpl in H; lra).
    apply sum_part; [repeat constructor; easy | now intros b [<- | []] | exact Hf].
  Qed.

  Lemma least_le f a l : In a l -> least f l <= f a.
  Proof.
    destruct l as [| b l]; [easy |]. simpl. induction l as [| c l IH]; simpl; [intros [-> | []]; lra |].
    rewrite Q.min_le_iff. intros [? | [-> | ?]]; auto using Qle_refl.
  Qed.
End Sums.

Lemma sum_swap {A B} (f : A -> B -> Q) l l' : sum (fun a => sum (f a) l') l == sum (fun b => sum (fun a => f a b) l) l'.
Proof. induction l as [| a l IH]; simpl; [rewrite sum_constant; lra | now rewrite sum_plus, IH]. Qed.

Lemma sum_map {A B} (f : B -> Q) (h : A -> B) l : sum f (map h l) = sum (fun a => f (h a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma mem_In v vs : mem v vs = true <-> In v vs.
Proof. unfold mem. rewrite existsb_exists. setoid_rewrite N.eqb_eq. split; [now intros (u & ? & ->) | eauto]. Qed.

Lemma not_mem v vs : negb (mem v vs) = true <-> ~ In v vs.
Proof. now rewrite negb_true_iff, <- not_true_iff_false, mem_In. Qed.

Lemma in_without v gone vs : In v (without gone vs) <-> In v vs /\ ~ In v gone.
Proof. unfold without. now rewrite filter_In, not_mem. Qed.

(** * The grain *)

Lemma grain_less m j : (j # m) - (1 # m) == j - 1 # m.
Proof. apply Qinv_minus_distr. Qed.

Lemma multiple_nonneg m q : multiple m q -> 0 <= q.
Proof. intros (j & ? & ->). unfold Qle. simpl. lia. Qed.

Lemma multiple_sum {A} m (f : A -> Q) l : (forall a, In a l -> multiple m (f a)) -> multiple m (sum f l).
Proof.
  induction l as [| a l IH]; simpl; intros H; [now exists 0%Z |].
  destruct (H a) as (i & ? & Ei), IH as (j & ? & Ej); auto.
  exists (i + j)%Z. split; [lia |]. rewrite Ei, Ej. apply Qinv_plus_distr.
Qed.

Lemma multiple_product m m' a b : multiple m a -> multiple m' b -> multiple (m * m') (a * b).
Proof. intros (i & ? & Ea) (j & ? & Eb). exists (i * j)%Z. split; [lia | now rewrite Ea, Eb]. Qed.

Lemma multiples_apart m a b : multiple m a -> multiple m b -> a - (1 # m) < b -> a <= b.
Proof.
  intros (i & _ & ->) (j & _ & ->). rewrite grain_less. unfold Qlt, Qle. simpl.
  rewrite <- Z.mul_lt_mono_pos_r, <- Z.mul_le_mono_pos_r; lia.
Qed.

Lemma round_up_least m q c : multiple m c -> q <= c -> round_up m q <= c.
Proof.
  intros (j & _ & ->) H. assert (scaled : q * (Zpos m # 1) <= inject_Z j) by (unfold Qle in *; simpl in *; lia).
  apply Qceiling_resp_le in scaled. rewrite Qceiling_Z in scaled. unfold round_up, Qle. cbn [Qnum Qden]. nia.
Qed.

Lemma below_round_up m q c : multiple m c -> c < q -> c <= round_up m q - (1 # m).
Proof.
  intros (j & _ & ->) H. assert (scaled : inject_Z j < q * (Zpos m # 1)) by (unfold Qlt in *; simpl in *; lia).
  pose proof (Qlt_le_trans _ _ _ scaled (Qle_ceiling _)) as up.
  rewrite <- Zlt_Qlt in up. unfold round_up. rewrite grain_less. apply Z.mul_le_mono_pos_r; cbn [Qnum Qden]; lia.
Qed.
