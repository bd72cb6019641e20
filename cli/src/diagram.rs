//! A run as a space-time diagram in SVG. A long run goes on in further columns.

use std::fmt::Write;

use revpeb_codegen::__private::{Run, Step};

pub(crate) const ENDMARKER: &str = "∎";

/// Sizes, in pixels.
const ROW: usize = 15;
const LETTER: usize = 7;
const TOP: usize = 84;

/// A column has at least this many rows before there is another, and there are at most so many.
const ROWS: usize = 48;
const COLUMNS: usize = 4;

const PEBBLE_COLOURS: [&str; 4] = ["#e8833a", "#3aa675", "#b45fc9", "#c9a227"];

pub(crate) fn visible(letter: &str) -> &str {
    if letter == " " { "␣" } else { letter }
}

/// Control characters are escapes already.
fn text(svg: &mut String, (x, y): (usize, usize), style: &str, content: &str) {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    _ = writeln!(svg, r#"<text x="{x}" y="{}" {style}>{content}</text>"#, y + 4);
}

fn widest(texts: impl Iterator<Item = impl AsRef<str>>) -> usize {
    texts.map(|text| text.as_ref().chars().count()).max().unwrap_or(0) * LETTER
}

fn written(step: &Step) -> String {
    step.writes.iter().map(|letter| visible(letter)).collect()
}

struct Layout<'a> {
    run: &'a Run,
    /// The widths of the step numbers with the states, and of one position.
    labels: usize,
    cell: usize,
}

pub(crate) fn draw(run: &Run, title: &str) -> String {
    let steps = &run.steps;
    let labels = widest(steps.iter().map(|step| &step.state)) + 7 * LETTER;
    let layout = Layout { run, labels, cell: widest(run.tape.iter()).max(2 * LETTER) + 8 };
    let column_width = layout.x(run.tape.len() + 1) + widest(steps.iter().map(written)) + 24;
    let columns = steps.len().div_ceil(ROWS).min(COLUMNS);
    let rows = steps.len().div_ceil(columns);
    let (width, height) =
        ((columns * column_width).max(widest([title].iter()) + 40).max(330), TOP + rows * ROW);

    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="11">"#
    );
    svg += "\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
    text(&mut svg, (10, 16), r#"font-weight="bold""#, title);
    text(&mut svg, (10, 34), r##"fill="#1f5fbf""##, "● head");
    text(&mut svg, (70, 34), r##"fill="#c0392b""##, "◉ writes");
    for (index, colour) in PEBBLE_COLOURS
        .iter()
        .enumerate()
        .take(steps.iter().map(|step| step.configuration.pebbles.len()).max().unwrap_or(0))
    {
        text(
            &mut svg,
            (145 + 42 * index, 34),
            &format!(r#"fill="{colour}""#),
            &format!("█ p{}", index + 1),
        );
    }
    for (column, steps) in steps.chunks(rows).enumerate() {
        _ = writeln!(svg, r#"<g transform="translate({} 0)">"#, column * column_width);
        layout.column(&mut svg, column * rows, steps);
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

impl Layout<'_> {
    fn x(&self, position: usize) -> usize {
        self.labels + position * self.cell + self.cell / 2
    }

    fn column(&self, svg: &mut String, first: usize, steps: &[Step]) {
        let (y, cells) = (|row: usize| TOP + row * ROW - ROW / 2, self.run.tape.len() + 1);
        for (position, letter) in [ENDMARKER]
            .into_iter()
            .chain(self.run.tape.iter().map(|letter| visible(letter)))
            .enumerate()
        {
            text(
                svg,
                (self.x(position), y(0) - 20),
                r#"text-anchor="middle" font-weight="bold""#,
                letter,
            );
            _ = writeln!(
                svg,
                r##"<path d="M{} {}V{}" stroke="#e2e2e2"/>"##,
                self.x(position),
                y(0) - 8,
                y(steps.len() - 1)
            );
        }
        for (row, step) in steps.iter().enumerate() {
            for (index, &position) in step.configuration.pebbles.iter().enumerate() {
                // Each is narrower than the one below it, so that a stack shows them all.
                let (width, colour) = (
                    16usize.saturating_sub(4 * index).max(2),
                    PEBBLE_COLOURS[index % PEBBLE_COLOURS.len()],
                );
                _ = writeln!(
                    svg,
                    r#"<rect x="{}" y="{}" width="{width}" height="{ROW}" fill="{colour}"/>"#,
                    self.x(position) - width / 2,
                    y(row) - ROW / 2
                );
            }
        }
        for (row, pair) in steps.windows(2).enumerate() {
            let [from, to] = [&pair[0], &pair[1]].map(|step| step.configuration.head);
            // The tape is a circle.
            let dashes = if from.abs_diff(to) > 1 { r#" stroke-dasharray="2 3""# } else { "" };
            _ = writeln!(
                svg,
                r##"<path d="M{} {}L{} {}" stroke="#1f5fbf"{dashes}/>"##,
                self.x(from),
                y(row),
                self.x(to),
                y(row + 1)
            );
        }
        for (row, step) in steps.iter().enumerate() {
            text(
                svg,
                (5 * LETTER, y(row)),
                r##"text-anchor="end" fill="#999""##,
                &(first + row).to_string(),
            );
            let is_new = row == 0 || steps[row - 1].state != step.state;
            text(
                svg,
                (6 * LETTER, y(row)),
                if is_new { "" } else { r##"fill="#bbb""## },
                &step.state,
            );
            let (radius, colour) =
                if step.writes.is_empty() { (3, "#1f5fbf") } else { (4, "#c0392b") };
            _ = writeln!(
                svg,
                r#"<circle cx="{}" cy="{}" r="{radius}" fill="{colour}" stroke="white"/>"#,
                self.x(step.configuration.head),
                y(row)
            );
            if !step.writes.is_empty() {
                text(
                    svg,
                    (self.x(cells) - self.cell / 4, y(row)),
                    r##"fill="#c0392b" font-weight="bold""##,
                    &written(step),
                );
            }
        }
    }
}
