Require Import ZArith QArith Field.

(* The lemmas of this section hold in every field F' of characteristic 0, such as the complex numbers or the
   quotients of power series. Only a change of sign is stated over the rationals. When the section ends,
   these variables and hypotheses become theirs, so none is an axiom. *)
Section Certificates.
Variables (F' : Type) (zero' one' : F') (add' mul' sub' div' : F' -> F' -> F') (opp' inv' : F' -> F').
Variable eq' : F' -> F' -> Prop.
Hypothesis equivalence' : Equivalence eq'.
Hypothesis respects' : ring_eq_ext add' mul' opp' eq'.
Hypothesis respects'inv : Proper (eq' ==> eq') inv'.
Hypothesis laws' : field_theory zero' one' add' mul' sub' opp' div' inv' eq'.

(* A numeral stands for that sum of ones. *)
Definition integer' : Z -> F' := gen_phiZ zero' one' add' mul' opp'.
Local Coercion integer' : Z >-> F'.
Declare Scope field'scope.
Local Infix "+" := add' : field'scope.
Local Infix "-" := sub' : field'scope.
Local Infix "*" := mul' : field'scope.
Local Infix "/" := div' : field'scope.
Local Notation "- x" := (opp' x) : field'scope.
Local Notation "x ^ n" := (pow_N one' mul' x n%N) : field'scope.
Local Infix "==" := eq' : field'scope.
Local Open Scope Z_scope.
Local Open Scope field'scope.

Hypothesis characteristic' : forall n : Z, n <> 0 -> ~ n == 0.

Let morphism' : ring_morph zero' one' add' mul' sub' opp' eq' 0 1 Z.add Z.mul Z.sub Z.opp Zeq_bool integer' :=
  gen_phiZ_morph equivalence' respects' (F_R laws').
(* The head of a numeral tells it from a variable. To look at every digit would take most of the time. *)
Ltac gfverify'digits p n := lazymatch p with xH => n | xO _ => n | xI _ => n | _ => constr:(NotConstant) end.
Ltac gfverify'integer t :=
  lazymatch t with
  | integer' 0 => constr:(0)
  | integer' (Zpos ?p) => gfverify'digits p (Zpos p)
  | integer' (Zneg ?p) => gfverify'digits p (Zneg p)
  | _ => constr:(NotConstant)
  end.
Ltac gfverify'exponent t := match isNcst t with true => t | _ => constr:(NotConstant) end.
Add Field field' : laws' (setoid equivalence' respects', morphism morphism', constants [gfverify'integer],
  power_tac (pow_N_th one' mul' equivalence') [gfverify'exponent]).

Lemma gfverify'term : forall c h : F', h == 0 -> c * h == 0.
Proof. intros c h H. transitivity (c * 0); [apply (Rmul_ext respects'); [reflexivity | exact H] | ring]. Qed.

Lemma gfverify'sum : forall a b : F', a == 0 -> b == 0 -> a + b == 0.
Proof. intros a b A B. transitivity (0 + 0); [apply (Radd_ext respects'); assumption | ring]. Qed.

Lemma gfverify'equal : forall c h a b : F', h == 0 -> a == b + c * h -> a == b.
Proof.
  intros c h a b H E. transitivity (b + 0); [| ring]. transitivity (b + c * h); [exact E |].
  apply (Radd_ext respects'); [reflexivity | apply gfverify'term, H].
Qed.

Lemma gfverify'cancel : forall m t s : F', ~ m == 0 -> m * t == s -> s == 0 -> t == 0.
Proof.
  intros m t s M E S. transitivity (1 / m * (m * t)); [field; exact M |].
  apply gfverify'term. transitivity s; assumption.
Qed.

Lemma gfverify'product : forall a b : F', ~ a == 0 -> ~ b == 0 -> ~ a * b == 0.
Proof. intros a b A B E. apply B, (gfverify'cancel a b 0 A E). reflexivity. Qed.

Lemma gfverify'opposite : forall a : F', ~ a == 0 -> ~ - a == 0.
Proof. intros a A E. apply A. transitivity (-1 * - a); [ring | apply gfverify'term, E]. Qed.

Lemma gfverify'power : forall (a : F') k, ~ a == 0 -> ~ pow_N one' mul' a (Npos k) == 0.
Proof. intros a k A. induction k; cbn [pow_N pow_pos] in *; repeat apply gfverify'product; assumption. Qed.

(* A denominator that field asks about is made of integers and of hypotheses in another form. *)
Ltac gfverify'nonzero :=
  solve [ assumption
        | match goal with |- ~ integer' ?n == _ => apply (characteristic' n); discriminate end
        | match goal with H : ~ ?a == _ |- ~ ?b == _ =>
            let E := fresh in intro E; apply H; transitivity b; [ring | exact E] end
        | apply gfverify'opposite; gfverify'nonzero
        | apply gfverify'product; gfverify'nonzero ].
