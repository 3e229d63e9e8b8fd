"""Trains torus.npz, a 3 → 24 → 16 → 1 fit of the signed distance to a torus. Needs scikit-learn."""

from pathlib import Path

import numpy as np
from sklearn.neural_network import MLPRegressor

points = np.random.default_rng(0).uniform(-1, 1, (20_000, 3))
x, y, z = points.T
distances = np.hypot(np.hypot(x, y) - 0.6, z) - 0.25
model = MLPRegressor(
    hidden_layer_sizes=(24, 16), learning_rate_init=0.004, tol=1e-6, max_iter=500, random_state=0
)
model.fit(points, distances)
arrays = {}
for k, (weight, bias) in enumerate(zip(model.coefs_, model.intercepts_)):
    arrays |= {f"{k}.weight": weight.T.astype(np.float32), f"{k}.bias": bias.astype(np.float32)}
np.savez(Path(__file__).with_name("torus.npz"), **arrays)
print(f"R² on the training points: {model.score(points, distances):.4f}")
