"""Writes evenly spaced sensors' training and validation steps, less their daily profile.

Arguments: the table of speeds, the number of series, the file to write (one series per line).
Prints the number of training steps.
"""

import sys

import numpy as np

SLOTS = 288
speeds = np.loadtxt(sys.argv[1], delimiter=",")
training, known = int(0.6 * len(speeds)), int(0.8 * len(speeds))
chosen = speeds[:known, np.linspace(0, speeds.shape[1] - 1, int(sys.argv[2])).astype(int)]
profile = np.array([chosen[slot:training:SLOTS].mean(axis=0) for slot in range(SLOTS)])
np.savetxt(sys.argv[3], (chosen - profile[np.arange(known) % SLOTS]).T, "%.4f", ",")
print(training)
