"""Replaces rounded numbers by the simple fractions that they probably stood for.

The first entry of a row has another unit than the rest, so neither sets the scale of the other. An
entry may move by the tolerance times its scale:

- That of a normal, a ray or a point is its largest coordinate.
- That of a constant is the constant itself.
- A constant or a point that is almost 0 has no scale of its own. So it takes that of the farthest
  hyperplane or point, up to a distance of 1, if that is more.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from . import limits, numbers
from .numbers import Number

# A random number is within r of some fraction with a denominator of at most q with a probability of
# about r·q², and of a decimal with k places with one of about r·10^k. A match whose probability is
# below this bound is taken to be no accident.
_UNLIKELY = Fraction(1, 20)


def tolerance(text: str) -> Number:
    """Parses a tolerance, or raises ValueError with the cause."""
    return checked_tolerance(numbers.parse(text.strip()))


def checked_tolerance(value: Number) -> Number:
    if not 0 <= value < 1:
        raise ValueError("the tolerance must be at least 0 and below 1, such as 1e-12")
    if value.denominator > 10**limits.DIGITS_IN_A_TOLERANCE:
        raise ValueError(
            f"the tolerance has more than the limit of {limits.DIGITS_IN_A_TOLERANCE:,} digits"
        )
    return value


def simplest(value: Number, radius: Number) -> Number:
    """Returns the fraction with the least denominator within `radius` of `value`.

    Only whole numbers can share the least denominator. Of those, it returns the nearest.
    """
    if -radius <= (nearest := round(value)) - value <= radius:
        return nearest
    # The answer's continued fraction is the common start of those of the interval's two ends, and
    # then the least term that lies between them. The ends are a/b and c/d. The last two convergents
    # are top/bottom and last_top/last_bottom.
    (a, b), (c, d) = (value - radius).as_integer_ratio(), (value + radius).as_integer_ratio()
    top, bottom, last_top, last_bottom = 1, 0, 0, 1
    while (ceiling := -(-a // b)) * d > c:
        term = ceiling - 1
        top, last_top = term * top + last_top, top
        bottom, last_bottom = term * bottom + last_bottom, bottom
        a, b, c, d = d, c - term * d, b, a - term * b
    return numbers.ratio(ceiling * top + last_top, ceiling * bottom + last_bottom)


def _largest(entries: Iterable[Number]) -> Number:
    return max((-x if x < 0 else x for x in entries), default=0)


def _power_of_ten_up_to(bound: int) -> int:
    power: int = 10 ** (len(numbers.show(bound)) - 1)
    return power


def _likeliest(value: Number, radius: Number) -> Number:
    """Returns the simplest fraction within `radius`, or a decimal that is less likely an accident.

    Such a decimal is 3e-13, although 1/3333333333333 has a smaller denominator.
    """
    fraction = simplest(value, radius)
    if fraction == value:
        return fraction
    power = _power_of_ten_up_to(min(fraction.denominator**2, _UNLIKELY // radius))
    decimal = numbers.ratio(round(value * power), power)
    return decimal if -radius <= decimal - value <= radius else fraction


def _is_convincing(value: Number, chosen: Number, radius: Number) -> bool:
    if chosen == value or chosen.denominator**2 * radius < _UNLIKELY:
        return True
    return radius < _UNLIKELY and _power_of_ten_up_to(_UNLIKELY // radius) % chosen.denominator == 0


def _radii(
    entries: Sequence[Number], tolerance: Number, distance: Number = 1, is_ext: bool = False
) -> list[Number]:
    """Returns how far each entry may move. `distance` is that of the farthest row, up to 1."""
    first, rest = _largest(entries[:1]), _largest(entries[1:])
    if is_ext:
        rest = max(rest, first * distance)
    else:
        first = max(first, rest * distance)
    return [tolerance * first, *[tolerance * rest] * (len(entries) - 1)]


def _farthest(matrix: Sequence[Sequence[Number]], is_ext: bool) -> Number:
    """Returns about how far the farthest point or hyperplane is from the origin, but at most 1."""
    farthest: Number = 0
    for entries in matrix:
        first, rest = _largest(entries[:1]), _largest(entries[1:])
        if first and rest:
            farthest = max(farthest, Fraction(rest, first) if is_ext else Fraction(first, rest))
            if farthest >= 1:
                return 1
    return farthest


def rows(
    matrix: Sequence[Sequence[Number]], tolerance: Number, is_ext: bool = False
) -> list[list[Number]]:
    """Rationalizes all rows of an .ine or an .ext.

    Raises ValueError if an entry is near no simple fraction. Any choice would then be arbitrary,
    and would hide that the numbers were rounded.
    """
    distance, result = _farthest(matrix, is_ext), []
    for number, entries in enumerate(matrix, 1):
        radii = _radii(entries, tolerance, distance, is_ext)
        result.append(chosen := list(map(_likeliest, entries, radii)))
        if not all(map(_is_convincing, entries, chosen, radii)):
            raise ValueError(
                f"the fractions within the tolerance of row {number} are not simple enough to have"
                " been meant. Choose a tolerance just above the rounding of the numbers, or give"
                " irrational numbers as expressions such as sqrt(3)/2, or do not rationalize"
            )
    return result


def largest_change(before: Sequence[Number], after: Sequence[Number]) -> Number:
    """Returns the largest change in a row, as a share of the row's largest entry."""
    change = _largest(x - y for x, y in zip(before, after))
    return Fraction(change, _largest(before)) if change else 0
