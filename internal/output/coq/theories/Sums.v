Require Import ZArith QArith Qpower Qfield Lia Lqa List.
Unset Lia Cache.

(* Indices are integers, and values are rationals. In Coq x / 0 is 0, and here so is the factorial
   of a negative number. To verify both are errors, so a claim that it proves meets neither. *)
Coercion inject_Z : Z >-> Q.
Open Scope Q_scope.

(* Qred only reduces a fraction. *)
Fixpoint fold' (op : Q -> Q -> Q) (unit : Q) (low : Z) (count : nat) (f : Z -> Q) : Q :=
  match count with O => unit | S c => Qred (op (fold' op unit low c f) (f (low + Z.of_nat c)%Z)) end.

(* Both ends count. If high < low, the sum is 0 and the product is 1. *)
Definition sum (low high : Z) := fold' Qplus 0 low (Z.to_nat (high + 1 - low)).
Definition product (low high : Z) := fold' Qmult 1 low (Z.to_nat (high + 1 - low)).
Definition factorial (n : Z) : Q := if (n <? 0)%Z then 0 else product 1 n (fun i => i).
Definition binomial (a : Q) (k : Z) : Q := if (k <? 0)%Z then 0 else product 1 k (fun i => (a - i + 1) / i).

(* The sequence that is (before n) for n < first, and from there on (step a n), where a has the earlier terms. *)
Fixpoint table' (first : Z) (before : Z -> Q) (step : (Z -> Q) -> Z -> Q) (count : nat) : Z -> Q :=
  match count with
  | O => before
  | S c => let a := table' first before step c in let n := (first + Z.of_nat c)%Z in
           let next := Qred (step a n) in fun i => if (i =? n)%Z then next else a i
  end.
Definition recursive first before step (n : Z) : Q := table' first before step (Z.to_nat (n + 1 - first)) n.

Definition forward' (a0 a1 : Q) := recursive 2 (fun n => if (n =? 0)%Z then a0 else a1) (fun a n => a (n - 1)%Z + a (n - 2)%Z).
Definition fibonacci (n : Z) : Q := if (n <? 0)%Z then (-1) ^ (1 - n) * forward' 0 1 (- n) else forward' 0 1 n.
Definition lucas (n : Z) : Q := if (n <? 0)%Z then (-1) ^ n * forward' 2 1 (- n) else forward' 2 1 n.

(* The rest serves the proofs. *)
Lemma inject'minus a b : inject_Z (a - b) == a - b.
Proof. unfold Z.sub. rewrite inject_Z_plus, inject_Z_opp. reflexivity. Qed.
Lemma inject'nonzero (x : Q) (z : Z) : z == x -> z <> 0%Z -> ~ x == 0.
Proof. intros <- H E. apply H, inject_Z_injective, E. Qed.
Lemma induction' (low : Z) (P : Z -> Prop) :
  (forall n, (low <= n)%Z -> (forall m, (low <= m < n)%Z -> P m) -> P n) -> forall n, (low <= n)%Z -> P n.
Proof. intros H. apply Zlt_lower_bound_ind. auto. Qed.

Lemma fold'empty op u low high f : (high < low)%Z -> fold' op u low (Z.to_nat (high + 1 - low)) f == u.
Proof. intros. replace (Z.to_nat _) with O by lia. reflexivity. Qed.
Lemma fold'last op u low high f : (low <= high)%Z ->
  fold' op u low (Z.to_nat (high + 1 - low)) f == op (fold' op u low (Z.to_nat (high - 1 + 1 - low)) f) (f high).
Proof.
  intros. replace (Z.to_nat (high + 1 - low)) with (S (Z.to_nat (high - 1 + 1 - low))) by lia.
  cbn [fold']. replace (low + _)%Z with high by lia. apply Qred_correct.
Qed.
Lemma sum'empty low high f : (high < low)%Z -> sum low high f == 0.
Proof. apply fold'empty. Qed.
Lemma product'empty low high f : (high < low)%Z -> product low high f == 1.
Proof. apply fold'empty. Qed.
Lemma sum'last low high f : (low <= high)%Z -> sum low high f == sum low (high - 1) f + f high.
Proof. apply fold'last. Qed.
Lemma product'last low high f : (low <= high)%Z -> product low high f == product low (high - 1) f * f high.
Proof. apply fold'last. Qed.
Lemma sum'first low high f : (low <= high)%Z -> sum low high f == sum (low + 1) high f + f low.
Proof.
  revert high. refine (induction' low _ _). intros n H IH. rewrite sum'last by lia. destruct (Z.eq_dec n low) as [-> |].
  - rewrite !sum'empty by lia. reflexivity.
  - rewrite IH, (sum'last _ n) by lia. ring.
Qed.
Lemma product'first low high f : (low <= high)%Z -> product low high f == product (low + 1) high f * f low.
Proof.
  revert high. refine (induction' low _ _). intros n H IH. rewrite product'last by lia. destruct (Z.eq_dec n low) as [-> |].
  - rewrite !product'empty by lia. reflexivity.
  - rewrite IH, (product'last _ n) by lia. ring.
Qed.
Lemma sum'extend low high f far : (high <= far)%Z ->
  (forall k, (high < k <= far)%Z -> f k == 0) -> sum low high f == sum low far f.
Proof.
  revert far. refine (induction' high _ _). intros n H IH Zero. destruct (Z.eq_dec n high) as [-> |]; [reflexivity |].
  destruct (Z_lt_le_dec n low); [rewrite !sum'empty by lia; reflexivity |].
  rewrite (sum'last _ n), (Zero n), <- (IH (n - 1)%Z); [ring | lia | intros; apply Zero | |]; lia.
Qed.
Lemma sum'agree low high f g : (forall k, (low <= k <= high)%Z -> f k == g k) -> sum low high f == sum low high g.
Proof.
  destruct (Z_lt_le_dec high low) as [| H]; [intros; now rewrite !sum'empty |].
  revert high H. refine (induction' low _ _). intros n H IH E. rewrite !(sum'last low n), E by lia.
  destruct (Z.eq_dec n low); [now rewrite !sum'empty by lia |]. rewrite IH; [reflexivity | | intros; apply E]; lia.
Qed.

(* Creative telescoping: if a combination of summands is G(k+1) - G(k), that of their sums is known. *)
Fixpoint combine' (terms : list (Q * (Z -> Q))) (value : (Z -> Q) -> Q) : Q :=
  match terms with nil => 0 | (c, f) :: rest => c * value f + combine' rest value end.
Lemma telescope' terms (G : Z -> Q) low high : (low - 1 <= high)%Z ->
  (forall k, (low <= k <= high)%Z -> combine' terms (fun f => f k) == G (k + 1)%Z - G k) ->
  combine' terms (sum low high) == G (high + 1)%Z - G low.
Proof.
  revert high. refine (induction' _ _ _). intros n H IH Step. destruct (Z_lt_le_dec n low).
  - replace (n + 1)%Z with low by lia. clear IH Step.
    induction terms as [| [c f] rest E]; cbn [combine']; rewrite ?E, ?sum'empty by lia; ring.
  - transitivity (combine' terms (sum low (n - 1)) + combine' terms (fun f => f n)).
    + clear IH Step. induction terms as [| [c f] rest E]; cbn [combine']; rewrite ?E, 1?(sum'last _ n) by lia; ring.
    + rewrite IH, Step, Z.sub_add; [ring | | | intros; apply Step]; lia.
Qed.

Lemma recursive'step a first before step : a = recursive first before step -> forall n, (first <= n)%Z ->
  (forall f g, (forall i, (i < n)%Z -> f i = g i) -> step f n = step g n) -> a n == step a n.
Proof.
  intros -> n H Earlier. unfold recursive at 1. replace (Z.to_nat _) with (S (Z.to_nat (n - first))) by lia.
  cbn [table']. replace (first + _)%Z with n by lia. rewrite Z.eqb_refl, Qred_correct.
  erewrite Earlier; [reflexivity |]. intros i Below. unfold recursive.
  assert (Count : (Z.to_nat (i + 1 - first) <= Z.to_nat (n - first))%nat) by lia.
  induction Count as [| c Count E]; [reflexivity |]. cbn [table'].
  destruct (Z.eqb_spec i (first + Z.of_nat c)); [lia | exact E].
Qed.
Ltac recursion' a n :=
  let R := fresh "R" in let E := fresh "E" in
  intros; pose proof (recursive'step a _ _ _ eq_refl n) as R; cbv beta in R;
  apply R; [lia | intros ? ? E; rewrite ?E by lia; reflexivity].
Lemma recursive'unique a first before step : a = recursive first before step -> forall low (g : Z -> Q),
  (forall n, (low <= n < first)%Z -> before n == g n) ->
  (forall n f, (first <= n)%Z -> (forall i, (low <= i < n)%Z -> f i == g i) -> step f n == g n) ->
  forall n, (low <= n)%Z -> a n == g n.
Proof.
  intros -> low g Start Step n H. unfold recursive.
  assert (Reach : (n < first + Z.of_nat (Z.to_nat (n + 1 - first)))%Z) by lia.
  revert Reach. generalize (Z.to_nat (n + 1 - first)). intros c. revert n H. induction c as [| c IH]; intros n H Reach; cbn [table'].
  - apply Start. lia.
  - destruct (Z.eqb_spec n (first + Z.of_nat c)) as [-> |]; [| apply IH; lia].
    rewrite Qred_correct. apply Step; [| intros; apply IH]; lia.
Qed.
Lemma forward'step a0 a1 n : (2 <= n)%Z -> forward' a0 a1 n == forward' a0 a1 (n - 1) + forward' a0 a1 (n - 2).
Proof. recursion' (forward' a0 a1) n. Qed.
Lemma fibonacci'step n : (2 <= n)%Z -> fibonacci n == fibonacci (n - 1) + fibonacci (n - 2).
Proof. intros H. unfold fibonacci. rewrite !(proj2 (Z.ltb_ge _ 0)) by lia. apply forward'step, H. Qed.
Lemma lucas'step n : (2 <= n)%Z -> lucas n == lucas (n - 1) + lucas (n - 2).
Proof. intros H. unfold lucas. rewrite !(proj2 (Z.ltb_ge _ 0)) by lia. apply forward'step, H. Qed.

Lemma factorial'step n : (1 <= n)%Z -> factorial n == n * factorial (n - 1).
Proof. intros. unfold factorial. rewrite !(proj2 (Z.ltb_ge _ 0)), product'last by lia. ring. Qed.
Lemma factorial'nonzero n : (0 <= n)%Z -> ~ factorial n == 0.
Proof.
  revert n. refine (induction' 0 _ _). intros n H IH. destruct (Z.eq_dec n 0) as [-> |]; [discriminate |].
  rewrite factorial'step by lia. intros [E | E]%Qmult_integral; revert E; [apply (inject'nonzero n n) | apply IH]; easy || lia.
Qed.

(* 1/n!, which is 0 for negative n. So it shifts by one rule at every integer, and with no division. *)
Definition reciprocal' (n : Z) : Q := / factorial n.
Lemma reciprocal'negative n : (n < 0)%Z -> reciprocal' n == 0.
Proof. intros H%Z.ltb_lt. unfold reciprocal', factorial. rewrite H. reflexivity. Qed.
Lemma reciprocal'step n : reciprocal' n == (n + 1)%Z * reciprocal' (n + 1).
Proof.
  destruct (Z.lt_total n (-1)) as [| [-> |]]; [rewrite !reciprocal'negative by lia; ring | reflexivity |].
  unfold reciprocal'. rewrite (factorial'step (n + 1)), Z.add_simpl_r by lia. field.
  split; [apply factorial'nonzero | eapply inject'nonzero; [reflexivity |]]; lia.
Qed.
Lemma reciprocal'nonzero n : (0 <= n)%Z -> ~ reciprocal' n == 0.
Proof. intros H E. apply (factorial'nonzero n H). rewrite <- Qinv_involutive. fold (reciprocal' n). now rewrite E. Qed.

Lemma binomial'negative a k : (k < 0)%Z -> binomial a k == 0.
Proof. intros H%Z.ltb_lt. unfold binomial. rewrite H. reflexivity. Qed.
Lemma binomial'step a k : (1 <= k)%Z -> binomial a k == binomial a (k - 1) * (a - k + 1) / k.
Proof. intros. unfold binomial. rewrite !(proj2 (Z.ltb_ge _ 0)), product'last by lia. apply Qmult_assoc. Qed.
Lemma binomial'induction (f : Z -> Q) a : (forall k, (k < 0)%Z -> f k == 0) -> f 0%Z == 1 ->
  (forall k, (1 <= k)%Z -> ~ k == 0 -> f k == f (k - 1)%Z * (a - k + 1) / k) -> forall k, binomial a k == f k.
Proof.
  intros Below Start Step k. destruct (Z_lt_le_dec k 0) as [| H]; [now rewrite Below, binomial'negative |].
  revert k H. refine (induction' 0 _ _). intros k H IH. destruct (Z.eq_dec k 0) as [-> |]; [now rewrite Start |].
  rewrite binomial'step, IH, (Step k) by (try apply (inject'nonzero k k); easy || lia). reflexivity.
Qed.
Lemma binomial'top a b k : a == b -> binomial a k == binomial b k.
Proof. intros E. apply binomial'induction; intros; [now apply binomial'negative | reflexivity | rewrite binomial'step by easy; now apply Qdiv_comp; [apply Qmult_comp; [| rewrite E] |]]. Qed.
Lemma binomial'diagonal a k : (1 <= k)%Z -> binomial a k == binomial (a - 1) (k - 1) * a / k.
Proof.
  revert k. refine (induction' 1 _ _). intros k H IH. rewrite binomial'step by lia. destruct (Z.eq_dec k 1) as [-> |].
  - change (1 * (a - 1 + 1) / 1 == 1 * a / 1). field.
  - rewrite IH, (binomial'step _ (k - 1)), inject'minus by lia. unfold Qdiv. ring.
Qed.
Lemma binomial'factorials (a k : Z) : (0 <= a)%Z -> binomial a k == factorial a * reciprocal' k * reciprocal' (a - k).
Proof.
  intros H. revert k. apply binomial'induction.
  - intros k K. rewrite (reciprocal'negative k K). ring.
  - rewrite Z.sub_0_r. change (factorial a * 1 * / factorial a == 1). field. now apply factorial'nonzero.
  - intros k K Nonzero. rewrite (reciprocal'step (k - 1)), (reciprocal'step (a - k)), Z.sub_add, Z.sub_sub_distr.
    rewrite inject_Z_plus, inject'minus. now field.
Qed.

Lemma power'step b e : ~ b == 0 -> b ^ e == b * b ^ (e - 1).
Proof. intros H. rewrite <- (Zplus_minus 1 e) at 1. now apply Qpower_plus. Qed.
Lemma power'natural b e : (1 <= e)%Z -> b ^ e == b * b ^ (e - 1).
Proof. intros H. rewrite <- (Zplus_minus 1 e) at 1. apply Qpower_plus'. lia. Qed.
Lemma floor'step a b c q gain : c <> 0%Z -> a = (b + q * c)%Z -> q == gain -> (a / c)%Z == (b / c)%Z + gain.
Proof. intros H -> <-. now rewrite Z.div_add, inject_Z_plus. Qed.
Lemma inverse'power b e : / b ^ e == (/ b) ^ e.
Proof. symmetry. apply Qinv_power. Qed.

(* The tactics. Each equation among the hypotheses is a rule. settle' applies the rules
   until none is left, and then has field check an identity of rational functions. *)
Lemma add' {a b c d} : a == c -> b == d -> a + b == c + d. Proof. now intros -> ->. Qed.
Lemma sub' {a b c d} : a == c -> b == d -> a - b == c - d. Proof. now intros -> ->. Qed.
Lemma mul' {a b c d} : a == c -> b == d -> a * b == c * d. Proof. now intros -> ->. Qed.
Lemma div' {a b c d} : a == c -> / b == d -> a / b == c * d. Proof. now intros -> <-. Qed.
Lemma opp' {a c} : a == c -> - a == - c. Proof. now intros ->. Qed.
Lemma inv' {a c} : a == c -> / a == / c. Proof. now intros ->. Qed.
Lemma pow' {a c} e : a == c -> a ^ e == c ^ e. Proof. now intros ->. Qed.
Lemma then' {a b c} : a == b -> b == c -> a == c. Proof. apply Qeq_trans. Qed.
Lemma equal' {a b} : a = b -> a == b. Proof. now intros ->. Qed.
Lemma both' {a b c d} : a == c -> b == d -> c == d -> a == b. Proof. now intros -> ->. Qed.
Lemma apply' {A B} (f g : A -> B) x y : f = g -> x = y -> f x = g y. Proof. now intros -> ->. Qed.
Lemma modulo' {a b} w x y : a == b -> x == y + w * (a - b) -> x == y. Proof. intros -> ->. ring. Qed.
Lemma difference' a b : a - b == 0 -> a == b. Proof. intros E. apply (modulo' 1 a b E). ring. Qed.
Lemma vanish' c x rest : x == 0 -> rest == 0 -> c * x + rest == 0. Proof. intros -> ->. ring. Qed.

Ltac linear' := solve [lia | Z.div_mod_to_equations; lia].
Ltac premise' := assumption || lia.
Ltac walk' t :=
  let continue p := lazymatch type of p with _ == ?u => let q := walk' u in constr:(then' p q) end in
  lazymatch goal with
  | H : t == _ |- _ => continue H
  | _ => lazymatch t with
    | ?a + ?b => let p := walk' a in let q := walk' b in constr:(add' p q)
    | ?a - ?b => let p := walk' a in let q := walk' b in constr:(sub' p q)
    | ?a * ?b => let p := walk' a in let q := walk' b in constr:(mul' p q)
    | ?a / ?b => let p := walk' a in let q := walk' (/ b) in constr:(div' p q)
    | - ?a => let p := walk' a in constr:(opp' p)
    | / ?a => let p := walk' a in constr:(inv' p)
    | ?a ^ Z0 => constr:(Qpower_0_r a)
    | ?a ^ Zpos ?e => let p := walk' a in constr:(pow' (Zpos e) p)
    | inject_Z (?a + ?b) => continue (equal' (inject_Z_plus a b))
    | inject_Z (?a - ?b) => continue (inject'minus a b)
    | inject_Z (?a * ?b) => continue (equal' (inject_Z_mult a b))
    | inject_Z (?a ^ Zpos ?e) => continue (Zpower_Qpower a (Zpos e) (Pos2Z.is_nonneg e))
    | inject_Z (- ?a) => continue (equal' (inject_Z_opp a))
    | _ => constr:(Qeq_refl t)
    end
  end.
Ltac integer' t :=
  lazymatch t with
  | ?a + ?b => let x := integer' a in let y := integer' b in constr:((x + y)%Z)
  | ?a - ?b => let x := integer' a in let y := integer' b in constr:((x - y)%Z)
  | ?a * ?b => let x := integer' a in let y := integer' b in constr:((x * y)%Z)
  | - ?a => let x := integer' a in constr:((- x)%Z)
  | ?a ^ ?e => let x := integer' a in lazymatch eval compute in (e - 1)%Z with 0%Z => x | ?d => let y := integer' (a ^ d) in constr:((x * y)%Z) end
  | inject_Z ?z => z
  | ?z # 1 => z
  end.
Ltac nonzero' :=
  lazymatch goal with
  | |- _ /\ _ => split; nonzero'
  | |- ~ factorial _ == _ => apply factorial'nonzero; lia
  | |- ~ reciprocal' _ == _ => apply reciprocal'nonzero; lia
  | |- ~ _ ^ _ == _ => apply Qpower_not_0; nonzero'
  | |- ~ ?x == _ => first
    [ let z := integer' x in let p := walk' (inject_Z z) in apply (inject'nonzero x z); [refine (then' p _); ring | lia]
    | match goal with H : ~ _ == 0 |- _ => contradict H; clear - H; lra end
    | vm_compute; discriminate ]
  end.
Ltac settle' :=
  lazymatch goal with |- ?a == ?b => let p := walk' a in let q := walk' b in refine (both' p q _) end; field; nonzero'.
Ltac rule' p :=
  lazymatch type of p with
  | ?a == ?b => pose proof (p : a == b)
  | ~ ?x == 0 -> _ => rule' (p (ltac:(assumption || (vm_compute; discriminate)) : ~ x == 0))
  | ?A -> _ => rule' (p (ltac:(lia) : A))
  end.
Ltac arguments' :=
  lazymatch goal with |- ?x = ?x => reflexivity | |- @eq Z _ _ => linear' | _ => apply apply'; arguments' end.
Ltac same' a b := assert (a == b) by (apply equal'; arguments').
Ltac define' a b := assert (a == b) by reflexivity.
Ltac equate' a b := assert (a == b) by settle'.
Ltac top' a b k := assert (binomial a k == binomial b k) by (apply binomial'top; settle').
Ltac nonnegative' :=
  lazymatch goal with
  | |- (0 <= _ + _)%Z => apply Z.add_nonneg_nonneg; nonnegative'
  | |- (0 <= _ * _)%Z => apply Z.mul_nonneg_nonneg; nonnegative'
  | _ => lia
  end.
Ltac positive' z := assert (0 <= z)%Z by nonnegative'.
Ltac case' n c := destruct (Z_le_gt_dec n c); [replace n with c in * by lia |].
Ltac induct' low n H :=
  repeat match goal with B : (_ <= _)%Z |- _ => tryif constr_eq B H then fail else revert B end;
  revert n H; refine (induction' low _ _); intros n; intros.
Ltac earlier' :=
  lazymatch goal with |- 0 == 0 => reflexivity | IH : forall m : Z, _ |- _ => apply vanish'; [apply IH; lia | earlier'] end.
Ltac agree' Same :=
  cbv beta; lazymatch goal with
  | |- ?x == ?x => reflexivity
  | |- sum _ _ _ == _ => apply sum'agree; intros; agree' Same
  | |- _ + _ == _ => apply add'; agree' Same
  | |- _ - _ == _ => apply sub'; agree' Same
  | |- _ * _ == _ => apply mul'; agree' Same
  | |- _ / _ == _ => apply Qdiv_comp; agree' Same
  | |- _ ^ _ == _ => apply pow'; agree' Same
  | |- - _ == _ => apply opp'; agree' Same
  | _ => apply Same; lia
  end.
Ltac compute' := vm_compute; reflexivity.
Strategy 100 [Qplus Qminus Qmult Qdiv Qopp Qinv Qpower inject_Z sum product factorial binomial recursive].
