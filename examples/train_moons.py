"""Trains moons.onnx, a 2 → 12 → 8 → 1 classifier. Needs scikit-learn and skl2onnx."""

from pathlib import Path

import numpy as np
from skl2onnx import to_onnx
from sklearn.datasets import make_moons
from sklearn.neural_network import MLPClassifier

points, labels = make_moons(400, noise=0.15, random_state=0)
model = MLPClassifier((12, 8), alpha=0.01, learning_rate_init=0.01, max_iter=2000, random_state=0)
model.fit(points, labels)
exported = to_onnx(model, points[:1].astype(np.float32))
Path(__file__).with_name("moons.onnx").write_bytes(exported.SerializeToString())
print(f"accuracy on the training points: {model.score(points, labels):.3f}")
