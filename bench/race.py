#!/usr/bin/env python3
"""Times verify beside FLINT, PARI/GP and Maxima as whole processes, and compares the answers.

usage: race.py BINARY [--cores N] [WORKLOAD ...]
Needs a C compiler, GNU time, libflint-dev, pari-gp, maxima and maxima-share. Exits 1 if an answer differs or a target is missed.
"""
import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

RUNS = 5
PRIME = 2**61 - 1
POINT = {"x": 1234567891011, "y": 987654321987, "z": 55555333331, "t": 31415926535897, "u": 27182818284590}
CUBIC = "(6x^5-3x^4+2x^3+3x^2-1)T^3 + (x^5-x^4+x^3+2x^2-1)T^2 + (x^3-x^2+1)T + 1 = 0"
MOTZKIN = "(1-x-sqrt(1-2x-3x^2))/(2x^2)"
# The peers are handed the recurrences that verify derives.
MOTZKIN_LIST = 'now = 1; before = 0; for(n = 0, 19999, print(n, " ", now); [now, before] = [((2*n+3)*now + 3*n*before)/(n+3), now])'
MOTZKIN_TERM = (
    "steps(from, to) = if(from == to, return([2*to+3, 3*to; to+3, 0])); my(mid = (from+to) >> 1); steps(mid+1, to)*steps(from, mid);\n"
    "print(2*steps(0, 299999)[1,1]/300002!)"
)
PERRIN_TERM = "print(trace(Mod(t, t^3-t-1)^(2*10^7)))"
SEVENTH_POWERS = 'load(zeilberger)$ MAX_ORD: 8$ [found]: Zeilberger(binomial(n,k)^7, k, n)$ print("order:", length(second(found)) - 1)$'


def value(text: str) -> str:
    """An expanded polynomial at POINT, modulo PRIME."""
    total = 0
    for sign, term in re.findall(r"([+-]?)([^+-]+)", re.sub(r"\s", "", text)):
        product = -1 if sign == "-" else 1
        for part in term.split("*"):
            base, _, power = part.partition("^")
            product = product * pow(POINT.get(base) or int(base), int(power or 1), PRIME) % PRIME
        total += product
    return str(total % PRIME)


def up_to_sign(text: str) -> str:
    return str(int(value(text)) ** 2 % PRIME)


def factors(text: str) -> str:
    return " ".join(sorted(up_to_sign(f) for f in re.findall(r"\(([^()]*[a-z][^()]*)\)", text)))


def order(text: str) -> str:
    return re.findall(r'order"?: *(\d+)', text)[0]


def flint(*args: str) -> list[str]:
    return ["./flint", *args]


def gp(script: str) -> list[str]:
    return ["sh", "-c", 'echo "$0" | gp -q -s 2G', script]


def maxima(script: str) -> list[str]:
    return ["maxima", "--very-quiet", f"--batch-string={script}"]


@dataclass
class Workload:
    args: list[str]
    peers: list[list[str]] = field(default_factory=list)
    essence: Callable[[str], str] = str  # what must agree with the first peer
    ratio: float | None = None  # the target, as our time over the fastest peer's
    seconds: float | None = None
    megabytes: float | None = None


def product(a: str, b: str, ratio: float | None = None) -> Workload:
    return Workload(["eval", f"({a})*({b})"], [flint("mul", a, b)], value, ratio)


def resultant(a: str, b: str, ratio: float | None = None) -> Workload:
    peers = [flint("resultant", a, b), gp(f"print(polresultant({a},{b},x))")]
    return Workload(["eval", f"resultant({a}, {b}, x)"], peers, value, ratio)


def gcd(common: str, a: str, b: str, ratio: float | None = None) -> Workload:
    f, g = f"({common})*({a})", f"({common})*({b})"
    return Workload(["eval", f"gcd({f}, {g})"], [flint("gcd", f, g)], up_to_sign, ratio)


def factor(p: str, ratio: float | None = None) -> Workload:
    return Workload(["eval", f"factor({p})"], [flint("factor", p)], factors, ratio)


def swinnerton_dyer(primes: list[int]) -> str:
    p = "x"
    for prime in primes:
        p = f"resultant(subst({p}, x, x - y), y^2 - {prime}, y)"
    return p


