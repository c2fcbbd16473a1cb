//! Throughput relative to logos, as bars.

pub struct Bar {
    pub label: String,
    pub ratio: f64,
}

const LEFT: f64 = 330.0;
const WIDTH: f64 = 380.0;
const ROW: usize = 20;

/// Draws the bars from the best to the worst.
pub fn draw(mut bars: Vec<Bar>) -> String {
    bars.sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
    let unit = WIDTH / bars.iter().map(|bar| bar.ratio).fold(1.0, f64::max);
    let (height, one) = (bars.len() * ROW + 44, LEFT + unit);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='770' height='{height}' font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='white'/>\n"
    );
    for (row, Bar { label, ratio }) in bars.iter().enumerate() {
        let (top, width, fill) =
            (34 + row * ROW, ratio * unit, if *ratio < 1.0 { "#c8762d" } else { "#2f6fb0" });
        svg += &format!(
            "<text x='{}' y='{base}' text-anchor='end'>{label}</text>\
             <rect x='{LEFT}' y='{top}' width='{width:.0}' height='16' fill='{fill}'/>\
             <text x='{:.0}' y='{base}'>{ratio:.2}×</text>\n",
            LEFT - 8.0,
            (LEFT + width).max(one) + 6.0,
            base = top + 13,
        );
    }
    svg + &format!(
        "<path d='M{one:.0} 26V{}' stroke='black' stroke-dasharray='3'/>\
         <text x='{one:.0}' y='18' text-anchor='middle'>throughput of logos</text>\n</svg>\n",
        height - 8
    )
}
