"""The question for an arrangement's f-vector, which counts its faces of each dimension."""

from dataclasses import dataclass
from functools import partial

from .._bridge import empty_search, face_search
from .._runs import Answer, Description, Engine, OutputOptions, Result, RunOptions, TreeEngine
from .choice import formulate, refuse_rounded_hyperplanes, tree_engine
from .formulation import NO_FLAT
from .questions import ArrangementQuestion


@dataclass(frozen=True)
class FVector(ArrangementQuestion):
    """Asks for the number of faces of each dimension, or of only the `bounded` ones."""

    bounded: bool = False

    uses_of_a_group = "`symmetry`"

    def _choose(self, run: RunOptions, output: OutputOptions) -> Result:
        refuse_rounded_hyperplanes(self)
        formulation, d = formulate(self), self.arrangement.dimension
        engine: Engine
        if problem := formulation.region_problem:
            with_group, degree = partial(face_search, problem), problem.dimension
            engine, group, _ = tree_engine(self, with_group(None), with_group, run, output)
        else:
            engine, group, degree = TreeEngine(empty_search(d), run), None, 0
        quantity = "faces_json" if output.json else "bounded_faces" if self.bounded else "faces"

        def why_empty() -> str | None:
            if not problem:
                return self.about(NO_FLAT)
            why = self.bounded and formulation.why_none_is_bounded("face")
            return self.about(why) if why else None

        return Result(
            Description("face", d, Answer(quantity, None if self.essential else degree), group),
            engine,
            run,
            output,
            fingerprint=formulation.fingerprint,
            why_empty=why_empty,
        )
