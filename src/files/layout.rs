//! Lays out compact RON or JSON for people: whatever fits on a line stays on one, so a cut or a job is a row.

const WIDTH: usize = 220;
const INDENT: &str = "  ";

/// `compact` has no white space outside its strings. RON allows a comma after a last item, and JSON does not.
pub fn tidy(compact: &str, trailing_commas: bool) -> String {
    let tokens = tokens(compact);
    let mut text = String::with_capacity(compact.len() * 3 / 2);
    // For each open bracket, whether its items have a line each.
    let mut broken: Vec<bool> = Vec::new();
    let new_line = |text: &mut String, depth: usize| {
        text.push('\n');
        text.extend(std::iter::repeat_n(INDENT, depth));
    };
    for (at, &token) in tokens.iter().enumerate() {
        match token {
            "(" | "[" | "{" => {
                text.push_str(token);
                let breaks = broken.last().is_none_or(|&outer| outer && !stays_on_one_line(&tokens[at..]));
                broken.push(breaks);
                if breaks {
                    new_line(&mut text, broken.len());
                }
            }
            ")" | "]" | "}" => {
                if broken.pop() == Some(true) {
                    text.push_str(if trailing_commas { "," } else { "" });
                    new_line(&mut text, broken.len());
                }
                text.push_str(token);
            }
            "," if broken.last() == Some(&true) => {
                text.push(',');
                new_line(&mut text, broken.len());
            }
            "," | ":" => text.extend([token, " "]),
            _ => text.push_str(token.strip_suffix(".0").unwrap_or(token)),
        }
    }
    text + "\n"
}

/// Whether the group that opens `tokens` is short, and holds no list of records.
fn stays_on_one_line(tokens: &[&str]) -> bool {
    let (mut depth, mut width) = (0, 0);
    for (at, &token) in tokens.iter().enumerate() {
        width += token.len() + usize::from(matches!(token, "," | ":"));
        match token {
            _ if width > WIDTH => return false,
            "(" | "{" if at > 0 && (tokens[at - 1] == "[" || depth == 1 && tokens[0] == "(") => return false,
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 1 => return true,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
    }
    true
}

fn tokens(compact: &str) -> Vec<&str> {
    let bytes = compact.as_bytes();
    let is_mark = |byte: u8| b"()[]{},:".contains(&byte);
    let mut tokens = Vec::new();
    let mut start = 0;
    while start < bytes.len() {
        let mut end = start + 1;
        if bytes[start] == b'"' {
            while bytes[end] != b'"' {
                end += if bytes[end] == b'\\' { 2 } else { 1 };
            }
            end += 1;
        } else if !is_mark(bytes[start]) {
            end += bytes[end..].iter().take_while(|&&byte| !is_mark(byte)).count();
        }
        tokens.push(&compact[start..end]);
        start = end;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::tidy;

    #[test]
    fn records_get_a_line_each_and_strings_are_untouched() {
        let laid_out = tidy(r#"(name:"a,(\"b\":1.0",cuts:[(t:1.0,g:[2.5,3.0]),(t:2.0,g:[])])"#, true);
        let wanted =
            "(\n  name: \"a,(\\\"b\\\":1.0\",\n  cuts: [\n    (t: 1, g: [2.5, 3]),\n    (t: 2, g: []),\n  ],\n)\n";
        assert_eq!(laid_out, wanted);
    }
}
