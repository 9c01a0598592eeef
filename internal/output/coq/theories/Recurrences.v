Require Import ZArith QArith List Qpower Qfield Lia Lqa.
Unset Lia Cache. Unset Nra Cache.

Export ListNotations.
Open Scope Q_scope.

Fixpoint index' (n : nat) : Q := match n with O => 0 | S n => index' n + 1 end.
Coercion index' : nat >-> Q.

(* A power series is its sequence of coefficients, and a polynomial is their list. *)
Definition derivative' (y : nat -> Q) (n : nat) : Q := (n + 1) * y (S n).
Fixpoint times' (p : list Q) (y : nat -> Q) (n : nat) : Q :=
  match p with
  | [] => 0
  | c :: p => c * y n + match p, n with [], _ | _, O => 0 | _, S n => times' p y n end
  end.
Fixpoint polynomial' (p : list Q) (n : nat) : Q :=
  match p, n with [], _ => 0 | c :: _, O => c | _ :: p, S n => polynomial' p n end.

Definition lowest' (x : Q) : Q :=
  let y := inject_Z (Qnum x / Zpos (Qden x)) in if Qeq_bool y x then y else Qred x.
Lemma lowest'same x : lowest' x == x.
Proof. unfold lowest'. destruct (Qeq_bool _ x) eqn:E; [apply Qeq_bool_eq, E | apply Qred_correct]. Qed.

Fixpoint dot' (c t : list Q) : Q := match c, t with x :: c, y :: t => x * y + dot' c t | _, _ => 0 end.
Fixpoint back' (c : list Q) (a : nat -> Q) (k : nat) : Q :=
  match c, k with x :: c, S k => x * a k + back' c a k | _, _ => 0 end.

(* The sequence a that begins with the start, and goes on by
   lead n * a (r + n) + c1 * a (r - 1 + n) + ... + cr * a n = 0, where rest n is [c1; ...; cr]. *)
Section Recurrent.
Variables (start : list Q) (r : nat) (lead : nat -> Q) (rest : nat -> list Q).
Definition next' k t := nth k start (lowest' (- dot' (rest (k - r)) t / lead (k - r))).
Fixpoint table' k := match k with O => [] | S k => let t := table' k in next' k t :: t end.
Definition recurrent' k := next' k (table' k).

Lemma recurrent'solves n : (length start <= r + n)%nat -> 0 < lead n ->
  lead n * recurrent' (r + n) + back' (rest n) recurrent' (r + n) == 0.
Proof.
  assert (T : forall c k, dot' c (table' k) = back' c recurrent' k).
  { induction c; destruct k; cbn [dot' table' back']; rewrite ?IHc; reflexivity. }
  intros L P. unfold recurrent' at 1, next'. rewrite nth_overflow, lowest'same, T by exact L.
  replace (r + n - r)%nat with n by lia. field. lra.
Qed.
End Recurrent.

Fixpoint below' (P : nat -> Prop) (n : nat) : Prop := match n with O => True | S n => P n /\ below' P n end.
Lemma early' (P : nat -> Prop) N : below' P N -> (forall n, (N <= n)%nat -> P n) -> forall n, P n.
Proof.
  induction N; intros B L; [intro; apply L; lia |]. apply IHN; [apply B |].
  intros n H. destruct (Nat.eq_dec n N) as [-> | ]; [apply B | apply L; lia].
Qed.
Lemma later' (P : nat -> Prop) N : P N -> (forall n, (N <= n)%nat -> P n -> P (S n)) -> forall n, (N <= n)%nat -> P n.
Proof. intros B S n. induction 1; auto. Qed.
Lemma past' (N n : nat) (c : Q) : (N <= n)%nat -> Qeq_bool N c = true -> 0 <= n - c.
Proof. intros H E. apply Qeq_bool_eq in E. induction H; cbn [index']; lra. Qed.

Lemma term' c h s : h == 0 -> s == 0 -> c * h + s == 0.
Proof. intros -> ->. ring. Qed.
Lemma zero' m t s : 0 < m -> s == 0 -> m * t == s -> t == 0.
Proof. intros. nra. Qed.
Lemma positive' m r t s : 0 < m -> 0 < r -> s == 0 -> m * t == r + s -> 0 < t.
Proof. intros. nra. Qed.
Lemma left' a b : 0 < a -> 0 <= b -> 0 < a + b.
Proof. lra. Qed.
Lemma right' a b : 0 <= a -> 0 < b -> 0 < a + b.
Proof. lra. Qed.
Lemma both' a b : 0 <= a -> 0 <= b -> 0 <= a + b.
Proof. lra. Qed.
Lemma power' a k : 0 < a -> 0 < a ^ Zpos k.
Proof. intro. cbn. unfold Qpower_positive. induction k; cbn [pow_pos]; repeat apply Qmult_lt_0_compat; assumption. Qed.

(* These find the sign of a sum of products of numerals and of things whose sign is a hypothesis. *)
Ltac nonnegative' :=
  lazymatch goal with
  | H : 0 <= ?x |- 0 <= ?x => exact H
  | H : 0 < ?x |- 0 <= ?x => exact (Qlt_le_weak _ _ H)
  | |- 0 <= _ + _ => apply both'; nonnegative'
  | |- 0 <= _ * _ => apply Qmult_le_0_compat; nonnegative'
  | |- 0 <= _ ^ _ => apply Qpower_0_le; nonnegative'
  | |- 0 <= _ # _ => discriminate
  end.
Ltac sign' :=
  lazymatch goal with
  | H : 0 < ?x |- 0 < ?x => exact H
  | |- 0 < _ + _ => first [apply right'; [| solve [sign']]; nonnegative' | apply left'; [sign' | nonnegative']]
  | |- 0 < _ * _ => apply Qmult_lt_0_compat; sign'
  | |- 0 < _ ^ _ => apply power'; sign'
  | |- 0 < _ # _ => reflexivity
  end.
(* To look at every digit of a numeral would take most of the time of ring. *)
Ltac numeral' t := lazymatch t with _ # _ => t | _ => Qcst t end.
Add Ring rationals' : Qsrt (decidable Qeq_bool_eq, constants [numeral'], power_tac Qpower_theory [Qpow_tac]).
Ltac ring' := cbn [Nat.add index' back' times' polynomial']; unfold derivative'; cbn [index']; ring.
Ltac cases' := vm_compute; repeat split; discriminate.

(* These lead from sequences on the naturals to a statement about functions of an integer. *)
Lemma integer'index (n : nat) : index' n == inject_Z (Z.of_nat n).
Proof. induction n; [reflexivity |]. rewrite Nat2Z.inj_succ. unfold Z.succ. rewrite inject_Z_plus, <- IHn. reflexivity. Qed.
Lemma scaled'less m t d : 0 < m -> 0 < d -> m * t - d == 0 -> 0 < t.
Proof. intros. nra. Qed.
Lemma scaled'most m t d : 0 < m -> 0 <= d -> m * t - d == 0 -> 0 <= t.
Proof. intros. nra. Qed.
Lemma sides'less a b : 0 < b - a -> a < b.
Proof. lra. Qed.
Lemma sides'most a b : 0 <= b - a -> a <= b.
Proof. lra. Qed.
Ltac transfer' H n :=
  let F := fresh in assert (F := H (Z.of_nat n) ltac:(lia)); refine (zero' 1 _ _ eq_refl F _); cbv beta;
  rewrite ?Nat2Z.inj_add; cbn [Z.of_nat Pos.of_succ_nat Pos.succ]; ring [(integer'index n)].
