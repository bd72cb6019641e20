//! Results as charts in SVG.

use crate::builds::Curve;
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

/// Build times against sizes. The sizes go by powers of ten.
pub(crate) fn curves(curves: &[Curve]) -> String {
    let most =
        curves.iter().flat_map(|curve| &curve.1).map(|point| point.1).fold(1.0, f64::max).ceil();
    let (x, y) = (
        |size: usize| 60.0 + 110.0 * (size as f64).log10(),
        |time: f64| 290.0 - 230.0 * time.max(0.0) / most,
    );
    let line = |(index, ((name, points), colour)): (usize, (&Curve, &str))| {
        let points: Vec<_> =
            points.iter().map(|&(size, time)| format!("{:.0},{:.0}", x(size), y(time))).collect();
        format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2"/>
<text x="70" y="{}" fill="{colour}">{name}</text>
"#,
            points.join(" "),
            78 + 18 * index,
        )
    };
    let time = |time: f64| {
        format!(
            r##"<path d="M60 {0:.0} H590" stroke="#ddd"/><text x="52" y="{0:.0}" dy="4" text-anchor="end">{time} s</text>"##,
            y(time)
        )
    };
    let size = |size: usize| {
        format!(r#"<text x="{:.0}" y="310" text-anchor="middle">{size}</text>"#, x(size))
    };
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="610" height="325" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
<text x="16" y="28" font-size="16">Time added to a release build, by the number of arms</text>
{}
{}
{}</svg>
"#,
        [0.0, most / 2.0, most].map(time).join("\n"),
        [1, 10, 100, 1000, 10_000].map(size).join("\n"),
        curves
            .iter()
            .zip(["#2b7bba", "#c8742b", "#3a8a4a"])
            .enumerate()
            .map(line)
            .collect::<String>(),
    )
}
