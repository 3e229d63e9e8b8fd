"""Phrases the errors that tell a user how to get a model file that can be read."""

from ..._support import InputError

TORCH_TO_ONNX = 'torch.onnx.export(model.eval(), (example_input,), "model.onnx")'
KERAS_TO_ONNX = 'model.export("model.onnx", format="onnx")'


def refusal(message: str, *lines: str) -> InputError:
    """Makes an error whose `lines` of code are shown below the message, ready to be copied."""
    error = InputError(message)
    for line in lines:
        error.add_note(f"    {line}")
    return error


def other_way(in_out: bool) -> str:
    """Phrases the advice for shapes that fit only if the weights are transposed."""
    if in_out:
        return "the shapes fit if each weight is out × in, so leave out in_out=True"
    return (
        "the shapes fit if each weight is in × out, as in Keras:"
        " use Network(..., in_out=True), or save the transposes"
    )
