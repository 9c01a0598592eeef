
(* D' is a derivation, as the derivative of power series is. *)
Definition derivation' (D' : F' -> F') := (forall a b, a == b -> D' a == D' b)
  /\ (forall a b, D' (a + b) == D' a + D' b) /\ (forall a b, D' (a * b) == D' a * b + a * D' b).

Local Instance equivalence'' : Equivalence eq' := equivalence'.
Local Instance add'' : Proper (eq' ==> eq' ==> eq') add' := Radd_ext respects'.
Local Instance mul'' : Proper (eq' ==> eq' ==> eq') mul' := Rmul_ext respects'.
Local Instance opp'' : Proper (eq' ==> eq') opp' := Ropp_ext respects'.

Section Derivation.
Variable D' : F' -> F'.
Hypothesis leibniz' : derivation' D'.
Let same := proj1 leibniz'.

Lemma derive'sum a b c d : D' a == c -> D' b == d -> D' (a + b) == c + d.
Proof. intros <- <-. apply leibniz'. Qed.
Lemma derive'product a b c d : D' a == c -> D' b == d -> D' (a * b) == c * b + a * d.
Proof. intros <- <-. apply leibniz'. Qed.
Lemma derive'idle a : D' a == D' a + D' a -> D' a == 0.
Proof. intro E. transitivity (D' a + D' a + - D' a); [ring | rewrite <- E; ring]. Qed.
Lemma derive'zero : D' 0 == 0.
Proof. apply derive'idle. rewrite <- (proj1 (proj2 leibniz')). apply same. ring. Qed.
Lemma derive'opposite a c : D' a == c -> D' (- a) == - c.
Proof.
  intros <-. transitivity (D' (a + - a) + - D' a); [rewrite (proj1 (proj2 leibniz')); ring |].
  rewrite (same _ 0), derive'zero; ring.
Qed.
Lemma derive'difference a b c d : D' a == c -> D' b == d -> D' (a - b) == c + - d.
Proof. intros. rewrite (same _ (a + - b)) by ring. apply derive'sum, derive'opposite; assumption. Qed.
Lemma derive'integer (n : Z) : D' n == 0.
Proof.
  assert (O : D' 1 == 0).
  { apply derive'idle. rewrite (same 1 (1 * 1)) at 1 by ring. rewrite (proj2 (proj2 leibniz')). ring. }
  induction n using Z.peano_ind; [exact derive'zero | |].
  - rewrite (same _ _ (morph_add morphism' n 1)), (derive'sum _ _ _ _ IHn O). ring.
  - rewrite (same _ _ (morph_add morphism' n (-1))), (derive'sum _ _ _ _ IHn (derive'opposite _ _ O)). ring.
Qed.
Lemma derive'power a c k m : k = Pos.succ m -> D' a == c -> D' (pow_N one' mul' a (Npos k)) == Zpos k * pow_N one' mul' a (Npos m) * c.
Proof.
  intros -> <-. cbn [pow_N].
  pose proof (pow_pos_succ equivalence' mul'' (Rmul_assoc (F_R laws')) a) as S.
  induction m using Pos.peano_ind; rewrite (same _ _ (S _)), (proj2 (proj2 leibniz')); [cbn [pow_pos Pos.succ]; ring |].
  rewrite IHm, (Pos2Z.inj_succ (Pos.succ m)), S. unfold Z.succ. rewrite (morph_add morphism'). ring.
Qed.
Lemma derive'equation p c q : p == 0 -> D' p == c -> q == c -> q == 0.
Proof. intros P <- ->. rewrite (same _ _ P). exact derive'zero. Qed.
End Derivation.

(* L says that D is a derivation, and K gives the derivatives of the variable and the constants. *)
Ltac gfverify'derive D L K :=
  lazymatch goal with
  | |- D (_ + _) == _ => apply (derive'sum D L); gfverify'derive D L K
  | |- D (_ - _) == _ => apply (derive'difference D L); gfverify'derive D L K
  | |- D (_ * _) == _ => apply (derive'product D L); gfverify'derive D L K
  | |- D (- _) == _ => apply (derive'opposite D L); gfverify'derive D L K
  | |- D (integer' _) == _ => apply (derive'integer D L)
  | |- D (pow_N _ _ ?a (Npos ?k)) == _ =>
      let m := eval compute in (Pos.pred k) in eapply (derive'power D L a _ k m eq_refl); gfverify'derive D L K
  | |- _ => first [apply K | reflexivity]
  end.
