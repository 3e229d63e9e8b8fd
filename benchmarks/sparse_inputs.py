"""Seeded networks whose weights are mostly zero, written into the current folder."""

import numpy as np
import onnx
from onnx import helper, numpy_helper

SIDE = 28  # The images are squares of this many pixels.


def max_of_mins() -> str:
    """Writes the greatest of 16 minima of 16 affine functions of the plane, as dense layers.

    The greater of a and b is (a + b + |a − b|)/2, which takes four neurons: ±(a + b) and ±(a − b).
    """
    rng, tensors = np.random.default_rng(0), {}
    weight, bias = rng.normal(size=(256, 2)).astype("f4"), rng.normal(size=256).astype("f4")
    pair = np.array([[1, 1], [-1, -1], [1, -1], [-1, 1]], "f4")
    for level, sign in enumerate([-1] * 4 + [1] * 4):
        pairs = np.eye(len(bias) // 2, dtype="f4")
        neurons = np.kron(pairs, pair)
        tensors[f"{level}.weight"], tensors[f"{level}.bias"] = neurons @ weight, neurons @ bias
        weight = np.kron(pairs, np.array([[1, -1, sign, sign]], "f4") / 2)
        bias = np.zeros(len(pairs), "f4")
    np.savez("max-of-mins.npz", **tensors, **{"8.weight": weight, "8.bias": bias})
    return "max-of-mins.npz"


def cnn(pooled: bool) -> str:
    """Writes a classifier of images with two convolutions and a dense layer, before training.

    It has 5,240 neurons. With max-pooling it has 5,184, of which 2,208 are those of the maxima.
    """
    rng = np.random.default_rng(0)
    nodes: list[onnx.NodeProto] = []
    tensors: list[onnx.TensorProto] = []

    def add(operator: str, *shape: int, **attributes: object) -> None:
        """Appends a node. With a shape, it has weights and a bias as PyTorch would draw them."""
        inputs = [f"x{len(nodes)}"]
        for own in (shape, shape[:1]) if shape else ():
            values = rng.uniform(-1, 1, own) / np.prod(shape[1:]) ** 0.5
            inputs.append(f"w{len(tensors)}")
            tensors.append(numpy_helper.from_array(values.astype("f4"), inputs[-1]))
        nodes.append(helper.make_node(operator, inputs, [f"x{len(nodes) + 1}"], **attributes))

    convolutions = [((4, 1, 5, 5), 1), ((10, 4, 5, 5), 1)]
    for shape, stride in convolutions if pooled else [((6, 1, 3, 3), 1), ((8, 6, 4, 4), 2)]:
        add("Conv", *shape, strides=[stride] * 2)
        add("Relu")
        if pooled:
            add("MaxPool", kernel_shape=[2, 2], strides=[2, 2])
    add("Flatten")
    add("Gemm", 32, 160 if pooled else 1152, transB=1)
    add("Relu")
    add("Gemm", 10, 32, transB=1)
    image = helper.make_tensor_value_info("x0", onnx.TensorProto.FLOAT, [1, 1, SIDE, SIDE])
    logits = helper.make_tensor_value_info(f"x{len(nodes)}", onnx.TensorProto.FLOAT, [1, 10])
    graph = helper.make_graph(nodes, "cnn", [image], [logits], tensors)
    name = "cnn-pooled.onnx" if pooled else "cnn.onnx"
    onnx.save(helper.make_model(graph, opset_imports=[helper.make_opsetid("", 19)]), name)
    return name


def three_images() -> str:
    """Writes three images of a few bright strokes on black, as handwritten digits are."""
    rng = np.random.default_rng(0)
    pixels = np.stack(np.mgrid[:SIDE, :SIDE], axis=-1).reshape(-1, 1, 2)
    images = []
    for _ in range(3):
        turns = rng.uniform(5, SIDE - 5, (6, 2))
        pen = np.linspace(turns[:-1], turns[1:], 40).reshape(-1, 2)
        images.append(np.clip(2 - np.linalg.norm(pixels - pen, axis=2).min(axis=1), 0, 1))
    np.save("images.npy", np.array(images, "f4"))
    return "images.npy"
