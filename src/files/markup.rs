//! HTML pages that stand alone, and text for them. What a user typed stays text.

/// For HTML and SVG.
pub fn escape_markup(text: &str) -> String {
    printable(text)
        .replace('\n', " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Without the characters that HTML and SVG cannot hold.
pub fn printable(markup: &str) -> String {
    markup.replace(|c: char| c.is_control() && c != '\n' || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// Okabe and Ito's colours, then three of Paul Tol's. Both sets are made for colour-blind readers. The next ten are
/// paler and the next darker, since lightness is what everyone can tell apart.
pub fn category_rgb(index: usize) -> u32 {
    const COLOURS: [u32; 10] =
        [0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xe3d642, 0x7a6bc9, 0x999933, 0xa8456f];
    let tone = |level: u8| match index / COLOURS.len() % 3 {
        0 => level,
        1 => level + ((255 - u32::from(level)) * 3 / 5) as u8,
        _ => (u32::from(level) * 11 / 20) as u8,
    };
    u32::from_be_bytes(COLOURS[index % COLOURS.len()].to_be_bytes().map(tone)) & 0xff_ffff
}

/// A whole page. `body` is markup.
pub fn page(title: &str, body: &str) -> String {
    let (title, style) = (escape_markup(title), include_str!("../../assets/page.css"));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n<style>\n{style}</style>\n\
         </head>\n<body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n"
    )
}

/// An element with plain text in it. `opening` may carry attributes.
pub fn element(opening: &str, text: &str) -> String {
    format!("<{opening}>{}</{}>\n", escape_markup(text), opening.split(' ').next().unwrap_or_default())
}

/// Of plain text. The columns from `first_figure` on are set to the right, and a cell that begins with ✖ stands out.
pub fn html_table(headings: &[String], first_figure: usize, rows: &[Vec<String>]) -> String {
    let line = |tag: &str, cells: &[String]| {
        let cell = |(column, text): (usize, &String)| {
            let classes = [(column >= first_figure, "n"), (text.starts_with('✖'), "bad")];
            let classes: Vec<_> = classes.iter().filter(|(applies, _)| *applies).map(|(_, class)| *class).collect();
            let class = if classes.is_empty() { String::new() } else { format!(" class=\"{}\"", classes.join(" ")) };
            format!("<{tag}{class}>{}</{tag}>", escape_markup(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let body: String = rows.iter().map(|row| line("td", row)).collect();
    format!("<table>\n<thead>{}</thead>\n<tbody>\n{body}</tbody>\n</table>\n", line("th", headings))
}
