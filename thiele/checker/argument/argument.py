"""Choose the earlier lines that may bear on a line, and enquire into each of its readings."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from derive.expression.tree import Op, contains
from thiele.checker.argument.enquiry import Enquiry
from thiele.checker.argument.equation import LineReading
from thiele.checker.argument.inference import Inference
from thiele.checker.argument.instances import instances
from thiele.checker.argument.line import Line
from thiele.checker.argument.variation import Variation, usage_of
from thiele.checker.testing.claim import Claim

_RECENT = 30
_MOST_READINGS = 3


class PageArgument:
    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = {line.position: line for line in lines}
        self._sources: dict[tuple[object, ...], LineReading] = {}
        self._uses: dict[str, list[Line]] = defaultdict(list)
        self._namesakes: dict[frozenset[str], list[Line]] = defaultdict(list)
        for line in lines:
            self._namesakes[line.names].append(line)
            if formula := usage_of(line.forms[-1]).formula:
                self._uses[formula[0]].append(line)

    def inference(self, position: int) -> Inference:
        line = self.lines[position]
        earlier = self._earlier(line)
        first = None
        for claim in line.readings[:_MOST_READINGS]:
            read = replace(line, readings=(claim,))
            variation = Variation([*earlier, read])
            sources = [self._source(each, form, variation) for each in earlier for form in each.forms]
            sources += [
                self._source(each, instance, variation)
                for each in earlier
                for instance in instances(each.forms[-1], line.names)
            ]
            enquiry = Enquiry(read, sources, variation)
            found = enquiry.upheld()
            if found.upholds:
                return found
            first = first or (enquiry, found)
        assert first
        return replace(first[1], misses=first[0].misses())

    def needed_for(self, positions: range) -> list[Line]:
        """The lines with which another Argument would say the same of these."""
        own = [self.lines[position] for position in positions]
        return sorted(
            {*own, *(each for line in own for each in self._earlier(line))}, key=lambda each: each.position
        )

    def _earlier(self, line: Line) -> list[Line]:
        """The recent lines, and from further back those with the same symbols and its symbols' formulas."""
        start = max(0, line.position - _RECENT)
        far = [each for each in self._namesakes[line.names] if each.position < start][-2:]
        for symbol in line.names:
            far += [
                each for each in self._uses.get(symbol, ()) if each.position < start and not each.is_value
            ][-1:]
        return [
            *sorted(set(far), key=lambda each: each.position),
            *(self.lines[position] for position in range(start, line.position)),
        ]

    def _source(self, line: Line, claim: Claim, variation: Variation) -> LineReading:
        if any(contains(side, Op.INTEGRAL) for side in claim.sides):  # other lines' formulas go into it
            key: tuple[object, ...] = (
                line.position,
                claim,
                variation.signature(line.names),
                *variation.formulas.items(),
            )
        else:
            key = (line.position, claim, variation.signature(line.names))
        if len(self._sources) > 50 * _RECENT:
            self._sources.clear()
        if key not in self._sources:
            self._sources[key] = LineReading(line, claim, variation)
        return self._sources[key]