WORKLOADS = {
    "terms": Workload(["terms", CUBIC, "-n", "10000"], [flint("terms", "10000")], ratio=0.1),
    "listing": Workload(["terms", MOTZKIN, "-n", "20000"], [gp(MOTZKIN_LIST)], ratio=0.5),
    "one-term": Workload(["eval", f"coeff({MOTZKIN}, 300000)"], [gp(MOTZKIN_TERM)], ratio=1),
    "one-term-rational": Workload(["eval", "coeff((3-x^2)/(1-x^2-x^3), 20000000)"], [gp(PERRIN_TERM)], ratio=1),
    "telescoping": Workload(["recurrence", "sum(binomial(n,k)^7 for k in 0..n)", "--json"], [maxima(SEVENTH_POWERS)], order, 0.02),
    "resultant": resultant("(x+2*y+3*z+1)^10+(x*y-z+5)^5", "(3*x-y+2*z-7)^10+(x*z+y-2)^5", 0.1),
    "dense": product("(1+x+y+z+t)^20", "(1+x+y+z+t)^20+1", 1),
    "sparse": product("(1+x+y+2*z^2+3*t^3+5*u^5)^8", "(1+u+t+2*z^2+3*y^3+5*x^5)^8", 1),
    "long": product("(1+2*x+3*x^2)^3000", "(5-x+x^3)^2000", 1),
    "gcd": gcd("(1+x+2*y+3*z+t)^12+1", "(1-x+y-2*z+t)^12+2", "(3+x-y+z-2*t)^12+3", 1),
    "gcd-two": gcd("(x+3*y+1)^80+x", "(x-y+2)^80+y", "(2*x+y-1)^80+1", 1),
    "gcd-one": gcd("(x^2+3*x+1)^700+x", "(x^2-x+2)^700+1", "(2*x^2+x-1)^700+3", 1),
    "factor": factor("((1+x+y+z)^25+1)*((1+x+y+z)^25+2)", 1),
    "factor-one": factor("((x^2+x+3)^100+x)*((x^3-2*x+1)^70+5)*(x^120-7*x+2)", 1),
    "factor-sparse": factor("x^120*y^120-z^120", 1),
    "product-lopsided": product("(1+x)^20000", "(1-x+x^2)^10"),
    "product-bivariate": product("(1+3*x+7*y)^150", "(2-5*x+y)^150"),
    "product-huge": product("(10^40+x+3^70*y+z)^18", "(7^50*x-y+z+1)^18"),
    "resultant-bivariate": resultant("(x+2*y+1)^16+x*y", "(3*x-y-7)^16+x"),
    "gcd-sparse": gcd("(1+x^3*y+z^7*t+u^5*x+y^2*t^4)^5+x", "(x*u^3+y^5+z*t^2+3)^5+y", "(x^4+y*z^3+t*u+2)^5+z"),
    "factor-irreducible": factor("(x+2)^400+x^3+1"),
    "factor-trinomials": factor("(x^100+y^90*z+z^3)*(x^80*y^7-z^110+1)*(x*y^100+z^50+2)"),
    "factor-many": factor("((x+y+z+1)^6+x)*((x-2*y+z)^5+3)*((x*y+z+2)^4-y)*((x+y*z-1)^5+z)"),
    "all": Workload(["all"], seconds=2, megabytes=200),
    "terms-modular": Workload(["terms", CUBIC, "-n", "1000000", "--mod", str(2**60 - 93)], seconds=3),
    "terms-streamed": Workload(["terms", CUBIC, "-n", "100000"], megabytes=200),
    "irreducible": Workload(["eval", f"irreducible({swinnerton_dyer([2, 3, 5, 7, 11, 13])})"], seconds=1),
    "large-integer": Workload(["eval", "3^10000000"]),
}


def run(command: list[str], output: Path, folder: Path) -> tuple[float, float]:
    """Seconds and peak megabytes of one process."""
    peak = folder / "peak"
    with output.open("w") as out:
        start = time.perf_counter()
        # A child of this script would inherit its peak; one of time's does not.
        subprocess.run(["time", "-f", "%M", "-o", str(peak), *command], stdout=out, cwd=folder, check=True)
        return time.perf_counter() - start, int(peak.read_text()) / 1024


def measure(name: str, w: Workload, binary: str, folder: Path) -> bool:
    commands = [[binary, *w.args], *w.peers]
    outputs = [folder / f"out{i}" if w.peers else Path(os.devnull) for i in range(len(commands))]
    rounds = [[run(c, o, folder) for c, o in zip(commands, outputs)] for _ in range(RUNS)]
    ours, *peers = (statistics.median(r[i][0] for r in rounds) for i in range(len(commands)))
    megabytes = max(r[0][1] for r in rounds)
    line, faults = f"{name:20} {ours:7.3f} s {megabytes:5.0f} MB", []
    if peers:
        ratio = ours / min(peers)
        line += f"   peer {min(peers):7.3f} s   ratio {ratio:5.2f}"
        if w.essence(outputs[0].read_text()) != w.essence(outputs[1].read_text()):
            faults.append("ANSWERS DIFFER")
        if w.ratio and ratio > w.ratio:
            faults.append(f"over the ratio {w.ratio}")
    if w.seconds and ours > w.seconds:
        faults.append(f"over {w.seconds} s")
    if w.megabytes and megabytes > w.megabytes:
        faults.append(f"over {w.megabytes} MB")
    print(line, *faults, sep="   ", flush=True)
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("workloads", nargs="*")
    parser.add_argument("--cores", type=int)
    options = parser.parse_intermixed_args()
    if unknown := set(options.workloads) - set(WORKLOADS):
        parser.error(f"no workload {unknown.pop()}; there are {', '.join(WORKLOADS)}")
    if options.cores:
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: options.cores])
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as scratch:
        source = str(Path(__file__).with_name("flint_peer.c"))
        subprocess.run(["cc", "-O2", source, "-o", f"{scratch}/flint", "-lflint", "-lgmp"], check=True)
        met = [measure(n, WORKLOADS[n], str(options.binary.resolve()), Path(scratch)) for n in options.workloads or WORKLOADS]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
