"""What an approximation stands for, and its measured error."""

from derive.model import Result
from numeric.notes import document as doc
from numeric.notes.content.chapter import Chapter


def accuracy(chapter: Chapter, result: Result) -> doc.Paragraph:
    assert result.approximation is not None
    exact = chapter.reference_to(result.approximation.exact) or doc.Code(result.approximation.exact)
    drops = chapter.prose(result.approximation.drops.rstrip("."))
    return doc.Paragraph(["This approximates ", exact, ", and neglects ", *drops, "."])
