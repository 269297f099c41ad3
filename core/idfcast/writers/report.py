"""A result as one HTML page for printing. It has no script, and loads nothing."""

import re
from collections.abc import Iterable, Iterator
from html import escape
from itertools import chain
from typing import Any

from idfcast.language import language, say
from idfcast.language.mentions import worded
from idfcast.places import outlines, towns
from idfcast.values.caveat import printable
from idfcast.writers.charts.locator import locator
from idfcast.writers.charts.svg import small
from idfcast.writers.formats import POLICY
from idfcast.writers.provenance import provenance_facts
from idfcast.writers.views.sections import Report
from idfcast.writers.views.view import Block, Labelled, ReportView, heading, place_of

_STYLE = """
body { font: 11pt/1.35 "Source Sans Pro", Helvetica, Arial, sans-serif; color: #222; max-width: 54em; margin: 2em auto;
  padding: 0 1em; overflow-wrap: anywhere }
header { display: flex; flex-wrap: wrap; gap: 0 1.5em; align-items: flex-start } header > div { flex: 1 1 18em }
h1 { font-size: 1.5em; margin: 0 0 0.4em } p, ul { margin: 0.45em 0 } ul { padding-left: 1.3em }
h2 { font-size: 1.2em; border-bottom: 1px solid #999; margin: 1.2em 0 0.4em; break-after: avoid }
table { border-collapse: collapse; margin: 0.8em 0; font-size: 0.92em; font-variant-numeric: tabular-nums; width: 100% }
caption { text-align: left; font-weight: 600; padding-bottom: 0.2em; break-after: avoid }
th, td { padding: 0.08em 0.45em; text-align: right; border-bottom: 1px solid #ddd; overflow-wrap: normal }
tr > :first-child, .facts td { text-align: left } .facts td { overflow-wrap: anywhere }
thead th { border-color: #222 } tbody th { font-weight: normal; white-space: nowrap }
.warned { background: #fdeccd } .warned::after { content: "\\a0†" }
.plots svg { width: 49.5%; min-width: min(300px, 100%); height: auto; vertical-align: top } .plots { font-size: 0 }
td small { white-space: nowrap } .map { width: 2.5in } svg, tr, li, .short { break-inside: avoid }
@page { size: letter; margin: 0.6in;
  @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
@media print { body { margin: 0; padding: 0; font-size: 9.5pt; max-width: none; print-color-adjust: exact } }
"""
_SHORT_ROWS = 30
_RANGE = re.compile(r" (\([^()<>]*\))</td>")  # It goes to the next line whole, or not at all.


def write_report(view: ReportView[Any]) -> str:
    head = [
        f'<!doctype html>\n<html lang="{language()}">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        tag("title", view.title()),
        f"<style>{_STYLE}</style>\n</head>\n<body>",
    ]
    return "\n".join([*head, *_body(view), "</body>\n</html>\n"])


def _body(view: ReportView[Any]) -> Iterator[str]:
    report, (station, point) = Report(view), place_of(view.result)
    place = station.point if station else point
    drawn = locator(place, say("Map of the place")) if place else ""
    lines = [*view.about(), *view.basis()]
    yield f"<header><div>{tag('h1', view.title())}{''.join(tag('p', line) for line in lines)}</div>{drawn}</header>"
    yield from map(block_html, report.lead)
    warnings = report.warnings("warning")
    yield tag("h2", say("Warnings"))
    yield _listed(warnings) if warnings else tag("p", say("None."))
    if notes := report.warnings("note"):
        yield from (tag("h2", say("Notes")), _listed(notes))
    sections = [section for section in report.sections() if section.blocks or section.charts]
    if any(block.warned for block in chain(report.lead, *(section.blocks for section in sections))):
        yield tag("p", say("† marks a value that a warning names."))
    for section in sections:
        yield tag("h2", section.title)
        yield f'<div class="plots">{"".join(map(small, section.charts))}</div>' if section.charts else ""
        yield from map(block_html, section.blocks)
    yield tag("h2", say("Method"))
    yield from (tag("p", note) for note in view.method_notes())
    yield tag("h2", say("Data credits"))
    map_credit = say("Map: {credits}.", credits=f"{outlines.CREDIT}; {towns.CREDIT}")
    yield from (tag("p", line) for line in (*view.credits(), *[map_credit] * bool(drawn)))
    yield tag("h2", say("Provenance"))
    facts = provenance_facts(view.result, as_given=False)
    rows = "".join(f"<tr>{tag('th', name)}{tag('td', value)}</tr>" for name, value in facts)
    yield f'<table class="facts"><tbody>{rows}</tbody></table>'


def _listed(warnings: Iterable[Labelled]) -> str:
    """A code is for programs, so it is not printed."""
    items = (
        tag("li", heading(label) + worded(one.message, "site"), f' data-code="{escape(one.code)}"')
        for label, one in warnings
    )
    return f"<ul>{''.join(items)}</ul>"


def block_html(block: Block, warned: str = ' class="warned"') -> str:
    if not block.rows:
        return tag("p", block.title)
    header, *rows = (
        "<tr>{}</tr>".format(
            "".join(
                tag("td" if row and column else "th", text, warned * ((row, column) in block.warned))
                for column, text in enumerate(texts)
            )
        )
        for row, texts in enumerate(block.rows)
    )
    rows = [_RANGE.sub(r" <small>\1</small></td>", row) for row in rows]
    short = ' class="short"' * (len(rows) <= _SHORT_ROWS)
    return f"<table{short}>{tag('caption', block.title)}<thead>{header}</thead><tbody>{''.join(rows)}</tbody></table>"


def tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(printable(worded(text, 'site')))}</{name}>"
