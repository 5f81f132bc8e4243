"""The figures of a topic, in its notation."""

from collections.abc import Iterator
from functools import partial

from numeric.figures import figures_for
from numeric.notes import document as doc
from numeric.notes.content.chapter import Chapter, slug


def figures(chapter: Chapter) -> Iterator[doc.Block]:
    for count, plot in enumerate(figures_for(chapter.derivation.name), 1):
        name, caption = f"{chapter.key}-{slug(plot.name)}", chapter.prose(plot.caption)
        yield doc.Picture(name, chapter.numbered(count), caption, partial(plot.draw, chapter.notation))
