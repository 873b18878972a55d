//! Bytes to text, however the file was saved.

use crate::error::{Diagnostic, Error, Place, cite};

/// The encodings that are read. A library of encodings would add 130 kB of tables to the page for just these three.
#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
    Windows1252,
}

/// The characters of bytes 0x80 to 0x9F, where Windows-1252 differs from the start of Unicode.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

impl Encoding {
    /// The text up to the first invalid bytes, and whether all of the bytes were valid.
    fn decode(self, bytes: &[u8]) -> (String, bool) {
        match self {
            Self::Utf8 => match str::from_utf8(bytes) {
                Ok(text) => (text.into(), true),
                Err(error) => (String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into(), false),
            },
            Self::Utf16 { is_big_endian } => {
                let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
                let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
                let is_whole = 2 * text.encode_utf16().count() == bytes.len();
                (text, is_whole)
            }
            Self::Windows1252 => {
                let own = |byte: u8| WINDOWS.chars().nth(byte.checked_sub(0x80)?.into());
                (bytes.iter().map(|&byte| own(byte).unwrap_or(byte.into())).collect(), true)
            }
        }
    }
}

/// The result of [`decode`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decoded {
    /// The text.
    pub text: String,
    /// A warning if a character outside a comment rests on the guess of Windows-1252. A file in another
    /// code page reads without an error, but with the wrong words.
    pub warning: Option<Diagnostic>,
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or failing those Windows-1252.
/// Every line end becomes `\n`.
///
/// ```
/// assert_eq!(stringsum::decode(b"N -> caf\xe9\r\n")?.text, "N -> café\n");
/// # Ok::<(), stringsum::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Decoded, Error> {
    if let Some(refusal) = compiled(bytes) {
        return Err(refusal.into());
    }
    let (encoding, bytes) = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => (Encoding::Utf8, rest),
        [first @ 0xfe, 0xff, rest @ ..] | [first @ 0xff, 0xfe, rest @ ..] => {
            (Encoding::Utf16 { is_big_endian: *first == 0xfe }, rest)
        }
        _ => (guess(bytes), bytes),
    };
    let (text, is_whole) = encoding.decode(bytes);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
    let (offset, cause) = match text.find('\0') {
        Some(offset) => (offset, "this is not a text file: it has a NUL character".into()),
        None if is_whole => {
            return Ok(Decoded {
                warning: (encoding == Encoding::Windows1252).then(|| doubt(&text)).flatten(),
                text,
            });
        }
        None => {
            let name = if encoding == Encoding::Utf8 { "UTF-8" } else { "UTF-16" };
            (text.len(), format!("the file is {name} up to here, but the next bytes are not"))
        }
    };
    let before = &text[..offset];
    let column = before.chars().rev().take_while(|&c| c != '\n').count();
    let place = Place::new(before.matches('\n').count() as u32 + 1, column, column + 1);
    Err(Diagnostic::error(cause).at(place).help("save it as plain text in UTF-8").into())
}

/// The error for a file that starts as another tool's binary files do.
fn compiled(bytes: &[u8]) -> Option<Diagnostic> {
    const OPENFST: &[u8] = b"\xd6\xfd\xb2\x7e";
    // An archive of Kaldi's starts with an utterance's key and a space.
    let after_key = bytes
        .iter()
        .take(256)
        .position(|byte| !byte.is_ascii_graphic())
        .filter(|&at| at > 0 && bytes[at] == b' ');
    let is_kaldi =
        after_key.is_some_and(|at| [OPENFST, b"\0B"].iter().any(|magic| bytes[at + 1..].starts_with(magic)));
    let (what, help) = match bytes {
        _ if bytes.starts_with(OPENFST) => ("a binary OpenFst file", "print it as text with `fstprint`"),
        _ if is_kaldi => ("a binary Kaldi archive", "print it as text with `lattice-copy ark:FILE ark,t:-`"),
        [b'H', b'F', b'S', b'T', 0, ..] => ("a binary HFST file", "print it as text with `hfst-fst2txt`"),
        [0x1f, 0x8b, ..] => {
            ("compressed with gzip", "unpack it, or if foma saved it, use foma's `write att`")
        }
        _ => return None,
    };
    Some(
        Diagnostic::error(format!("this is not a text file: it is {what}"))
            .at(Place::new(1, 0, 1))
            .help(help),
    )
}

fn doubt(text: &str) -> Option<Diagnostic> {
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim_start().starts_with('#'));
    let mut strange = lines
        .filter_map(|(line, number)| Some((number, line.chars().enumerate().find(|(_, c)| !c.is_ascii())?)));
    let (number, (column, c)) = strange.next()?;
    let warning = Diagnostic::warning(format!(
        "the file is not Unicode, so it is read as Windows-1252, which gives {} here",
        cite(&c.to_string())
    ));
    Some(warning.at(Place::new(number, column, column + 1)).help("if that is wrong, save it as UTF-8"))
}

fn guess(bytes: &[u8]) -> Encoding {
    // Spaces, arrows and line ends are ASCII, which UTF-16 pairs with a zero byte.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).take(2048).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 16 > bytes.len().min(4096) {
        return Encoding::Utf16 { is_big_endian: even >= odd };
    }
    if str::from_utf8(bytes).is_ok() {
        return Encoding::Utf8;
    }
    // Windows-1252 seldom forms a UTF-8 sequence by chance. A file with more of those than stray bytes
    // is damaged UTF-8, and reading it as anything else would garble its words without a sign.
    let (mut sequences, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sequences += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    if sequences >= strays { Encoding::Utf8 } else { Encoding::Windows1252 }
}
