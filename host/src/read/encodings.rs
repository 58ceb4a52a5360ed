//! The names of encodings.

use encoding_rs::Encoding;

use crate::{Error, ErrorKind};

/// Python's names that the Encoding Standard lacks, without their hyphens, and the standard's for each.
const ALIASES: [(&str, &str); 19] = [
    ("utf8sig", "utf-8"),
    ("utf8bom", "utf-8"),
    ("u8", "utf-8"),
    ("cp65001", "utf-8"),
    ("utf16", "utf-16le"),
    ("utf16le", "utf-16le"),
    ("utf16be", "utf-16be"),
    ("latin", "latin1"),
    ("latin9", "iso-8859-15"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("shiftjis", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("euckr", "euc-kr"),
    ("cp950", "big5"),
    ("eucjp", "euc-jp"),
];

/// The encoding of this name, for [`ReadOptions::encoding`](super::ReadOptions::encoding): a label of
/// the WHATWG Encoding Standard, or Python's name, such as `latin-1` or `utf-8-sig`.
///
/// # Errors
/// [`ErrorKind::Options`] if the name is unknown.
pub fn encoding(name: &str) -> Result<&'static Encoding, Error> {
    let hyphenated = name.trim().to_ascii_lowercase().replace(['_', ' '], "-");
    let joined = hyphenated.replace('-', "");
    let alias = ALIASES.iter().find(|(alias, _)| *alias == joined);
    let labels = [name, &hyphenated, &joined, alias.map_or("", |pair| pair.1)];
    let found = labels.map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    found.into_iter().flatten().next().ok_or_else(|| {
        let some = "windows-1252, latin-1, macintosh, shift_jis and gb18030";
        let message = format!("unknown encoding {name:?}; some are {some}");
        Error::new(ErrorKind::Options, message)
    })
}
