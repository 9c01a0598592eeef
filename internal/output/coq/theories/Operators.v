Require Import ZArith QArith List.

Export ListNotations.
