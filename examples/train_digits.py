"""Trains digits.onnx, a 64 → 24 → 16 → 10 classifier, and writes three images to digits.csv.

It needs scikit-learn and skl2onnx. The images are from scikit-learn's copy of the UCI data set
"Optical Recognition of Handwritten Digits", by E. Alpaydin and C. Kaynak.
"""

from pathlib import Path

import numpy as np
from skl2onnx import to_onnx
from sklearn.datasets import load_digits
from sklearn.neural_network import MLPClassifier

images, labels = load_digits(return_X_y=True)
model = MLPClassifier((24, 16), alpha=0.1, max_iter=2000, random_state=0).fit(images, labels)
exported = to_onnx(model, images[:1].astype(np.float32))
Path(__file__).with_name("digits.onnx").write_bytes(exported.SerializeToString())
chosen = [images[labels == digit][1] for digit in (3, 5, 8)]
np.savetxt(Path(__file__).with_name("digits.csv"), chosen, fmt="%d", delimiter=",")
print(f"accuracy on the training images: {model.score(images, labels):.3f}")
print("the three images are taken for", *model.predict(chosen))
