//! The report of `fairway smooth`, as text.

use crate::cli::output::{self, count};
use crate::design::smooth::{Change, Concession, Smoothed, Status};
use crate::draw::words::{self, length};

/// Of more runs than this, only those that were left alone or gave way are listed.
const LISTED: usize = 40;

pub fn summary(report: &Smoothed) -> String {
    let Smoothed { units, before, after, .. } = *report;
    let kinds = [
        (Status::Smoothed, "smoothed"),
        (Status::Arc, "made arcs"),
        (Status::Unchanged, "unchanged"),
        (Status::Kept, "kept beside arcs"),
        (Status::Failed, "left alone"),
    ];
    let mut counts: Vec<String> = kinds
        .iter()
        .filter(|kind| report.count(kind.0) > 0)
        .map(|(status, name)| format!("{} {name}", report.count(*status)))
        .collect();
    counts.insert(0, count(report.runs.len(), "run"));
    counts.extend(
        (report.absorbed > 0).then(|| count(report.absorbed, "closing line") + " absorbed"),
    );
    counts.extend(
        (report.lines_replaced > 0).then(|| count(report.lines_replaced, "line") + " made curves"),
    );
    let kept: usize = report.runs.iter().map(|run| run.kept).sum();
    let kept = if kept > 0 { format!(", of which {kept} kept beside arcs") } else { String::new() };
    let yielding = report.runs.iter().filter(|run| !run.gave_way.is_empty()).count();
    let gave_way =
        Concession::greatest(report.runs.iter().flat_map(|run| run.gave_way.iter().copied()));
    let notes = [
        (yielding > 0).then(|| format!("G2 needed more in {}: {}", count(yielding, "run"), words::concessions(&gave_way, units))),
        (report.lines_left > 0).then(|| {
            let lines = count(report.lines_left, "short line");
            format!("{lines} that seem to stand for curves were left alone; --polylines makes them curves")
        }),
        (report.runs.is_empty() && report.lines_left == 0).then(|| "there are no curves, and straight lines are left alone".into()),
    ];
    let notes: String = notes.into_iter().flatten().map(|note| format!("\n{note}")).collect();
    format!(
        "{}\nturns {} → {}; joints not G2 {} → {}{kept}; segments in runs {} → {}\ngreatest deviation {}, of {} allowed{notes}",
        counts.join(", "),
        before.turns,
        after.turns,
        before.joints_not_g2,
        after.joints_not_g2,
        before.segments,
        after.segments,
        length(report.max_deviation, units),
        length(report.within, units)
    )
}

pub fn table(report: &Smoothed) -> String {
    let row = |run: &Change| {
        let result = format!("{:?}", run.status).to_lowercase().replace("failed", "left alone");
        [
            run.path.to_string(),
            output::span_of(&run.segments),
            result,
            format!("{} → {}", run.before.turns, run.after.turns),
            run.after.segments.to_string(),
            length(run.deviation, report.units),
            run.reason.clone().unwrap_or_else(|| words::concessions(&run.gave_way, report.units)),
        ]
    };
    let headings = ["path", "segments", "result", "turns", "segments now", "deviation", "reason"]
        .map(String::from);
    let listed = report.runs.iter().filter(|run| {
        report.runs.len() <= LISTED || run.reason.is_some() || !run.gave_way.is_empty()
    });
    let rows: Vec<_> = [headings].into_iter().chain(listed.map(row)).collect();
    if rows.len() > 1 { format!("\n\n{}", output::table(&rows)) } else { String::new() }
}
