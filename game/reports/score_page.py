"""The page that shows findings, for tests and data sets alike."""

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from game.reports import score_charts, tables
from game.reports.findings import Finding, label_caption
from game.reports.page import render
from recognizer.evaluation.rules import Verdict
from recognizer.evaluation.score import Confusion
from recognizer.gestures import FIVE, REST


def score_page(
    title: str,
    subtitle: str,
    findings: Sequence[Finding],
    *,
    notices: Sequence[str],
    method: Mapping[str, str],
    history: tables.Table | None = None,
    trend: Sequence[tuple[str, Confusion]] = (),
) -> str:
    """The first finding makes the headline."""
    first = findings[0].group
    with_papers = set(first.pooled.confusion().columns) - {REST} == set(FIVE)
    compared = with_papers or len(findings) > 1
    return render(
        "scores.html",
        title=title,
        subtitle=subtitle,
        notices=notices,
        method=method,
        findings=[(finding, _histograms(finding)) for finding in findings],
        headline=first,
        with_papers=with_papers,
        accuracy=tables.accuracy_table(findings, with_papers=with_papers),
        comparison=compared and score_charts.comparison_chart(findings, with_papers=with_papers),
        outcomes=tables.outcomes_table(findings),
        people=len(first.people) > 1 and tables.people_table(findings),
        history=history,
        trend=len(trend) > 1 and score_charts.history_chart(trend),
        interval_text=tables.interval_text,
        milliseconds=tables.milliseconds,
        label_caption=label_caption,
        Verdict=Verdict,
    )


def _histograms(finding: Finding) -> list[Markup]:
    score = finding.group.pooled
    wanted = (
        (score.latencies, "Latency", "From muscle onset to decision (ms)", "Right answers"),
        (score.processing_times, "Processing time", "For 250 ms of signal (ms)", "Windows"),
    )
    return [score_charts.histogram(*histogram) for histogram in wanted if histogram[0]]
