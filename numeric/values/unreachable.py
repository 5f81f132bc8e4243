"""What to say when no value of a parameter gives the target."""

from flint import arb

from derive.evaluate.balls import Number, exact, sign
from numeric.values.curves import BEYOND, ResponseCurve, Spot
from numeric.values.inputs import brief


def why_unreachable(curve: ResponseCurve, spots: list[Spot]) -> str:
    record, unknown = curve.record, curve.unknown.name
    unit = "" if record.unit in (None, "1") else f" {record.unit}"
    wanted = f"{record.symbol} = {brief(exact(curve.target), 20)}{unit}"
    for spot in spots:
        if abs(spot.u) == BEYOND and sign(spot.miss) is None:
            return (
                f"{wanted} cannot be told from the value at {unknown} = {brief(spot.x)}. No other gives it."
            )
    (least, low), (most, high) = (_extreme(curve, spots, way) for way in (-1, 1))
    searched = f"{unknown} from {brief(spots[0].x, 3)} to {brief(spots[-1].x, 3)}"
    target = arb(exact(curve.target))
    if least < target < most and not any(target.overlaps(arb(end) * arb(1, 1e-30)) for end in (least, most)):
        return f"No {searched} was found to give {wanted}, though it runs from {low} to {high}{unit}."
    scope = "" if record.forms else f" for {searched}"
    return f"No {unknown} gives {wanted}. The attainable range{scope} is from {low} to {high}{unit}."


def _extreme(curve: ResponseCurve, spots: list[Spot], way: int) -> tuple[Number, str]:
    """The lowest or highest value, and words for it that say where it is reached or approached."""
    heights = [max(way * arb(value).mid() for value in spot.values) for spot in spots]
    top = max(heights)
    near = [index for index, height in enumerate(heights) if abs(height - top) <= abs(top) * 1e-15]
    outermost = [index for index in (0, len(spots) - 1) if index in near]
    index = next((each for each in outermost if abs(spots[each].u) == BEYOND), (outermost or near)[0])
    spot, value, unknown = spots[index], way * top, curve.unknown.name
    if abs(spot.u) == BEYOND or index not in outermost or not curve.record.forms or len(spots) < 2:
        return value, f"{brief(value, 6)} (at {unknown} = {brief(spot.x, 6)})"
    # Far out at an open end, a value that has not settled is on its way to zero or infinity.
    inner = way * heights[1 if index == 0 else -2]
    if abs(value - inner) > abs(value) * 1e-6:
        value = arb(0) if abs(value) < abs(inner) else way * arb.pos_inf()
    end = curve.stretch.low if index == 0 else curve.stretch.high
    return value, f"{brief(value, 6)} (as {unknown} -> {brief(end, 6)})"
