#!/usr/bin/env python3
"""Open a remeshed run of the heat equation with NumPy alone, and check each snapshot.

Usage: check_remeshed_file.py RUN.npz
"""
import sys

import numpy as np

FIRST_VARIANCE = 0.01


def main(path: str) -> None:
    run = np.load(path)
    counts = run["count"].astype(int)
    np.testing.assert_array_less(counts[0], counts[-1])
    for k, count in enumerate(counts):
        x = run["position"][k, :count, 0]
        mass = run["mass"][k, :count]
        np.testing.assert_equal(np.isnan(run["mass"][k]).sum(), counts.max() - count)
        np.testing.assert_allclose(mass.sum(), 1, rtol=1e-12)
        np.testing.assert_allclose(mass @ x**2, FIRST_VARIANCE + 2 * run["time"][k], rtol=0.01)
    print(f"NumPy reads snapshots of {counts} particles.")


if __name__ == "__main__":
    main(sys.argv[1])
