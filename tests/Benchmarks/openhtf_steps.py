"""Prints the milliseconds that OpenHTF takes to declare and run so many phases, each with one limited measurement."""
import sys
import time

steps = int(sys.argv.pop())
try:
    import openhtf
except ImportError:
    sys.exit()


def phase(number):
    @openhtf.measures(openhtf.Measurement(f"m{number}").in_range(0, 99999))
    def compute(test):
        test.measurements[f"m{number}"] = number + 0.5

    return compute


start = time.perf_counter()
passed = openhtf.Test(*map(phase, range(steps))).execute(lambda: "U1")
print((time.perf_counter() - start) * 1000 if passed else "failed")
