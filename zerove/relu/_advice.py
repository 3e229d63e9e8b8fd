"""Errors that show the way to a file that can be read."""

from .._support import InputError

TORCH_TO_ONNX = 'torch.onnx.export(model.eval(), (example_input,), "model.onnx")'
KERAS_TO_ONNX = 'model.export("model.onnx", format="onnx")'


def refusal(message: str, *lines: str) -> InputError:
    """The lines are shown below the message, indented, so that they can be copied."""
    error = InputError(message)
    for line in lines:
        error.add_note(f"    {line}")
    return error


def other_way(in_out: bool) -> str:
    """For shapes that fit only if the weights are read the other way round."""
    if in_out:
        return "the shapes fit if each weight is out × in, so leave out in_out=True"
    return (
        "the shapes fit if each weight is in × out, as in Keras:"
        " use Network(..., in_out=True), or save the transposes"
    )
