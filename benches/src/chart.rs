//! The results of the workloads, as a bar chart in SVG.

use crate::race::Times;

const LEFT: f64 = 170.0;
const ROW: f64 = 26.0;
const TOP: f64 = 50.0;
/// The width of a ratio of 1.
const UNIT: f64 = 150.0;

pub(crate) fn draw(results: &[Times]) -> String {
    let ratio = |times: &Times| times.fastest_peer / times.generated[0];
    let (bottom, widest) =
        (TOP + ROW * results.len() as f64, results.iter().map(ratio).fold(1.0, f64::max));
    let (width, height, level) = (LEFT + UNIT * widest + 190.0, bottom + 30.0, LEFT + UNIT);
    let row = |(index, times): (usize, &Times)| {
        let (top, length) = (TOP + ROW * index as f64, UNIT * ratio(times));
        let (baseline, colour) =
            (top + 14.0, if ratio(times) >= 1.0 { "#2b7bba" } else { "#c8742b" });
        format!(
            r##"<text x="{:.0}" y="{baseline}" text-anchor="end">{}</text>
<rect x="{LEFT}" y="{top}" width="{length:.0}" height="19" fill="{colour}"/>
<text x="{:.0}" y="{baseline}">{:.2}x <tspan fill="#666">({:.1}x idiomatic)</tspan></text>
"##,
            LEFT - 8.0,
            times.name,
            LEFT + length.max(UNIT) + 8.0,
            ratio(times),
            times.idiomatic / times.generated[0],
        )
    };
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
<text x="16" y="28" font-size="16">Speed of generated code, relative to the fastest peer</text>
{}<path d="M{level} {} V{bottom}" stroke="#222" stroke-dasharray="3 3"/>
<text x="{level}" y="{}" text-anchor="middle">fastest peer</text>
</svg>
"##,
        results.iter().enumerate().map(row).collect::<String>(),
        TOP - 6.0,
        bottom + 16.0,
    )
}
