//! What must hold for any text, shared by the seeded tests and the fuzz targets.

use urted::Edge;
use urted::text::{self, Cause, Cursor, Format, Labels, ParseError, ParseOptions};

/// An edge with the text of its label.
#[derive(Clone, Debug)]
pub struct Node {
    pub label: Vec<u8>,
    pub weight: f64,
    pub descendants: usize,
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        (&self.label, self.descendants) == (&other.label, other.descendants)
            && (self.weight == other.weight || (self.weight.is_nan() && other.weight.is_nan()))
    }
}

pub type NamedTree = (Vec<u8>, Vec<Node>);

/// The options whose switches are the low five bits.
pub fn options_from(bits: u8) -> ParseOptions {
    let mut options = ParseOptions::default();
    options.rooted = bits & 1 != 0;
    options.keep_root = bits & 2 != 0;
    options.ignore_inner_labels = bits & 4 != 0;
    options.unpair_crossing = bits & 8 != 0;
    options.underscores_as_blanks = bits & 16 != 0;
    options
}

/// Every tree of a text with its name, read one after another into exactly the room that is promised.
pub fn read_all(
    text: &[u8],
    format: Format,
    options: &ParseOptions,
) -> Result<Vec<NamedTree>, ParseError> {
    let room = text::room(text, format);
    let mut memory = vec![0xa5; room.label_bytes + 1];
    let mut labels = Labels::new(&mut memory[1..]).unwrap();
    let poison = Edge {
        weight: f64::NAN,
        label: 7,
        descendants: 1,
        number: 9,
        vertex: 0,
    };
    let mut edges = vec![poison; room.edges];
    let (mut cursor, mut used, mut trees) = (Cursor::default(), 0, Vec::new());
    loop {
        let (before, free) = (cursor, &mut edges[used..]);
        let read = text::parse_next(text, &mut cursor, format, options, &mut labels, free);
        let read = read.inspect_err(|error| {
            assert_eq!(cursor, before);
            assert!(error.offset <= text.len());
            assert!(!matches!(error.cause, Cause::EdgesFull | Cause::LabelsFull));
        });
        let Some(tree) = read? else {
            assert_eq!(cursor.offset, text.len());
            return Ok(trees);
        };
        assert!(cursor.offset > before.offset);
        used += tree.len();
        let nodes = (0..).zip(tree.edges()).map(|(index, edge)| {
            assert_eq!((edge.number, edge.vertex), (index, index + 1));
            Node {
                label: labels.text(edge.label).unwrap().to_vec(),
                weight: edge.weight,
                descendants: edge.descendants as usize,
            }
        });
        // A name in quotes may span lines, and is given as it is written.
        let name = cursor
            .name(text)
            .iter()
            .filter(|byte| !b"\r\n".contains(byte));
        trees.push((name.copied().collect(), nodes.collect()));
    }
}

/// Writes a tree under an unlabelled root, which dot-bracket leaves out.
pub fn write(nodes: &[Node], format: Format) -> Vec<u8> {
    let escaped = |node: &Node, special: &[u8], escape: u8| {
        let pieces = node.label.iter().map(|&byte| [escape, byte]);
        let pieces = pieces.map(|two| two[usize::from(!special.contains(&two[1]))..].to_vec());
        pieces.flatten().collect::<Vec<u8>>()
    };
    let (mut text, mut open) = (Vec::new(), Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        let is_leaf = node.descendants == 0;
        let (opening, closing) = match format {
            Format::Bracket => (
                [b"{", &escaped(node, b"{}\\ ", b'\\')[..]].concat(),
                b"}".to_vec(),
            ),
            Format::Newick => {
                let is_first = index == 0 || nodes[index - 1].descendants > 0;
                let opening = [(!is_first).then_some(b','), (!is_leaf).then_some(b'(')];
                let label = escaped(node, b"'", b'\'');
                let length = format!("':{:e}", node.weight);
                let closing = [&b")'"[usize::from(is_leaf)..], &label, length.as_bytes()];
                (opening.into_iter().flatten().collect(), closing.concat())
            }
            _ if node.label == b"U" => (b".".to_vec(), Vec::new()),
            _ => (b"(".to_vec(), b")".to_vec()),
        };
        text.extend(opening);
        open.push((index + node.descendants, closing));
        while let Some((_, closing)) = open.pop_if(|(last, _)| *last == index) {
            text.extend(closing);
        }
    }
    match format {
        Format::Bracket => [b"{", &text[..], b"}"].concat(),
        Format::Newick if nodes.is_empty() => b";".to_vec(),
        Format::Newick => [b"(", &text[..], b");"].concat(),
        _ => text,
    }
}

/// Checks that a text is read within its room, that line ends change nothing, that [`text::parse`]
/// agrees, and that each tree is read the same once it is written again. Gives the number of trees.
pub fn check(text: &[u8], format: Format, options: &ParseOptions) -> usize {
    Format::detect(text);
    let trees = read_all(text, format, options);
    if !text.contains(&b'\r') {
        let lines: Vec<&[u8]> = text.split(|&byte| byte == b'\n').collect();
        for line_end in [&b"\r\n"[..], b"\r"] {
            let other = lines.join(line_end);
            let placed = |text, error: ParseError| (error.cause, error.line_and_column(text));
            assert_eq!(
                read_all(&other, format, options).map_err(|error| placed(&other, error)),
                trees.clone().map_err(|error| placed(text, error))
            );
        }
    }

    let room = text::room(text, format);
    let mut memory = vec![0; room.label_bytes];
    let mut edges = vec![Edge::default(); room.edges];
    let mut labels = Labels::new(&mut memory).unwrap();
    let single = text::parse(text, format, options, &mut labels, &mut edges);
    let trees = trees.unwrap_or_default();
    assert_eq!(single.is_ok(), trees.len() == 1);

    for (_, nodes) in &trees {
        // Dot-bracket cannot write the empty tree, nor Newick a length that is no number.
        let is_blank = format == Format::DotBracket && nodes.is_empty();
        if !is_blank && nodes.iter().all(|node| node.weight.is_finite()) {
            let again = read_all(&write(nodes, format), format, &options_from(2));
            assert_eq!(again, Ok(vec![(Vec::new(), nodes.clone())]));
        }
    }
    trees.len()
}
