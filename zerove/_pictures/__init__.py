"""Pictures of an `arrangement`, a search `tree` and a `race`. `drawing` is what they share."""

__all__ = ["arrangement", "drawing", "race", "tree"]
